"""Telling a row of headings from the records of a list."""

import re
from collections.abc import Sequence

from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_nothing, is_number, is_prose, is_value, is_whole, rating_letter
from mofl.files.cells.vocabulary import column_meaning, lists_ratings, rating_named_in

MOST_COLUMNS = 600
SAMPLE_ROWS = 12
_KEY_HEADINGS = {"department", "from", "part", "code", "setting", "route", "pair", "rule", "kind", "step", "zone"}
WIDE_LIST = 5
"""From this many columns, a row has enough cells to be judged by most of them, and no single cell decides."""
PAIR = re.compile(r"\w ?[-–—>→↔/&,]+>? ?\w")
_DIGITS = re.compile(r"\d+")


def has_known_headings(cells: Sequence[str]) -> bool:
    """Whether a row's words alone show it to be headings: one that names the records, and one more."""
    meanings = [column_meaning(each) for each in cells[:MOST_COLUMNS] if each and not is_number(each)]
    known = [each for each in meanings if each and each != "aside"]
    if set(known) == {"step"} or all(len(each) < 2 or is_number(each) for each in cells):  # these may be departments
        return False
    return len(known) > 1 and not _KEY_HEADINGS.isdisjoint(known) and 3 * len(known) >= len(meanings)


def is_numeric(cell: str) -> bool:
    return is_number(cell) or is_number(cell.rstrip("% "))


def numeric_columns(rows: Sequence[list[str]]) -> list[int]:
    columns = ([cell for cell in column if not is_nothing(cell)] for column in zip(*rows, strict=True))
    return [k for k, cells in enumerate(columns) if 2 * sum(map(is_numeric, cells)) > len(cells)]


def _count_up(numbers: list[str]) -> bool:
    """As the headings 1, 2, 3 and 10, 20, 30 do."""
    return len(numbers) > 2 and any(numbers == [str(step * (i + 1)) for i in range(len(numbers))] for step in (1, 10))


def filled_count(cells: Sequence[str]) -> int:
    return len(cells) - cells.count("")


def _is_like_its_column(cell: str, column: Sequence[str]) -> bool:
    """Whether a cell recurs below, but for its digits: so "Job 1" is like "Job 2", and a date like any other."""
    pattern = _DIGITS.sub("0", cell[:100])
    return any(_DIGITS.sub("0", below[:100]) == pattern for below in column)


def continues_codes(cells: list[str], above: Sequence[list[str]]) -> bool:
    """Whether a cell is a code like every one above it, as OP40 is under OP10, OP20 and OP30."""
    codes = ((at, cell) for at, cell in enumerate(cells) if _DIGITS.search(cell) and not is_numeric(cell))
    return len(above) > 1 and any(all(_is_like_its_column(cell, [row[at]]) for row in above) for at, cell in codes)


def full_numeric_columns(rows: Sequence[list[str]]) -> list[int]:
    return [k for k in numeric_columns(rows) if 2 * sum(bool(row[k]) for row in rows) > len(rows)]


def is_wide_record(cells: list[str], below: Sequence[list[str]], share: float = 1 / 3) -> bool:
    """Whether a `share` of a wide row's text is like that below it, whatever its words might mean as headings."""
    records = [row for row in below if row != cells]
    if len(cells) < WIDE_LIST or not records or any(is_prose(cells[k]) for k in full_numeric_columns(records)):
        return False
    texts = {k: cell for k, cell in enumerate(cells) if is_prose(cell)}
    alike = sum(_is_like_its_column(cell, [row[k] for row in records]) for k, cell in texts.items())
    heads_steps = column_meaning(cells[0]) == "part" and list(map(column_meaning, texts.values())).count("step") > 2
    return alike > 1 and alike >= share * len(texts) and not heads_steps


def is_pair_record(cells: list[str], below: Sequence[list[str]]) -> bool:
    """Whether a row is a pair and its value, such as "Dock - Saw, E", as the next one is."""
    return (
        len(cells) > 1
        and bool(below)
        and all(PAIR.search(row[0]) and row[1] and is_value(row[1]) for row in (cells, below[0]))
    )


