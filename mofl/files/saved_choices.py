"""Choices as JSON, with enough about each table to find it again in a later export of the same workbook."""

import json
import os
import re
from collections.abc import Iterator, Sequence
from typing import Any

from mofl.files.cells.values import is_number
from mofl.files.guess.books import Book
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import MEANINGS, SKIP, Choices, Range, Table
from mofl.model.checks import InputError, name_key

_MOST_HEADINGS = 60
_SEARCHED_ROWS = 2000
_SEARCHED_COLUMNS = 2000


def _heading_row(table: Table) -> int:
    return table.cells.top - (bool(table.columns) and not table.across)


def _headings(sheet: Sheet, table: Table) -> list[str]:
    """The words in a list's headings or a chart's first row, which stay the same when the numbers change."""
    right = min(table.cells.right, table.cells.left + _MOST_HEADINGS - 1)
    cells = sheet.span(_heading_row(table), table.cells.left, right)
    words = ["" if is_number(each) else name_key(each)[:60] for each in cells]
    return words if len(words) - words.count("") > 1 and table.role != "floor" else []


def _block_ends(sheet: Sheet, top: int, left: int, right: int) -> list[int]:
    """The last row of each stretch of filled rows, from `top` down."""
    rows = [r for r in sheet.filled if r >= top and any(sheet.rows[r][left : right + 1])]
    return [r for r, following in zip(rows, [*rows[1:], -1], strict=False) if following != r + 1]


def _saved_table(sheet: Sheet, table: Table) -> dict[str, Any]:
    top, left, bottom, right = table.cells
    ends = _block_ends(sheet, top, left, right) or [bottom]
    block = next((at for at, end in enumerate(ends) if end >= bottom), len(ends) - 1)
    return {
        "file": table.file,
        "sheet": table.sheet,
        "cells": str(table.cells),
        "role": table.role,
        "columns": list(table.columns),
        "name": table.name,
        "headings": _headings(sheet, table),
        "block": -1 if block == len(ends) - 1 > 0 else block,
        "rows_after": ends[block] - bottom,
    }


def choices_to_json(choices: Choices, books: Sequence[Book]) -> str:
    by_name = {each.name: each for each in books}
    tables = [_saved_table(by_name[each.file].sheet(each.sheet), each) for each in choices.tables if each.role]
    rest = {"matches": choices.matches, "decimals": choices.decimals, "read_hidden": choices.read_hidden}
    return json.dumps({"tables": tables} | rest, ensure_ascii=False, separators=(",", ":"))


def _stem(name: str) -> str:
    """A file's name without the date or version in it."""
    return re.sub(r"[\W\d_]+", "", os.path.basename(name).casefold())


def _heading_places(sheet: Sheet, headings: list[str]) -> Iterator[tuple[int, list[int | None]]]:
    """Each row that holds most of the headings, with the column of each."""
    wanted = set(headings) - {""}
    for r in sheet.filled[:_SEARCHED_ROWS]:
        row = [each.casefold()[:60] for each in sheet.rows[r][:_SEARCHED_COLUMNS]]
        if 3 * len(wanted.intersection(row)) >= max(6, 2 * len(wanted)) or wanted <= set(row):
            yield r, [row.index(each) if each and each in row else None for each in headings]


