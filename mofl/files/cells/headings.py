"""Telling a row of headings from the records of a list."""

from collections.abc import Sequence

from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_nothing, is_number, is_prose, is_value, is_whole, rating_letter
from mofl.files.cells.vocabulary import column_meaning, lists_ratings, rating_named_in

MOST_COLUMNS = 600
SAMPLE_ROWS = 12
_KEY_HEADINGS = {"department", "from", "part", "code", "setting", "route", "pair", "rule", "kind", "step", "zone"}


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


def is_heading(cells: list[str], below: Sequence[list[str]]) -> bool:
    """Whether a row heads the rows below it: it is words where they are numbers, or it alone repeats nothing."""
    filled = [each for each in cells if each]
    if not (words := [each for each in filled if not is_numeric(each)]):
        return False
    if lists_ratings(cells) and not any(lists_ratings(row) or rating_letter(row[-1]) for row in below):
        return True
    entries = {key(cell) for row in below if row != cells for cell in row if cell and not is_number(cell)}
    recurring = sum(key(each) in entries for each in words)
    if has_known_headings(cells) and (
        recurring < len(words) or cells in below or column_meaning(cells[0]) == "setting"
    ):
        return len(words) == len(filled) or len({column_meaning(each) for each in words} - {""}) > 1
    if not below or recurring or cells == below[0]:
        return False
    if len(words) < len(filled):
        return (_count_up([each for each in filled if is_whole(each)]) and len(words) > 1) or (
            column_meaning(words[0]) == "part" and len(words) == 1 < len(filled) - 1
        )
    if any(cells[k] and (is_prose(cells[k]) or len(cells[k]) == 1) for k in numeric_columns(below)):
        return any(map(is_prose, filled))
    if len(filled) > 1 and all(rating_named_in(each) or (len(each) > 5 and rating_letter(each)) for each in filled):
        return not any(map(rating_letter, below[0]))
    texts = [key(cell) for row in below for cell in row if is_prose(cell) or len(cell) == 1]
    return (
        len(filled) > 1
        and not any(map(is_value, filled))
        and (len(set(texts)) < len(texts) or any(map(column_meaning, filled)))
    )
