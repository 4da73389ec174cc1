"""Text to cells, for each separator that the text might use."""

import csv
import itertools
import re
from collections.abc import Container, Iterator
from dataclasses import replace

from mofl.files.raw.line_forms import by_line_form, split_at_capitals
from mofl.files.raw.markup import COMMENT, CellTexts, without_markup
from mofl.files.raw.sheets import Sheet
from mofl.files.raw.sources import MAX_FILE_CELLS, MAX_SHEET_ROWS
from mofl.model.checks import InputError, clean_text

# Commas turn up inside cells far more often than the others do, so they need more evidence.
_SEPARATORS = {"\t": 1.6, ";": 1.5, "|": 1.2, ",": 1.0}
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*$', re.IGNORECASE)
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_PHRASE = re.compile(r'"[^"]*"(?!\S)|\S+(?: \S+)*')
_ENTRY = re.compile(r"[-+]?[\d.,]*\d|[-–—]|[AEIOUX]")
_NUMBER = re.compile(r"[-+]?[\d.,]*\d|[-–—]")
_MOST_SPACED_ROWS = 1100
_MOST_WORDS_IN_NAME = 6


def _delimited(lines: list[str], separator: str, source: str) -> Sheet:
    cells, continued = CellTexts(), set()
    rows: list[list[str]] = []
    ended = (line + "\n" for line in itertools.chain(lines, [""]))
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            if reader.line_num > len(lines):
                if row:
                    raise csv.Error
                break
            rows.append(list(map(cells.__getitem__, row)))
            while len(rows) < reader.line_num:
                continued.add(len(rows))
                rows.append([])
    except csv.Error:
        raise InputError(
            f"{source}, line {len(rows) + 1}: a quotation mark is never closed, or a cell is far too long. "
            "Correct that line."
        ) from None
    return Sheet(source, "", rows, separator, continued=frozenset(continued))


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
    cells = CellTexts()
    lines = [line.expandtabs() for line in lines]
    rows = [[line] if COMMENT.match(line) else word.findall(line) for line in lines]
    for filled, group in itertools.groupby(range(len(rows)), lambda r: bool(rows[r])):
        table = list(itertools.dropwhile(lambda r: len(rows[r]) == 1, group))
        ragged = len({len(rows[r]) for r in table}) > 1
        if filled and ragged and len(table) <= 100 and max(len(rows[r]) for r in table) <= 100:
            for r, row in zip(table, _aligned([list(word.finditer(lines[r])) for r in table]) or (), strict=False):
                rows[r] = row
    return [[cells[each[1:-1] if each[:1] == '"' == each[-1:] else each] for each in row] for row in rows]


def join_known(pieces: list[str], glue: str, known: Container[str]) -> list[str]:
    """Pieces put together again wherever they spell a known name. `known` holds case-folded names."""
    joined, at = [], 0
    while at < len(pieces):
        lengths = range(min(_MOST_WORDS_IN_NAME, len(pieces) - at), 1, -1)
        length = next((n for n in lengths if glue.join(pieces[at : at + n]).casefold() in known), 1)
        joined.append(glue.join(pieces[at : at + length]))
        at += length
    return joined


def _name_lengths(rows: list[list[str]]) -> Iterator[list[int]]:
    """How many words each row's name may have: up to its first number, with it as in Shop 1, or up to a square."""
    for numbered in (0, 1):
        yield [next((c + numbered for c, word in enumerate(row) if _NUMBER.fullmatch(word)), 0) for row in rows]
    is_body = [len(row) > 2 and all(map(_ENTRY.fullmatch, row[-2:])) for row in rows]
    count = sum(is_body)
    yield [max(0, len(row) - count) * fits for row, fits in zip(rows, is_body, strict=True)]


def _with_long_names(rows: list[list[str]], starts: list[int]) -> tuple[list[list[str]], bool]:
    """Rows with their first words as one name, and whether a heading row or the shape confirms the names."""
    named = [row[:start] for row, start in zip(rows, starts, strict=True) if start and not _repeats_name(row, start)]
    names = {" ".join(words).casefold() for words in named}
    joined = [join_known(row, " ", names) for row in rows]
    headings = ({cell.casefold() for cell in row[1:]} & names for row in joined)
    is_headed = any(len(repeated) > 1 and any(" " in name for name in repeated) for repeated in headings)
    return joined, is_headed or _are_numbered(named) or _name_a_square(rows, starts)


