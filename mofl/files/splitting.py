"""Text to cells, for each separator that the text might use."""

import csv
import itertools
import re
from collections.abc import Iterator

from mofl.files.sheets import Sheet
from mofl.files.sources import MAX_FILE_CELLS, MAX_SHEET_ROWS
from mofl.model.checks import InputError, tidy

# Commas turn up inside cells far more often than the others do, so they need more evidence.
_SEPARATORS = {"\t": 1.6, ";": 1.5, "|": 1.2, ",": 1.0}
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*$', re.IGNORECASE)
_COMMENT = re.compile(r"\s*(//|%|#+ *[^\W\d_]{2})")
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_PHRASE = re.compile(r'"[^"]*"(?!\S)|\S+(?: \S+)*')


class _Cells(dict[str, str]):
    """Tidies each distinct text once, and lets equal cells share their memory."""

    def __missing__(self, raw: str) -> str:
        text = tidy(raw)
        if text[:2] in ("'=", "'+", "'-", "'@"):  # the guard against formulas that CSV exports add
            text = text[1:]
        elif text.startswith('="') and text.endswith('"') and text.count('"') == 2:  # Excel's way to keep 007
            text = text[2:-1]
        self[raw] = text
        return text


def _delimited(lines: list[str], separator: str, source: str) -> list[list[str]]:
    cells = _Cells()
    rows: list[list[str]] = []
    ended = (line + "\n" for line in itertools.chain(lines, [""]))
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            if reader.line_num > len(lines):
                if row:
                    raise csv.Error
                break
            rows.append([cells[each] for each in row])
            rows.extend([] for _ in range(reader.line_num - len(rows)))
    except csv.Error:
        raise InputError(
            f"{source}, line {len(rows) + 1}: a quotation mark is never closed, or a cell is far too long. "
            "Correct that line."
        ) from None
    return rows


def _aligned(lines: list[list[re.Match[str]]]) -> list[list[str]] | None:
    """Cells by the columns of characters that they stand in, if the lines were laid out that way."""
    starts: list[int] = []
    reach = -1
    for start, end in sorted({word.span() for line in lines for word in line}):
        if start > reach:
            starts.append(start)
        reach = max(reach, end)
    if len(starts) > max(map(len, lines)) + 1:
        return None
    rows = []
    for line in lines:
        placed = {sum(start <= word.start() for start in starts) - 1: word[0] for word in line}
        if len(placed) < len(line):
            return None
        rows.append([placed.get(column, "") for column in range(len(starts))])
    return rows


def _spaced(lines: list[str], word: re.Pattern[str]) -> list[list[str]]:
    cells = _Cells()
    lines = [line.expandtabs() for line in lines]
    rows = [[line] if _COMMENT.match(line) else word.findall(line) for line in lines]
    for filled, group in itertools.groupby(range(len(rows)), lambda r: bool(rows[r])):
        table = list(itertools.dropwhile(lambda r: len(rows[r]) == 1, group))
        ragged = len({len(rows[r]) for r in table}) > 1
        if filled and ragged and len(table) <= 100 and max(len(rows[r]) for r in table) <= 100:
            for r, row in zip(table, _aligned([list(word.finditer(lines[r])) for r in table]) or (), strict=False):
                rows[r] = row
    return [[cells[each[1:-1] if each[:1] == '"' == each[-1:] else each] for each in row] for row in rows]


def _ranked_separators(lines: list[str]) -> list[str]:
    sample = [re.sub(r'"[^"]*"', "x", line[:5000]) for line in itertools.islice(filter(None, lines), 2000)]
    scores = {each: weight * sum(each in line for line in sample) for each, weight in _SEPARATORS.items()}
    return sorted(filter(scores.get, scores), key=lambda each: -scores[each])


def splittings(text: str, source: str) -> Iterator[Sheet]:
    """The text as a sheet, by the likeliest separator first."""
    text = text.rstrip("\n")
    if text.count("\n") >= MAX_SHEET_ROWS:
        raise InputError(f"{source} has more lines than the limit of {MAX_SHEET_ROWS:,}. Keep only the charts.")
    lines = text.split("\n")
    if declared := _DECLARED.match(lines[0]):
        lines[0] = ""
    lines = ["" if "---" in line and not line.strip(" -=|+:") else line for line in lines]
    separators = [declared[1]] if declared and declared[1] not in '" ' else _ranked_separators(lines)
    for separator in [*separators, " "]:
        count = text.count(separator) if separator != " " else sum(len(line.split()) for line in lines)
        if count > MAX_FILE_CELLS:
            raise InputError(f"{source} has more cells than the limit of {MAX_FILE_CELLS:,}. Keep only the charts.")
        if separator != " ":
            yield Sheet(source, "", _delimited(lines, separator, source), separator)
    if not separators:
        yield Sheet(source, "", _delimited(lines, "\t", source), "\n")
    yield Sheet(source, "", _spaced(lines, _WORD), " ")
    if "  " in text:
        yield Sheet(source, "", _spaced(lines, _PHRASE), " ")
