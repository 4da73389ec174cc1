"""Which columns of a list of departments hold their names and their codes."""

from collections.abc import Sequence

from mofl.files.cells.name_matching import suggestion
from mofl.files.cells.sides import two_sides
from mofl.files.cells.words import words
from mofl.files.guess.columns import Column, Context, hinted
from mofl.files.guess.size_columns import DETAILS

_NEVER_NAMES = DETAILS - {"zone", "location", "area"}
"""Departments are also called zones, locations and areas."""
_MOST_COMPARED = 60
_LONGEST_CODE = 3


def names_known_departments(column: Column, context: Context) -> bool:
    """Whether most of a column's entries are departments, or nearly so."""
    if column.share_in(context.departments) > 0.5:
        return True
    if not column.is_text or max(len(context.departments), len(column.keys)) > _MOST_COMPARED:
        return False
    known = sorted(context.departments)
    alike = [name for name in column.keys if name in context.departments or suggestion(name, known)]
    return 2 * len(alike) > len(column.keys)


def _could_label_rows(column: Column) -> bool:
    """Whether nearly every row has a word of its own in this column, or a whole number of its own."""
    if column.hint in _NEVER_NAMES or not column.is_full:
        return False
    if column.is_text:
        return len(column.keys) >= 0.75 * len(column.filled)
    return column.hint in ("", "code", "department") and column.is_whole and column.is_distinct


def _known_labels(labels: Sequence[Column], context: Context) -> list[Column]:
    """The columns that hold what the charts call the departments, the fullest first."""
    known = [column for column in labels if names_known_departments(column, context)]
    # Small numbers further right may be department numbers by chance.
    known = [column for column in known if column.is_text or column.index < 2 or column.keys == context.departments]
    return sorted(known, key=lambda column: -len(column.keys & context.departments))


def _is_about_the_hall(column: Column, context: Context) -> bool:
    """As a column headed Facility is, with just the hall's two sides at its top."""
    if column.is_full or not context.departments.isdisjoint(column.keys):
        return False
    return bool(context.departments) or column.is_numeric or column.share(two_sides) > 0.5


def _headed_as_names(columns: Sequence[Column], context: Context) -> list[Column]:
    """Department goes before Name, which may be its manager's."""
    headed = [column for column in hinted(columns, "department") if not _is_about_the_hall(column, context)]
    return sorted(headed, key=lambda column: not words(column.heading).startswith("dep"))


def _holds_codes(column: Column) -> bool:
    return not column.is_text or max(map(len, column.keys)) <= _LONGEST_CODE


def _code_columns(columns: Sequence[Column], labels: Sequence[Column]) -> list[Column]:
    return hinted(columns, "code") or [column for column in labels if column.index == 0 and column.counts_rows]


def _spelling_out(codes: Column, texts: Sequence[Column]) -> list[Column]:
    return [column for column in hinted(texts, "") if abs(column.index - codes.index) == 1]


def _meanings(names: Sequence[Column], codes: Sequence[Column]) -> dict[int, str]:
    return {column.index: "code" for column in codes[:1]} | {column.index: "department" for column in names[:1]}


def name_meanings(columns: Sequence[Column], context: Context) -> dict[int, str]:
    """The departments' names, and the numbers or codes by which a chart may know them."""
    labels = list(filter(_could_label_rows, columns))
    known, headed = _known_labels(labels, context), _headed_as_names(columns, context)
    codes = _code_columns(columns, labels)
    texts = [column for column in labels if column.is_text and column.hint not in ("aside", "part", "people")]
    if not known:
        return _meanings(headed or hinted(texts, "") or texts or codes, codes)
    if _holds_codes(known[0]):
        return _meanings(headed or _spelling_out(known[0], texts) or known, known)
    return _meanings(hinted(known, "department") or known, codes)
