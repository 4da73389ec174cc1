"""The lines that a printed report has between its pages: page numbers, and its titles once more."""

import re
from dataclasses import replace

from mofl.files.cells.blocks import Scan
from mofl.files.cells.headings import SAMPLE_ROWS, filled_count, is_heading
from mofl.files.raw.sheets import Sheet

_PAGE = "page|seite|blatt|p[aá]g(?:ina)?|sida|side|sivu|str(?:ona|ana)?|sayfa|oldal|halaman|стр(?:аница)?"
_PAGE_NUMBER = re.compile(
    rf"\b(?:{_PAGE})\b[.: ]{{0,4}}\d+(?: ?(?:/|[^\W\d]{{1,3}}) ?\d+)?|\d+ ?(?:页|頁|ページ)|^- ?\d+ ?-$", re.IGNORECASE
)
_TITLE_ROWS = 12


def _text(row: list[str]) -> str:
    return " ".join(filter(None, row))[:300]


def _heading_row(scan: Scan) -> int | None:
    """The fullest of the first rows, if it heads a list."""
    top = max(scan.sheet.filled[:_TITLE_ROWS], key=lambda r: filled_count(scan.rows[r]), default=None)
    if top is None or filled_count(headings := scan.rows[top]) < 3 or scan.rows.count(headings) < 2:
        return None
    return (
        top
        if is_heading(headings, [scan.span(r, 0, len(headings) - 1) for r in scan.below(top, SAMPLE_ROWS)])
        else None
    )


def without_page_breaks(sheet: Sheet) -> tuple[Sheet, list[str]]:
    """A sheet with those lines emptied, so that its pages are one list, and a note if there were any."""
    scan = Scan(sheet)
    if (top := _heading_row(scan)) is None:
        return sheet, []
    headings = sheet.rows[top]
    titles = {_PAGE_NUMBER.sub("", _text(row)) for row in sheet.rows[:top] if any(row)}

    def is_page_line(row: list[str]) -> bool:
        text, numbers = _PAGE_NUMBER.subn("", _text(row))
        return text in titles or (numbers > 0 and 2 * filled_count(row) <= max(2, filled_count(headings)))

    page_ends = [r for r in range(top + 1, sheet.height) if sheet.rows[r] == headings]
    dropped = []
    for r in [*page_ends, sheet.height]:
        while (r := scan.above(r)[0]) > top and is_page_line(sheet.rows[r]):
            dropped.append(r)
    if not dropped:
        return sheet, []
    for r in dropped:
        scan.rows[r] = []
    note = f"{sheet.where(min(dropped))}: the pages were read as one list, without their numbers and titles."
    return replace(sheet, rows=scan.rows), [note]
