"""Reading files in steps that the user can correct: open them, guess their tables, and build a project.

>>> from mofl.files.raw.sources import Source
>>> reader = Reader([open_book(Source("trips.csv", b"From,To,Trips\\nDock,Saw,12\\nSaw,Paint,8"))])
>>> choices = reader.guess()
>>> choices.tables[0].pointing, reader.label(choices.tables[0])
('trips.csv::A2:C3::from,to,amount', 'flows, 3 departments')
>>> reader.build(choices).problem.departments
('Dock', 'Saw', 'Paint')
"""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from mofl.files import reading_notes
from mofl.files.assemble.build_project import build_project
from mofl.files.assemble.contents import keeps_departments
from mofl.files.assemble.inputs import SCORED_ROLES, Input, MissingTableError, joined, names_in, parts_in
from mofl.files.assemble.mismatches import mismatches
from mofl.files.assemble.options import Options
from mofl.files.assemble.site_size import suggested_site
from mofl.files.cells.blocks import Block, ListBlock, Matrix, Plan, Records
from mofl.files.cells.name_matching import Naming, key, part_key
from mofl.files.cells.vocabulary import column_meaning
from mofl.files.guess.books import Book, open_book
from mofl.files.guess.columns import Context, ListNames
from mofl.files.guess.incidence import refusal_of
from mofl.files.guess.needs import has_flow, is_only_demand
from mofl.files.guess.pointing import chart_at, missing_columns, table_at, within
from mofl.files.guess.roles import (
    amount_roles,
    chart_table,
    for_role,
    roles_by_value,
    tables_in,
    whole_sheet,
    with_amounts,
)
from mofl.files.left_out import block_notes
from mofl.files.parse.records import read_records
from mofl.files.raw.memory import collection_paused
from mofl.files.raw.sheets import Sheet
from mofl.files.saved_choices import choices_from_json, choices_to_json
from mofl.files.tables import CHART_ROLES, ROLES, SIZE_COLUMNS, SKIP, Choices, Mismatch, Range, Role, Table
from mofl.model.checks import InputError, listed
from mofl.model.project import Project

__all__ = ["Book", "Reader", "open_book"]

_MOST_TOTALS = 3
_CACHED_BLOCKS = 40


