"""Tables whose rows are records, such as departments or rules, and typed cells back into the problem."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mofl.files.cells.values import parse_number
from mofl.model.checks import InputError
from mofl.model.problem import Problem

Row = dict[str, str]
"""The text under each heading."""
Cell = tuple[int, str]
"""A row's index and a heading."""

REMOVE = "(remove this row)"
RECTANGLE = ("x", "y", "Width", "Depth")


class TypedRows(NamedTuple):
    problem: Problem
    refused: dict[Cell, tuple[str, str]]
    """The text of each cell that was not taken, and why, at the cell's place in the changed table."""
    shifted: bool
    """Whether rows now stand higher than where they were typed."""


@dataclass(frozen=True)
class RowTable:
    """`rows_of` writes a part of a problem as rows, and `with_rows` reads such rows back.

    A table has a row for each department, named in its first column, unless it `is_list`. A list also takes new
    rows, and loses a row that is emptied or set to REMOVE. `choices` gives the options of drop-down columns.
    """

    headings: tuple[str, ...]
    rows_of: Callable[[Problem], list[Row]]
    with_rows: Callable[[Problem, list[Row]], Problem]
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    help: Mapping[str, str] = field(default_factory=dict)
    is_list: bool = False

    def _is_kept(self, row: Row) -> bool:
        return not self.is_list or (any(row.values()) and REMOVE not in row.values())

    def with_cells(self, problem: Problem, cells: Mapping[Cell, str]) -> TypedRows:
        """All the cells at once if that works, since rows may depend on each other. Otherwise each row that can be."""
        rows = self.rows_of(problem)
        touched = sorted({index for index, _ in cells})
        rows += [dict.fromkeys(self.headings, "")] * (max(touched, default=0) + 1 - len(rows))

        def typed(indices: Sequence[int]) -> list[Row]:
            return [
                {heading: cells.get((i, heading), text) for heading, text in row.items()} if i in indices else row
                for i, row in enumerate(rows)
            ]

        def read(indices: Sequence[int]) -> Problem:
            return self.with_rows(problem, list(filter(self._is_kept, typed(indices))))

        reasons: dict[int, str] = {}
        try:
            taken, changed = touched, read(touched)
        except InputError:
            taken, changed = [], problem
            for index in touched:
                try:
                    changed = read([*taken, index])
                    taken.append(index)
                except InputError as error:
                    reasons[index] = str(error)
        kept = [i for i, row in enumerate(typed(taken)) if self._is_kept(row)]
        order = kept + [i for i in reasons if i not in kept]
        if not (shifted := kept != list(range(len(kept))) or len(kept) < len(self.rows_of(problem))):
            order = list(range(len(rows)))
        refused = {
            (order.index(i), heading): (text, reasons[i]) for (i, heading), text in cells.items() if i in reasons
        }
        return TypedRows(changed, refused, shifted)


def number_texts(headings: Sequence[str], values: Sequence[float | None] | None) -> Row:
    given = zip(headings, values or (None,) * len(headings), strict=True)
    return {heading: "" if value is None else f"{value:.10g}" for heading, value in given}


def text_in(row: Row, heading: str, subject: str) -> str:
    """The text under a heading that must be filled in. `subject` names the row in a message."""
    if not row[heading].strip():
        raise InputError(f'{subject} has nothing in the column "{heading}". Fill it in.')
    return row[heading]


def number_in(row: Row, heading: str, subject: str) -> float | None:
    return parse_number(row[heading], f'{subject}, column "{heading}"') if row[heading].strip() else None


def numbers_in(row: Row, headings: Sequence[str], subject: str) -> tuple[float, ...]:
    """The numbers under headings that must all be filled in."""
    return tuple(parse_number(text_in(row, each, subject), f'{subject}, column "{each}"') for each in headings)
