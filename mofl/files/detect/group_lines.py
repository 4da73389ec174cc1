"""The lines such as "Part: Shaft, Annual qty: 240" that a routing report has above each part's steps."""

import re
from dataclasses import replace

from mofl.files.cells.export_headings import PLACE_TOPICS, topic_of
from mofl.files.cells.headings import filled_count
from mofl.files.raw.sheets import Sheet, column_letters
from mofl.model.checks import listed

_GROUP_TOPICS = ("part", "job", "routing")
_STEP_TOPICS = {"step_number", "operation", "activity", "description", "duration"}
_TITLE_ROWS = 12
_MOST_LABELS = 8
_LABEL = re.compile(r"([^\W\d][^:]{0,40}?) ?: ?(.*)")
Facts = dict[str, str]


def _facts(row: list[str]) -> Facts:
    """The values of a line that has only labels, each with its value in the same cell or the next."""
    cells, facts = iter(filter(None, row)), {}
    for cell in cells:
        if not (found := _LABEL.fullmatch(cell)):
            return {}
        facts[found[1]] = found[2] or next(cells, "")
    return facts


def _heads_steps(row: list[str]) -> bool:
    topics = set(map(topic_of, row[:40]))
    has_steps = not topics.isdisjoint(PLACE_TOPICS) and not topics.isdisjoint(_STEP_TOPICS)
    return has_steps and "part" not in topics and not _facts(row)


def _group_lines(sheet: Sheet) -> dict[int, Facts]:
    """By row, from the first line that names a part. A part's facts may take several lines."""
    lines = {row: facts for row in sheet.filled if (facts := _facts(sheet.rows[row]))}
    named = [row for row, facts in lines.items() if topic_of(next(iter(facts))) in _GROUP_TOPICS]
    return {row: facts for row, facts in lines.items() if row >= named[0]} if len(named) > 1 else {}


def _width_of_steps(sheet: Sheet, top: int, lines: dict[int, Facts]) -> int:
    steps = (sheet.rows[row] for row in sheet.filled if row >= top and row not in lines)
    return 1 + max(column for cells in steps for column, cell in enumerate(cells) if cell)


def _rows_with_facts(sheet: Sheet, top: int, lines: dict[int, Facts], labels: list[str], width: int) -> list[list[str]]:
    rows, current = list(sheet.rows), Facts()
    for row in sheet.filled:
        if facts := lines.get(row):
            current, rows[row] = facts if labels[0] in facts else current | facts, []
        elif sheet.rows[row] == sheet.rows[top]:
            rows[row] = sheet.span(row, 0, width - 1) + labels
        elif row > top and filled_count(rows[row]) > 1:
            rows[row] = sheet.span(row, 0, width - 1) + [current.get(label, "") for label in labels]
    return rows


def with_group_lines_as_columns(sheet: Sheet) -> tuple[Sheet, list[str]]:
    """A sheet with those lines emptied and their values beside each step, so that it is one list; and a note if so."""
    top = next((row for row in sheet.filled[:_TITLE_ROWS] if _heads_steps(sheet.rows[row])), None)
    has_first_line = any(_facts(sheet.rows[row]) for row in sheet.filled[: 2 * _TITLE_ROWS])
    if top is None or not has_first_line or not (lines := _group_lines(sheet)):
        return sheet, []
    labels = list(dict.fromkeys(label for facts in lines.values() for label in facts))[:_MOST_LABELS]
    width, quoted = _width_of_steps(sheet, top, lines), listed([f'"{label}"' for label in labels])
    note = f"the lines with {quoted} were copied beside the steps below them, from column {column_letters(width)} on."
    rows = _rows_with_facts(sheet, top, lines, labels, width)
    return replace(sheet, rows=rows), [f"{sheet.where(min(lines))}: {note}"]
