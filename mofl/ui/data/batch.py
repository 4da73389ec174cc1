"""The files of one import, the user's choices about them, and the project that they would give."""

import os
import re
import secrets
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Any, Literal, TypeVar

from mofl.files.assemble.shapes import as_machines, as_rooms, leaves_shapes_open
from mofl.files.cells.name_matching import Naming
from mofl.files.cells.vocabulary import column_meaning
from mofl.files.guess.incidence import incidence_refusal
from mofl.files.guess.needs import needed_doubts
from mofl.files.load import load_project
from mofl.files.previews import Preview, preview
from mofl.files.raw.sources import Source
from mofl.files.reader import Book, Reader, open_book
from mofl.files.samples import SAMPLES, sample
from mofl.files.tables import SKIP, Range, Role, Table
from mofl.model.checks import InputError, listed, name_key
from mofl.model.objective import Kind
from mofl.model.problem import Problem
from mofl.model.project import MAX_IMPORTS, Project

T = TypeVar("T")
Mode = Literal["new", "update", "add"]

_KINDS: dict[Role | None, Kind] = {"flow": "flow", "routings": "flow", "closeness": "closeness"}
_SAME_PLANT = 0.6
"""The share of names that two lists have in common when they are about the same departments."""


def _with_distinct_names(sources: Iterable[Source]) -> list[Source]:
    by_name: dict[str, Source] = {}
    for source in sources:
        (stem, ending), name, copy = os.path.splitext(source.name), source.name, 1
        while name in by_name:
            name = f"{stem} ({(copy := copy + 1)}){ending}"
        by_name[name] = Source(name, source.data)
    return list(by_name.values())


def _remainder(whole: Range, part: Range) -> Range | None:
    """What is left of `whole` once `part` takes an edge off it. None if that is no rectangle."""
    if part.left <= whole.left and part.right >= whole.right:
        if part.top <= whole.top:
            return whole._replace(top=part.bottom + 1)
        if part.bottom >= whole.bottom:
            return whole._replace(bottom=part.top - 1)
    if part.top <= whole.top and part.bottom >= whole.bottom:
        if part.left <= whole.left:
            return whole._replace(left=part.right + 1)
        if part.right >= whole.right:
            return whole._replace(right=part.left - 1)
    return None


def _covers(outer: Range, inner: Range) -> bool:
    rows = outer.top <= inner.top and inner.bottom <= outer.bottom
    return rows and outer.left <= inner.left and inner.right <= outer.right


