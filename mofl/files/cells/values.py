"""What one cell says: a number in anybody's notation, a closeness rating, or nothing."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache

from mofl.files.cells.units import UnitConverter, split_unit
from mofl.files.raw.sheets import UNCALCULATED, CellError, Stored, refusal, shortened
from mofl.model.checks import MAX_MAGNITUDE, InputError, clean_text
from mofl.model.objective import RATINGS

_NOTHING = {"", "-", "--", "---", "–", "—", "−", "‒", "‐", "―", ".", "·", "_", "$ -", "$-", "- €", "€ -"}
_PLAIN_SIGNS = str.maketrans("−–‐’．，", "---'.,")
_CURRENCY = re.compile(r"^([-+]?) ?[$€£¥₹] ?| ?[$€£¥₹]$")
_GROUPED = r"[1-9]\d{{0,2}}(?P<mark>[{0} '])\d{{3}}(?:(?P=mark)\d{{3}})*|[1-9]\d?(?:[{0}]\d\d)+[{0}]\d{{3}}"
_NOTATIONS = {
    decimal: re.compile(
        rf"[-+]?(?:(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d{{1,3}})?"
        rf"|(?:{_GROUPED.format(thousands)})(?:[{decimal}]\d+)?)",
        re.ASCII,
    )
    for decimal, thousands in (".,", ",.")
}
_REASONS = (
    r"(?: ?[-–/,:;(\[]? ?\d{1,2}(?:[ ,;/&+.]{1,3}\d{1,2})*[)\]]?| ?\([^()]*\)| ?[/:] ?[^\W\d]{3}.*| [-–] \w{3}.*)?"
)
_RATING = re.compile(rf"([AEIOUX]){_REASONS}", re.IGNORECASE | re.ASCII)
_RATING_WORDS = {words: letter for letter, words in RATINGS.items()} | {"ordinary closeness": "O"}
_STAND_IN = re.compile(
    r"[\d.,\sOolI]*\d ?%|[\d.,\sOolI]*\d\S{0,4}|\W{1,2}\d+\W?|[¼½¾]|(?i:tb[acd]|n/?a|nan|inf|null|\?+)"
)
_HUGE = re.compile("9{3,12}|10{4,12}")
_INFINITY = {
    spelling(word)
    for word in ("inf", "+inf", "infinity", "infinito", "infini", "unendlich", "oneindig", "np.inf", "math.inf", "∞")
    for spelling in (str.lower, str.capitalize, str.upper)
}
_DIAGONAL_MARKS = {"x", "xx", "xxx", "*", "/", "\\", "nan", "na", "n/a", "#n/a", "m", "null", *_INFINITY}
YES = {"yes", "y", "true", "1", "x", "✓", "✔", "fixed", "pinned", "ja", "si", "sí", "sim", "oui", "ya", "да", "是"}
NO = {"no", "n", "false", "0", "none", "free", "nein", "nee", "non", "não", "tidak", "нет", "否", *_NOTHING} - {""}
_DECIMAL_NAMES = {".": ".", ",": ",", "point": ".", "dot": ".", "comma": ","}


class UnsettledNumberError(CellError):
    """A number such as 1,200 in a file that does not show which its decimal mark is.

    `text` is the cell, `place` where it stands, and `readings` its value for `decimal="."` and `decimal=","`.
    """

    def __init__(self, message: str, text: str = "", place: str = "") -> None:
        super().__init__(message, *getattr(place, "cell", ()))
        self.text, self.place, self.readings = text, place, readings(text)


def is_nothing(text: str) -> bool:
    return text in _NOTHING


@lru_cache(maxsize=4096)
def _readings(text: str) -> dict[str, float]:
    text = _CURRENCY.sub(lambda found: found[1] or "", split_unit(text)[0].translate(_PLAIN_SIGNS)).removeprefix("'")
    if not text.isascii():
        text = "".join(str(unicodedata.decimal(each, each)) for each in text)
    return {
        decimal: float(re.sub(rf"[^-+\deE{decimal}]", "", text).replace(",", "."))
        for decimal, notation in _NOTATIONS.items()
        if notation.fullmatch(text)
    }


def readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that makes `text` a number."""
    if isinstance(text, Stored):
        return dict.fromkeys(".,", float(text))
    return _readings(text) if len(text) <= 60 else {}


