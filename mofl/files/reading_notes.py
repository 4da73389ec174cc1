"""Notes on the choice of tables: what it assumed, and the sheets, blocks, columns and hidden cells that it left out."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mofl.files.assemble.inputs import Input
from mofl.files.cells.blocks import Block, Matrix, Records
from mofl.files.cells.vocabulary import column_meaning
from mofl.files.detect.unused import unused_blocks
from mofl.files.guess.books import Book
from mofl.files.left_out import OtherTables
from mofl.files.parse.records import heading_row
from mofl.files.raw.sheets import Sheet, column_letters, shortened
from mofl.files.tables import ROLES, SKIP, Range, Table
from mofl.model.checks import listed

_MOST_NOTES = 8
_SAMPLE_CELLS = 200
_MEANINGS_IN_WORDS = {
    "department": "departments from {}",
    "route": "routes from {}",
    "step": "steps from {}",
    "pair": "pairs from {}",
    "from": "from {}",
    "to": "to {}",
    "part": "parts from {}",
    "variant": "a route for each entry under {}",
    "order": "steps in the order of {}",
    "amount": "volumes from {}",
    "area": "areas from {}",
}
_BLANK_LISTS = ("Departments", "Building", "Rules")
"""The titles of the template's lists, which need no note while they are not filled in."""


def _line_word(records: Records) -> str:
    return "row" if records.across else "column"


def _line_label(records: Records, column: int) -> str:
    """A list's column by its heading, or else by its letter, or its row's number where the list runs across."""
    if records.headings[column]:
        return f'"{shortened(records.headings[column])}"'
    return str(records.top + column + 1) if records.across else column_letters(records.left + column)


def _line_name(records: Records, column: int) -> str:
    """As in '"Volume"' or 'column C'."""
    label = _line_label(records, column)
    return label if records.headings[column] else f"{_line_word(records)} {label}"


def _column_phrases(records: Records) -> str:
    phrases = []
    for meaning, phrase in _MEANINGS_IN_WORDS.items():
        if columns := records.all_columns(meaning):
            phrases.append(phrase.format(listed([_line_name(records, column) for column in columns], 3)))
        elif meaning == "order" and {"part", "department"} <= {*records.meanings}:
            phrases.append(phrase.format("the rows"))
    return ", ".join(phrases)


def columns_in_words(records: Records) -> str:
    """As in 'Departments from "Work centre", parts from "Item", steps in the order of the rows.'"""
    text = _column_phrases(records)
    return f"{text[:1].upper()}{text[1:]}." if text else ""


def _guessed_columns(records: Records) -> bool:
    """Whether some column is read though its heading, if it has one, says nothing that we know."""
    read = (records.headings[k] for k, meaning in enumerate(records.meanings) if meaning not in (SKIP, "visit"))
    return not any(records.headings) or any(heading and not column_meaning(heading) for heading in read)


def assumptions(inputs: Sequence[Input]) -> Iterator[str]:
    """The roles that no word gave, and the meanings of columns that were chosen among several or without a heading."""
    for source in inputs:
        if source.table.assumed:
            yield f"{source.where}: nothing says what this table holds, and it was taken for the {ROLES[source.role]}."
        if not isinstance(records := source.block, Records):
            continue
        if source.role == "routings" and "department" in records.meanings:
            if _guessed_columns(records) or not {SKIP, "variant"}.isdisjoint(records.meanings):
                yield f"{records.sheet.where()}: {_column_phrases(records)}."
        elif _guessed_columns(records):
            yield f"{source.where}: the columns were read as {', '.join(records.meanings)}."


def _with_headings(sheet: Sheet, table: Table) -> Range:
    if table.across:
        return table.cells._replace(left=max(0, table.cells.left - 1))
    row = heading_row(sheet, table.cells) if table.columns else None
    return table.cells if row is None else table.cells._replace(top=row)


