"""Refusals for the command line and `mofl.load`, which end with a pointing that reads the table.

A pointing is offered only for a plausible reading, and with what it reads.
"""

from collections.abc import Sequence
from dataclasses import replace

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import Naming, UnmatchedNameError
from mofl.files.cells.values import UnsettledNumberError
from mofl.files.detect.labelled_charts import unreadable_entry
from mofl.files.detect.unlabelled_charts import has_empty_diagonal
from mofl.files.detect.unused import unused_blocks
from mofl.files.guess.books import Book
from mofl.files.guess.columns import Context
from mofl.files.guess.incidence import IncidenceMatrixError, incidence_refusal
from mofl.files.guess.pointing import quoted, table_at
from mofl.files.guess.roles import amount_roles, for_role, tables_in, whole_sheet
from mofl.files.previews import Preview, doubt_in_words, preview
from mofl.files.raw.sheets import CellError
from mofl.files.reader import Reader
from mofl.files.tables import CHART_ROLES, ROLES, SKIP, Role, Table
from mofl.model.checks import InputError, listed

_FLAGS: dict[Role | None, str] = {"routings": "flow", "demand": "flow", "site": "areas", "unit_cost": "unit-cost"}
_NOUNS: dict[Role | None, str] = {None: "chart or list", "flow": "flow chart", "closeness": "closeness chart"}
_NOUNS |= {"distance": "distance chart", "unit_cost": "unit-cost chart", "floor": "floor plan"}
_NOUNS |= {"building": "list of the building's parts"}
_MOST_CANDIDATES = 4
_HOW_TO_POINT = "To point at a table, give its cells as FILE::RANGE, or FILE::RANGE::COLUMNS for a list."


def noun(role: Role | None) -> str:
    return _NOUNS.get(role) or f"list of {ROLES[role or 'areas']}"


def argument(table: Table) -> str:
    flag = "" if table.role == "settings" else f"--{_FLAGS.get(table.role, table.role or 'flow')} "
    return flag + quoted(table.pointing)


def single_amount(table: Table, role: Role) -> Table:
    """The table in a role, with only the first of its columns of amounts."""
    table = for_role(table, role)
    further = [at for at, meaning in enumerate(table.columns) if meaning == "amount"][1:]
    return replace(table, columns=tuple(SKIP if at in further else meaning for at, meaning in enumerate(table.columns)))


def followed_by(error: InputError, remedy: str) -> InputError:
    """The error keeps its type, and a CellError its `reason`, which the Data page shows without the remedy."""
    error.args = (f"{error}{remedy}" if remedy.startswith("\n") else f"{error} {remedy}",)
    return error


def _lead(reading: Preview) -> str:
    return "To read the likeliest table, give" if reading.is_readable else "Once it is corrected, the table is"


