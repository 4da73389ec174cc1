"""Cells that put steps in order: step numbers, and dates and times in any usual notation.

>>> ranks = ranks_of({"OP20", "10A", "10"})
>>> sorted(ranks, key=ranks.get)
['10', '10A', 'OP20']
>>> ranks = ranks_of({"1/2/2031 1:05 PM", "1/2/2031 9:40 AM", "12/31/2030"})
>>> sorted(ranks, key=ranks.get)
['12/31/2030', '1/2/2031 9:40 AM', '1/2/2031 1:05 PM']
"""

import re
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import NamedTuple

from mofl.files.cells.words import words

_STEP_NUMBER = re.compile(r"(?:[^\W\d_]{1,9}[ .-]{0,2})?(\d{1,16}(?:[.,]\d{1,16})?)([a-z]?)\.?", re.IGNORECASE)
_STEP_WORD = re.compile(r"\d|(?:op|oper|operation|step|seq|s|ag|avo|afo|paso|schritt|fase)[ .-]{0,2}\d", re.IGNORECASE)
_CLOCK = r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(?:([AaPp])\.? ?[Mm]\.?)?"
_TIME_OF_DAY = re.compile(_CLOCK)
_DATE = re.compile(
    rf"(?:[^\W\d_]{{2,10}}\.?,? )??(\d{{1,4}}|[^\W\d_]{{3,10}})[-./ 年]{{1,2}}(\d\d?|[^\W\d_]{{3,10}})[-./, 月]{{1,2}}"
    rf"(\d{{1,4}})日?(?:(?:T|,? | - ){_CLOCK} ?(Z|UTC|Uhr|[-+]\d\d(?::?\d\d)?)?)?"
)
_MONTH_NAMES = (
    "jan ene gen", "feb fev", "mar mrz mrt", "apr abr avr", "may mai mag mei", "jun juin giu", "jul juil lug",
    "aug ago aou", "sep set", "oct okt ott out", "nov", "dec dez dic",
)  # fmt: skip
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_DAY = 86_400


class _Date(NamedTuple):
    """`first` and `second` are the day and the month. Only where `is_settled` is `first` known to be the day."""

    year: int
    first: int
    second: int
    is_settled: bool
    seconds: float

    def rank(self, month_first: bool) -> float:
        day, month = (self.second, self.first) if month_first and not self.is_settled else (self.first, self.second)
        return ((self.year * 12 + month) * 31 + day) * _DAY + self.seconds


def step_number(text: str) -> float | None:
    """What orders steps such as 10, 10A and OP20."""
    if not (_STEP_WORD.match(text) and (found := _STEP_NUMBER.fullmatch(text))):
        return None
    letter = ord(found[2].lower()) - ord("a") + 1 if found[2] else 0
    return float(found[1].replace(",", ".")) + letter / 1e4


def _seconds(hours: str | None, minutes: str | None, seconds: str | None, half: str | None) -> float:
    hour = int(hours or 0) % 12 + 12 * (half in "Pp") if half else int(hours or 0)
    return 3600 * hour + 60 * int(minutes or 0) + float((seconds or "0").replace(",", "."))


def time_of_day(text: str) -> float | None:
    found = _TIME_OF_DAY.fullmatch(text)
    return _seconds(*found.groups()) if found else None


def _month(text: str) -> int:
    """0 for a word that is no month."""
    return int(text) if text.isdigit() else _MONTHS.get(words(text)[:4]) or _MONTHS.get(words(text)[:3], 0)


def _iso_date(text: str) -> _Date | None:
    """The commonest notation in long logs, read several times faster than by the pattern for all."""
    try:
        at = datetime.fromisoformat(text)
    except ValueError:
        return None
    seconds = 3600 * at.hour + 60 * at.minute + at.second + at.microsecond / 1e6
    return _Date(_years_since_1900(at.year), at.day, at.month, True, seconds)


def _years_since_1900(year: int) -> int:
    return year % 100 + 100 * (year % 100 < 70)


def _date(text: str) -> _Date | None:
    if text[4:5] == text[7:8] == "-" and (date := _iso_date(text)):
        return date
    if len(text) > 60 or not (found := _DATE.fullmatch(text)):
        return None
    first, second, third = found.groups()[:3]
    seconds = _seconds(*found.groups()[3:7])
    if not first.isdigit():  # May 6, 2031
        first, second = second, first
    elif len(first) == 4:  # 2031-05-06
        first, third = third, first
    if not first.isdigit() or len(third) not in (2, 4) or not (0 < int(first) < 32 and 0 < _month(second) < 32):
        return None
    is_settled = not second.isdigit() or len(found[1]) == 4
    return _Date(_years_since_1900(int(third)), int(first), _month(second), is_settled, seconds)


def is_date(text: str) -> bool:
    return _date(text) is not None


def _is_month_first(dates: Collection[_Date]) -> bool:
    """Whether 05/06 is in May. A day above 12 shows it; with none, the reading that spans less time is taken."""
    unsettled = [date for date in dates if not date.is_settled]
    if not unsettled or any(date.first > 12 for date in unsettled):
        return False
    if any(date.second > 12 for date in unsettled):
        return True

    def span(month_first: bool) -> float:
        ranks = [date.rank(month_first) for date in dates]
        return max(ranks) - min(ranks)

    return span(True) < span(False)


def ranks_of(texts: Iterable[str]) -> dict[str, float]:
    """A number to sort by for each cell of one column that is a step number, a date or a time of day."""
    ranks, dates = dict[str, float](), dict[str, _Date]()
    for text in texts:
        if date := _date(text):
            dates[text] = date
        elif (number := step_number(text)) is not None or (number := time_of_day(text)) is not None:
            ranks[text] = number
    month_first = _is_month_first(dates.values())
    return ranks | {text: date.rank(month_first) for text, date in dates.items()}
