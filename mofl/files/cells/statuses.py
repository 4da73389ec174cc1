"""Cells that mark a step of a routing as not in use: an old revision, a cancelled order or an alternative machine."""

import re

from mofl.files.cells.export_headings import topic_of
from mofl.files.cells.values import NO, YES
from mofl.files.cells.words import words

_ALTERNATIVE = r"alt|alternate|alternative|alternativ[ao]?|backup|ausweich\w*"
_NOT_IN_USE = re.compile(
    rf"{_ALTERNATIVE}|obsolete|inactive|expired|superseded|archived|cancell?ed|deleted|void(?:ed)?|"
    r"ungultig|geloscht|storniert|inaktiv|veraltet|obsolet[oa]|inactiv[oa]|anulad[oa]|cancelad[oa]|annulee?"
)
_ASKS_NOT_IN_USE = re.compile(
    rf"(?:is )?(?:{_NOT_IN_USE.pattern})(?: flag| op| operation)?|losch(?:kennzeichen|vormerkung)"
)
_ASKS_IN_USE = re.compile(
    r"(?:is )?(?:active|aktiv|activ[oa]|primary|preferred|approved|freigegeben|aprobad[oa])(?: flag)?"
)


def is_not_in_use(heading: str, cell: str) -> bool:
    """By its own word, or by its yes or no to the heading. "1" and "Alt" may just name a part's several routes."""
    answer = cell.casefold()
    if _ASKS_NOT_IN_USE.fullmatch(words(heading)):
        return answer in YES and answer != "1"
    if _ASKS_IN_USE.fullmatch(words(heading)):
        return answer in NO
    return topic_of(heading) != "routing" and bool(_NOT_IN_USE.fullmatch(words(cell)))
