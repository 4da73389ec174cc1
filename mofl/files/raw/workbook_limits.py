"""A look inside a workbook before calamine opens it.

Calamine gives a broken or uncalculated formula as an empty cell, which would pass for zero, and it sets
memory aside for every cell up to the furthest one. So we find those cells and that extent first.
"""

import posixpath
import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from mofl.files.raw.sheets import UNCALCULATED, Span
from mofl.files.raw.sources import MAX_UNPACKED_BYTES

Attributes = dict[str, str]
_TRUE = ("1", "true")


class TooLargeError(Exception):
    """The workbook would unpack to more than the limit."""


@dataclass
class SheetSummary:
    """One sheet: the rows and columns up to its last value, those that it claims, its faulty cells, and what
    calamine does not report: hidden rows and columns, and the merged cells of an .ods file."""

    rows: int = 0
    columns: int = 0
    claimed: tuple[int, int] = (0, 0)
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        if row >= self.rows:
            self.rows = row + 1
        if column >= self.columns:
            self.columns = column + 1


def _parse(data: bytes, start: Callable[[str, Attributes], None], text: Callable[[str], None] | None = None) -> None:
    def refuse(*_: object) -> None:
        raise ValueError("a workbook has no document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse
    parser.CharacterDataHandler = text
    parser.Parse(data, True)


def _elements(data: bytes, name: str) -> list[Attributes]:
    found: list[Attributes] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag.rpartition(":")[2] == name:
            found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    _parse(data, start)
    return found


class _XlsxSheet:
    def __init__(self, data: bytes, string_sizes: list[int]) -> None:
        self.summary = SheetSummary()
        self.formulas: dict[tuple[int, int], str] = {}
        self.text_size = 0
        self._string_sizes = string_sizes
        self._columns: dict[str, int] = {}
        self._row = self._column = -1
        self._type = self._tag = ""
        _parse(data, self._start, self._text)

    def _position(self, reference: str) -> tuple[int, int]:
        letters = reference.rstrip("0123456789")
        if letters not in self._columns:
            digits = enumerate(reversed(letters.upper().replace("$", "")[:9]))
            self._columns[letters] = sum((ord(each) - 64) * 26**power for power, each in digits) - 1
        return int(reference[len(letters) :]) - 1, self._columns[letters]

    def _start(self, tag: str, attributes: Attributes) -> None:
        self._tag = tag = tag.rpartition(":")[2] if ":" in tag else tag
        if tag == "c":
            self._type = attributes.get("t", "")
            reference = attributes.get("r")
            self._row, self._column = self._position(reference) if reference else (self._row, self._column + 1)
        elif tag in ("v", "is"):
            self.summary.reach(self._row, self._column)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE:
                self.summary.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            self.summary.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif tag == "f" and self._type not in ("str", "inlineStr") and self._column >= 0:
            self.summary.reach(self._row, self._column)
            self.formulas[self._row, self._column] = ""
        elif tag == "dimension" and (last := re.search(r"[A-Z]+\d+$", attributes.get("ref", ""))):
            row, column = self._position(last[0])
            self.summary.claimed = row + 1, column + 1
        elif tag in ("extLst", "mergeCells", "conditionalFormatting", "dataValidations"):
            self._column = -1  # formulas from here on belong to no cell

    def _text(self, text: str) -> None:
        if self._tag != "v" or text.isspace():
            return
        if self._type == "s":
            self.text_size += self._string_sizes[int(text)]
        elif self._type == "e":
            self.summary.faults[self._row, self._column] = text
        if self.formulas and (self._row, self._column) in self.formulas:
            self.formulas[self._row, self._column] = text


def _string_sizes(strings: bytes) -> list[int]:
    """The size of each shared string. A claim of more strings than there are bytes is refused."""
    if any(int(count) > len(strings) for count in re.findall(rb'uniqueCount="(\d+)"', strings[:2000])):
        raise TooLargeError
    return [len(string) for string in re.split(rb"<(?:\w+:)?si[\s/>]", strings)[1:]]


def _mark_uncalculated(book: bytes, sheets: list[_XlsxSheet]) -> None:
    """Programs that cannot calculate store 0 for every formula, and ask the spreadsheet to calculate on opening."""
    asks_to_calculate = any(setting.get("fullCalcOnLoad") in _TRUE for setting in _elements(book, "calcPr"))
    are_stand_ins = asks_to_calculate and all(set(sheet.formulas.values()) <= {"", "0"} for sheet in sheets)
    for sheet in sheets:
        sheet.summary.faults |= {at: UNCALCULATED for at, value in sheet.formulas.items() if are_stand_ins or not value}


def summarise_xlsx(archive: zipfile.ZipFile) -> list[SheetSummary]:
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    book = archive.read(parts["xl/workbook.xml"])
    links = _elements(archive.read(parts["xl/_rels/workbook.xml.rels"]), "Relationship")
    targets = {each["Id"]: posixpath.join("/xl", each["Target"]).lower() for each in links}
    sizes = _string_sizes(archive.read(parts["xl/sharedstrings.xml"]) if "xl/sharedstrings.xml" in parts else b"")
    paths = [parts[posixpath.normpath(targets[each["id"]])[1:]] for each in _elements(book, "sheet")]
    if len(set(paths)) < len(paths):
        raise ValueError("two sheets share one part")
    sheets = [_XlsxSheet(archive.read(path), sizes) for path in paths]
    if sum(sheet.text_size for sheet in sheets) > 2 * MAX_UNPACKED_BYTES:
        raise TooLargeError
    _mark_uncalculated(book, sheets)
    return [sheet.summary for sheet in sheets]


def summarise_ods(archive: zipfile.ZipFile) -> list[SheetSummary]:
    summaries: list[SheetSummary] = []
    row = next_row = column = next_column = copies = size = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal row, next_row, column, next_column, copies, size
        hidden = attributes.get("table:visibility") in ("collapse", "filter")
        if tag == "table:table":
            summaries.append(SheetSummary())
            next_row = next_column = 0
        elif tag == "table:table-column":
            first = next_column
            next_column += int(attributes.get("table:number-columns-repeated", 1))
            if hidden:
                summaries[-1].hidden_columns.append(range(first, next_column))
        elif tag == "table:table-row":
            row, column = next_row, 0
            next_row += int(attributes.get("table:number-rows-repeated", 1))
            if hidden:
                summaries[-1].hidden_rows.append(range(row, next_row))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            first, column = column, column + int(attributes.get("table:number-columns-repeated", 1))
            copies = (next_row - row) * (column - first)
            valued, formula = "office:value-type" in attributes, "table:formula" in attributes
            if valued or formula:
                summaries[-1].reach(next_row - 1, column - 1)
            down, across = (int(attributes.get(f"table:number-{each}-spanned", 1)) for each in ("rows", "columns"))
            if down > 1 or across > 1:
                summaries[-1].merged.append(((row, first), (row + down - 1, first + across - 1)))
            if any(value == "error" and name.endswith(":value-type") for name, value in attributes.items()):
                summaries[-1].faults[row, first] = "#ERROR!"
            size += copies * len(attributes.get("office:string-value", ""))
        elif tag == "text:s":
            size += copies * int(attributes.get("text:c", 1))

    def text(content: str) -> None:
        nonlocal size
        size += 0 if content.isspace() else copies * len(content)

    _parse(archive.read("content.xml"), start, text)
    if size > MAX_UNPACKED_BYTES:
        raise TooLargeError
    return summaries


def _xls_stream(data: bytes) -> bytes:
    """The "Workbook" stream of a compound file."""
    size = 1 << struct.unpack_from("<H", data, 30)[0]
    directory, _, small, small_table, _, more_tables = struct.unpack_from("<6I", data, 48)

    def numbers(block: bytes) -> list[int]:
        return list(struct.unpack(f"<{len(block) // 4}I", block))

    def chain(sector: int, table: list[int], store: bytes, step: int) -> bytes:
        blocks: dict[int, bytes] = {}
        while sector < len(table):
            if sector in blocks:
                raise ValueError("the sectors form a loop")
            blocks[sector], sector = store[sector * step : (sector + 1) * step], table[sector]
        return b"".join(blocks.values())

    body, tables = data[size:], numbers(data[76:512])
    while more_tables < len(body) // size and len(tables) < len(body) // size:
        *listed, more_tables = numbers(body[more_tables * size : (more_tables + 1) * size])
        tables += listed
    table = numbers(b"".join(body[each * size : (each + 1) * size] for each in tables))
    entries = list(struct.iter_unpack("<64s52xII4x", chain(directory, table, body, size)))
    names = [name.decode("utf-16-le", "ignore").partition("\0")[0].lower() for name, _, _ in entries]
    if "encryptedpackage" in names:
        raise PermissionError
    _, first, length = entries[names.index("workbook" if "workbook" in names else "book")]
    if length >= small:
        return chain(first, table, body, size)
    return chain(first, numbers(chain(small_table, table, body, size)), chain(entries[0][1], table, body, size), 64)


_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_FORMULA, _PASSWORD, _SHEET, _NUMBER_RUN, _EXTENT, _ERROR, _BEGIN = 6, 47, 133, 189, 512, 517, 2057
_COLUMN_FORMAT, _ROW_FORMAT = 125, 520
_XLS_CELLS = {_FORMULA, _NUMBER_RUN, _ERROR, 0x00FD, 0x0203, 0x0204, 0x027E}


class _XlsRecord(NamedTuple):
    """`at` is its place in the stream. In a file that was cut short, `data` has less than the stated `length`."""

    at: int
    kind: int
    length: int
    data: bytes

    @property
    def hides_row(self) -> bool:
        return self.kind == _ROW_FORMAT and self.length >= 16 and bool(self.data[12] & 0x20)

    @property
    def hides_columns(self) -> bool:
        return self.kind == _COLUMN_FORMAT and self.length >= 10 and bool(self.data[8] & 1)

    @property
    def error_code(self) -> int | None:
        """That of a cell which holds an error, or a formula which gave one."""
        if self.kind == _ERROR and self.data[7]:
            return self.data[6]
        is_broken_formula = self.kind == _FORMULA and self.data[6] == 2 and self.data[12:14] == b"\xff\xff"
        return self.data[8] if is_broken_formula else None


def _xls_records(stream: bytes) -> Iterator[_XlsRecord]:
    at = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        yield _XlsRecord(at, kind, length, stream[at + 4 : at + 4 + length])
        at += 4 + length


def _claimed_extent(record: _XlsRecord) -> tuple[int, int]:
    first_row, rows, first_column, columns = struct.unpack_from("<IIHH", record.data)
    if not (first_row <= rows <= 65_536 and first_column <= columns <= 257):
        raise TooLargeError
    return rows, columns


def _add_to_sheet(summary: SheetSummary, record: _XlsRecord) -> None:
    if record.kind == _EXTENT and record.length == 14:
        summary.claimed = _claimed_extent(record)
    elif record.hides_row:
        (row,) = struct.unpack_from("<H", record.data)
        summary.hidden_rows.append(range(row, row + 1))
    elif record.hides_columns:
        first_column, last_column = struct.unpack_from("<HH", record.data)
        summary.hidden_columns.append(range(first_column, last_column + 1))
    elif record.kind in _XLS_CELLS:
        row, column = struct.unpack_from("<HH", record.data)
        further_columns = (record.length - 12) // 6 if record.kind == _NUMBER_RUN else 0
        summary.reach(row, column + further_columns)
        if (code := record.error_code) is not None:
            summary.faults[row, column] = _XLS_ERRORS.get(code, "#ERROR!")


def summarise_xls(data: bytes) -> list[SheetSummary]:
    summaries: dict[int, SheetSummary] = {}  # by the place where the sheet's records begin
    summary = SheetSummary()
    for record in _xls_records(_xls_stream(data)):
        if record.kind == _PASSWORD:
            raise PermissionError
        if record.kind == _SHEET:
            summaries[struct.unpack_from("<I", record.data)[0]] = SheetSummary()
        elif record.kind == _BEGIN:
            summary = summaries.get(record.at, summary)
        else:
            _add_to_sheet(summary, record)
    return list(summaries.values())