class Batch:
    """`key` is this import's alone, so that no widget's answer carries over to other files.

    `saved` is the project of a project file among the sources, and `refusal` says why a source cannot be opened.
    `recalled` tells whether the choices are those of an earlier import.
    """

    def __init__(self, sources: Sequence[Source], current: Project) -> None:
        self.key, self.refusal = secrets.token_hex(4), ""
        self.saved: Project | None = None
        self._memos: dict[str, tuple[Hashable, Any]] = {}
        sources = _with_distinct_names(sources)
        self.names = [each.name for each in sources]
        self._digests = {each.name: hash(each.data) for each in sources}
        books: list[Book] = []
        for source in sources:
            try:
                if source.is_project:
                    self.saved = load_project(source)
                else:
                    books.append(open_book(source))
            except InputError as error:
                self.refusal = self.refusal or str(error)
        if len(projects := [each.name for each in sources if each.is_project]) > 1:
            self.refusal = f"{listed(projects)} are whole projects. Open one at a time."
        base = self.saved or current
        self.reader = Reader(books, base.problem.departments)
        recalls = ((text, self.reader.recall(text)) for text in base.imports if books)
        self._recalled_from, recalled = next((each for each in recalls if each[1]), ("", None))
        self.recalled = recalled is not None
        self.choices = self._guessed = recalled or self.reader.guess()

    def memo(self, what: str, version: Hashable, work: Callable[[], T]) -> T:
        """A large file takes seconds to read, and a click on a tab must not read it again. A refusal is kept too."""
        if what not in self._memos or self._memos[what][0] != version:
            try:
                self._memos[what] = version, work()
            except InputError as error:
                self._memos[what] = version, error
        if isinstance(answer := self._memos[what][1], InputError):
            raise answer.with_traceback(None)
        return answer

    def keep_choices_of(self, earlier: "Batch") -> None:
        """When a file joins or leaves the import, the corrections to the other files stay."""
        same = {name for name, digest in self._digests.items() if earlier._digests.get(name) == digest}
        self.choices = replace(self.choices, matches=(*earlier.choices.matches, *self.choices.matches))
        if earlier.is_corrected or earlier.recalled:
            kept = [each for each in earlier.choices.tables if each.file in same]
            new = [each for each in self.choices.tables if each.file not in same]
            self.choices = replace(self.choices, tables=(*kept, *new))
            for chosen in (table for table in kept if table.role == "routings" and table.readings):
                self._add_tables_that_follow(chosen)

    def guess_again(self) -> None:
        self.recalled = False
        self.choices = self._guessed = self.reader.guess(self.choices.read_hidden)

    @property
    def is_corrected(self) -> bool:
        return self.choices.tables != self._guessed.tables

    def set_read_hidden(self, read_hidden: bool) -> None:
        """Hidden cells may change what the tables are, so those that the user has not corrected are guessed again."""
        if not (self.is_corrected or self.recalled):
            self._guessed = self.reader.guess(read_hidden)
            self.choices = replace(self.choices, tables=self._guessed.tables)
        self.choices = replace(self.choices, read_hidden=read_hidden)

    def set_decimal(self, file: str, mark: str) -> None:
        self.choices = replace(self.choices, decimals=tuple((dict(self.choices.decimals) | {file: mark}).items()))

    def match(self, name: str, department: str) -> None:
        self.choices = replace(self.choices, matches=tuple((dict(self.choices.matches) | {name: department}).items()))

    def check_has_tables(self) -> None:
        if self.choices.tables or self.saved:
            return
        raise next(filter(None, map(incidence_refusal, self.reader.books)), None) or InputError(
            f"No table in {listed(self.names, 3)} is in use yet. Select the cells of your flows or ratings on the "
            "sheet, and say what they are."
        )

    @property
    def needed_doubts(self) -> list[Table]:
        return needed_doubts(self.choices.tables, has_problem=True)

    def other_readings(self, table: Table) -> list[Preview]:
        """What each of a list's readings gives, but for the one that it has."""
        naming, read_hidden = Naming(known=set(map(name_key, self.reader.known))), self.choices.read_hidden
        others = [reading for reading in table.readings if reading.pointing != table.pointing]
        return [
            self.memo(f"preview {one.pointing}", read_hidden, partial(preview, self.reader, one, naming, read_hidden))
            for one in others
        ]

    def choose(self, table: Table, reading: Table) -> Table:
        """Read a list in one of its ways. The others stay on offer."""
        self.exchange([table], chosen := replace(reading, readings=table.readings))
        self._add_tables_that_follow(chosen)
        return chosen

    def _add_tables_that_follow(self, chosen: Table) -> None:
        """Such as the demand for a list's parts. No table that was understood before is changed or brought back."""
        for follower in self.reader.tables_that_follow(chosen, self.choices.read_hidden):
            earlier = [table for table in (*self.choices.tables, *self._guessed.tables) if table.overlaps(follower)]
            if follower.role and not any(table.role for table in earlier):
                self.exchange([table for table in self.choices.tables if table in earlier], follower)

    def place_of(self, table: Table) -> str:
        """Its file, its sheet and its cells, as far as they are needed to tell it from the other tables."""
        if table.columns and len(self.tables_on(table.file, table.sheet)) == 1 and not table.sheet:
            return table.file
        return table.address if len(self.names) == 1 else f"{table.file}, {table.address}"

    def tables_on(self, file: str, sheet: str) -> list[Table]:
        return [each for each in self.choices.tables if (each.file, each.sheet) == (file, sheet)]

    def headings(self, table: Table) -> list[str]:
        """Those of a list, or none if it cannot be read. Building the project says why."""
        try:
            return self.reader.headings(table)
        except InputError:
            return []

    def outline(self, table: Table) -> Range:
        """A table's cells, with the headings of a list."""
        if not table.columns or not any(self.headings(table)):
            return table.cells
        if table.across:
            return table.cells._replace(left=max(0, table.cells.left - 1))
        return table.cells._replace(top=max(0, table.cells.top - 1))

    def table_at(self, file: str, sheet: str, cells: Range) -> Table | None:
        return next((each for each in self.tables_on(file, sheet) if cells in (each.cells, self.outline(each))), None)

    def exchange(self, old: Sequence[Table], new: Table | None) -> None:
        """The new table takes the first old one's turn, which decides the order of the objectives."""
        tables = self.choices.tables
        at = tables.index(old[0]) if old else len(tables)
        after = tuple(each for each in tables[at:] if each not in old)
        self.choices = replace(self.choices, tables=(*tables[:at], *([new] if new else []), *after))

    def point(self, file: str, sheet: str, cells: Range, role: Role) -> Table:
        """Read cells as a role, in place of the tables that they overlap. A list of departments and a chart may
        share cells, as where areas stand to the right of the flows."""
        table, same = self.reader.point(file, sheet, cells, role), self.table_at(file, sheet, cells)
        table = table.in_doubt(is_weak=False) if table.is_doubtful else table

        def may_share(other: Table) -> bool:
            return any(a.role == "areas" and b.role and not b.columns for a, b in ((table, other), (other, table)))

        overlapped = [each for each in self.tables_on(file, sheet) if each.cells.overlaps(cells)]
        self.exchange([each for each in overlapped if each == same or not may_share(each)], table)
        return table

    def leave_out(self, file: str, sheet: str, cells: Range) -> None:
        """Stop using cells: whole tables, columns of a list, or an edge of a table such as a row of totals."""
        if same := self.table_at(file, sheet, cells):
            self.exchange([same], None)
            return
        for table in (each for each in self.tables_on(file, sheet) if each.cells.overlaps(cells)):
            own = table.cells
            if _covers(cells, own):
                self.exchange([table], None)
            elif table.columns and not table.across and cells.top <= own.top and cells.bottom >= own.bottom:
                skipped = range(cells.left - own.left, cells.right - own.left + 1)
                columns = tuple(SKIP if k in skipped else each for k, each in enumerate(table.columns))
                self.exchange([table], replace(table, columns=columns))
            elif rest := _remainder(own, cells):
                columns = table.columns[rest.top - own.top : rest.bottom - own.top + 1]
                self.exchange([table], replace(table, cells=rest, columns=columns if table.across else table.columns))
            else:
                raise InputError(
                    f"{cells} lies inside the table at {own}, and only rows or columns at its edge can be left out. "
                    "Select the cells that should be used instead, and say what they are."
                )

    @property
    def kinds(self) -> list[Kind]:
        """The kind of each objective that the tables give."""
        return [_KINDS[each.role] for each in self.choices.tables if each.role in _KINDS]

    @property
    def _has_chart(self) -> bool:
        """A chart names all the departments, where a list of pairs may name only some."""
        return any(table.role in _KINDS and not table.columns for table in self.choices.tables)

    def _labels_fit(self, old: set[str], new: set[str], completes: bool) -> bool:
        """Every plant has a department 1, so numbers and letters must fit closely, and be those of a single table."""
        if not new or len(self.choices.tables) > 1:
            return False
        is_numbered_in_order = self._has_chart and new == {str(number + 1) for number in range(len(old))}
        return new == old or (completes and (is_numbered_in_order or new < old))

    def _is_about(self, current: Problem) -> bool:
        old = set(map(name_key, current.departments))
        new = set(map(name_key, self.reader.departments(self.choices)))
        is_sample = any(current == sample(name) for name in SAMPLES)
        completes = not is_sample and set(self.kinds).isdisjoint(objective.kind for objective in current.objectives)
        if all(re.fullmatch(r"\d+|\w", name) for name in new):
            return not is_sample and self._labels_fit(old, new, completes)
        may_name_only_some = completes or not (is_sample or self._has_chart)
        compared = min(len(old), len(new)) if may_name_only_some else max(len(old), len(new))
        return len(old & new) >= _SAME_PLANT * compared

    def likely_mode(self, current: Problem) -> Mode:
        """Files about the departments that are open update them. Any others start a new problem."""
        return "update" if self.recalled or not self.kinds or self._is_about(current) else "new"

    def lists_of_sides(self) -> list[Table]:
        """The lists whose own words do not say whether their sides are those of machines or of rooms."""
        if any(table.role in ("floor", "distance") for table in self.choices.tables):
            return []
        lists = [table for table in self.choices.tables if leaves_shapes_open(as_rooms(table))]
        return [table for table in lists if "fixed_width" not in map(column_meaning, self.headings(table))]

    def set_keeps_sides(self, table: Table, keeps_sides: bool) -> None:
        if table in self.choices.tables:
            self.exchange([table], as_machines(table) if keeps_sides else as_rooms(table))

    def _problem_name(self) -> str:
        """What the files' names share: "plant" for plant_flow.csv and plant_closeness.csv."""
        names = [os.path.splitext(each.file) for each in self.choices.tables if each.role in _KINDS]
        words = [re.split(r"[\s_]+", stem) for stem, ending in names if ending]
        return " ".join(each[0] for each in takewhile(lambda each: len(set(each)) == 1, zip(*words, strict=False)))

    def build(self, mode: Mode, base: Project, site: tuple[float, float] | None) -> Project:
        if not self.choices.tables:
            return base
        project = self.reader.build(self.choices, None if mode == "new" else base, add=mode == "add", site=site)
        if mode == "new" and not project.problem.name:
            return project.replace(problem=project.problem.replace(name=self._problem_name()))
        return project

    def accepted(self, project: Project, mode: Mode, base: Project) -> Project:
        """The built project, with these choices kept for a later export of the same files.

        The notes go: they have been seen, and would be out of date after the first edit.
        """
        project, choices = project.replace(problem=project.problem.replace(notes=())), self.choices
        if not choices.tables:
            return project
        added = [each.name for each in project.problem.objectives[len(base.problem.objectives) :]]
        if mode == "add" and len(added) == len(self.kinds):  # so that the later export replaces the right charts
            named = [replace(each, name=added.pop(0)) if each.role in _KINDS else each for each in choices.tables]
            choices = replace(choices, tables=tuple(named))
        earlier = [each for each in base.imports if mode != "new" and each != self._recalled_from]
        return project.replace(imports=tuple(dict.fromkeys([self.reader.remember(choices), *earlier]))[:MAX_IMPORTS])
