"""What a reading gives on the sample: its routes, and the departments on them."""

import itertools
import re
from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cached_property

from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_zero
from mofl.files.guess.columns import Column, Guess
from mofl.files.guess.sample import Groups, Sample
from mofl.files.guess.ways.routes import split_column
from mofl.files.parse.routes import is_step, several_names, several_pairs, split_pairs
from mofl.files.parse.step_rows import filled_down
from mofl.files.tables import CHART_ROLES, RATED_PAIRS

_NAME_MEANINGS = ("from", "to", "pair", "route", "step", "department")


class Outcome:
    """A pair counts as a route of two steps. Names are given by their keys."""

    def __init__(self, guess: Guess, sample: Sample) -> None:
        self.guess, self.sample, self.context = guess, sample, sample.context
        self.is_flow = guess.role in (None, *CHART_ROLES, "routings")
        """Whether it links departments, by flows or by anything else, unlike a list of sizes."""
        self.has_step_rows = guess.role == "routings" and "department" in guess.meanings.values()

    def columns(self, *meanings: str) -> list[Column]:
        return [column for column in self.sample.columns if self.guess.meanings.get(column.index) in meanings]

    def column(self, *meanings: str) -> Column | None:
        return next(iter(self.columns(*meanings)), None)

    @cached_property
    def place(self) -> Column:
        """With a row for each step: the column of departments."""
        return self.columns("department")[0]

    @cached_property
    def name_columns(self) -> list[Column]:
        return self.columns(*_NAME_MEANINGS)

    @cached_property
    def unused(self) -> list[Column]:
        return [column for column in self.sample.columns if column.index not in self.guess.meanings and column.filled]

    @cached_property
    def order(self) -> tuple[Column, ...]:
        return tuple(self.columns("order"))

    @cached_property
    def groups(self) -> Groups:
        """With a row for each step: the rows of each part or order, as they stand."""
        return self.sample.groups(self.column("part"), self.column("variant"))

    @cached_property
    def route_rows(self) -> Groups:
        """The rows of each route. In a part of a list, those with one row may have more, and say nothing."""
        if not self.has_step_rows:
            return tuple((row,) for row in range(self.sample.count))
        routes = self.sample.routes(self.column("part"), self.column("variant"), self.order)
        return tuple(rows for rows in routes if len(rows) > 1) if self.sample.is_partial else routes

    def _rated_pairs(self) -> Iterator[list[str]]:
        rated = self.columns(*RATED_PAIRS)
        if owners := self.column("from"):
            cells = (pair for column in rated for pair in zip(owners.cells, column.cells, strict=True))
            return ([owner, partner] for owner, cell in cells for partner in several_names(cell))
        texts = {pair for column in rated for cell in column.filled for pair in several_pairs(cell)}
        return iter(split_pairs(texts, self.context.departments, []).values())

    def _visits(self) -> Iterator[list[str]]:
        columns = self.columns("visit")
        for row in range(self.sample.count):
            visited = (column for column in columns if not is_zero(column.cells[row]))
            steps = [(int(number), one.heading) for one in visited for number in re.findall(r"\d+", one.cells[row])]
            yield [name for _, name in sorted(steps)]

    def _steps(self) -> Iterator[list[str]]:
        if self.has_step_rows:
            cells = self.place.cells
            return ([cells[row] for row in rows] for rows in self.route_rows)
        if self.columns(*RATED_PAIRS):
            return self._rated_pairs()
        if self.columns("visit"):
            return self._visits()
        if joined := self.column("route", "pair"):
            pieces = self.sample.cached(split_column, joined, self.context)
            return (pieces[cell] for cell in joined.cells if cell in pieces)
        starts = [filled_down(column.cells) for column in self.columns("from")]
        return map(list, zip(*starts, *(column.cells for column in self.columns("to", "step")), strict=True))

    @cached_property
    def routes(self) -> list[list[str]]:
        """Successive steps at one department are one stay."""
        steps = self._steps() if self.is_flow else ()
        return [[name for name, _ in itertools.groupby(map(key, filter(is_step, own)))] for own in steps]

    @cached_property
    def mentions(self) -> Counter[str]:
        if self.is_flow:
            return Counter(itertools.chain.from_iterable(self.routes))
        labels = self.column("department", "part")
        return Counter(map(key, labels.filled if labels else ()))

    @cached_property
    def legs(self) -> Counter[tuple[str, str]]:
        return Counter(leg for route in self.routes for leg in itertools.pairwise(route))

    @cached_property
    def result(self) -> Hashable:
        """Equal for readings that give the same chart."""
        if not self.is_flow:
            return self.guess.role, frozenset(self.guess.meanings.items())
        amounts = tuple(column.index for column in self.columns("amount", *CHART_ROLES, *RATED_PAIRS))
        return frozenset(self.legs.items()), amounts
