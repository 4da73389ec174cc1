"""The blocks of a sheet that hold data and belong to no table."""

import itertools
from collections.abc import Iterator, Sequence

from mofl.files.cells.headings import filled_count
from mofl.files.cells.values import is_number
from mofl.files.cells.vocabulary import CHECK_LABEL, OBJECTIVE_LABEL
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import Range

MOST_BLOCKS = 50
_SAMPLE_ROWS = 200


def _stretches(numbers: Sequence[int]) -> Iterator[list[int]]:
    for _, group in itertools.groupby(enumerate(numbers), lambda each: each[1] - each[0]):
        yield [number for _, number in group]


def _remaining(sheet: Sheet, used: Sequence[Range]) -> dict[int, list[str]]:
    rows = {r: sheet.rows[r] for r in sheet.filled if sheet.rows[r][0] not in (OBJECTIVE_LABEL, CHECK_LABEL)}
    for top, left, bottom, right in used:
        for r in range(top, min(bottom + 1, sheet.height)):
            if row := rows.get(r):
                rest = row[right + 1 :]
                if any(rest) or any(row[:left]):
                    rows[r] = row[:left] + [""] * len(row[left : right + 1]) + rest
                else:
                    del rows[r]
    return rows


def _holds_data(rows: list[list[str]]) -> bool:
    """Titles and remarks hold none: they have no number, and no two rows of several cells."""
    several = sum(filled_count(row) > 1 for row in rows)
    return several > 1 or len(rows) > 3 or any(is_number(cell) for row in rows for cell in row[:1000] if cell)


def _blocks(sheet: Sheet, rows: dict[int, list[str]]) -> Iterator[Range]:
    for lines in _stretches(list(rows)):
        columns = sorted({c for r in lines[:_SAMPLE_ROWS] for c, cell in enumerate(rows[r]) if cell})
        for left, right in ((each[0], each[-1]) for each in _stretches(columns)):
            own = [r for r in lines if any(rows[r][left : right + 1])]
            is_sentence = sheet.separator == " " and len(own) == 1 and not is_number(rows[own[0]][left])
            if not is_sentence and _holds_data([rows[r][left : right + 1] for r in own[:_SAMPLE_ROWS]]):
                yield Range(own[0], left, own[-1], right)


def unused_blocks(sheet: Sheet, used: Sequence[Range]) -> list[Range]:
    """The first MOST_BLOCKS, from the top."""
    return list(itertools.islice(_blocks(sheet, _remaining(sheet, used)), MOST_BLOCKS))
