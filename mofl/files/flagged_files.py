"""Choosing tables with no one to ask: each file is given whole or for a role, and perhaps with a pointing.

What cannot be settled is refused, and the refusal ends with the pointing that would read the likeliest table.
"""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from mofl.files.assemble.inputs import SCORED_ROLES
from mofl.files.assemble.objectives import read_chart
from mofl.files.cells.blocks import Block, Records, Scan
from mofl.files.cells.name_matching import Naming, UnmatchedNameError
from mofl.files.cells.values import UnsettledNumberError, has_letters
from mofl.files.detect.labelled_charts import unreadable_entry
from mofl.files.detect.unused import unused_blocks
from mofl.files.guess.books import Book, open_book
from mofl.files.guess.columns import Context
from mofl.files.guess.pointing import FLAG_ROLES, Pointing, pointed_cells, quoted, table_at, table_with_columns
from mofl.files.guess.roles import amount_roles, for_role, gives_places, tables_in, whole_sheet, with_amounts
from mofl.files.raw.sheets import CellError
from mofl.files.raw.sources import Source, open_source
from mofl.files.reader import Reader
from mofl.files.tables import CHART_ROLES, ROLES, SKIP, Choices, Role, Table
from mofl.model.checks import InputError, listed
from mofl.model.floors.site import SiteTooSmallError

_FLAGS: dict[Role | None, str] = {"routings": "flow", "demand": "flow", "site": "areas", "unit_cost": "unit-cost"}
_NOUNS: dict[Role | None, str] = {None: "chart or list", "flow": "flow chart", "closeness": "closeness chart"}
_NOUNS |= {"distance": "distance chart", "unit_cost": "unit-cost chart", "floor": "floor plan"}
_MOST_CANDIDATES = 4


@dataclass(frozen=True, eq=False)
class Request:
    """One file on the command line. `role` is its flag's, or None for the main file."""

    book: Book
    role: Role | None
    pointing: Pointing


def _noun(role: Role | None) -> str:
    return _NOUNS.get(role) or f"list of {ROLES[role or 'areas']}".replace("of building", "of the building's parts")


def _argument(table: Table) -> str:
    flag = "" if table.role == "settings" else f"--{_FLAGS.get(table.role, table.role or 'flow')} "
    return flag + quoted(table.pointing)


