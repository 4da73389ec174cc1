"""When two labels that differ may still mean one department."""

import difflib
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from mofl.files.blocks import key
from mofl.files.sheets import column_letters
from mofl.files.vocabulary import words


@lru_cache(maxsize=4096)
def _squeezed(name: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)", "", words(name, asides=True)).replace(" ", "") or name


def _is_sibling(a: str, b: str) -> bool:
    """Dock 1 and Dock 2, Line A and Line B, or Store and Store 2."""
    first, second = (words(each, asides=True).split() for each in (a, b))
    differing = set(first) ^ set(second)
    return all(len(word) == 1 or word.isdigit() or word in ("ii", "iii", "iv") for word in differing)


def is_slip(a: str, b: str) -> bool:
    """Whether they differ only by accents, punctuation, or one letter wrong, missing or out of turn."""
    short, long = sorted((_squeezed(a), _squeezed(b)), key=len)
    if short == long:
        return True
    if len(long) < 4 or len(long) - len(short) > 1 or _is_sibling(a, b):
        return False
    at = next((i for i, (x, y) in enumerate(zip(short, long, strict=False)) if x != y), len(short))
    if len(short) < len(long):
        return short[at:] == long[at + 1 :]
    return short[at + 1 :] == long[at + 1 :] or short[at:] == long[at : at + 2][::-1] + long[at + 2 :]


def resembles(a: str, b: str) -> bool:
    if is_slip(a, b):
        return True
    likeness = difflib.SequenceMatcher(None, _squeezed(a), _squeezed(b))
    close = likeness.real_quick_ratio() >= 0.7 and likeness.ratio() >= 0.76
    return close and not _is_sibling(a, b)


def near_miss(name: str, known: Iterable[str], strict: bool = False) -> str | None:
    """The known name that `name` is likely a misspelling of. `strict` allows a single slip only."""
    others = [each for each in known if key(each) != key(name)]
    slip = next((each for each in others if is_slip(name, each)), None)
    return slip if slip or strict else next((each for each in others if resembles(name, each)), None)


def slips_among(names: Sequence[str]) -> list[tuple[str, str]]:
    """The pairs that are one slip apart, the later name first."""
    sharing: dict[str, list[str]] = {}
    found: dict[tuple[str, str], None] = {}
    for name in names:
        text = _squeezed(name)
        for shortened in {text, *(text[:i] + text[i + 1 :] for i in range(len(text)))}:
            earlier = sharing.setdefault(shortened, [])
            found.update(((name, each), None) for each in earlier[:20] if is_slip(name, each))
            earlier.append(name)
    return sorted(found)


def is_abbreviation(short: str, name: str) -> bool:
    letters, rest = _squeezed(short), iter(_squeezed(name))
    return len(short) < len(name) and letters[:1] == _squeezed(name)[:1] and all(each in rest for each in letters)


def is_sequence(labels: Sequence[str]) -> bool:
    """1, 2, 3… or A, B, C… or D1, D2, D3…"""
    prefix = labels[0][:-1]
    ends = [each.removeprefix(prefix).upper() for each in labels]
    count = len(labels)
    return ends in (numbered(count), [column_letters(i) for i in range(count)] if not prefix else None)


def numbered(count: int) -> list[str]:
    return [str(i + 1) for i in range(count)]
