"""Choosing tables with no one to ask: each file is given whole or for a role, and perhaps with a pointing.

What cannot be settled is refused, in the words of refusals.py.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mofl.files.assemble.inputs import SCORED_ROLES, MissingTableError
from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import has_letters
from mofl.files.guess.books import Book, open_book
from mofl.files.guess.columns import Context
from mofl.files.guess.incidence import incidence_refusal
from mofl.files.guess.needs import has_flow, is_only_demand, needed_doubts
from mofl.files.guess.pointing import FLAG_ROLES, Pointing, named_sheet, pointed_cells, table_at, table_with_columns
from mofl.files.guess.roles import amount_roles, for_role, gives_places, with_amounts
from mofl.files.raw.sheets import CellError
from mofl.files.raw.sources import Source, open_source
from mofl.files.reader import Reader
from mofl.files.refusals import Refusals, argument, followed_by, noun, single_amount
from mofl.files.tables import CHART_ROLES, ROLES, Role, Table
from mofl.model.checks import InputError
from mofl.model.floors.site import SiteTooSmallError

_SINGLE_ROLES: set[Role] = {"unit_cost", "distance", "floor", "building", "rules"}
"""A problem has one table of each of these, so a flag's takes the place of the main file's."""


@dataclass(frozen=True, eq=False)
class Request:
    """One file on the command line. `role` is its flag's, or None for the main file.

    A pointing at a whole sheet makes `book` that sheet alone, whose tables are then guessed as a file's are.
    """

    book: Book
    role: Role | None
    pointing: Pointing
    is_whole: bool


def _request(book: Book, role: Role | None, pointing: Pointing) -> Request:
    if pointing.cells and not pointing.columns and (sheet := named_sheet(book, pointing.cells)):
        return Request(replace(book, blocks={sheet: book.blocks[sheet]}), role, pointing, True)
    return Request(book, role, pointing, not pointing.cells)


def _replaced_roles(by_options: set[Role], flagged: Sequence[Table]) -> set[Role]:
    """The roles in which the main file's tables do not count. A floor of any kind takes the place of its own."""
    replaced = by_options | {role for role in _SINGLE_ROLES if any(table.role == role for table in flagged)}
    has_floor = any(table.role in ("distance", "floor") for table in flagged)
    return replaced | {"distance", "floor", "site"} if has_floor else replaced


def _competes(flagged: Table, own: Table) -> bool:
    """Whether a flag reads the cells of the main file's table. Sizes may stand within a chart, or beside ratings."""
    are_two_tables = flagged.role == "areas" and (not own.columns or own.role == "closeness")
    return flagged.overlaps(own) and not are_two_tables