class FlaggedFiles:
    def __init__(self, given: Sequence[tuple[Pointing, Role | None]], known: Sequence[str], read_hidden: bool) -> None:
        books: dict[Source, Book] = {}
        self.requests = []
        for pointing, role in given:
            if (source := open_source(pointing.file)).is_project:
                raise InputError(f"{source.name} is a project file, not a chart. Open it as the whole problem.")
            if source not in books:
                twins = sum(each.name == source.name for each in books)
                books[source] = open_book(replace(source, name=f"{source.name} ({twins + 1})") if twins else source)
            self.requests.append(Request(books[source], role, pointing))
        self.reader, self.read_hidden = Reader(list(books.values()), known), read_hidden
        self.context = Context()
        self.notes: list[str] = []
        self._chosen: dict[Request, list[Table]] = {}

    # Refusals

    def _is_readable(self, table: Table) -> bool:
        with contextlib.suppress(InputError):
            inputs = self.reader.inputs(Choices((table,), decimals=((table.file, "."),), read_hidden=self.read_hidden))
            for each in (each for each in inputs if each.role in (*CHART_ROLES, "routings")):
                read_chart(each, Naming(known=self.context.departments), {})
            return bool(inputs) and not any(each.block.fault for each in inputs)
        return False

    def _ending_with(self, error: InputError, table: Table | None) -> InputError:
        """The refusal, with a pointing. One that cannot work until a cell is corrected says so."""
        if not table or isinstance(error, UnmatchedNameError | UnsettledNumberError):
            return error
        lead = "To read the likeliest table, give" if self._is_readable(table) else "Once it is corrected, the table is"
        error.args = (f"{error} {lead}: {_argument(table)}",)
        return error

    def _single_amount(self, table: Table, role: Role) -> Table:
        table = for_role(table, role)
        extra = [k for k, each in enumerate(table.columns) if each == "amount"][1:]
        return replace(table, columns=tuple(SKIP if k in extra else each for k, each in enumerate(table.columns)))

    def explained(self, error: InputError) -> InputError:
        """A refusal of a chosen table's cell, ending with that table's pointing."""
        if not isinstance(error, CellError):
            guessed = (each for request, own in self._chosen.items() if not request.pointing.columns for each in own)
            sizes = next((each for each in guessed if each.role == "areas" and len(each.columns) > 2), None)
            if sizes and isinstance(error, SiteTooSmallError):  # a wrong column may have been taken for them
                error.args = (f"{error} The table was read as: {_argument(sizes)}",)
            return error
        for request, tables in self._chosen.items():
            own = [each for each in tables if (each.file, each.sheet) == (error.file, error.sheet) and each.role]
            for table in sorted(
                own, key=lambda each: not each.cells.overlaps(each.cells._replace(top=error.row, bottom=error.row + 1))
            ):
                likeliest = self._single_amount(table, table.role or "flow")
                is_other = likeliest != table and self._is_readable(likeliest)
                if is_other or not (request.pointing.cells or self._is_readable(table)):
                    return self._ending_with(error, likeliest)
                if not request.pointing.cells:
                    error.args = (f"{error} The table was read as: {_argument(table)}",)
                return error
        return error

    def _likeliest(self, book: Book, role: Role) -> Table | None:
        """The largest block that can be read in a role, if the user insists."""
        blocks = [(sheet, each.range) for sheet, own in book.blocks.items() for each in own]
        blocks += [(sheet, cells) for sheet in book.sheets for cells in unused_blocks(sheet, [])]
        blocks = [(sheet, cells) for sheet, cells in blocks if cells.height > 1]
        blocks = sorted(dict.fromkeys(blocks), key=lambda each: -each[1].height * each[1].width)
        context = replace(self.context, wanted=role)
        found = (table_at(book, sheet, cells, context) for sheet, cells in blocks[:_MOST_CANDIDATES])
        tables = [self._single_amount(each, role) if role in CHART_ROLES else each for each in found if each]
        return next(filter(self._is_readable, tables), next(iter(tables), None))

    def _nothing_found(self, request: Request) -> InputError:
        book, role = request.book, request.role
        if not any(sheet.filled for sheet in book.sheets):
            return InputError(" ".join([f"{book.name} is empty. Choose a file that holds a chart.", *book.notes]))
        if others := [each for each in tables_in(book, self.context, self.read_hidden) if role]:
            found = "; ".join(
                f"{ROLES[each.role] if each.role else 'a table'} at {each.address}" for each in others[:4]
            )
            error = InputError(
                f"{book.name} holds no {_noun(role)}. Found: {found}. Check that this is the right file."
            )
            likeliest = self._likeliest(book, role or "flow") if role != "floor" else None
            return self._ending_with(error, next(filter(self._is_readable, filter(None, [likeliest, *others])), None))
        sheet = max(book.sheets, key=lambda each: len(each.filled))
        cause = next(filter(None, (unreadable_entry(Scan(each)) for each in book.sheets)), None)
        message = (
            f"No {_noun(role)} was found in {book.name}, whose cells are {whole_sheet(sheet)}. A chart has the same "
            "departments along the top and down the side, or is a square of numbers. A list has a row for each "
            "pair, part or department."
        )
        is_chart = role in (None, *CHART_ROLES)
        error = cause if cause and is_chart else CellError(message, book.name, sheet.name, sheet.filled[0])
        likeliest = self._likeliest(book, role or "flow")
        if likeliest:
            return self._ending_with(error, likeliest)
        error.args = (
            f"{error} To point at a table, give its cells as FILE::RANGE, or FILE::RANGE::COLUMNS for a list.",
        )
        return error

    def _unclear(self, book: Book, tables: Sequence[Table], role: Role) -> InputError:
        first = tables[0]
        if len(tables) == 1:
            headings = [
                self.reader.headings(first)[k] or f"number {k + 1}"
                for k, each in amount_roles(first).items()
                if not each
            ]
            cause = f"each of the columns {listed(headings)} could be the {ROLES[role]}."
        else:
            cause = f"each of the tables {listed([each.address for each in tables])} could be the {ROLES[role]}."
        where = book.sheet(first.sheet).where(first.cells.top, first.cells.left)
        error = where.error(f'{cause} Put "{ROLES[role].capitalize()}" above the right one, or point at it.')
        return self._ending_with(error, self._single_amount(first, role))

    # Choosing

    def _is_rated(self, table: Table) -> bool:
        block: Block = self.reader.block(table, self.read_hidden)
        charts = [k for k, role in amount_roles(table).items() if role == "closeness"]
        cells = (each[k] for each in block.records for k in charts) if isinstance(block, Records) else block.values()
        return table.role == "closeness" and (bool(table.columns and not amount_roles(table)) or has_letters(cells))

    def _in_role(self, request: Request, tables: list[Table], role: Role) -> list[Table]:
        """The tables that a file holds for a role: those that say so, or else the one that could be meant."""
        roles = FLAG_ROLES.get(role, (role,))
        own = [each for each in tables if each.role in roles or role in amount_roles(each).values()]
        own = own or [each for each in tables if role == "floor" and gives_places(each)]
        charts = [each for each in tables if each.role in (None, *CHART_ROLES)] if role in CHART_ROLES else []
        unclear = [each for each in charts if each.role is None]
        if role == "areas":
            lists = [each for each in own if each.role == "areas"]
            named = [
                each for each in lists if {each.lower() for each in self.reader.names(each)} & self.context.departments
            ]
            own = [
                each
                for each in own
                if each.role == "site"
                or each in (named or lists[:1])
                or ("department" not in each.columns and not named)
            ]
        if any(each.role != "demand" for each in own) or (own and not unclear):
            return [for_role(each, role) for each in own]
        if len(unclear) > 1:
            unclear = [each for each in self.reader.settled(unclear, (), self.context) if each.role in (None, role)]
            unclear = [each for each in unclear if each.role] or unclear
        if len(unclear) > 1 or (unclear and unclear[0].columns.count("amount") > 1):
            raise self._unclear(request.book, unclear, role)
        if unclear:
            return [for_role(unclear[0], role)]
        if len(charts) != 1 or len(tables) > 1:
            raise self._nothing_found(request)
        where = request.book.sheet(charts[0].sheet).where(charts[0].cells.top, charts[0].cells.left)
        if self._is_rated(charts[0]):
            error = where.error(f"this holds closeness ratings, not {ROLES[role]}.")
            raise self._ending_with(error, charts[0])
        if charts[0].columns and not amount_roles(charts[0]):
            raise self._ending_with(where.error(f"the list has no column of {ROLES[role]}. Add one."), charts[0])
        if (charts[0].role != "flow" or role == "closeness") and not request.pointing.cells:
            self.notes.append(
                f"{where} was read as the {_noun(role)}, though its wording suggests a {_noun(charts[0].role)}."
            )
        return [for_role(charts[0], role)]

    def _pointed(self, request: Request) -> Table:
        sheet, cells = pointed_cells(request.book, request.pointing.cells)
        if request.pointing.columns:
            return table_with_columns(sheet, cells, request.pointing.columns, request.role)
        if table := table_at(request.book, sheet, cells, replace(self.context, wanted=request.role)):
            return table
        error = sheet.where(cells.top, cells.left).error(
            f"the cells {cells} are no {_noun(request.role)}. A chart is a square, with or without names along its "
            "edges. For a list, name its columns, as in FILE::A2:C9::from,to,amount."
        )
        raise self._ending_with(error, self._likeliest(request.book, request.role or "flow"))

    def _choose(self, request: Request, found: list[Table]) -> list[Table]:
        if request.role and request.pointing.columns:
            return found
        tables = self._in_role(request, found, request.role) if request.role else found
        if not tables:
            raise self._nothing_found(request)
        return [replace(each, name="") for each in tables] if request.role else tables

    def _main_tables(self, request: Request, flagged: list[Table], replaced: set[Role]) -> list[Table]:
        """The tables of the main file, less what the other files and the options replace."""
        kept = []
        for table in self._chosen[request]:
            same = [
                each
                for each in flagged
                if (each.file, each.sheet) == (table.file, table.sheet) and each.cells.overlaps(table.cells)
            ]
            if not table.columns:  # sizes may stand between a chart's names and its entries
                same = [other for other in same if other.role != "areas"]
            read = {k for each in same if each.cells == table.cells for k in amount_roles(each)}
            roles = {k: role for k, role in amount_roles(table).items() if k not in read and role not in replaced}
            if table.role in replaced or len(roles) < len(amount_roles(table)) - len(read):
                where = request.book.sheet(table.sheet).where()
                self.notes.append(f"{where}: the flags replaced the table at {table.cells}, in whole or in part.")
            if roles and (read or not same):
                kept.append(with_amounts(table, roles))
            elif not same and table.role not in replaced and not amount_roles(table):
                kept.append(table)
        tables = self.reader.settled(kept, flagged, self.context) if not request.pointing.columns else kept
        unclear = [each for each in tables if each.role is None]
        if (
            unclear
            and not self.reader.known
            and not any(each.role in ("flow", "routings") for each in (*tables, *flagged))
        ):
            raise self._unclear(request.book, unclear, "flow")
        self.notes += [
            f"It is not clear what {each.address} of {each.file} holds. To use it, give it a title or its flag, as in "
            f"{_argument(self._single_amount(each, 'distance'))}"
            for each in unclear
        ]
        return [each for each in tables if each.role]

    def tables(self, replaced: set[Role]) -> list[Table]:
        """`replaced` are the roles of the main file's tables that options take the place of."""
        pointed = [each for each in self.requests if each.pointing.cells]
        whole = [each for each in self.requests if not each.pointing.cells]
        sources = [each for each in pointed if each.role in (None, "flow", "closeness")]
        found = {each: [self._pointed(each)] for each in sources}
        stated = [table for own in found.values() for table in own]
        guessed, self.context = self.reader.tables_for(
            [(each.book, each.role) for each in whole], stated, self.read_hidden
        )
        found |= dict(zip(whole, guessed, strict=True)) | {
            each: [self._pointed(each)] for each in pointed if each not in sources
        }
        for request in self.requests:
            self._chosen[request] = self._choose(request, found[request])
        flagged = [table for request in self.requests if request.role for table in self._chosen[request]]
        alone = [
            each for request, own in self._chosen.items() if len(own) == 1 or request.pointing.cells for each in own
        ]
        flagged = [each for each in flagged if each in alone or self.reader.is_needed(each, flagged, self.context)]
        replaced = replaced | (
            {each.role for each in flagged if each.role} & {"unit_cost", "distance", "floor", "building", "rules"}
        )
        tables = flagged
        for request in (each for each in self.requests if not each.role):
            self._chosen[request] = self._main_tables(request, flagged, _all_replaced(replaced, flagged))
            tables = self._chosen[request] + flagged
            is_empty = not self.reader.known and not any(each.role in SCORED_ROLES for each in tables)
            if is_empty and (likeliest := self._likeliest(request.book, "flow")) and self._is_readable(likeliest):
                error = InputError(f"No flow chart or closeness chart was found in {request.book.name}.")
                raise self._ending_with(error, likeliest)
        for request in whole:
            for table in self._chosen[request]:
                if doubt := self.reader.doubt(table):
                    raise self._ending_with(doubt, table)
        return tables


def _all_replaced(replaced: set[Role], flagged: Sequence[Table]) -> set[Role]:
    """A floor of any kind takes the place of the main file's own."""
    has_floor = any(each.role in ("distance", "floor") for each in flagged)
    return replaced | {"distance", "floor", "site"} if has_floor else replaced