def unused_on(sheet: Sheet, tables: Sequence[Table]) -> list[Range]:
    own = [each for each in tables if (each.file, each.sheet) == (sheet.source, sheet.name)]
    return unused_blocks(sheet, [_with_headings(sheet, each) for each in own])


def _glimpse(sheet: Sheet, cells: Range) -> str:
    first = [each for each in sheet.span(cells.top, cells.left, min(cells.right, cells.left + 9)) if each]
    return shortened(", ".join(first[:3]) + ", …" * (len(first) > 3 or cells.height > 1))


def unused_notes(book: Book, tables: Sequence[Table]) -> Iterator[str]:
    used = {each.sheet for each in tables if each.file == book.name}
    unread = [each for each in book.sheets if each.name not in used and each.filled]
    unread = [each for each in unread if not (each.cell(0, 0) in _BLANK_LISTS and len(each.filled) == 2)]
    if names := [f'"{each.name}"' for each in unread if each.name]:
        were = "sheets {} were" if names[1:] else "sheet {} was"
        yield f"{book.name}: the {were.format(listed(names, 30))} not used."
    elif unread:
        yield f"{book.name} was not used."
    for sheet in (each for each in book.sheets if each.name in used):
        blocks = unused_on(sheet, tables)
        for cells in blocks[:_MOST_NOTES]:
            yield f'{sheet.where(cells.top, cells.left)}: the cells {cells} ("{_glimpse(sheet, cells)}") were not read.'
        if more := blocks[_MOST_NOTES:]:
            yield f"{sheet.where()}: the cells {listed(list(map(str, more)), 12)} were not read either."


def _unread(records: Records, others: OtherTables) -> Iterator[int]:
    for column in records.all_columns(SKIP):
        filled = (at for at, record in enumerate(records.records) if record[column])
        sample = [records.position(at, column) for at in itertools.islice(filled, _SAMPLE_CELLS)]
        if sample and not others.read(sample):
            yield column


def unread_columns(blocks: Sequence[Block]) -> Iterator[str]:
    """The columns of lists that no table reads. Many such columns share a note."""
    for records in (block for block in blocks if isinstance(block, Records)):
        unread = list(_unread(records, OtherTables(records, blocks)))
        line, where = _line_word(records), records.sheet.where()
        if len(unread) > 2:
            labels = [_line_label(records, column) for column in unread]
            yield f"{where}: the {line}s {listed(labels, 30)} were not read."
            continue
        for column in unread:
            article = "the " if records.headings[column] else ""
            yield f"{where}: {article}{line} {_line_label(records, column)} was not read."


def hidden_in(sheet: Sheet, table: Table) -> str:
    """The rows and columns of a table that are hidden and hold something, in words, or "" for none."""
    top, left, bottom, right = table.cells
    rows = [str(r + 1) for r in sorted(sheet.hidden_rows) if top <= r <= bottom and any(sheet.span(r, left, right))]
    sample = range(top, min(bottom + 1, top + 1000))
    columns = [c for c in sorted(sheet.hidden_columns) if left <= c <= right and any(sheet.cell(r, c) for r in sample)]
    heading = _with_headings(sheet, table).top
    letters = [f'{column_letters(c)} ("{shortened(sheet.cell(heading, c))}")' for c in columns]
    phrases = [
        f"{word}{'s' * (len(lines) > 1)} {listed(lines)}"
        for word, lines in (("row", rows), ("column", letters))
        if lines
    ]
    verb = "are" if len(rows) + len(columns) > 1 else "is"
    return f"{sheet.where()}: {' and '.join(phrases)} {verb} hidden" if phrases and table.role != "floor" else ""


def without_hidden(matrix: Matrix) -> Matrix:
    sheet = matrix.sheet
    rows = [i for i, r in enumerate(matrix.lines) if r not in sheet.hidden_rows]
    columns = [k for k, c in enumerate(matrix.columns) if c not in sheet.hidden_columns]
    if len(rows) + len(columns) < len(matrix.lines) + len(matrix.columns):
        matrix = replace(matrix)
        matrix.keep(rows, columns)
    return matrix