def _repeats_name(row: list[str], start: int) -> bool:
    """Whether a row goes on as it began, as the headings "From Shop 1 Shop 2" do."""
    return start > 1 and row[start : start + 1] == [row[start - 2]] and not _ENTRY.fullmatch(row[start - 2])


def _name_a_square(rows: list[list[str]], starts: list[int]) -> bool:
    """Whether names of unequal length leave as many entries on each row as there are such rows."""
    bodies = [(start, row[start:]) for row, start in zip(rows, starts, strict=True) if start]
    bodies = [(start, cells) for start, cells in bodies if len(cells) > 2 and all(map(_NUMBER.fullmatch, cells))]
    return {len(cells) for _, cells in bodies} == {len(bodies)} and len({start for start, _ in bodies}) > 1


def _are_numbered(names: list[list[str]]) -> bool:
    """Whether the last names are as Shop 1, Shop 2 and Shop 3. Titles may come before them."""
    stem = names[-1][:-1] if names else []
    numbers = [words[-1] for words in names if stem and words[:-1] == stem]
    return len(numbers) > 2 and numbers == [str(i + 1) for i in range(len(numbers))]


def _with_whole_headings(rows: list[list[str]]) -> list[list[str]]:
    """Above even rows with numbers, a longer line of words is their headings if its capitals part it alike."""
    for at, (row, first, second) in enumerate(zip(rows[:_MOST_SPACED_ROWS], rows[1:], rows[2:], strict=False)):
        heads_records = len(row) > len(first) == len(second) > 1 and any(map(_NUMBER.fullmatch, first))
        if heads_records and not any(map(_NUMBER.fullmatch, row)):
            headings = split_at_capitals(" ".join(row))
            rows[at] = headings if len(headings) == len(first) else row
    return rows


def _spaced_readings(lines: list[str]) -> Iterator[list[list[str]]]:
    """Text whose cells only spaces separate. Names may hold spaces too, so there are several readings."""
    by_word = _with_whole_headings(_spaced(lines, _WORD))
    by_name = []
    if len(lines) <= _MOST_SPACED_ROWS:
        words = [[line] if COMMENT.match(line) else clean_text(line).split() for line in lines]
        by_name = [_with_long_names(words, starts) for starts in _name_lengths(words)]
    yield from (rows for rows, is_confirmed in by_name if is_confirmed)
    yield by_word
    if any("  " in line for line in lines):
        yield _spaced(lines, _PHRASE)
    yield from (rows for rows, _ in by_name[:1])


def _ranked_separators(lines: list[str]) -> list[str]:
    filled = list(itertools.islice(filter(None, lines), 2000))
    data = list(itertools.filterfalse(COMMENT.match, filled)) or filled
    sample = [re.sub(r'"[^"]*"', "x", line[:5000]) for line in data]
    scores = {each: weight * sum(each in line for line in sample) for each, weight in _SEPARATORS.items()}
    return sorted(filter(scores.get, scores), key=lambda each: -scores[each])


def _by_separator(lines: list[str], separators: list[str], source: str) -> Iterator[Sheet]:
    for separator in [*separators, " "]:
        count = sum(len(line.split()) if separator == " " else line.count(separator) for line in lines)
        if count > MAX_FILE_CELLS:
            raise InputError(f"{source} has more cells than the limit of {MAX_FILE_CELLS:,}. Keep only the charts.")
        if separator != " ":
            yield _delimited(lines, separator, source)
    if not separators:
        yield replace(_delimited(lines, "\t", source), separator="\n")
    yield from (Sheet(source, "", rows, " ") for rows in _spaced_readings(lines))


def splittings(text: str, source: str) -> Iterator[Sheet]:
    """The text as a sheet, by the likeliest separator first."""
    text = text.rstrip("\n")
    if text.count("\n") >= MAX_SHEET_ROWS:
        raise InputError(f"{source} has more lines than the limit of {MAX_SHEET_ROWS:,}. Keep only the charts.")
    lines = text.split("\n")
    if declared := _DECLARED.match(lines[0]):
        lines[0] = ""
    lines = list(map(without_markup, lines))
    if not declared:
        yield from (Sheet(source, "", rows, ":") for rows in by_line_form(lines))
    separators = [declared[1]] if declared and declared[1] not in '" ' else _ranked_separators(lines)
    yield from _by_separator(lines, separators, source)
