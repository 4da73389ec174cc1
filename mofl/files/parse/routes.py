"""Several departments in one cell: a route such as "Dock > Saw > Paint", or a pair such as "A-B"."""

import itertools
import re
from collections import Counter
from collections.abc import Set
from typing import NamedTuple

from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_nothing
from mofl.files.raw.splitting import join_known
from mofl.model.checks import listed

# A route is split at the first of these that it holds, so a hyphen in "X-ray > Lab" splits nothing.
_SEPARATORS = [
    re.compile(each)
    for each in (
        r"<?[-=–]*>+|[→⇒⟶➔➜➝»↔⇄]",
        r"[;|]",
        ",",
        r" [-–—] |[–—]",
        r" to | then ",
        "-",
        r"[/・、]| and | & | \+ ",
    )
]
_HYPHEN, _LAST_RESORT = _SEPARATORS[-2:]
_NO_STEP = {"→", "->", ">", "N/A", "n/a", "N/a", "n.a.", "none"}


class Route(NamedTuple):
    """`record` is the position of the record that holds the route's volume."""

    record: int
    part: str
    steps: list[str]


def _hyphenated(routes: list[list[str]], known: Set[str]) -> set[str]:
    """Names such as X-ray and CNC-1, known by a tail that is unlike the other names."""
    tails = _tails(routes, known)
    pairs = {pair for route in routes for pair in itertools.pairwise(route) if pair[1] in tails}
    heads_of_tail = Counter(tail for _, tail in pairs)
    alone = {piece for route in routes for piece, after in itertools.pairwise([*route, ""]) if after not in tails}
    return {
        f"{head}-{tail}" for head, tail in pairs if head not in alone or (tail.isdigit() and heads_of_tail[tail] > 1)
    }


def _tails(routes: list[list[str]], known: Set[str]) -> set[str]:
    """Among names with capitals, the pieces that are numbers or in lower case, and never begin a route."""
    pieces = {piece for route in routes for piece in route if piece}
    capitalised = [piece for piece in pieces if piece[0].isupper()]
    if len(capitalised) < 2 or max(map(len, capitalised)) <= 2:
        return set()
    tails = {piece for piece in pieces if key(piece) not in known and (piece[0].islower() or piece.isdigit())}
    tails -= {route[0] for route in routes}
    return {tail for tail in tails if not {tail.capitalize(), tail.upper()} & (pieces - {tail})}


def _bare(route: str) -> str:
    """Without the brackets round a pair such as (1, 2)."""
    return route[1:-1] if route[:1] == "(" and re.fullmatch(r"\([^()]*\)", route) else route


def _separator(text: str) -> re.Pattern[str] | None:
    for separator in _SEPARATORS:
        if separator.search(text):
            return separator
    return None


def _separators(texts: Set[str]) -> dict[str, re.Pattern[str] | None]:
    """A slash or an "and" splits only where no text has a plainer separator."""
    used = {text: _separator(text) for text in texts}
    if {*used.values()} - {None, _LAST_RESORT}:
        return {text: None if separator is _LAST_RESORT else separator for text, separator in used.items()}
    return used


def _split_without_separator(texts: Set[str], known: Set[str], notes: list[str]) -> dict[str, list[str]]:
    """At spaces, or else between capital letters."""
    if any(" " in text and key(text) not in known for text in texts):
        notes.append("the routes were split at their spaces.")
        return {text: join_known(text.split(), " ", known) for text in texts}
    longer = [text for text in texts if len(text) > 1]
    if longer and all(text.isupper() and text.isalpha() and key(text) not in known for text in longer):
        notes.append("each letter of a route was read as a department.")
        return {text: list(text) for text in texts}
    return {text: [text] for text in texts}


def _with_hyphenated_names(routes: dict[str, list[str]], known: Set[str], notes: list[str]) -> dict[str, list[str]]:
    """Routes that were split at their hyphens, with names such as X-ray put together again."""
    if guessed := {name for name in _hyphenated([*routes.values()], known) if key(name) not in known}:
        notes.append(
            f"{listed(sorted(guessed))}: the hyphen was read as part of the name. Write > between steps to be sure."
        )
    known = known | set(map(key, guessed))
    if not any("-" in name for name in known):
        return routes
    return {text: join_known(steps, "-", known) for text, steps in routes.items()}


def split_routes(texts: Set[str], known: Set[str], notes: list[str]) -> dict[str, list[str]]:
    """Each text's steps. `known` holds the keys of departments named elsewhere, which may hold a hyphen or a space."""
    used = _separators(texts)
    if not any(used.values()):
        return _split_without_separator(texts, known, notes)
    routes = {
        text: list(map(str.strip, separator.split(_bare(text)))) if separator else [text]
        for text, separator in used.items()
    }
    if by_hyphen := {text: routes[text] for text in texts if used[text] is _HYPHEN}:
        split_plainly = (routes[text] for text in texts if used[text] not in (None, _HYPHEN))
        known = known | set(map(key, itertools.chain.from_iterable(split_plainly)))
        routes |= _with_hyphenated_names(by_hyphen, known, notes)
    return routes


def has_separator(text: str) -> bool:
    return _separator(text) is not None


def has_arrow(text: str) -> bool:
    return bool(_SEPARATORS[0].search(text))


def is_step(text: str) -> bool:
    return not is_nothing(text) and text not in _NO_STEP


def several_pairs(text: str) -> list[str]:
    """The pairs in a cell such as "A-B; C-D", or else the cell alone."""
    pieces = [each.strip() for each in re.split(r"[;,](?![^()]*\))", text)] if ";" in text or "," in text else []
    return pieces if pieces and all(re.search(r"\w ?[-–—>→↔/&,]+>? ?\w", each) for each in pieces) else [text]


def several_names(text: str) -> list[str]:
    """The departments in a cell such as "2, 5" or "Saw; Paint"."""
    return [each.strip() for each in re.split(r"[;,|]|\.{2,}| [&/+] |(?<=\d)[ /](?=\d)", text) if is_step(each.strip())]


def split_pairs(texts: Set[str], known: Set[str], notes: list[str]) -> dict[str, list[str]]:
    """As `split_routes`, but 12 is 1 and 2, and what is not two departments is for the caller to refuse."""
    if all(len(text) == 2 and text.isalnum() for text in texts):
        return {text: list(text) for text in texts}
    return split_routes(texts, known, notes)