def is_number(text: str) -> bool:
    return is_whole(text) or bool(readings(text))


def likely_value(text: str) -> float | None:
    """A number for guessing with, where it matters little which the decimal mark is. 20% is 20."""
    return next(iter(readings(text if isinstance(text, Stored) else text.rstrip("% ")).values()), None)


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 16


def is_zero(text: str) -> bool:
    """Whether the cell says that there is nothing here."""
    return text in _NOTHING or 0 in readings(text).values()


def is_diagonal_mark(text: str) -> bool:
    """Whether the cell is one of the ways to say that a department has no entry with itself."""
    return is_zero(text) or text.lower() in _DIAGONAL_MARKS or bool(_HUGE.fullmatch(text))


def rating_letter(text: str) -> str:
    """The letter of a rating such as "a", "E/2" or "X (noise)", or "" if this is none."""
    found = _RATING.fullmatch(text) if len(text) <= 200 else None
    return found[1].upper() if found else _RATING_WORDS.get(text.lower(), "")


def mostly(cells: list[str], test: Callable[[str], object], share: float = 0.5) -> bool:
    """Whether more than a share of the filled cells pass a test."""
    filled = [cell for cell in cells if cell]
    return sum(bool(test(cell)) for cell in filled) > share * len(filled)


def has_letters(cells: Iterable[str]) -> bool:
    """Whether ratings outnumber numbers, so that one stray "x" does not make a flow chart a closeness chart."""
    sample = list(itertools.islice((cell for cell in cells if not is_zero(cell)), 2000))
    return 2 * sum(bool(rating_letter(each)) for each in sample) > len(sample)


@lru_cache(maxsize=4096)
def is_value(text: str) -> bool:
    """Whether this belongs in the body of a chart and not among its names. A broken formula does."""
    return text in _NOTHING or is_number(text) or bool(rating_letter(text)) or _is_fault(text) or text in _INFINITY


def is_prose(text: str) -> bool:
    """Whether this is text, and not even a mistyped number or a stand-in for one."""
    return bool(text) and not is_value(text) and not _STAND_IN.fullmatch(text[:100])


def _is_fault(text: str) -> bool:
    return bool(re.fullmatch(r"#[A-Z/0]{2,12}[!?]?|Err:\d+", text))


def checked_decimal(decimal: str | None) -> str | None:
    if decimal is not None and decimal not in _DECIMAL_NAMES:
        raise InputError(f'The decimal mark is "{decimal}". Give "." or ",".')
    return decimal and _DECIMAL_NAMES[decimal]


