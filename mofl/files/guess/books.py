"""Opening a file, whatever its format, as sheets with the blocks on them."""

from dataclasses import dataclass, field

from mofl.files.cells.blocks import Block, ListBlock
from mofl.files.cells.values import is_number
from mofl.files.detect.qaplib import qaplib_charts
from mofl.files.detect.scanning import find_blocks
from mofl.files.guess.columns import Context
from mofl.files.guess.lists import list_table
from mofl.files.raw.decoding import decode
from mofl.files.raw.sheets import Sheet
from mofl.files.raw.sources import Source
from mofl.files.raw.splitting import splittings
from mofl.files.raw.workbooks import is_workbook, read_workbook
from mofl.model.checks import InputError, position_of

_LONG_FILE = 2000
"""From this many lines, a separator that most of them hold is trusted."""


@dataclass(eq=False)
class Book:
    """An opened file. A text file has one sheet, whose name is "". `notes` say what opening it assumed or left out.

    `unsplit` is a text file by its likeliest separator, where another was used. Floor plans are read from that.
    """

    name: str
    blocks: dict[Sheet, list[Block]] = field(repr=False)
    notes: list[str] = field(default_factory=list)
    unsplit: Sheet | None = field(default=None, repr=False)

    @property
    def sheets(self) -> list[Sheet]:
        return list(self.blocks)

    def sheet(self, name: str) -> Sheet:
        exact = next((each for each in self.blocks if each.name == name), None)
        return exact or self.sheets[position_of(name, [each.name for each in self.blocks], f"sheet of {self.name}")]


def _evidence(block: Block) -> int:
    """How well a block shows that its text was split rightly: 2 if it is a table, 1 if it is an even list."""
    if not isinstance(block, ListBlock):
        return 2
    sheet = block.sheet
    rows = [
        row for row in sheet.window(block.first, block.left, min(20, block.body.height), block.body.width) if any(row)
    ]
    is_unsplit = all(" " in row[0] and not any(row[1:]) and all(map(is_number, row[0].split())) for row in rows[-3:])
    if sheet.separator == "\n" or is_unsplit:  # whole lines are cells only if they are routes
        return 2 * all(">" in row[0] and not is_number(row[0].split()[-1]) for row in rows[:3] or [[""]])
    is_even = sheet.separator != " " or all(map(all, rows))
    is_typed = len({tuple(map(is_number, row)) for row in rows}) == 1
    if (is_even or is_typed or len(rows) > 19) and list_table(sheet, block.top, block.body, Context()):
        return 2
    return int(is_even and block.body.width > 1 and any(any(map(is_number, row)) for row in rows))


def _text_book(source: Source) -> Book:
    text, notes = decode(source)
    if text.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table", "{\\rtf")):
        raise InputError(f"{source.name} is a web page or a document, not a sheet. Save it as .xlsx or CSV.")
    if charts := qaplib_charts(source, text):
        return Book(source.name, {charts[0].sheet: list(charts)}, notes)
    tried: list[tuple[int, Sheet, list[Block]]] = []
    for sheet in splittings(text, source.name):
        blocks = find_blocks(sheet)
        tried.append((max(map(_evidence, blocks), default=0), sheet, blocks))
        is_clear = sheet.separator not in (" ", "\n") and 2 * sum(len(row) > 1 for row in sheet.rows) > len(
            sheet.filled
        )
        if tried[-1][0] == 2 or (is_clear and (tried[-1][0] or sheet.height > _LONG_FILE)):
            break
    _, sheet, blocks = max(tried, key=lambda each: each[0])
    return Book(source.name, {sheet: blocks}, notes, tried[0][1])


def open_book(source: Source) -> Book:
    """Raises InputError only for a file that cannot be opened at all."""
    source.check_size()
    if not is_workbook(source):
        return _text_book(source)
    sheets, notes = read_workbook(source)
    return Book(source.name, {each: find_blocks(each) for each in sheets}, notes)
