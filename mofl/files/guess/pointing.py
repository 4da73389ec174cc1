"""Pointing at cells: FILE::RANGE and FILE::RANGE::COLUMNS, and the table that the cells then are."""

import itertools
import os
import re
import shlex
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
from mofl.files.guess.roles import amount_roles, chart_table, guessed_list, whole_sheet, with_amounts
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
    "routings": ({"route"}, {"part", "department"}, {"step"}, {"visit"}),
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


def pointed_cells(book: Book, text: str) -> tuple[Sheet, Range]:
    """The sheet and range of "Tab 1!C4:H9", of C4:H9 in a file of one sheet, or of a sheet's name alone."""
    if not book.sheets:
        raise InputError(" ".join([f"{book.name} is empty.", *book.notes]))
    names = {name_key(each.name): each for each in book.sheets}
    name, mark, cells = text.rpartition("!")
    if whole := names.get(name_key(text)) or names.get(name_key(text.strip("'"))):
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
    tables = []
    for role in roles:
        meanings = [_meaning(each, role) for each in words]
        if role == "routings" and "department" in meanings:
            meanings = ["order" if each == "step" else each for each in meanings]
        if None not in meanings:
            tables.append(Table(sheet.source, sheet.name, cells, role, tuple(filter(None, meanings))))
    if not tables:
        known = list(dict.fromkeys(each for role in roles for each in MEANINGS[role]))
        word = next((each for each in words if not any(_meaning(each, role) for role in roles)), "")
        match = likely_match(word, known)
        cause = f'"{word}" is no meaning of a column here' if word else f"no one list has the columns {listed(words)}"
        raise where.error(f'{cause}. Did you mean "{match}"?' if match else f"{cause}. Choose from {', '.join(known)}.")
    table = next((each for each in tables if not missing_columns(each)), tables[0])
    if (amounts := amount_roles(table)) and wanted and wanted not in amounts.values():
        raise where.error(f"none of the columns named holds {ROLES[wanted]}. Call the one that does 'amount'.")
    return with_amounts(table, amounts) if amounts else table


def chart_at(book: Book, sheet: Sheet, cells: Range) -> Matrix | None:
    """The chart that these cells are, whether or not it was found unaided."""
    if found := next((each for each in book.blocks[sheet] if isinstance(each, Matrix) and each.range == cells), None):
        return found
    cropped = sheet.cropped(*cells)
    blocks = find_blocks(cropped, pointed=True)
    charts = [each for each in blocks if isinstance(each, Matrix)]
    chart = max(charts, key=lambda each: len(each.lines), default=None)
    fills = chart and len(blocks) == 1 and (chart.top, chart.left) == cells[:2] and not chart.fault
    if not fills and (
        chart
        or not any(isinstance(each, ListBlock) and each.first > each.top for each in blocks)
        or cells.height - cells.width in (-1, 0, 1)
    ):
        is_inside = chart and len(blocks) == 1 and chart.named and not chart.fault
        chart = chart if is_inside else chart_filling(Scan(cropped), cells) or chart
    if chart:
        around = (each for each in book.blocks[sheet] if isinstance(each, Matrix) and each.range.overlaps(cells))
        chart.sheet, chart.titles = sheet, chart.titles or next((each.titles for each in around), [])
    return chart


def _list_at(sheet: Sheet, cells: Range, context: Context) -> Table | None:
    """The list in some cells, which may take in its headings and titles, or neither."""
    cropped = sheet.cropped(*cells)
    blocks = [each for each in find_blocks(cropped, pointed=True) if isinstance(each, ListBlock) and each.body.height]
    if not (filled := cropped.filled):
        return None
    block = max(blocks, key=lambda each: each.body.height * each.body.width, default=None)
    if block and block.first > block.top:
        block.bottom = filled[-1] if len(blocks) == 1 else block.bottom
        found = guessed_list(replace(block, sheet=sheet), context, True)
    else:
        found = list_table(sheet, filled[0], cells._replace(top=filled[0], bottom=filled[-1]), context, True)
    return found or (guessed_list(replace(block, sheet=sheet), context, True) if block else None)


def table_at(book: Book, sheet: Sheet, cells: Range, context: Context) -> Table | None:
    """The likeliest table in some cells, of the role `context.wanted` or of any. Its role may be unsettled."""
    wanted, forced = context.wanted, replace(context, forced=bool(context.wanted))
    if wanted == "floor":
        places = _list_at(sheet, cells, replace(context, wanted="floor"))
        is_list = places and places.role == "areas" and {"x", "row", "location"} & {*places.columns}
        return places if is_list else Table(sheet.source, sheet.name, cells, "floor")
    chart = chart_at(book, sheet, cells) if wanted in (None, *CHART_ROLES) else None
    is_square = chart and all(
        chart.row_labels[i] == chart.column_labels[i] for i in range(min(2, len(chart.lines), len(chart.columns)))
    )
    if chart and (chart.shared_labels and (is_square or len(chart.shared_labels) > 1)) and not _is_mostly_text(chart):
        return replace(chart_table(chart), cells=cells)
    found = _list_at(sheet, cells, context)
    if chart and not found and not _is_mostly_text(chart):
        return replace(chart_table(chart), cells=cells)
    return found or _list_at(sheet, cells, forced)


def _is_mostly_text(chart: Matrix) -> bool:
    """Whether a column of what should be entries holds names, as in a list that happens to be square."""
    return any(
        2 * sum(map(is_prose, column)) > len(column)
        for column in itertools.islice(zip(*chart.cells[:20], strict=True), 20)
    )