class FlaggedFiles:
    def __init__(self, given: Sequence[tuple[Pointing, Role | None]], known: Sequence[str], read_hidden: bool) -> None:
        books: dict[Source, Book] = {}
        self.requests = []
        for pointing, role in given:
            if (source := open_source(pointing.file)).is_project:
                raise InputError(f"{source.name} is a project file, not a chart. Open it as the whole problem.")
            if source not in books:
                twins = sum(other.name == source.name for other in books)
                books[source] = open_book(replace(source, name=f"{source.name} ({twins + 1})") if twins else source)
            self.requests.append(_request(books[source], role, pointing))
        self.reader, self.read_hidden = Reader(list(books.values()), known), read_hidden
        self.context = Context()
        self.notes: list[str] = []
        self._chosen: dict[Request, list[Table]] = {}

    @property
    def _refusals(self) -> Refusals:
        return Refusals(self.reader, self.context, self.read_hidden)

    def _with_unread_table(self, error: InputError, chosen: Sequence[Table]) -> InputError:
        """A flag reads one kind of table, and its file may hold the missing kind too."""
        wanted = {*SCORED_ROLES, "areas"} - {table.role for table in chosen}
        unread = [table for table in self.reader.guess(self.read_hidden).tables if table.role in wanted]
        if not unread:
            return error
        table = unread[0]
        return followed_by(error, f"{table.file} also holds {ROLES[table.role or 'flow']}. Add: {argument(table)}")

    def explained(self, error: InputError) -> InputError:
        """A refusal that came of building the problem, ending with the pointing of the table at fault."""
        chosen = [(request, table) for request, own in self._chosen.items() for table in own if table.role]
        if isinstance(error, SiteTooSmallError):  # a wrong column may have been taken for the areas
            guessed = (table for request, table in chosen if not request.pointing.columns and table.role == "areas")
            sizes = next((table for table in guessed if len(table.columns) > 2), None)
            return followed_by(error, f"The table was read as: {argument(sizes)}") if sizes else error
        if isinstance(error, MissingTableError):
            return self._with_unread_table(error, [table for _, table in chosen])
        if not isinstance(error, CellError):
            return error
        sheet = error.file, error.sheet
        on_sheet = [(request, table) for request, table in chosen if (table.file, table.sheet) == sheet]
        if not on_sheet:
            return error
        request, table = min(on_sheet, key=lambda one: not one[1].cells.top - 1 <= error.row <= one[1].cells.bottom)
        return self._refusals.with_working_reading(error, table, is_pointed=not request.is_whole)

    # The tables of one file

    def _holds_letters(self, table: Table) -> bool:
        if table.role != "closeness":
            return False
        if not isinstance(block := self.reader.block(table, self.read_hidden), Records):
            return has_letters(block.values())
        charts = [column for column, role in amount_roles(table).items() if role == "closeness"]
        return not amount_roles(table) or has_letters(record[column] for record in block.records for column in charts)

    def _lists_of_these_departments(self, tables: list[Table]) -> list[Table]:
        """Of several lists of departments, those that name the charts' own. Failing any, the first."""
        lists = [table for table in tables if table.role == "areas"]
        named = [one for one in lists if not self.context.departments.isdisjoint(map(key, self.reader.names(one)))]
        kept = named or lists[:1] + [table for table in lists if "department" not in table.columns]
        return [table for table in tables if table.role == "site" or table in kept]

    def _stated(self, tables: list[Table], role: Role) -> list[Table]:
        """The tables that say that they have a role."""
        roles = FLAG_ROLES.get(role, (role,))
        own = [table for table in tables if table.role in roles or role in amount_roles(table).values()]
        if role == "floor":
            return own or list(filter(gives_places, tables))
        return self._lists_of_these_departments(own) if role == "areas" else own

    def _the_unclear_one(self, request: Request, unclear: list[Table], role: Role) -> Table:
        if len(unclear) > 1:
            unclear = [one for one in self.reader.settled(unclear, (), self.context) if one.role in (None, role)]
            unclear = [table for table in unclear if table.role] or unclear
        if not unclear:
            raise self._refusals.nothing_found(request.book, role)
        if len(unclear) > 1 or unclear[0].columns.count("amount") > 1:
            raise self._refusals.unclear(request.book, unclear, role)
        return unclear[0]

    def _overruled(self, request: Request, chart: Table, role: Role) -> Table:
        """A file's only chart, which its flag gives another role than its wording does."""
        where = request.book.sheet(chart.sheet).where(chart.cells.top, chart.cells.left)
        if self._holds_letters(chart):
            raise self._refusals.ending_with(where.error(f"this holds closeness ratings, not {ROLES[role]}."), chart)
        if chart.columns and not amount_roles(chart):
            raise self._refusals.ending_with(where.error(f"the list has no column of {ROLES[role]}. Add one."), chart)
        if (chart.role != "flow" or role == "closeness") and not request.pointing.cells:
            self.notes.append(
                f"{where} was read as the {noun(role)}, though its wording suggests a {noun(chart.role)}."
            )
        return chart

    def _doubts(self, found: list[Table]) -> list[Table]:
        """The doubtful lists that could be of use, the likeliest first."""
        doubtful = [table for table in found if table.is_doubtful and (self.context.parts or not is_only_demand(table))]
        return sorted(doubtful, key=lambda table: table.assumed)

    def _in_role(self, request: Request, found: list[Table], role: Role) -> list[Table]:
        """The tables that a file holds for a role: those that say so, or else the one that could be meant."""
        doubtful = self._doubts(found)
        tables = [table for table in found if not table.is_doubtful]
        stated = self._stated(tables, role)
        if any(table.role != "demand" for table in stated):
            return [for_role(table, role) for table in stated] + doubtful
        charts = [table for table in tables if table.role in (None, *CHART_ROLES) and role in CHART_ROLES]
        unclear = [table for table in charts if table.role is None]
        if doubtful and not (unclear and doubtful[0].assumed):
            raise self._refusals.doubtful(doubtful[0])
        if unclear:
            return [for_role(self._the_unclear_one(request, unclear, role), role)]
        if stated:
            return stated
        if len(charts) != 1 or len(tables) > 1:
            raise self._refusals.nothing_found(request.book, role)
        return [for_role(self._overruled(request, charts[0], role), role)]

    def _pointed(self, request: Request) -> Table:
        sheet, cells = pointed_cells(request.book, request.pointing.cells)
        if request.pointing.columns:
            return table_with_columns(sheet, cells, request.pointing.columns, request.role)
        if table := table_at(request.book, sheet, cells, replace(self.context, wanted=request.role)):
            return table
        error = sheet.where(cells.top, cells.left).error(
            f"the cells {cells} are no {noun(request.role)}. A chart is a square, with or without names along its "
            "edges. For a list, name its columns, as in FILE::A2:C9::from,to,amount."
        )
        raise self._refusals.ending_with(error, self._refusals.likeliest(request.book, request.role or "flow"))

    def _choose(self, request: Request, found: list[Table]) -> list[Table]:
        if request.role and request.pointing.columns:
            return found
        if request.role:
            return [replace(table, name="") for table in self._in_role(request, found, request.role)]
        if not found:
            raise self._refusals.nothing_found(request.book, None)
        return found

    def _choose_or_insist(self, request: Request, found: list[Table]) -> list[Table]:
        """Where the guess for a sheet that was pointed at fails, its cells are taken as one table."""
        try:
            return self._choose(request, found)
        except InputError:
            if not (request.is_whole and request.pointing.cells):
                raise
            return self._choose(request, [self._pointed(request)])

    # The tables of all files together

    def _left_of(self, table: Table, flagged: list[Table], replaced: set[Role]) -> Table | None:
        """A table of the main file, less what the flags read of it or replace."""
        competing = [other for other in flagged if _competes(other, table)]
        read = {column for other in competing if other.cells == table.cells for column in amount_roles(other)}
        unread = {column: role for column, role in amount_roles(table).items() if column not in read}
        kept = {column: role for column, role in unread.items() if role not in replaced}
        if table.role in replaced or kept != unread:
            where = self.reader.sheet(table.file, table.sheet).where()
            self.notes.append(f"{where}: the flags replaced the table at {table.cells}, in whole or in part.")
        if amount_roles(table):
            return with_amounts(table, kept) if kept and (read or not competing) else None
        return None if competing or table.role in replaced else table

    def _main_tables(self, request: Request, flagged: list[Table], replaced: set[Role]) -> list[Table]:
        tables = [left for table in self._chosen[request] if (left := self._left_of(table, flagged, replaced))]
        if not request.pointing.columns:
            tables = self.reader.settled(tables, flagged, self.context)
        if doubtful := needed_doubts(tables, flagged, has_problem=bool(self.reader.known)):
            raise self._refusals.doubtful(doubtful[0])
        unclear = [table for table in tables if table.role is None and not table.is_doubtful]
        if unclear and not self.reader.known and not has_flow([*tables, *flagged]):
            raise self._refusals.unclear(request.book, unclear, "flow")
        self.notes += [
            f"It is not clear what {table.address} of {table.file} holds. To use it, give it a title or its flag, "
            f"as in {argument(single_amount(table, 'distance'))}"
            for table in unclear
        ]
        return [table for table in tables if table not in unclear]

    def _check_something_is_scored(self, request: Request, tables: Sequence[Table]) -> None:
        if self.reader.known or any(table.role in SCORED_ROLES for table in tables):
            return
        if refusal := incidence_refusal(request.book):
            raise refusal
        likeliest = self._refusals.likeliest(request.book, "flow")
        if likeliest and not any(map(likeliest.overlaps, tables)) and self._refusals.is_readable(likeliest):
            error = InputError(f"No flow chart or closeness chart was found in {request.book.name}.")
            raise self._refusals.ending_with(error, likeliest)

    def _find(self) -> dict[Request, list[Table]]:
        """What each file holds. Flows and ratings that were pointed at help to guess the rest."""
        whole = [request for request in self.requests if request.is_whole]
        pointed = [request for request in self.requests if not request.is_whole]
        found = {one: [self._pointed(one)] for one in pointed if one.role in (None, "flow", "closeness")}
        stated = [table for own in found.values() for table in own]
        asked = [(request.book, request.role) for request in whole]
        guessed, self.context = self.reader.tables_for(asked, stated, self.read_hidden)
        found |= {request: [self._pointed(request)] for request in pointed if request not in found}
        return found | dict(zip(whole, guessed, strict=True))

    def _flagged_tables(self) -> list[Table]:
        """Those of the files with a flag. What a file holds besides its main table must be of use."""
        chosen = {request: own for request, own in self._chosen.items() if request.role}
        flagged = [table for own in chosen.values() for table in own]
        tables = []
        for request, own in chosen.items():
            is_meant = len(own) == 1 or not request.is_whole
            needed = [table for table in own if is_meant or self.reader.is_needed(table, flagged, self.context)]
            tables += self.reader.with_side_lists_in_doubt(needed)
        return tables

    def _note_doubtful(self, tables: Sequence[Table]) -> None:
        for table in (table for table in tables if table.is_doubtful and not table.assumed):
            self.notes.append(
                f"{table.address} of {table.file} can be read in more than one way, and was left out. To see them, "
                f"give it alone: {argument(replace(table.readings[0], columns=()))}"
            )

    def tables(self, replaced: set[Role]) -> list[Table]:
        """`replaced` are the roles of the main file's tables that options take the place of."""
        found = self._find()
        for request in self.requests:
            self._chosen[request] = self._choose_or_insist(request, found[request])
        tables = flagged = self._flagged_tables()
        if demand := list(filter(is_only_demand, needed_doubts(flagged))):
            raise self._refusals.doubtful(demand[0])
        for request in (request for request in self.requests if not request.role):
            self._chosen[request] = self._main_tables(request, flagged, _replaced_roles(replaced, flagged))
            tables = self._chosen[request] + flagged
            self._check_something_is_scored(request, tables)
        for table in (table for request, own in self._chosen.items() if request.is_whole for table in own):
            if doubt := self.reader.doubt(table):
                raise self._refusals.ending_with(doubt, table)
        self._note_doubtful(tables)
        return [table for table in tables if table.role]