class Reader:
    """Opened files, each with its own name. `known` are the departments of the problem that is open."""

    def __init__(self, books: Sequence[Book], known: Sequence[str] = ()) -> None:
        self.books, self.known = list(books), tuple(known)
        self._blocks: dict[tuple[str, bool, bool], Block] = {}
        self._names: dict[str, list[str]] = {}

    def book(self, file: str) -> Book:
        return next(each for each in self.books if each.name == file)

    def sheet(self, file: str, name: str) -> Sheet:
        return self.book(file).sheet(name)

    # From a table to its cells

    def _new_block(self, table: Table, read_hidden: bool) -> Block:
        book, sheet, (top, left, bottom, right) = (
            self.book(table.file),
            self.sheet(table.file, table.sheet),
            table.cells,
        )
        if table.role == "floor":
            if is_whole := table.cells == whole_sheet(sheet):
                sheet = book.unsplit or sheet
                top, left, bottom, right = whole_sheet(sheet)
            return Plan(sheet=sheet, top=top, left=left, bottom=bottom, right=right, whole_sheet=is_whole)
        if table.columns:
            records = read_records(sheet, table, read_hidden)
            for found in book.blocks[sheet]:
                if isinstance(found, ListBlock) and found.range.overlaps(table.cells) and not records.titles:
                    records.titles, records.labelled = found.titles, found.labelled
            return records
        if table.role not in (None, *CHART_ROLES) or not (matrix := chart_at(book, sheet, table.cells)):
            raise sheet.where(top, left).error(
                f"the cells {table.cells} are no chart, which is a square with or without names along its edges. "
                "If they are a list, say what each column holds."
            )
        return matrix if read_hidden else reading_notes.without_hidden(matrix)

    def block(self, table: Table, read_hidden: bool = False) -> Block:
        """A table's cells. Raises CellError if they do not have its shape."""
        if table.columns and len(table.columns) not in (table.cells.width, table.cells.height):
            raise InputError(f"{table.address} has {table.cells.width} columns. Give a meaning for each.")
        index = table.pointing, read_hidden, table.role in (None, *CHART_ROLES, "routings", "demand")
        if index not in self._blocks:
            if len(self._blocks) >= _CACHED_BLOCKS:
                del self._blocks[next(iter(self._blocks))]
            self._blocks[index] = self._new_block(table, read_hidden)
        return self._blocks[index]

    def names(self, table: Table) -> list[str]:
        """The departments or locations that a table names, or none if it cannot be read."""
        if table.pointing not in self._names:
            try:
                self._names[table.pointing] = names_in(self.block(table), Naming(known=set(map(key, self.known))))
            except InputError:
                return []
        return self._names[table.pointing]

    # Guessing and pointing

    def _list_names(self, table: Table) -> ListNames:
        """A doubtful list may have any of its readings' parts, and its departments are not known."""
        readings = table.readings if table.is_doubtful else (table,)
        blocks = (self.block(reading) for reading in readings if reading.role == "routings")
        parts = (part for block in blocks if isinstance(block, Records) for part in parts_in(block))
        return ListNames(table, frozenset(map(key, self.names(table))), frozenset(map(part_key, parts)))

    def context(self, tables: Sequence[Table]) -> Context:
        """What some tables tell about the names in others."""
        charts = [table for table in tables if not table.columns and table.role in (None, *SCORED_ROLES)]
        names = (name for table in charts for name in self.names(table))
        lists = [table for table in tables if table.columns and table.role in (None, *SCORED_ROLES, "areas")]
        context = Context(frozenset(map(key, (*self.known, *names))))
        return context.with_lists([self._list_names(table) for table in lists if not table.assumed])

    def tables_for(
        self, requests: Sequence[tuple[Book, Role | None]], stated: Sequence[Table], read_hidden: bool
    ) -> tuple[list[list[Table]], Context]:
        """The tables in each file, given for a role or for none. Charts help to read lists, and those each other."""

        def guessed(context: Context) -> list[list[Table]]:
            return [tables_in(book, replace(context, wanted=role), read_hidden) for book, role in requests]

        sources = [book for book, role in requests if role in (None, "flow", "closeness")]
        blocks = [block for book in sources for own in book.blocks.values() for block in own]
        certain = [*stated, *(chart_table(block) for block in blocks if isinstance(block, Matrix))]
        found = guessed(context := self.context(certain))
        lists = [
            table
            for (book, _), own in zip(requests, found, strict=True)
            for table in own
            if table.columns and (book in sources or table.role == "areas") and not any(map(table.overlaps, stated))
        ]
        is_alone = len(blocks) == len(requests) == sum(len(book.sheets) for book in self.books) == 1
        if lists and not is_alone:
            found = guessed(context := self.context([*certain, *lists]))
        return found, context

    def _has_all_distances(self, table: Table) -> bool:
        count, block = len(self.names(table)), self.block(table)
        return isinstance(block, Records) and 2 * len(block.records) >= count * (count - 1)

    def _has_headed_volumes(self, routings: Table) -> bool:
        columns = zip(routings.columns, self.headings(routings), strict=False)
        return any(meaning == "amount" and column_meaning(heading) == "flow" for meaning, heading in columns)

    def is_needed(self, table: Table, tables: Sequence[Table], context: Context) -> bool:
        """Whether a list that could be demand or sizes has enough support from the other tables."""
        if table.role == "demand":
            routings = [each for each in tables if each.role == "routings"]
            return any(each.file != table.file or not self._has_headed_volumes(each) for each in routings)
        if table.role == "areas" and table.assumed:
            lists, count = [each for each in tables if each.role == "areas"], len(context.departments)
            whole = [each for each in lists if 0.8 * count <= len(self.names(each)) <= count + _MOST_TOTALS]
            return all(each.assumed for each in lists) and whole[:1] == [table]
        return table.role != "site" or any(each.role == "areas" for each in tables)

    def _without_stray_distances(self, table: Table) -> Table:
        """Beside flows, a column of distances is the floor only if it has every pair."""
        roles = amount_roles(table)
        if len(roles) < 2 or "distance" not in roles.values() or self._has_all_distances(table):
            return table
        return with_amounts(table, {column: role for column, role in roles.items() if role != "distance"})

    def _only_names_pairs(self, table: Table) -> bool:
        if table.role != "flow" or amount_roles(table) or not isinstance(block := self.block(table), Records):
            return False
        ends = block.all_columns("from", "to", "pair")
        return len({tuple(record[end] for end in ends) for record in block.records}) == len(block.records)

    def with_side_lists_in_doubt(self, tables: Sequence[Table]) -> list[Table]:
        """Put in doubt the lists that only look like flows beside the main flows of their file.

        Such a list shares no name with any other, as a bill of materials. Or it has each pair once and no amount, as
        one that names the vehicle for each.
        """
        flows = [
            table for table in tables if table.role in ("flow", "routings") or None in amount_roles(table).values()
        ]
        if len(flows) < 2:
            return list(tables)
        names = {table: set(map(key, self.names(table))) for table in tables if table.role != "distance"}

        without_amounts = set(filter(self._only_names_pairs, flows))

        def precedence(table: Table) -> tuple[bool, bool, int, bool]:
            confirmed = sum(bool(names[table] & own) for other, own in names.items() if other != table)
            return not table.columns, table not in without_amounts, confirmed, table.role is not None

        def is_side_list(table: Table) -> bool:
            main = max((other for other in flows if other.file == table.file), key=precedence)
            is_linked = any(names[table] & own for other, own in names.items() if other != table)
            lacks_amounts = table in without_amounts and main not in without_amounts
            return table != main and bool(table.readings) and (lacks_amounts or not is_linked)

        return [table.in_doubt(is_weak=True) if table in flows and is_side_list(table) else table for table in tables]

    def settled(self, found: Sequence[Table], others: Sequence[Table], context: Context) -> list[Table]:
        """The tables of files that were given for no role, with the roles that they have among `others`."""
        needed = [table for table in found if self.is_needed(table, [*found, *others], context)]
        tables = self.with_side_lists_in_doubt([self._without_stray_distances(table) for table in needed])
        matrices = {one: block for one in tables if not one.columns and isinstance(block := self.block(one), Matrix)}
        tables = roles_by_value(tables, matrices)
        unclear = [table for table in tables if table.role is None and not (table.is_doubtful and table.assumed)]
        is_only_flow = len(unclear) == 1 and not unclear[0].is_doubtful and not has_flow([*tables, *others])
        if is_only_flow and unclear[0].columns.count("amount") < 2:
            return [replace(table, role="flow", assumed=True) if table in unclear else table for table in tables]
        return tables

    def _guessed_tables(self, stated: Sequence[Table], read_hidden: bool) -> list[Table]:
        found, context = self.tables_for([(book, None) for book in self.books], stated, read_hidden)
        others = [table for own in found for table in own if not any(map(table.overlaps, stated))]
        tables = self.settled(others, stated, context)
        return [replace(table, role=None) if self.doubt(table) else table for table in tables]

    def _possible_flows(self, read_hidden: bool) -> list[Table]:
        """Where nothing was found: the lists that are plausible once flows are looked for, to be asked about."""
        found = (table for book in self.books for table in tables_in(book, Context(wanted="flow"), read_hidden))
        lists = (table for table in found if table.readings and not is_only_demand(table))
        return [table.in_doubt(is_weak=True) for table in lists]

    def guess(self, read_hidden: bool = False) -> Choices:
        """The tables that the files seem to hold. There may be none."""
        tables = self._guessed_tables((), read_hidden) or self._possible_flows(read_hidden)
        return Choices(tuple(tables), read_hidden=read_hidden)

    def tables_that_follow(self, reading: Table, read_hidden: bool) -> list[Table]:
        """The other tables, once a list is known to have this reading: its parts may show another to be demand."""
        has_others = sum(len(blocks) for book in self.books for blocks in book.blocks.values()) > 1
        return self._guessed_tables([reading], read_hidden) if has_others else []

    def doubt(self, table: Table) -> InputError | None:
        """Why a guessed chart must not be read until the user confirms it."""
        doubt = None if table.columns else self.block(table).doubt
        return doubt and (refusal_of(self.block(table)) or doubt[0].error(doubt[1]))

    @cached_property
    def _guessed_context(self) -> Context:
        return self.context(self.guess().tables)

    def point(self, file: str, sheet: str, cells: Range, role: Role) -> Table:
        """The likeliest table of a role in these cells, which may or may not take in the headings."""
        book, own = self.book(file), self.sheet(file, sheet)
        with contextlib.suppress(InputError):
            cells = within(own, cells)
        for block in book.blocks[own] if role in CHART_ROLES else ():
            if isinstance(block, Matrix) and cells == block.entries:
                cells = block.range  # the entries alone were selected, and their names stand round them
        context = replace(self._guessed_context, wanted=role)
        table = table_at(book, own, cells, context)
        if table and (table.role == role or table.role in (None, *CHART_ROLES)):
            return for_role(table, role)
        is_chart = role == "floor" or (role in CHART_ROLES and abs(cells.height - cells.width) < 2)
        return table or Table(file, own.name, cells, role, () if is_chart else (SKIP,) * cells.width)

    # What to show

    def headings(self, table: Table) -> list[str]:
        """The heading of each of a list's columns, or "" where it has none."""
        return block.headings if table.columns and isinstance(block := self.block(table), Records) else []

    def label(self, table: Table) -> str:
        """A few words for the table's outline, such as "flows, 12 departments"."""
        what = ROLES[table.role] if table.role else "not clear"
        if table.role == "areas" and SIZE_COLUMNS & {*table.columns}:
            return "areas" if "area" in table.columns else "sizes"
        if table.role not in (None, *CHART_ROLES, "routings") or not (count := len(self.names(table))):
            return what
        return f"{what}, {count:,} {'location' if table.role == 'distance' else 'department'}{'s' * (count > 1)}"

    def departments(self, choices: Choices) -> list[str]:
        """The departments in the flows and ratings that can be read."""
        naming = _naming(choices)
        names = (
            naming.matched(name) for each in choices.tables if each.role in SCORED_ROLES for name in self.names(each)
        )
        return list({key(each): each for each in names}.values())

    def unused(self, choices: Choices) -> list[Table]:
        """The blocks of data outside the chosen tables."""
        sheets = (each for book in self.books for each in book.sheets)
        return [
            Table(each.source, each.name, cells)
            for each in sheets
            for cells in reading_notes.unused_on(each, choices.tables)
        ]

    def hidden(self, choices: Choices) -> list[str]:
        """A sentence for each table that has hidden rows or columns. With any, ask about `read_hidden`."""
        phrases = (
            reading_notes.hidden_in(self.sheet(each.file, each.sheet), each) for each in choices.tables if each.role
        )
        return [f"{each}." for each in dict.fromkeys(phrases) if each]

    def mismatches(self, choices: Choices, base: Project | None = None, add: bool = False) -> list[Mismatch]:
        """The names that may need a match. They stay listed once `choices.matches` answers them."""
        inputs: list[Input] = []
        for table in choices.tables:
            with contextlib.suppress(InputError):  # building the project reports it
                inputs += self.inputs(replace(choices, tables=(table,)))
        old = base and base.problem
        return mismatches(inputs, old.departments if old and keeps_departments(old, inputs, add) else ())

    def suggested_site(self, choices: Choices) -> tuple[float, float] | None:
        """A site that holds the areas, if the tables give areas and no floor."""
        if any(each.role in ("floor", "distance", "settings") for each in choices.tables):
            return None
        naming = replace(_naming(choices), known=set(map(key, (*self.known, *self.departments(choices)))))
        tables = tuple(each for each in choices.tables if each.role in ("areas", "site", "building"))
        try:
            return suggested_site(self.inputs(replace(choices, tables=tables)), naming)
        except InputError:
            return None  # building the project reports it

    # Building

    def inputs(self, choices: Choices) -> list[Input]:
        """The tables that have a role, with their cells."""
        blocks = [(each, self.block(each, choices.read_hidden)) for each in choices.tables if each.role]
        for table, block in blocks:
            if table.columns and (lack := missing_columns(table)):
                raise block.where.error(lack)
        inputs, decimals = [], dict(choices.decimals)
        for table, block in joined(blocks):
            neighbours = tuple(other for each, other in blocks if each.file == table.file)
            roles: dict[Any, Role | None] = {**amount_roles(table)} or {None: table.role}
            for column, role in roles.items():
                own = table if role == table.role else replace(table, name="")
                inputs.append(Input(own, block, role or "flow", column, decimals.get(table.file), neighbours))
        return inputs

    def _notes(self, choices: Choices, inputs: Sequence[Input]) -> list[str]:
        tables = [each for each in choices.tables if each.role]
        notes = [note for book in self.books for note in book.notes]
        notes += block_notes([each.block for each in inputs])
        notes += reading_notes.assumptions(inputs)
        done = "counted." if choices.read_hidden else "left out."
        notes += [f"{each} Hidden cells were {done}" for each in self.hidden(choices)]
        notes += reading_notes.unread_columns([each.block for each in inputs])
        return notes + [note for book in self.books for note in reading_notes.unused_notes(book, tables)]

    @collection_paused()
    def build(
        self,
        choices: Choices,
        base: Project | None = None,
        *,
        add: bool = False,
        notes: Sequence[str] = (),
        **options: Any,
    ) -> Project:
        """The project that the chosen tables describe, with the options of `mofl.load`, such as `site`.

        With `base`, only what the tables hold is replaced. With `add`, its objectives all stay too.
        Raises CellError where the cause has a place, and UnsettledNumberError for a number such as 1,200.
        """
        inputs = self.inputs(choices)
        if not base and not any(each.role in SCORED_ROLES for each in inputs):
            found = listed(list(dict.fromkeys(f"{ROLES[each.role]} in {each.where}" for each in inputs)), 4)
            only = f", only {found}" if found else ""
            raise MissingTableError(
                f"There is no flow chart or closeness chart to lay out by{only}. Give at least one."
            )
        return build_project(
            inputs, base, add, Options(**options), _naming(choices), [*notes, *self._notes(choices, inputs)]
        )

    def remember(self, choices: Choices) -> str:
        """The choices as JSON, to keep with the project."""
        return choices_to_json(choices, self.books)

    def recall(self, saved: str) -> Choices | None:
        """Remembered choices, fitted to a later export of the same files. None for other files."""
        choices = choices_from_json(saved, self.books, set(map(key, self.known)))
        return choices if choices and self._is_about_known(choices) else None

    def _is_about_known(self, choices: Choices) -> bool:
        """Whether the tables share half their departments with the open problem. Any plant has a From and a To."""
        naming, names = _naming(choices), set[str]()
        for table in choices.tables:
            if table.role in (*SCORED_ROLES, "areas") and (own := self.names(table)):
                is_named = not isinstance(block := self.block(table), Matrix) or block.named
                names |= {key(naming.matched(name)) for name in own if is_named}
        return 2 * len(names.intersection(map(key, self.known))) >= min(len(names), len(self.known))


def _naming(choices: Choices) -> Naming:
    return Naming({key(name): department for name, department in choices.matches})