def _moved(sheet: Sheet, table: Table, headings: list[str]) -> Table | None:
    """The table with its top left corner where its headings now stand. Its bottom is not yet right."""
    top, left, bottom, right = table.cells
    old_row = _heading_row(table)
    if not (places := list(_heading_places(sheet, headings))):
        return None
    row, found = min(places, key=lambda each: (-sum(c is not None for c in each[1]), abs(each[0] - old_row)))
    down, columns = row - old_row, table.columns
    in_place = [each.casefold()[:60] for each in sheet.span(row, left, left + len(headings) - 1)]
    if any(each and each != there for each, there in zip(headings, in_place, strict=True)):
        shifts = [c - k - left for k, c in enumerate(found) if c is not None]
        if columns and not table.across and len(set(shifts)) > 1:  # columns were inserted or exchanged
            found += [None] * (len(columns) - len(found))
            now = {
                left + k + shifts[0] if c is None else c: columns[k] for k, c in enumerate(found) if columns[k] != SKIP
            }
            if len(now) < len(columns) - columns.count(SKIP) or min(now) < 0:
                return None
            left, right = min(now), max(now)
            columns = tuple(now.get(c, SKIP) for c in range(left, right + 1))
        else:
            left, right = max(0, left + min(shifts, key=abs)), right + min(shifts, key=abs)
    return Table(
        table.file, table.sheet, Range(top + down, left, bottom + down, right), table.role, columns, table.name
    )


def _resized(sheet: Sheet, table: Table, block: int, rows_after: int) -> Table | None:
    """The table with the rows, and for a chart the columns, that it has gained or lost."""
    top, left, bottom, right = table.cells
    if not (ends := _block_ends(sheet, top, left, right)):
        return None
    if table.across:
        while any(sheet.cell(r, right + 1) for r in range(top, bottom + 1)):
            right += 1
    elif table.role != "floor":
        last = max(top, ends[min(block, len(ends) - 1)] - rows_after)
        bottom, right = last, right if table.columns else max(left, right + last - bottom)
    return Table(table.file, table.sheet, Range(top, left, bottom, right), table.role, table.columns, table.name)


def _found_again(saved: dict[str, Any], books: Sequence[Book], same_files: set[tuple[str, str]]) -> Table | None:
    """`same_files` pairs saved and new files that are known to correspond, for tables with no headings."""
    cells, columns = Range.parse(saved["cells"]), tuple(saved["columns"])
    if not set(columns) <= MEANINGS[saved["role"]].keys():
        return None
    sheets = [each for book in books for each in book.sheets]
    sheets.sort(key=lambda each: (each.name != saved["sheet"], _stem(each.source) != _stem(saved["file"])))
    for sheet in sheets:
        table: Table | None = Table(sheet.source, sheet.name, cells, saved["role"], columns, str(saved["name"]))
        is_same_file = _stem(sheet.source) == _stem(saved["file"]) or (saved["file"], sheet.source) in same_files
        if table and saved["headings"]:
            table = _moved(sheet, table, saved["headings"])
        elif not is_same_file or sheet.name != saved["sheet"]:
            continue
        if table and (table := _resized(sheet, table, int(saved["block"]), int(saved["rows_after"]))):
            same_files.add((saved["file"], sheet.source))
            return table
    return None


def _recalled(saved: dict[str, Any], books: Sequence[Book]) -> Choices | None:
    same_files: set[tuple[str, str]] = set()
    by_evidence = sorted(enumerate(saved["tables"]), key=lambda each: not each[1]["headings"])
    found = {at: _found_again(each, books, same_files) for at, each in by_evidence}
    lost = {saved["tables"][at]["file"] for at, table in found.items() if not table}
    kept = [table for at, table in sorted(found.items()) if table and saved["tables"][at]["file"] not in lost]
    if {each.file for each in kept} != {each.name for each in books} or len({e.pointing for e in kept}) < len(kept):
        return None
    marks = dict(saved["decimals"])
    return Choices(
        tuple(kept),
        tuple((str(name), str(department)) for name, department in saved["matches"]),
        tuple((new, marks[old]) for old, new in sorted(same_files) if marks.get(old) in (".", ",")),
        bool(saved["read_hidden"]),
    )


def choices_from_json(text: str, books: Sequence[Book]) -> Choices | None:
    """The saved choices, fitted to these files. None unless each file is one that they were made for."""
    try:
        return _recalled(json.loads(text), books)
    except (InputError, ValueError, KeyError, TypeError, IndexError, AttributeError, OverflowError, RecursionError):
        return None  # the text comes from a project file, which anyone may have edited
