"""Choices as JSON, with enough about each table to find it again in a later export of the same workbook."""

import json
import os
import re
from collections.abc import Sequence, Set
from typing import Any

from mofl.files.guess.books import Book
from mofl.files.relocating import landmarks, moved, resized
from mofl.files.tables import MEANINGS, Choices, Range, Table
from mofl.model.checks import InputError

FilePairs = set[tuple[str, str]]
"""The names of saved files, each with that of a new file that corresponds to it."""


def _saved_table(book: Book, table: Table) -> dict[str, Any]:
    sheet = book.sheet(table.sheet)
    return {
        "file": table.file,
        "sheet": table.sheet,
        "cells": str(table.cells),
        "role": table.role,
        "columns": list(table.columns),
        "name": table.name,
        **landmarks(sheet, book.blocks[sheet], table),
    }


def choices_to_json(choices: Choices, books: Sequence[Book]) -> str:
    by_name = {book.name: book for book in books}
    tables = [_saved_table(by_name[table.file], table) for table in choices.tables if table.role]
    rest = {"matches": choices.matches, "decimals": choices.decimals, "read_hidden": choices.read_hidden}
    return json.dumps({"tables": tables} | rest, ensure_ascii=False, separators=(",", ":"))


def _stem(name: str) -> str:
    """A file's name without the date or version in it."""
    return re.sub(r"[\W\d_]+", "", os.path.basename(name).casefold())


def _found_again(saved: dict[str, Any], books: Sequence[Book], same_files: FilePairs, known: Set[str]) -> Table | None:
    """A table with no headings is looked for only on its own sheet, in a file of its name or one of `same_files`."""
    cells, columns = Range.parse(saved["cells"]), tuple(saved["columns"])
    if not set(columns) <= MEANINGS[saved["role"]].keys():
        return None
    blocks = {sheet: found for book in books for sheet, found in book.blocks.items()}
    stem = _stem(saved["file"])
    for sheet in sorted(blocks, key=lambda sheet: (sheet.name != saved["sheet"], _stem(sheet.source) != stem)):
        table: Table | None = Table(sheet.source, sheet.name, cells, saved["role"], columns, str(saved["name"]))
        is_same_file = _stem(sheet.source) == stem or (saved["file"], sheet.source) in same_files
        if table and saved["headings"]:
            table = moved(sheet, table, saved["headings"])
        elif not is_same_file or sheet.name != saved["sheet"]:
            continue
        if table and (table := resized(sheet, blocks[sheet], table, saved, known)):
            same_files.add((saved["file"], sheet.source))
            return table
    return None


def _tables_found(saved: list[Any], books: Sequence[Book], same_files: FilePairs, known: Set[str]) -> list[Table]:
    """The tables of each saved file of which all are found. Those with headings show which file is which."""
    headed_first = sorted(range(len(saved)), key=lambda at: not saved[at]["headings"])
    found = {at: _found_again(saved[at], books, same_files, known) for at in headed_first}
    incomplete = {saved[at]["file"] for at, table in found.items() if not table}
    return [table for at, table in sorted(found.items()) if table and saved[at]["file"] not in incomplete]


def _recalled(saved: dict[str, Any], books: Sequence[Book], known: Set[str]) -> Choices | None:
    same_files: FilePairs = set()
    tables = _tables_found(saved["tables"], books, same_files, known)
    covers_all_files = {table.file for table in tables} == {book.name for book in books}
    if not covers_all_files or len({table.pointing for table in tables}) < len(tables):
        return None
    marks = dict(saved["decimals"])
    return Choices(
        tuple(tables),
        tuple((str(name), str(department)) for name, department in saved["matches"]),
        tuple((new, marks[old]) for old, new in sorted(same_files) if marks.get(old) in (".", ",")),
        bool(saved["read_hidden"]),
    )


def choices_from_json(text: str, books: Sequence[Book], known: Set[str]) -> Choices | None:
    """The saved choices, fitted to these files. None unless each file has the tables that they were made for.

    `known` are the keys of the open problem's departments.
    """
    try:
        return _recalled(json.loads(text), books, known)
    except (InputError, ValueError, KeyError, TypeError, IndexError, AttributeError, OverflowError, RecursionError):
        return None  # the text comes from a project file, which anyone may have edited
