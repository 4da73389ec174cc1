"""JSON and JSON Lines as lists, objects and text. Numbers stay as they were written."""

import itertools
import json
import re
from typing import Any

from mofl.files.raw.sheets import Stored, shortened
from mofl.model.checks import InputError

_BETWEEN_VALUES = re.compile(r"[\s,]*")
MOST_DEPTH = 20


class _RepeatedKeyError(Exception):
    pass


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuses a repeated key, whose earlier value would be lost without a word."""
    found = dict(pairs)
    if len(found) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        raise _RepeatedKeyError(next(key for key, following in itertools.pairwise(keys) if key == following))
    return found


def _fraction(text: str) -> str:
    """Programs write whole numbers as 12.0, even where they are names."""
    return text[:-2] if text.endswith(".0") else Stored(text)


_DECODER = json.JSONDecoder(
    object_pairs_hook=_object,
    parse_float=_fraction,
    parse_int=str,
    parse_constant=lambda word: None if word == "NaN" else word,
    strict=False,
)


def too_deep(source: str) -> InputError:
    return InputError(f"{source} is nested more than {MOST_DEPTH} deep. Export the table alone, or save it as CSV.")


def json_values(text: str, source: str) -> list[Any]:
    """The one value of a JSON file, or the many of JSON Lines."""
    values, at = [], len(text) - len(text.lstrip())
    try:
        while at < len(text):
            value, at = _DECODER.raw_decode(text, at)
            values.append(value)
            at = gap.end() if (gap := _BETWEEN_VALUES.match(text, at)) else at
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg.removesuffix(' at').removesuffix(' starting')}). Correct it there, or export the file again."
        ) from None
    except _RepeatedKeyError as error:
        raise InputError(
            f'{source}: the key "{shortened(error.args[0])}" stands twice in one object. Keep one of them.'
        ) from None
    except RecursionError:
        raise too_deep(source) from None
    return values
