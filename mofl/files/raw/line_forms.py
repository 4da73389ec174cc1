"""Lists that are typed as lines of one form, with no separator: "Saw: 24 m²", "A: 1-2, 3-4" or "1, 2 35"."""

import itertools
import re
from collections.abc import Iterator

from mofl.files.raw.markup import COMMENT, CellTexts

_LABELLED_NUMBER = re.compile(
    r"(?:[-*•] )?([^\t;|,:=]{1,200})(?:: |=|：|(?<=\D):) ?(\d[\d.,]*(?: ?[x×] ?[\d.,]+)?(?:[^\d,;\t]{1,12}2?)?)"
)
_RATED_LINE = re.compile(r"([AEIOUX](?: [\w ()]{1,30})?) ?: ?([^\t]*)")
_NAME = r"\w[\w.']{0,30}(?: [\w.']{1,30}){0,4}"
_PAIRED_LINE = re.compile(
    rf"(?P<open>\(?)(?P<first>{_NAME})(?P<link> ?(?:[-–—,&/>→↔]|-+>|<->) ?| (?:to|and|et|und|y) )"
    r"(?P<rest>\w[^,;|]*|\w+\)? [\d., ]+)"
)
_PLAIN_LINKS = {"to": " > ", "—": " - "} | dict.fromkeys(("&", "/", "↔", "and", "et", "und", "y"), ", ")
_VALUE = re.compile(r"[\d.,]*\d%?|[AEIOUX]|[-–—]")
_SAMPLE_LINES = 200
_MOST_PAIRED_LINES = 20_000
Rows = list[list[str]]


def _is_usual(matches: int, lines: int) -> bool:
    return matches > max(1, 0.6 * lines)


def _labelled_lines(lines: list[str], form: re.Pattern[str]) -> Rows | None:
    """The cells of a text whose lines are mostly like "Saw: 24 m²", "Dock > Saw = 12" or "A: 1-2, 3-4"."""
    sample = list(itertools.islice(filter(None, lines), _SAMPLE_LINES))
    if not _is_usual(sum(bool(form.fullmatch(line.strip())) for line in sample), len(sample)):
        return None
    cells = CellTexts()
    found = ((form.fullmatch(line.strip()), line) for line in lines)
    return [[cells[text] for text in (match.groups() if match else [line])] for match, line in found]


def _name_and_values(text: str, numbered: set[str]) -> tuple[str, list[str]]:
    """The second name of a pair, and what follows it. After the words in `numbered`, a number is part of a name."""
    words = text.split()
    length = next((k for k in range(1, len(words)) if _VALUE.fullmatch(words[k])), len(words))
    if " ".join(words[:length]) in numbered and length + 1 < len(words):
        length += 1
    return " ".join(words[:length]), words[length:]


def _are_pairs(firsts: list[str], seconds: list[str], values: Rows) -> bool:
    """Whether both sides draw on one set of names, unlike "Pre-wash 24" or a triangle's rows such as "1 - 5 3"."""
    is_triangle = len(set(firsts)) == len(firsts) and len(set(map(len, values))) > 2
    share_names = len(set(firsts) & set(seconds)) >= max(1, len(set(firsts)) / 3)
    has_values = all(cells and _VALUE.fullmatch(cells[0]) for cells in values)
    return share_names and has_values and not is_triangle


def split_at_capitals(line: str) -> list[str]:
    """The headings in "Product Routing Weekly demand Batch size", each of which begins with a capital."""
    return re.split(r" (?=[A-ZÀ-ÞА-Я])", line)


def _heading_cells(line: str, width: int) -> list[str]:
    """A line above pairs as so many headings, parted by wide gaps, capitals or spaces. Otherwise it is a title."""
    ways = [re.split(r"\s{2,}", line)]
    if not line.endswith((".", ":")):
        ways.append(line.split() if line.islower() else split_at_capitals(line))
    return next((cells for cells in ways if len(cells) == width), [line])


def _paired_lines(lines: list[str]) -> Rows | None:
    """The cells of lines such as "1, 2 35" or "Dock - Saw 12 3", where only spaces part the pair from its values."""
    filled = {r: line.strip() for r, line in enumerate(lines) if line.strip() and not COMMENT.match(line)}
    if any("\t" in line for line in filled.values()):
        return None
    found = {r: match for r, line in filled.items() if (match := _PAIRED_LINE.fullmatch(" ".join(line[:300].split())))}
    numbered = {
        match["first"].rpartition(" ")[0] for match in found.values() if _VALUE.fullmatch(match["first"].split()[-1])
    }
    pairs = {r: (match, *_name_and_values(match["rest"], numbered)) for r, match in found.items()}
    links = [match["link"].strip() for match in found.values()]
    link = max(set(links), key=links.count, default="")
    pairs = {r: pair for r, pair in pairs.items() if pair[0]["link"].strip() == link and pair[2]}
    if not _is_usual(len(pairs), len(filled) - 2):
        return None
    matches, seconds, values = map(list, zip(*pairs.values(), strict=True))
    if not _are_pairs([match["first"] for match in matches], [name.rstrip(")") for name in seconds], values):
        return None
    return _pair_rows(lines, pairs)


def _pair_rows(lines: list[str], pairs: dict[int, tuple[re.Match[str], str, list[str]]]) -> Rows:
    rows = [[line.strip()] for line in lines]
    for r, (match, second, values) in pairs.items():
        link = _PLAIN_LINKS.get(match["link"].strip(), match["link"])
        rows[r] = [match["open"] + match["first"] + link + second, *values]
    first, last = min(pairs), max(pairs)
    for r in range(first, last + 2):  # a line of another form is split too, so that its numbers are not passed over
        if r < len(rows) and r not in pairs and not COMMENT.match(lines[r]):
            rows[r] = re.split(r" +(?=\d[\d., ]*$)", rows[r][0], maxsplit=1)
    if first and not COMMENT.match(lines[first - 1]):
        rows[first - 1] = _heading_cells(rows[first - 1][0], max(map(len, rows)))
    cells = CellTexts()
    return [[cells[text] for text in row] for row in rows]


def by_line_form(lines: list[str]) -> Iterator[Rows]:
    """The cells for each form that most of the lines have."""
    for form in (_LABELLED_NUMBER, _RATED_LINE):
        if rows := _labelled_lines(lines, form):
            yield rows
    if len(lines) <= _MOST_PAIRED_LINES and (rows := _paired_lines(lines)):
        yield rows
