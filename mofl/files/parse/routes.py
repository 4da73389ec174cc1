"""Several departments in one cell: a route such as "Dock > Saw > Paint", or a pair such as "A-B"."""

import itertools
import re
from collections import Counter
from collections.abc import Set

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


def _hyphenated(routes: list[list[str]], known: Set[str]) -> set[str]:
    """Names such as X-ray and CNC-1, known by a tail that is unlike the other names."""
    pieces = {piece for route in routes for piece in route if piece}
    if sum(each[0].isupper() for each in pieces) < 2:
        return set()
    wordy = any(len(each) > 2 and each[0].isupper() for each in pieces)
    tails = {each for each in pieces if key(each) not in known and wordy and (each[0].islower() or each.isdigit())}
    tails -= {route[0] for route in routes}
    tails -= {each for each in tails if {each.capitalize(), each.upper()} & (pieces - {each})}
    pairs = {pair for route in routes for pair in itertools.pairwise(route) if pair[1] in tails}
    heads = Counter(tail for _, tail in pairs)
    alone = {a for route in routes for a, b in itertools.pairwise([*route, ""]) if b not in tails}
    return {f"{a}-{b}" for a, b in pairs if a not in alone or (b.isdigit() and heads[b] > 1)}


def _bare(route: str) -> str:
    """Without the brackets round a pair such as (1, 2)."""
    return route[1:-1] if re.fullmatch(r"\([^()]*\)", route) else route


def split_routes(texts: Set[str], known: Set[str], notes: list[str]) -> dict[str, list[str]]:
    """Each text's steps. `known` holds the keys of departments named elsewhere, which may hold a hyphen or a space."""
    used = {text: next((each for each in _SEPARATORS if each.search(text)), None) for text in texts}
    if any(each not in (None, _LAST_RESORT) for each in used.values()):
        used = {text: None if each is _LAST_RESORT else each for text, each in used.items()}
    routes = {
        text: [step.strip() for step in (each.split(_bare(text)) if each else [text])] for text, each in used.items()
    }
    if not any(used.values()):
        if any(" " in text and key(text) not in known for text in texts):
            notes.append("the routes were split at their spaces.")
            return {text: join_known(text.split(), " ", known) for text in texts}
        if any(len(text) > 1 for text in texts) and all(
            text.isupper() and text.isalpha() and key(text) not in known for text in texts if len(text) > 1
        ):
            notes.append("each letter of a route was read as a department.")
            return {text: list(text) for text in texts}
    known = known | {key(step) for text in texts if used[text] not in (None, _HYPHEN) for step in routes[text]}
    by_hyphen = [text for text in texts if used[text] is _HYPHEN]
    if guessed := {each for each in _hyphenated([routes[text] for text in by_hyphen], known) if key(each) not in known}:
        notes.append(
            f"{listed(sorted(guessed))}: the hyphen was read as part of the name. Write > between steps to be sure."
        )
    known |= set(map(key, guessed))
    if any("-" in each for each in known):
        routes.update((text, join_known(routes[text], "-", known)) for text in by_hyphen)
    return routes


def is_step(text: str) -> bool:
    return not is_nothing(text) and text not in _NO_STEP


def several_pairs(text: str) -> list[str]:
    """The pairs in a cell such as "A-B; C-D", or else the cell alone."""
    pieces = [each.strip() for each in re.split(r"[;,](?![^()]*\))", text)] if ";" in text or "," in text else []
    return pieces if pieces and all(re.search(r"\w ?[-–—>→↔/&,]+>? ?\w", each) for each in pieces) else [text]


def several_names(text: str) -> list[str]:
    """The departments in a cell such as "2, 5" or "Saw; Paint"."""
    return [each.strip() for each in re.split(r"[;,]| & |(?<=\d) (?=\d)", text) if is_step(each.strip())]


def split_pairs(texts: Set[str], known: Set[str], notes: list[str]) -> dict[str, list[str]]:
    """As `split_routes`, but 12 is 1 and 2, and what is not two departments is for the caller to refuse."""
    if all(len(text) == 2 and text.isalnum() for text in texts):
        return {text: list(text) for text in texts}
    return split_routes(texts, known, notes)
