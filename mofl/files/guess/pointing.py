"""Pointing at cells: FILE::RANGE and FILE::RANGE::COLUMNS, and the table that the cells then are."""

import itertools
import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mofl.files.cells.blocks import ListBlock, Matrix, Scan
from mofl.files.cells.values import is_prose
from mofl.files.cells.vocabulary import column_meaning
from mofl.files.detect.scanning import find_blocks
from mofl.files.detect.unlabelled_charts import chart_filling
from mofl.files.guess.books import Book
from mofl.files.guess.columns import Context
from mofl.files.guess.lists import list_table
from mofl.files.guess.roles import amount_roles, chart_table, gives_places, guessed_lists, whole_sheet, with_amounts
from mofl.files.raw.sheets import Sheet
from mofl.files.raw.sources import File, Source
from mofl.files.tables import CHART_ROLES, MEANINGS, RATED_PAIRS, ROLES, SKIP, Range, Role, Table
from mofl.model.checks import MAX_CELLS, InputError, likely_match, listed, name_key

_SYNONYMS = {
    **dict.fromkeys(("", "_", "skip", "ignore", "none"), SKIP),
    **dict.fromkeys(("height", "depth"), "length"),
    **dict.fromkeys(("rating", "ratings"), "closeness"),
    **dict.fromkeys(("volume", "demand"), "amount"),
    "cost": "unit_cost",
    "pin": "pinned",
}
# Within one role, a word that is another role's may still be clear.
_IN_ROLE: dict[Role, dict[str, str]] = {
    "routings": {"flow": "amount", "location": "department"},
    "demand": {"flow": "amount"},
    "areas": {"name": "department", "unit_cost": "move_cost"},
    "building": {"department": "name"},
    "site": {"name": SKIP, "department": SKIP},
    "rules": {"from": "first", "to": "second", "kind": "rule", "amount": "distance"},
}
_PAIR_COLUMNS = ({"from", "to"}, {"pair"})
# The columns that a list of each role must have: all of one of these sets.
_REQUIRED: dict[Role, tuple[set[str], ...]] = {
    "flow": _PAIR_COLUMNS,
    "closeness": (*_PAIR_COLUMNS, *({each} for each in RATED_PAIRS)),
    "distance": _PAIR_COLUMNS,
    "unit_cost": _PAIR_COLUMNS,
    "routings": ({"route"}, {"part", "department"}, {"order", "department"}, {"step"}, {"visit"}),
    "building": ({"kind", "x", "y", "width", "length"}, {"kind", "x", "y", "right", "bottom"}),
    "rules": ({"rule", "first", "second"},),
    "settings": ({"setting", "value"},),
    "areas": (
        {"department"},
        {"area"},
        {"width", "length"},
        {"size"},
        {"fixed_width", "fixed_length"},
        {"fixed_sides"},
    ),
    "demand": ({"part", "amount"},),
    "site": ({"width", "length"},),
}
FLAG_ROLES: dict[Role, tuple[Role, ...]] = {"flow": ("flow", "routings", "demand"), "areas": ("areas", "site")}
"""The roles that one flag stands for, where they are more than its own."""


class Pointing(NamedTuple):
    """`cells` is "" where the whole file is meant."""

    file: File
    cells: str = ""
    columns: tuple[str, ...] = ()


def split_pointing(given: File) -> Pointing:
    """A file whose own name holds :: is taken whole. A Source may carry the pointing in its name."""
    text = given.name if isinstance(given, Source) else os.fspath(given)
    if "::" not in text or (not isinstance(given, Source) and os.path.exists(text)):
        return Pointing(given)
    name, cells, *rest = text.split("::", 2)
    if not cells.strip():
        raise InputError(f'"{text}" points at no cells. Give FILE::RANGE, as in plant.xlsx::Tab 1!C4:H9.')
    columns = tuple(each.strip() for each in rest[0].split(",")) if rest and rest[0].strip() else ()
    return Pointing(Source(name, given.data) if isinstance(given, Source) else name, cells.strip(), columns)


def quoted(pointing: str) -> str:
    """As it must be typed on this system's command line."""
    if os.name == "nt":
        return f'"{pointing}"' if re.search(r"[ ,;&^()]", pointing) else pointing
    return shlex.quote(pointing)


def named_sheet(book: Book, text: str) -> Sheet | None:
    """The sheet that a pointing names, if it names nothing more."""
    sheets = {name_key(sheet.name): sheet for sheet in book.sheets}
    return sheets.get(name_key(text)) or sheets.get(name_key(text.strip("'")))


