"""Lists that describe a building: its size, its blocked floor, aisles and zones, and the rules that must hold."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from mofl.files.cells.blocks import Records
from mofl.files.cells.headings import filled_count
from mofl.files.cells.values import Numbers, is_nothing
from mofl.files.cells.vocabulary import is_total, point_named_in
from mofl.files.cells.words import words
from mofl.files.parse.department_lists import conversion_note, scales_to_metres
from mofl.files.raw.sheets import CellError, Where, shortened
from mofl.model.checks import InputError, listed
from mofl.model.floors.regions import Region, RegionKind
from mofl.model.rules import Rule, RuleKind

Kind = TypeVar("Kind", bound=str)
Size = tuple[float, float]
Scales = dict[int, float]

_REGIONS: dict[RegionKind, str] = {
    "blocked": "(?:block(?:ed)?|obstacle|obstruction|column|pillar|wall|stair(?:case|well)?|(?:court)?yard|notch|no go|"
    "gesperrt|hindernis|saule|stutze|bloqueado|obstaculo|columna|pilar|bloque|poteau)s?(?: area| floor)?",
    "aisle": "(?:main |cross )?(?:aisle|corridor|gangway|walkway|gang|fahrweg|pasillo|allee|corredor)s?",
    "zone": "zones?|zona",
}
_RULES: dict[RuleKind, str] = {
    "apart": "(?:apart|away|far|separated?)(?: from)?|not (?:touch(?:ing)?|adjacent|next to)|"
    "min(?:imum)? (?:distance|gap)|at least|getrennt|mindestabstand|separados?",
    "within": "within|max(?:imum)? distance|at most|no (?:more|further|farther) than|innerhalb|hochstabstand",
    "touch": "touch(?:es|ing)?|adjacent(?: to)?|adjoins?|next to|share a wall|angrenzend|adyacentes?",
}


def _named(text: str, kinds: Mapping[Kind, str]) -> Kind | None:
    plain = re.sub(r"^(?:(?:must|should|keep|stay|do) )+|\bbe ", "", words(text))
    plain = re.sub(r"(?: \w| \d+)+$", "", plain)  # as in Column B3
    return next((kind for kind, pattern in kinds.items() if re.fullmatch(pattern, plain)), None)


def region_kind(text: str) -> RegionKind | None:
    return _named(text, _REGIONS)


def rule_kind(text: str) -> RuleKind | None:
    return _named(text, _RULES)


@contextmanager
def refused_at(where: Where) -> Iterator[None]:
    """Gives a refusal by the model the cell that caused it."""
    try:
        yield
    except CellError:
        raise
    except InputError as error:
        raise where.error(str(error)) from None


def _text(records: Records, at: int, meaning: str) -> str:
    return "" if (k := records.column(meaning)) is None else records.records[at][k]


def _number(records: Records, at: int, meaning: str, owner: str, numbers: Numbers, scales: Scales) -> float:
    text = records.records[at][k := records.all_columns(meaning)[0]]
    value = numbers.read(text, partial(records.entry, at, k, owner), column=k)
    return value * scales.get(k, 1.0) if text[-1].isdigit() else value


def _noted_scales(records: Records, site: Size | None, notes: list[str]) -> Scales:
    if scales := scales_to_metres(records, site):
        notes.append(f"{records.sheet.where()}: {conversion_note(records, scales)}")
    return scales


def _kind(records: Records, at: int, meaning: str, kinds: Mapping[Kind, str]) -> Kind:
    if not (kind := _named(text := _text(records, at, meaning), kinds)):
        choices = listed(list(kinds)).replace(" and ", " or ")
        where = records.at(at, records.all_columns(meaning)[0])
        raise where.error(f'the {meaning} is "{shortened(text)}". Give {choices}.')
    return kind


def _full_rows(records: Records) -> Iterator[int]:
    """The rows that are no remark and no total."""
    rows = enumerate(records.records)
    return (at for at, record in rows if filled_count(record) > 1 and not is_total(record[0]))


def read_site(records: Records, numbers: Numbers) -> tuple[float, float]:
    if len(records.records) != 1:
        raise records.where.error("the size of the site is one width and one length. Point at a single row.")
    scales = scales_to_metres(records, None)
    width, length = (_number(records, 0, each, "the site", numbers, scales) for each in ("width", "length"))
    return width, length


def read_regions(records: Records, numbers: Numbers, site: Size | None, notes: list[str]) -> list[tuple[Where, Region]]:
    regions, scales = [], _noted_scales(records, site, notes)
    by_edges = not {"width", "length"} <= set(records.meanings)
    meanings = ("x", "y", "right", "bottom") if by_edges else ("x", "y", "width", "length")
    for at in _full_rows(records):
        kind, name = _kind(records, at, "kind", _REGIONS), _text(records, at, "name")
        x, y, width, length = (_number(records, at, each, name or kind, numbers, scales) for each in meanings)
        if by_edges:
            x, y, width, length = min(x, width), min(y, length), abs(width - x), abs(length - y)
        elif point_named_in(records.headings[records.all_columns("x")[0]]) == "centre":
            x, y = x - width / 2, y - length / 2
        with refused_at(where := records.at(at, 0)):
            regions.append((where, Region(kind, name, x, y, width, length)))
    return regions


def read_rules(
    records: Records, numbers: Numbers, department: Callable[[str], str], site: Size | None, notes: list[str]
) -> list[Rule]:
    """`department` gives the problem's name for a name in the list, or raises InputError."""
    rules, scales = [], _noted_scales(records, site, notes)
    for at in _full_rows(records):
        kind, names = _kind(records, at, "rule", _RULES), []
        for meaning in ("first", "second"):
            with refused_at(records.at(at, records.all_columns(meaning)[0])):
                names.append(department(_text(records, at, meaning)))
        given = not is_nothing(text := _text(records, at, "distance")) and text.lower() not in ("n/a", "any", "none")
        distance = _number(records, at, "distance", f"the rule for {listed(names)}", numbers, scales) if given else None
        with refused_at(records.at(at, 0)):
            rules.append(Rule(kind, names[0], names[1], distance))
    return rules