def _is_title_of_wide_list(cells: list[str], below: Sequence[list[str]]) -> bool:
    """Whether a row such as "Printed, 6 May" leaves most of the columns below it without a heading."""
    shortest_record = min((filled_count(row) for row in below if filled_count(row) > 1), default=0)
    return shortest_record >= WIDE_LIST - 1 and filled_count(cells) <= 2 and not any(map(column_meaning, cells))


def _recurring_words(cells: list[str], words: list[str], below: Sequence[list[str]]) -> int:
    """How many of a row's words stand in the rows below too."""
    entries = {key(cell) for row in below if row != cells for cell in row if cell and not is_number(cell)}
    return sum(key(word) in entries for word in words)


def _heads_rated_pairs(cells: list[str], below: Sequence[list[str]]) -> bool:
    """Whether a row runs A, E, I, O over rows that hold no ratings."""
    return lists_ratings(cells) and not any(lists_ratings(row) or rating_letter(row[-1]) for row in below)


def _numbers_are_headings(filled: list[str], words: list[str]) -> bool:
    """Whether the numbers in a row count steps, or name the departments of a sequence matrix."""
    counts_steps = len(words) > 1 and _count_up([cell for cell in filled if is_whole(cell)])
    names_departments = len(words) == 1 and len(filled) > 2 and column_meaning(words[0]) == "part"
    return counts_steps or names_departments


def _words_are_headings(cells: list[str], below: Sequence[list[str]]) -> bool:
    """For a row with no numbers, whose words are new."""
    filled = [cell for cell in cells if cell]
    if any(is_prose(cells[k]) or len(cells[k]) == 1 for k in numeric_columns(below)):
        return any(map(is_prose, filled))
    if len(filled) < 2:
        return False
    if all(rating_named_in(cell) or (len(cell) > 5 and rating_letter(cell)) for cell in filled):
        return not any(map(rating_letter, below[0]))
    texts = [key(cell) for row in below for cell in row if is_prose(cell) or len(cell) == 1]
    records_repeat = len(set(texts)) < len(texts)
    return not any(map(is_value, filled)) and (records_repeat or any(map(column_meaning, filled)))


def is_heading(cells: list[str], below: Sequence[list[str]]) -> bool:
    """Whether a row heads the rows below it: it is words where they are numbers, or it alone repeats nothing."""
    filled = [cell for cell in cells if cell]
    words = [cell for cell in filled if not is_numeric(cell)]
    if not words:
        return False
    if _heads_rated_pairs(cells, below):
        return True
    if is_pair_record(cells, below) or is_wide_record(cells, below) or _is_title_of_wide_list(cells, below):
        return False
    recurring = _recurring_words(cells, words, below)
    is_all_words = len(words) == len(filled)
    has_own_words = recurring < len(words) or cells in below or column_meaning(cells[0]) == "setting"
    if has_own_words and has_known_headings(cells):
        return is_all_words or len(set(map(column_meaning, words)) - {""}) > 1
    if not below or cells == below[0] or recurring > _chance_recurrences(cells, below):
        return False
    return _words_are_headings(cells, below) if is_all_words else _numbers_are_headings(filled, words)


def _chance_recurrences(cells: list[str], below: Sequence[list[str]]) -> int:
    """How many headings may also be entries, as Rework may: a few, in a wide row with words above all its numbers."""
    numeric = full_numeric_columns(below)
    stands_over_numbers = bool(numeric) and all(is_prose(cells[k]) for k in numeric)
    recurring = {k for row in below if row != cells for k, cell in enumerate(row) if cell and cell == cells[k]}
    is_record = any(len({row[k] for row in below}) > 2 for k in recurring)  # a flag such as Rework has two values
    return filled_count(cells) // WIDE_LIST if stands_over_numbers and not is_record else 0