def pointed_cells(book: Book, text: str) -> tuple[Sheet, Range]:
    """The sheet and range of "Tab 1!C4:H9", of C4:H9 in a file of one sheet, or of a sheet's name alone."""
    if not book.sheets:
        raise InputError(" ".join([f"{book.name} is empty.", *book.notes]))
    names = {name_key(sheet.name) for sheet in book.sheets}
    name, mark, cells = text.rpartition("!")
    if whole := named_sheet(book, text):
        return whole, whole_sheet(whole)
    if not mark and book.sheets[0].name and not re.fullmatch(r"[$A-Za-z]{0,5}\$?\d*(:.*)?", text):
        book.sheet(text)
    if len(book.sheets) > 1 and not mark:
        example = quoted(f"{book.name}::{book.sheets[0].name}!{text}")
        raise InputError(
            f"{book.name} has the sheets {listed([each.name for each in book.sheets])}. Name one: {example}"
        )
    if name_key(name) not in names and name[:1] + name[-1:] in ("''", '""'):
        name = name[1:-1].replace("''", "'")
    sheet = book.sheet(name) if name and book.sheets[0].name else book.sheets[0]
    return sheet, within(sheet, Range.parse(cells)) if cells else whole_sheet(sheet)


def within(sheet: Sheet, cells: Range) -> Range:
    """Open ends cut to the sheet. A few empty rows or columns stay, since a plan or a chart may end in such."""
    if cells.top >= sheet.height or cells.left >= sheet.width:
        raise sheet.where().error(f"the cells {cells} are empty. What is filled lies in {whole_sheet(sheet)}.")
    bottom = cells.bottom if cells.bottom < sheet.height + MAX_CELLS else sheet.height - 1
    return cells._replace(
        bottom=bottom, right=cells.right if cells.right < sheet.width + MAX_CELLS else sheet.width - 1
    )


def _meaning(word: str, role: Role) -> str | None:
    plain = re.sub(r"(?<=\w)[ -](?=\w)", "_", word.lower())
    for each in (plain, _SYNONYMS.get(plain, ""), column_meaning(word)):
        if each in MEANINGS[role]:
            return each
        if each in _IN_ROLE.get(role, {}):
            return _IN_ROLE[role][each]
    return None


def missing_columns(table: Table) -> str:
    """What a list lacks for its role, as a sentence, or "" if nothing."""
    role, columns = table.role or "flow", set(table.columns)
    if unknown := columns - MEANINGS[role].keys():
        return f"a list of {ROLES[role]} has no column {listed(sorted(unknown))}."
    if not any(each <= columns for each in _REQUIRED.get(role, ())):
        lacking = min(
            (each - columns for each in _REQUIRED.get(role, ({SKIP},))[:2]),
            key=lambda each: (len(each - {"to", "from"}), len(each)),
        )
        return (
            f"say which column of the list of {ROLES[role]} holds {listed([f'{each!r}' for each in sorted(lacking)])}."
        )
    if role in CHART_ROLES and role != "flow" and not amount_roles(table) and columns.isdisjoint(RATED_PAIRS):
        return f"say which column holds the {ROLES[role]}: it is the 'amount'."
    return ""


def _filled_columns(sheet: Sheet, cells: Range) -> Range:
    """A range without the empty columns at its sides."""
    rows = sheet.rows[cells.top : cells.bottom + 1]
    used = {c for row in rows for c, cell in enumerate(row[cells.left : cells.right + 1], cells.left) if cell}
    return cells._replace(left=min(used), right=max(used)) if used else cells


def _described(sheet: Sheet, cells: Range, words: tuple[str, ...], role: Role) -> Table | None:
    meanings = [_meaning(word, role) for word in words]
    if role == "routings" and "department" in meanings:
        meanings = ["order" if meaning == "step" else meaning for meaning in meanings]
    return None if None in meanings else Table(sheet.source, sheet.name, cells, role, tuple(filter(None, meanings)))


def _why_not_described(words: tuple[str, ...], roles: Sequence[Role]) -> str:
    known = list(dict.fromkeys(meaning for role in roles for meaning in MEANINGS[role]))
    word = next((word for word in words if not any(_meaning(word, role) for role in roles)), "")
    cause = f'"{word}" is no meaning of a column here' if word else f"no one list has the columns {listed(words)}"
    match = likely_match(word, known)
    return f'{cause}. Did you mean "{match}"?' if match else f"{cause}. Choose from {', '.join(known)}."