class Refusals:
    def __init__(self, reader: Reader, context: Context, read_hidden: bool) -> None:
        self.reader, self.context, self.read_hidden = reader, context, read_hidden

    def _preview(self, table: Table) -> Preview:
        return preview(self.reader, table, Naming(known=self.context.departments), self.read_hidden)

    def is_readable(self, table: Table) -> bool:
        return self._preview(table).is_readable

    def ending_with(self, error: InputError, table: Table | None) -> InputError:
        """The refusal, with a pointing. One that cannot work until a cell is corrected says so."""
        if not table or isinstance(error, UnmatchedNameError | UnsettledNumberError | IncidenceMatrixError):
            return error
        reading = self._preview(table.readings[0] if table.is_doubtful else table)
        if reading.is_readable and reading.examples:
            followed_by(error, f"The likeliest table has {reading.headline} ({reading.examples[0]}).")
        return followed_by(error, f"{_lead(reading)}: {argument(reading.table)}")

    def _arguments(self, reading: Table) -> str:
        """A reading's pointing, and that of any demand in the same file, which pointing would leave out."""
        others = self.reader.tables_that_follow(reading, self.read_hidden)
        demand = [table for table in others if table.role == "demand" and table.file == reading.file]
        return " ".join(map(argument, [reading, *demand]))

    def doubtful(self, table: Table) -> InputError:
        """Each reading of a list that is not read unasked, with what it gives and its pointing."""
        readings = [self._preview(reading) for reading in table.readings]
        arguments = [self._arguments(reading.table) for reading in readings]
        where = self.reader.sheet(table.file, table.sheet).where(table.cells.top, table.cells.left)
        several = len(readings) > 1
        error = where.error(doubt_in_words(self.reader, table))
        lines = [""]
        for number, (reading, pointing) in enumerate(zip(readings, arguments, strict=True), 1):
            details = filter(None, [*reading.examples, reading.columns, pointing if several else ""])
            lines += ["", f"{number}. {reading.headline}", *(f"   {detail}" for detail in details)]
        return followed_by(error, "\n".join([*lines, "", f"{_lead(readings[0])}: {arguments[0]}"]))

    def with_working_reading(self, error: InputError, table: Table, is_pointed: bool) -> InputError:
        """A refusal of a table's cell, with another reading if that one would work, or else with how it was read."""
        if isinstance(error, UnmatchedNameError):
            return error
        fewer_amounts = [single_amount(table, table.role or "flow")]
        fewer_amounts += [other for other in table.readings if set(other.columns) - {SKIP} < set(table.columns)]
        if working := next((other for other in fewer_amounts if other != table and self.is_readable(other)), None):
            if working.columns.count("amount"):
                return self.ending_with(error, working)
            return followed_by(error, f"To count each route as one load instead, give: {argument(working)}")
        if is_pointed:
            return error
        if self.is_readable(table):
            return followed_by(error, f"The table was read as: {argument(table)}")
        return self.ending_with(error, table)

    def _is_plausible(self, table: Table) -> bool:
        """A list has been judged already. Any square of numbers can be forced to be a chart, but is seldom one."""
        if table.columns:
            return table.role != "demand" or bool(self.context.parts)
        block = self.reader.block(table, self.read_hidden)
        return isinstance(block, Matrix) and has_empty_diagonal(block)

    def likeliest(self, book: Book, role: Role) -> Table | None:
        """The largest block that has a plausible reading in a role."""
        blocks = [(sheet, block.range) for sheet, own in book.blocks.items() for block in own]
        blocks += [(sheet, cells) for sheet in book.sheets for cells in unused_blocks(sheet, [])]
        blocks = [(sheet, cells) for sheet, cells in dict.fromkeys(blocks) if cells.height > 1]
        blocks.sort(key=lambda block: -block[1].height * block[1].width)
        context = replace(self.context, wanted=role)
        found = (table_at(book, sheet, cells, context, insist=False) for sheet, cells in blocks[:_MOST_CANDIDATES])
        tables = [table.readings[0] if table.is_doubtful else table for table in found if table]
        tables = [single_amount(table, role) if role in CHART_ROLES else table for table in tables]
        tables = list(filter(self._is_plausible, tables))
        return next(filter(self.is_readable, tables), next(iter(tables), None))

    def _holds_others(self, book: Book, role: Role, others: Sequence[Table]) -> InputError:
        found = "; ".join(f"{ROLES[one.role] if one.role else 'a table'} at {one.address}" for one in others[:4])
        error = InputError(f"{book.name} holds no {noun(role)}. Found: {found}. Check that this is the right file.")
        is_named = [table for table in others if table.role and not table.assumed]
        likeliest = self.likeliest(book, role) if role != "floor" else None
        return self.ending_with(error, next(filter(self.is_readable, filter(None, [*is_named, likeliest])), None))

    def _holds_no_table(self, book: Book, role: Role | None) -> InputError:
        sheet = max(book.sheets, key=lambda sheet: len(sheet.filled))
        causes = (unreadable_entry(Scan(one)) for one in book.sheets if role in (None, *CHART_ROLES))
        message = (
            f"No {noun(role)} was found in {book.name}, whose cells are {whole_sheet(sheet)}. A chart has the same "
            "departments along the top and down the side, or is a square of numbers. A list has a row for each "
            "pair, part, step or department."
        )
        error = next(filter(None, causes), CellError(message, book.name, sheet.name, sheet.filled[0]))
        likeliest = self.likeliest(book, role or "flow")
        return self.ending_with(error, likeliest) if likeliest else followed_by(error, _HOW_TO_POINT)

    def nothing_found(self, book: Book, role: Role | None) -> InputError:
        if not any(sheet.filled for sheet in book.sheets):
            return InputError(" ".join([f"{book.name} is empty. Choose a file that holds a chart.", *book.notes]))
        if role in (None, "flow") and (refusal := incidence_refusal(book)):
            return refusal
        others = [table for table in tables_in(book, self.context, self.read_hidden) if not table.is_doubtful]
        return self._holds_others(book, role, others) if role and others else self._holds_no_table(book, role)

    def unclear(self, book: Book, tables: Sequence[Table], role: Role) -> InputError:
        """For several tables, or several columns of one, that could each have a role."""
        first = tables[0]
        if len(tables) == 1:
            unclear = [at for at, column_role in amount_roles(first).items() if not column_role]
            headings = [self.reader.headings(first)[at] or f"number {at + 1}" for at in unclear]
            cause = f"each of the columns {listed(headings)} could be the {ROLES[role]}."
        else:
            cause = f"each of the tables {listed([table.address for table in tables])} could be the {ROLES[role]}."
        where = book.sheet(first.sheet).where(first.cells.top, first.cells.left)
        error = where.error(f'{cause} Put "{ROLES[role].capitalize()}" above the right one, or point at it.')
        return self.ending_with(error, single_amount(first, role))