class Numbers:
    """Reads the numbers of one chart, settling 1,200 by the decimal mark that its other numbers show.

    `witnesses` give the cells to learn from, the nearest first. `usual` is the mark to fall back on for
    1.200, where the kind of file implies it.
    """

    def __init__(
        self, decimal: str | None = None, *witnesses: Callable[[], Iterable[str]], usual: bool = False
    ) -> None:
        self._decimal, self._witnesses, self._usual = checked_decimal(decimal), witnesses, usual
        self._known: dict[str, float] = {}
        self._assumed_point = False
        self.notes: list[str] = []
        self.units = UnitConverter(self.notes)

    @cached_property
    def _marks(self) -> set[str]:
        if self._decimal:
            return {self._decimal}
        for cells in self._witnesses:
            found = (readings(each) for each in {cell for cell in cells() if not isinstance(cell, Stored)})
            if marks := {mark for each in found if len(each) == 1 for mark in each}:
                return marks
        return set()

    def read(self, text: str, place: Callable[[], str], wanted: str = "a number", column: int = 0) -> float:
        """The value of a cell. `place` is called only for a message. Cells of one `column` share their unit."""
        if not isinstance(text, Stored) and text in self._known:
            return self._known[text]
        found = readings(text)
        if not found:
            raise refusal(place(), _why_not(text, wanted))
        value = self._settled(text, place) if len(set(found.values())) > 1 else next(iter(found.values()))
        if not abs(value) <= MAX_MAGNITUDE:
            raise refusal(place(), f"is {text}, which is too large. Give a number up to {MAX_MAGNITUDE:g}.")
        if (not text[-1].isdecimal() or text[-2:-1].isalpha()) and (unit := split_unit(text)[1]):
            return self.units.converted(value, unit, column, place)
        if not isinstance(text, Stored):
            self._known[text] = value
        return value

    def share(self, text: str, place: Callable[[], str], in_percent: bool) -> float:
        """20% as 0.2. `in_percent` says how to read a number with no sign."""
        if text.endswith("%"):
            return self.read(text.rstrip("% "), place) / 100
        return self.read(text, place, "a share, such as 20%") / (100 if in_percent else 1)

    def _settled(self, text: str, place: Callable[[], str]) -> float:
        found = readings(text)
        if len(self._marks) == 1:
            return found[next(iter(self._marks))]
        small, large = sorted(found.values(), key=abs)
        if self._usual and not self._marks and "." in text:
            if not self._assumed_point:
                self._assumed_point = True
                self.notes.append(f'{place()} is "{text}". The point was read as a decimal point, not as {large:.0f}.')
            return small
        mark, remedy = "comma" if "," in text else "point", ""
        cause = f"the {mark} may separate thousands or decimals"
        if self._witnesses:
            cause += ", and the other numbers " + ("use both marks" if self._marks else "do not show which")
            remedy = ", or say which the decimal mark is"
        unmistakable = f"{small:.4f}".replace(".", "," if mark == "comma" else ".")
        raise UnsettledNumberError(
            f'{place()} is "{text}", which could be {large:.0f} or {small:g}: {cause}. '
            f"Write {large:.0f} or {unmistakable}{remedy}.",
            text,
            place(),
        )


def _why_not(text: str, wanted: str) -> str:
    if text == UNCALCULATED:
        return "is a formula saved without its value. Open the workbook in a spreadsheet program and save it."
    if _is_fault(text):
        return f'is "{text}", the error of a broken formula. Repair the formula, or type {wanted}.'
    if not text:
        return f"is empty. Give {wanted}."
    hint = "Type the digit 0 for the letter O." if is_number(re.sub("[Oo]", "0", text)) and len(text) > 1 else ""
    return f'is "{shortened(text)}", which is not {wanted}. {hint or "Correct it."}'


def parse_answer(text: str, place: str) -> bool:
    if (word := text.casefold()) not in YES | NO:
        raise refusal(place, f'is "{shortened(text)}". Give yes or no.')
    return word in YES


def parse_number(text: str | float | None, what: str) -> float:
    """One typed or pasted cell. `1,5` is 1.5, `1,200` is refused, `1.200` is 1.2, and an empty cell is 0."""
    return _parsed(text, what, "a number")


def parse_rating(text: str | float | None, what: str) -> str | float:
    """One typed or pasted closeness cell: its letter, or its number. An empty cell is U."""
    cell = clean_text("" if text is None else str(text))
    return "U" if is_nothing(cell) else rating_letter(cell) or _parsed(text, what, RATING_WANTED)


RATING_WANTED = "a rating (A, E, I, O, U, X or a number)"


def _parsed(text: str | float | None, what: str, wanted: str) -> float:
    cell = Stored(text) if isinstance(text, float) else clean_text("" if text is None else str(text))
    return 0.0 if is_nothing(cell) else Numbers(usual=True).read(cell, lambda: what, wanted)
