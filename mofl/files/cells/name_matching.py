"""When two labels that differ may still mean one department."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import lru_cache

from mofl.files.cells.words import words
from mofl.files.raw.sheets import CellError, column_letters
from mofl.model.checks import name_key

_MOST_COMPARED = 50
"""Among more names than this, only single typos are looked for: a full comparison of all pairs is slow."""
_NUMBER_IN_BRACKETS = re.compile(r"\[([^\]\d]{0,40}\d[^\]]{0,40})\]")
_CODE = re.compile(r"[A-Z]{1,5}[-_ .]?\d{1,4}[A-Z]?|[A-Z]{1,4}")

key = lru_cache(maxsize=8192)(name_key)


def part_key(name: str) -> str:
    """Equal for a part's number with and without its leading zeros, and for "[P7] Shaft" and "P7"."""
    if name.startswith("[") and (number := _NUMBER_IN_BRACKETS.match(name)):
        name = number[1]
    return (name.lstrip("0") or "0") if name.isdigit() else key(name)


@dataclass(frozen=True)
class Naming:
    """`matches` maps the key of a name to the department that the user says it is, which may be itself.

    `known` holds the keys of the departments that other tables name.
    """

    matches: Mapping[str, str] = field(default_factory=dict)
    known: Set[str] = frozenset()

    def matched(self, name: str) -> str:
        return self.matches.get(key(name), name) if self.matches else name

    def is_answered(self, *names: str) -> bool:
        return any(key(each) in self.matches for each in names)


class UnmatchedNameError(CellError):
    """Names that may be one department. The message ends with the matches that would settle it."""


def match_remedy(name: str, department: str) -> str:
    return (
        f'If they are one department, spell it one way, or match them: --match "{name}={department}". '
        f'If they are two: --match "{name}={name}"'
    )


@lru_cache(maxsize=4096)
def _letters_and_digits(name: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)", "", words(name, asides=True)).replace(" ", "") or name


def _is_sibling(a: str, b: str) -> bool:
    """Dock 1 and Dock 2, Line A and Line B, or Store and Store 2."""
    first, second = (words(each, asides=True).split() for each in (a, b))
    differing = set(first) ^ set(second)
    return all(len(word) == 1 or word.isdigit() or word in ("ii", "iii", "iv") for word in differing)


def is_typo(a: str, b: str) -> bool:
    """Whether they differ only by accents, punctuation, or one letter wrong, missing or out of turn."""
    short, long = sorted((_letters_and_digits(a), _letters_and_digits(b)), key=len)
    if short == long:
        return True
    if len(long) < 4 or len(long) - len(short) > 1 or _is_sibling(a, b):
        return False
    at = next((i for i, (x, y) in enumerate(zip(short, long, strict=False)) if x != y), len(short))
    if len(short) < len(long):
        return short[at:] == long[at + 1 :]
    return short[at + 1 :] == long[at + 1 :] or short[at:] == long[at : at + 2][::-1] + long[at + 2 :]


def resembles(a: str, b: str) -> bool:
    if is_typo(a, b):
        return True
    likeness = difflib.SequenceMatcher(None, _letters_and_digits(a), _letters_and_digits(b))
    close = likeness.real_quick_ratio() >= 0.7 and likeness.ratio() >= 0.76
    return close and not _is_sibling(a, b)


def near_miss(name: str, known: Iterable[str], strict: bool = False) -> str | None:
    """The known name that `name` is likely a misspelling of. `strict` allows a single typo only."""
    others = [each for each in known if key(each) != key(name)]
    typo = next((each for each in others if is_typo(name, each)), None)
    return typo if typo or strict else next((each for each in others if resembles(name, each)), None)


def _is_short_for(short: str, name: str) -> bool:
    """As Weld is for Welding, Paint for Paint shop, and 3 for Dept 3."""
    few, many = (re.sub(r"\b0+(?=\d)", "", words(each, asides=True)).split() for each in (short, name))
    if not few or [each for each in few if each.isdigit()] != [each for each in many if each.isdigit()]:
        return False
    rest = iter(many)
    if len(few) == 1 and (few[0].isdigit() or len(few[0]) == 1):
        return few[0] in many[:1] + many[-1:]
    return all(any(word.startswith(each) for word in rest) for each in few) and not _is_sibling(short, name)


def suggestion(name: str, candidates: Sequence[str]) -> str:
    """The candidate that `name` most likely stands for, or "" if there is no single one."""
    if match := near_miss(name, candidates, strict=len(candidates) > _MOST_COMPARED):
        return match
    related = [each for each in candidates if _is_short_for(name, each) or _is_short_for(each, name)]
    return related[0] if len(related) == 1 else ""


def are_two_codes(a: str, b: str) -> bool:
    """Short codes such as LAS01 and LAT01 differ by one letter on purpose."""
    return all(map(_CODE.fullmatch, (a, b))) and _letters_and_digits(a) != _letters_and_digits(b)


def typos_among(names: Sequence[str]) -> list[tuple[str, str]]:
    """The pairs of one list that are one typo apart, the later name first."""
    sharing: dict[str, list[str]] = {}
    found: dict[tuple[str, str], None] = {}
    for name in names:
        text = _letters_and_digits(name)
        for shortened in {text, *(text[:i] + text[i + 1 :] for i in range(len(text)))}:
            earlier = sharing.setdefault(shortened, [])
            found.update(
                ((name, each), None) for each in earlier[:20] if is_typo(name, each) and not are_two_codes(name, each)
            )
            earlier.append(name)
    return sorted(found)


def is_abbreviation(short: str, name: str) -> bool:
    letters, rest = _letters_and_digits(short), iter(_letters_and_digits(name))
    return (
        len(short) < len(name)
        and letters[:1] == _letters_and_digits(name)[:1]
        and all(each in rest for each in letters)
    )


def is_sequence(labels: Sequence[str]) -> bool:
    """1, 2, 3… or A, B, C… or D1, D2, D3…"""
    prefix = labels[0][:-1]
    ends = [each.removeprefix(prefix).upper() for each in labels]
    count = len(labels)
    return ends in (numbered(count), [column_letters(i) for i in range(count)] if not prefix else None)


def numbered(count: int) -> list[str]:
    return [str(i + 1) for i in range(count)]