def table_with_columns(sheet: Sheet, cells: Range, words: tuple[str, ...], wanted: Role | None) -> Table:
    """The list that the user has described column by column. Its columns show its role, among those wanted."""
    if len(words) not in (cells.width, cells.height) and (filled := _filled_columns(sheet, cells)).width == len(words):
        cells = filled
    where = sheet.where(cells.top, cells.left)
    if len(words) not in (cells.width, cells.height):
        raise where.error(
            f"{cells} has {cells.width} columns, and {len(words)} are named. Name each in turn, with - for one to skip."
        )
    roles = ("areas",) if wanted == "floor" else FLAG_ROLES.get(wanted, (wanted,)) if wanted else tuple(_REQUIRED)
    if not (tables := [table for role in roles if (table := _described(sheet, cells, words, role))]):
        raise where.error(_why_not_described(words, roles))
    table = next((table for table in tables if not missing_columns(table)), tables[0])
    if (amounts := amount_roles(table)) and wanted and wanted not in amounts.values():
        raise where.error(f"none of the columns named holds {ROLES[wanted]}. Call the one that does 'amount'.")
    return with_amounts(table, amounts) if amounts else table


def _chart_within(cropped: Sheet, cells: Range) -> Matrix | None:
    """The chart that is found in some cells alone, or else the one that they would be if all were its entries."""
    blocks = find_blocks(cropped, pointed=True)
    chart = max((block for block in blocks if isinstance(block, Matrix)), key=lambda one: len(one.lines), default=None)
    is_sole_chart = chart and len(blocks) == 1 and not chart.fault
    if chart and is_sole_chart and (chart.named or (chart.top, chart.left) == cells[:2]):
        return chart
    is_headed_list = any(isinstance(block, ListBlock) and block.first > block.top for block in blocks)
    if not chart and is_headed_list and abs(cells.height - cells.width) > 1:
        return None
    return chart_filling(Scan(cropped), cells) or chart


def chart_at(book: Book, sheet: Sheet, cells: Range) -> Matrix | None:
    """The chart that these cells are, whether or not it was found unaided."""
    around = [block for block in book.blocks[sheet] if isinstance(block, Matrix) and block.range.overlaps(cells)]
    if found := next((matrix for matrix in around if matrix.range == cells), None):
        return found
    if chart := _chart_within(sheet.cropped(*cells), cells):
        chart.sheet, chart.titles = sheet, chart.titles or (around[0].titles if around else [])
    return chart


def _list_at(sheet: Sheet, cells: Range, context: Context) -> Table | None:
    """The list in some cells, which may take in its headings and titles, or neither."""
    cropped, context = sheet.cropped(*cells), context.without(sheet, cells)
    if not (filled := cropped.filled):
        return None
    blocks = [one for one in find_blocks(cropped, pointed=True) if isinstance(one, ListBlock) and one.body.height]
    block = max(blocks, key=lambda one: one.body.height * one.body.width, default=None)
    if block and block.first > block.top:
        block.bottom = filled[-1] if len(blocks) == 1 else block.bottom
    elif table := list_table(sheet, filled[0], cells._replace(top=filled[0], bottom=filled[-1]), context, True):
        return table
    return next(iter(guessed_lists(replace(block, sheet=sheet), context, True)), None) if block else None


def _has_names_on_both_edges(chart: Matrix) -> bool:
    begins_alike = all(row == column for row, column in zip(chart.row_labels[:2], chart.column_labels, strict=False))
    return len(chart.shared_labels) > (0 if begins_alike else 1)


def _is_mostly_text(chart: Matrix) -> bool:
    """Whether a column of what should be entries holds names, as in a list that happens to be square."""
    return any(
        2 * sum(map(is_prose, column)) > len(column)
        for column in itertools.islice(zip(*chart.cells[:20], strict=True), 20)
    )


def table_at(book: Book, sheet: Sheet, cells: Range, context: Context, insist: bool = True) -> Table | None:
    """The likeliest table in some cells, of the role `context.wanted` or of any. Its role may be unsettled.

    With `insist`, it is the user who says that they have that role, which counts as evidence.
    """
    if context.wanted == "floor":
        places = _list_at(sheet, cells, context)
        return places if places and gives_places(places) else Table(sheet.source, sheet.name, cells, "floor")
    chart = chart_at(book, sheet, cells) if context.wanted in (None, *CHART_ROLES) else None
    as_chart = replace(chart_table(chart), cells=cells) if chart and not _is_mostly_text(chart) else None
    if chart and as_chart and _has_names_on_both_edges(chart):
        return as_chart
    found = _list_at(sheet, cells, context)
    if found and not (found.is_doubtful and found.assumed):
        return found
    if as_chart or not (insist and context.wanted):
        return as_chart or found
    return _list_at(sheet, cells, replace(context, forced=True))
