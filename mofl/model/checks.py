"""The product's error, its limits, and the checks that every value shares."""

import difflib
import math
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

MAX_DEPARTMENTS = 500
MAX_CELLS = 1000
MAX_OBJECTIVES = 12
MAX_NAME_LENGTH = 200
# Squares of sums of products of such numbers still fit in a float.
MAX_MAGNITUDE = 1e18


class InputError(ValueError):
    """Input that cannot be used. The message gives the place, the cause and the remedy."""


def clean_text(text: str) -> str:
    """One line of text, without stray spaces or characters that no file format can hold."""
    if not (text.isascii() and text.isprintable()):
        text = "".join(
            " " if unicodedata.category(character) in ("Cc", "Cs") else character
            for character in unicodedata.normalize("NFC", text)
            if character not in "\u200b\ufeff\ufffe\uffff"
        )
    return " ".join(text.split())


def name_key(name: str) -> str:
    """Two names with the same key mean the same thing."""
    return clean_text(name).casefold()


def likely_match(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is probably a misspelling of."""
    by_key = {name_key(each): each for each in known}
    close = difflib.get_close_matches(name_key(name), by_key, n=1, cutoff=0.75)
    return by_key[close[0]] if close else None


def listed(names: Sequence[str], most: int = 6) -> str:
    """Names as a phrase: "A, B and C", or "A, B and 7 more"."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def position_of(name: str, known: Sequence[str], what: str) -> int:
    """Where `name` stands among `known`, ignoring case and stray spaces."""
    wanted = name_key(str(name))
    for position, each in enumerate(known):
        if name_key(each) == wanted:
            return position
    match = likely_match(str(name), known)
    remedy = f'Did you mean "{match}"?' if match else f"Choose from {listed(known, 12)}."
    raise InputError(f'There is no {what} called "{name}". {remedy}')


def checked_names(names: Iterable[str], what: str) -> tuple[str, ...]:
    """Tidy names that are all present and all different."""
    seen: dict[str, str] = {}
    for position, name in enumerate((clean_text(str(each)) for each in names), 1):
        if not name:
            raise InputError(f"The {what} in position {position} has no name. Give it one.")
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f'The name "{name[:40]}…" is over {MAX_NAME_LENGTH} characters. Shorten it.')
        if name_key(name) in seen:
            raise InputError(f'The name "{name}" is used twice. Give each {what} its own name.')
        seen[name_key(name)] = name
    return tuple(seen.values())


def checked_number(value: Any, what: str, least: float = -math.inf) -> float:
    """A finite number of at least `least`."""
    if type(value) is float and least <= value and abs(value) <= MAX_MAGNITUDE:  # far quicker than asking Real
        return value
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not -MAX_MAGNITUDE <= cast(float, value) <= MAX_MAGNITUDE
    ):
        raise InputError(f"{what} is {str(value)[:40]}. Give a number, of a size up to {MAX_MAGNITUDE:g}.")
    if value < least:
        raise InputError(f"{what} is {value}. Give a number of at least {least:g}.")
    return float(value)


def checked_size(value: Any, what: str) -> float:
    """A length or an area: a number above zero."""
    if checked_number(value, what) < 1e-9:
        raise InputError(f"{what} is {value}. Give a number above zero.")
    return float(value)


def checked_count(value: Any, what: str, least: int = 0) -> int:
    """A whole number of at least `least`."""
    if checked_number(value, what, least) % 1:
        raise InputError(f"{what} is {value}. Give a whole number.")
    return int(value)


def checked_choice(value: Any, choices: Iterable[str], what: str) -> None:
    if value not in (choices := list(choices)):
        raise InputError(f'{what} is "{value}". Choose one of: {", ".join(choices)}.')


def checked_chart(values: ArrayLike, what: str) -> Array:
    """A read-only square matrix of finite numbers, with a zero diagonal."""
    try:
        chart = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be rows of numbers, all of the same length.") from None
    if chart.ndim != 2 or chart.shape[0] != chart.shape[1]:
        raise InputError(f"{what} has the shape {chart.shape}. Give it as many rows as columns.")
    np.fill_diagonal(chart, 0)
    for row, column in np.argwhere(~(np.abs(chart) <= MAX_MAGNITUDE))[:1]:
        checked_number(chart[row, column], f"{what}, row {row + 1}, column {column + 1},")
    chart += 0.0  # no negative zeros, so that equal charts have equal bytes
    chart.setflags(write=False)
    return chart
