"""Opening a file, whatever its format, as sheets with the blocks on them."""

import re
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from mofl.files.cells.blocks import Block, ListBlock
from mofl.files.cells.headings import WIDE_LIST
from mofl.files.cells.values import is_number
from mofl.files.detect.group_lines import with_group_lines_as_columns
from mofl.files.detect.page_breaks import without_page_breaks
from mofl.files.detect.qaplib import qaplib_charts
from mofl.files.detect.scanning import find_blocks
from mofl.files.guess.columns import Context
from mofl.files.guess.lists import list_table
from mofl.files.raw.decoding import decode
from mofl.files.raw.json_tables import read_json
from mofl.files.raw.markup import with_comments_apart
from mofl.files.raw.memory import collection_paused
from mofl.files.raw.sheets import Sheet
from mofl.files.raw.sources import Source
from mofl.files.raw.splitting import splittings
from mofl.files.raw.workbooks import is_workbook, read_workbook
from mofl.model.checks import InputError, position_of

_LONG_FILE = 2000
"""From this many lines, a separator that most of them hold is trusted."""
_SAMPLE_ROWS = 20
_LIST_OF_LISTS = re.compile(r'\[ ?\[.*\] ?\]|\[\s*\[\s*"(?s:.*)\]\s*\]')
"""Pasted JSON. Lists of numbers on several lines are read as text, so that a row is a line."""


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


class _Evidence(IntEnum):
    """How well a block shows that its text was split rightly."""

    NONE = 0
    EVEN_LIST = 1
    TABLE = 2


def _is_unsplit(sheet: Sheet, rows: list[list[str]]) -> bool:
    """Whether whole lines stand in the first cells: rows of numbers, or any where the separator is just in a title."""
    lines = [row[0].split() for row in rows if " " in row[0] and not any(row[1:])]
    ends_in_numbers = all(
        " " in row[0] and not any(row[1:]) and all(map(is_number, row[0].split())) for row in rows[-3:]
    )
    is_rare = sheet.separator != " " and 2 * len(lines) > len(rows) and not _has_clear_separator(sheet)
    return ends_in_numbers or is_rare


def _are_routes(rows: list[list[str]]) -> bool:
    return bool(rows) and all(">" in row[0] and not is_number(row[0].split()[-1]) for row in rows[:3])


def _evidence(block: Block) -> _Evidence:
    if not isinstance(block, ListBlock):
        return _Evidence.TABLE
    sheet, body = block.sheet, block.body
    rows = list(filter(any, sheet.window(body.top, body.left, min(_SAMPLE_ROWS, body.height), body.width)))
    if sheet.separator == "\n" or _is_unsplit(sheet, rows):  # whole lines are cells only if they are routes
        return _Evidence.TABLE if _are_routes(rows) else _Evidence.NONE
    is_even = sheet.separator != " " or all(map(all, rows))
    is_typed = len({tuple(map(is_number, row)) for row in rows}) == 1
    if (is_even or is_typed or len(rows) == _SAMPLE_ROWS) and list_table(sheet, block.top, body, Context()):
        return _Evidence.TABLE
    has_numbers = any(is_number(cell) for row in rows for cell in row)
    is_wide_export = sheet.separator != " " and body.width >= WIDE_LIST and len(rows) > 2
    return _Evidence.EVEN_LIST if is_wide_export or (is_even and body.width > 1 and has_numbers) else _Evidence.NONE


def _has_clear_separator(sheet: Sheet) -> bool:
    """Whether a sign other than the space parts most lines."""
    return sheet.separator not in (" ", "\n") and 2 * sum(len(row) > 1 for row in sheet.rows) > len(sheet.filled)


def _has_even_rows(sheet: Sheet) -> bool:
    """Whether a separator parts every line alike, the first too. That is no chance, whatever the cells may mean."""
    is_delimited = sheet.separator in ("\t", ";", "|", ",") and len(sheet.filled) > 3
    widths = {len(sheet.rows[row]) for row in sheet.filled[:_LONG_FILE]}
    return is_delimited and len(widths) == 1 and min(widths) > 2


class _Splitting(NamedTuple):
    evidence: _Evidence
    sheet: Sheet
    blocks: list[Block]
    notes: list[str]
    whole: Sheet
    """With its comments and page breaks."""


def _as_one_list(sheet: Sheet) -> tuple[Sheet, list[str]]:
    """A printed report without the lines that part its pages and its groups, and the notes on that."""
    sheet, page_notes = without_page_breaks(sheet)
    sheet, group_notes = with_group_lines_as_columns(sheet)
    return sheet, page_notes + group_notes


def _tried(whole: Sheet) -> _Splitting:
    sheet, notes = _as_one_list(with_comments_apart(whole))
    blocks = find_blocks(sheet)
    return _Splitting(max(map(_evidence, blocks), default=_Evidence.NONE), sheet, blocks, notes, whole)


def _is_convincing(splitting: _Splitting) -> bool:
    if splitting.evidence == _Evidence.TABLE:
        return True
    if _has_even_rows(splitting.sheet):
        return True
    has_support = splitting.evidence == _Evidence.EVEN_LIST or splitting.sheet.height > _LONG_FILE
    return has_support and _has_clear_separator(splitting.sheet)


def _json_book(source: Source, text: str, notes: list[str]) -> Book:
    tables, own_notes = read_json(text, source.name)
    book = Book(source.name, {}, notes + own_notes)
    for sheet, is_list in tables:
        whole = ListBlock(sheet=sheet, top=0, left=0, bottom=sheet.height - 1, right=sheet.width - 1, first=1)
        book.blocks[sheet] = [whole] if is_list else find_blocks(sheet)
    return book


def _text_book(source: Source) -> Book:
    text, notes = decode(source)
    if text.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table", "{\\rtf")):
        raise InputError(f"{source.name} is a web page or a document, not a sheet. Save it as .xlsx or CSV.")
    if source.is_json or _LIST_OF_LISTS.fullmatch(text.strip()):
        return _json_book(source, text, notes)
    if charts := qaplib_charts(source, text):
        return Book(source.name, {charts[0].sheet: list(charts)}, notes)
    tried = []
    for splitting in map(_tried, splittings(text, source.name)):
        tried.append(splitting)
        if _is_convincing(splitting):
            break
    best = max(tried, key=lambda splitting: splitting.evidence)
    return Book(source.name, {best.sheet: best.blocks}, notes + best.notes, tried[0].whole)


@collection_paused()
def open_book(source: Source) -> Book:
    """Raises InputError only for a file that cannot be opened at all."""
    source.check_size()
    if not is_workbook(source):
        return _text_book(source)
    sheets, notes = read_workbook(source)
    book = Book(source.name, {}, notes)
    for sheet, own_notes in map(_as_one_list, sheets):
        book.blocks[sheet] = find_blocks(sheet)
        book.notes += own_notes
    return book
