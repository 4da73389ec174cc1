"""What stands in a text besides its cells: the rules of drawn tables, the brackets of program code, and comments."""

import bisect
import re
from dataclasses import replace

from mofl.files.raw.sheets import Sheet
from mofl.model.checks import clean_text

COMMENT = re.compile(r"\s*(//|%|#+ *[^\W\d_]{2}|#+ .*[^\W\d_]{2}|#+[-=*# ]*$)")
_PLAN_MARK = re.compile(r"\S [#.^](?!\S)|^[#=^]*\.[#.=^]*$")
_FORMULA_ERROR = re.compile(r"#[A-Z/0]{2,12}[!?]?")
_TRAILING_COMMENT = re.compile(r"(?<=[\d,;\]}])(?:[ \t]*/[/*]|[ \t]+[#%] ?(?![A-Z/0]{2,}\b)(?=[^\W\d]{2})).*")
_NUMBERS_ONLY = re.compile(r"[-+\d.,;eE\s]*")
_BRACKETED_NUMBERS = re.compile(r"(?:[\w \[\]]{1,60}= ?(?:[\w.]+\()?)?[-+\d.,;\s\[\]{}]*(?:\);?)?")
_MATLAB_ROW = re.compile(r"\s*[-\d.]+(?:[ \t,]+[-\d.]+){2,} ?;")
_LATEX_ROW = re.compile(r"(?:([^&]*&.*)\\\\)?\s*(?:\\(?:hline|(?:top|mid|bottom)rule)\s*)?")
_MAY_BE_MARKUP = re.compile(r"[+|\\/#%\[\]{};\u2500-\u257f]|---")
_BOX_DRAWING = {code: "|" if chr(code) in "│┃║" else "-" for code in range(0x2500, 0x2580)}
_BOX_CHARACTER = re.compile("[\u2500-\u257f]")


class CellTexts(dict[str, str]):
    """Cleans each distinct text once, and lets equal cells share their memory."""

    def __missing__(self, raw: str) -> str:
        text = clean_text(raw)
        if text[:2] in ("'=", "'+", "'-", "'@"):  # the guard against formulas that CSV exports add
            text = text[1:]
        elif text.startswith('="') and text.endswith('"') and text.count('"') == 2:  # Excel's way to keep 007
            text = text[2:-1]
        elif len(text) > 4 and text.startswith("**") and text.endswith("**"):  # Markdown's bold
            text = text[2:-2]
        self[raw] = text
        return text


def _is_rule(line: str) -> bool:
    """Whether a line is one of those that are drawn between a table's rows."""
    return ("---" in line or line.startswith(("+-", "+="))) and not line.strip(" -=|+:")


def _without_trailing_comment(line: str) -> str:
    """After # or %, text is a comment only on a line of numbers."""
    if not (comment := _TRAILING_COMMENT.search(line)):
        return line
    before = line[: comment.start()]
    is_comment = comment[0].lstrip().startswith("//") or _NUMBERS_ONLY.fullmatch(before.strip("[]{} ,"))
    return before if is_comment else line


def _without_code(line: str) -> str:
    """A line without the comment, brackets and semicolon that it has in a program."""
    if "/" in line or "#" in line or "%" in line:
        line = _without_trailing_comment(line)
    if ("[" in line or "]" in line or "{" in line or "}" in line) and _BRACKETED_NUMBERS.fullmatch(line):
        return re.sub(r"^.*= ?(?:[\w.]+\()?|[\[\]{})]", "", line).strip(" \t,;")
    return line.rstrip("; ") if line.endswith(";") and _MATLAB_ROW.fullmatch(line) else line


def without_markup(line: str) -> str:
    """A line without the rules of a Markdown, LaTeX or drawn table, or the comments and brackets of program code."""
    if not _MAY_BE_MARKUP.search(line):
        return line
    if not line.isascii() and _BOX_CHARACTER.search(line):
        line = line.translate(_BOX_DRAWING)
    if _is_rule(line):
        return ""
    if "\\" in line and (row := _LATEX_ROW.fullmatch(line)):
        return (row[1] or "").replace("&", "|")
    if line.startswith("|") and line.rstrip().endswith("|"):
        return line.rstrip()[1:-1]
    return _without_code(line)


def _is_comment(row: list[str], width: int, cells: set[str]) -> bool:
    """Whether a row that begins as a comment is one, and not headings or a name such as "% Scrap".

    `width` is that of the row of data next to it, and `cells` are those of the data.
    """
    if row[0] in cells or _FORMULA_ERROR.fullmatch(row[0]) or (len(row) > 1 and not row[0].strip("#%")):
        return False
    is_struck_out = row[0].lstrip("#%/ ") in cells
    return is_struck_out or len(row) != width or not any(row[1:])


def _is_typed_plan(sheet: Sheet) -> bool:
    """Whether lines hold the marks of a floor plan, where a line that begins with # is no comment."""
    return sheet.separator == "\n" and any(_PLAN_MARK.search(sheet.rows[r][0]) for r in sheet.filled[:200])


def with_comments_apart(sheet: Sheet) -> Sheet:
    """The sheet with its comment lines emptied. They are kept as `comments`, since they may be titles."""
    marked = {r for r, row in enumerate(sheet.rows) if row and row[0][:1] in "#%/" and COMMENT.match(row[0])}
    if not marked or _is_typed_plan(sheet) or not (data := [r for r in sheet.filled if r not in marked]):
        return sheet
    cells = {cell for r in data for cell in sheet.rows[r]} - {""}
    rows, comments = list(sheet.rows), {}
    for r in marked:
        nearest = data[min(bisect.bisect(data, r), len(data) - 1)]
        if _is_comment(rows[r], len(rows[nearest]), cells):
            comments[r], rows[r] = " ".join(filter(None, rows[r])), []
    return replace(sheet, rows=rows, comments=comments)
