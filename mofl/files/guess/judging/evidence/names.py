"""Whether the names that a reading finds are like those of departments."""

import re

from mofl.files.cells.name_matching import key
from mofl.files.cells.people import is_person
from mofl.files.guess.columns import Column
from mofl.files.guess.judging.evidence.headings import (
    SOME_PEOPLE,
    counts_lines,
    is_headed_as_place,
    is_known,
)
from mofl.files.guess.judging.outcome import Outcome
from mofl.files.guess.sample import determines
from mofl.files.guess.step_orders import EVEN_NUMBERING, numbering_points
from mofl.files.parse.routes import has_arrow, has_separator, several_names
from mofl.model.checks import MAX_DEPARTMENTS


def names_recur(outcome: Outcome) -> float:
    """A plant has few departments, and each comes up again and again. Two names in many rows are a yes and a no."""
    count, mentions = len(outcome.mentions), outcome.mentions.total()
    if not outcome.is_flow or mentions < 3:
        return 0
    if count > MAX_DEPARTMENTS or (count < 3 and mentions > 6):
        return -3
    ratio = count / mentions
    if outcome.has_step_rows and count == mentions and len(outcome.routes) > 1:  # a list of machines, in groups
        return -7
    return 2.25 - ratio / 2 if ratio <= 0.75 else -2.5 if ratio > 0.9 and mentions > 5 else 0.5


def names_are_known(outcome: Outcome) -> float:
    """Every plant has a department 1 or A, so such names say less."""
    names = set(outcome.mentions)
    if outcome.guess.role == "demand":
        if not outcome.context.parts:  # with no routings, it must not outrank a reading that finds them here
            return -5
        return 3 * (outcome.columns("part")[0].share_of_parts(outcome.context.parts) > 0.5)
    if not is_known(names, outcome):
        return 0
    return 1.5 if all(name.isdigit() or len(name) == 1 for name in names) else 3


def _is_sentence(cell: str) -> bool:
    first, *rest = cell.split() or [""]
    return first[:1].isupper() and any(word.isalpha() and word.islower() for word in rest)


def cells_are_whole(outcome: Outcome) -> float:
    """For splitting a cell at arrows, and against splitting it into its words or letters."""
    if not (joined := outcome.column("route", "pair")):
        return 0
    if joined.share(has_arrow) >= 0.5:
        return 3
    is_headed = joined.hint in ("route", "pair")
    repeats = len(joined.keys) < 0.7 * len(joined.filled) and not is_headed  # as a department's name does
    if joined.share(has_separator) > 0.5:
        return -3 * repeats
    is_two_letters = all(len(cell) == 2 for cell in joined.filled)
    is_sentences = joined.share(_is_sentence) > 0.5 and not is_known(set(outcome.mentions), outcome)
    return (-2 if is_headed or is_two_letters else -5) - 3 * repeats - 5 * is_sentences


def names_are_single(outcome: Outcome) -> float:
    """Against taking a cell that lists several departments, as in "Lab, Store", for one more."""
    names = outcome.mentions.keys()
    cells = (cell for column in outcome.columns("from", "to") for cell in column.counts)
    return -6 * any(len(own := several_names(cell)) > 1 and names >= set(map(key, own)) for cell in cells)


def _could_be_numbered_places(column: Column, outcome: Outcome) -> bool:
    """Codes of one length, a set with few gaps, or numbers that go with the entries of another column."""
    numbers = [int(cell) for cell in column.keys if cell.isascii() and cell.isdigit() and len(cell) < 16] or [0]
    is_coded = len({len(cell) for cell in column.keys}) == 1 and (numbers[0] > 99 or "0" in min(column.keys)[:1])
    unit = 10 if all(number % 10 == 0 for number in numbers) else 1
    is_dense = max(numbers) / unit <= 1.5 * len(numbers)
    return is_coded or is_dense or any(other.is_text and determines(other, column) for other in outcome.unused)


def names_look_like_places(outcome: Outcome) -> float:
    """Against people, sentences, and numbers that are times or step numbers."""
    if not outcome.has_step_rows:
        return 0
    place = outcome.place
    is_headed = is_headed_as_place(place, outcome.sample)
    if place.is_numeric and not is_headed:
        if counts_lines(place) or numbering_points(place, outcome.groups, outcome.sample) == EVEN_NUMBERING:
            return -9
        return -1 if _could_be_numbered_places(place, outcome) else -6
    if place.share(is_person) > SOME_PEOPLE:
        return -3 if place.topic in ("", "resource") else 0
    return -1 * (not is_headed and place.share(lambda cell: len(re.findall(r"[^\W\d]+", cell)) > 4) > 0.5)
