"""A size in one cell, such as "4 x 6 m"."""

import re

from mofl.files.cells.values import is_number
from mofl.files.cells.vocabulary import says_height

_LONGEST_SIZE = 60
_THREE_WORDS = re.compile(r"(\w+) ?[x×*/] ?(\w+) ?[x×*/] ?(\w+)", re.IGNORECASE)


def dimensions(text: str) -> list[str]:
    """The two or three lengths in a cell, each with the unit of the last unless it has its own. Or else nothing."""
    lengths = re.split(r" ?[x×*X] ?| by ", text) if len(text) < _LONGEST_SIZE else []
    if len(lengths) not in (2, 3) or not all(map(is_number, lengths)):
        return []
    unit = lengths[-1].lstrip("0123456789.,")
    return [length + unit if length[-1].isdigit() else length for length in lengths]


def height_position(heading: str) -> int:
    """Which of three lengths is the height: the last, unless a heading such as "H x W x D" says otherwise."""
    named = _THREE_WORDS.search(heading[:_LONGEST_SIZE])
    return next((at for at, word in enumerate(named.groups()) if says_height(word)), 2) if named else 2


def two_sides(text: str, heading: str = "") -> list[str]:
    """The sides on the floor of a size such as "4 x 6 m" or "4 x 6 x 2.5", or nothing."""
    lengths = dimensions(text)
    if len(lengths) == 3:
        del lengths[height_position(heading)]
    return lengths
