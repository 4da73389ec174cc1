"""The words that people put in titles and headings, and what they suggest. Shape and values count first."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from mofl.files.cells.export_headings import plain_topic_of
from mofl.files.cells.words import FROM, LOADS, TO, words
from mofl.files.tables import Role

OWN_CORNER = "From ↓ To →"
"""The corner of the charts that mofl writes. There a zero is a zero, and never half of a triangle."""
OWN_PLAN_TITLE = "Floor plan: # blocked, = aisle, . free, or the department that stands there today"
OWN_STOREY_TITLE = OWN_PLAN_TITLE.replace("= aisle,", "= aisle, ^ lift,")
OBJECTIVE_LABEL = "Objective name"
CHECK_LABEL = "Check code (leave as it is)"


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


_FLOW = _any_of(LOADS)
_CLOSENESS = _any_of(
    "closeness|rel|relations?|relationships?|ratings?|adjacency|proximity|affinity|muther|nahe|relaciones|proximite"
)
_DISTANCE = _any_of(
    "distances?|dist|entfernung(?:en|smatrix)?|distanz(?:en|matrix)?|distancias?|distanz[ae]|afstand(?:en)?|jarak|"
    "mesafe|odleglosc|расстояни\\w|\\w*距[离離]\\w*"
)
_LENGTH = _any_of("(?<!cubic )(?<!square )(?<!board )(?:met(?:er|re)s|feet)")
_COST = _any_of("costs?|kosten|couts?|costos?|costes?")
_TRIP_LENGTH = _any_of("(?:trip|move|journey) distances?|distances? between")
_UNIT_COST = _any_of(
    "(?:unit|move|trip) costs?|costs? per (?:unit|load|trip|move|pallet|met(?:er|re)|m|foot|ft|distance)"
)
_FROM_TO = _any_of("from (?:per )?to|fromto|travel chart|von (?:per )?nach")
_PRODUCT = _any_of("(?:loads?|flow|volume) (?:x |times )?distances?|total costs?")
_TRAVEL_TIME = _any_of(
    r"(?:travel(?:l?ing)?|walk(?:ing)?|driv(?:e|ing)|transit|transport|trip|journey) "
    r"(?:times?(?! distance)|minutes|mins|seconds|durations?)|(?:times?|minutes|seconds) (?:between|to walk|on foot)|"
    r"(?:fahrt?|wege?|geh|reise|transport)(?:zeit(?:en)?|dauer|minuten)(?:matrix)?|"
    r"(?:tiempos?|minutos) (?:de (?:viajes?|recorridos?|traslados?|desplazamientos?|transporte)|a pie|entre)|"
    r"temps de (?:trajets?|parcours)|tempos? de (?:viagem|deslocamento)|temp[oi] di percorrenza|reistijd(?:en)?"
)


def _roles_worded_in(text: str) -> list[Role]:
    patterns: dict[Role, re.Pattern[str]] = {"closeness": _CLOSENESS, "distance": _DISTANCE, "unit_cost": _COST}
    named = [role for role, pattern in patterns.items() if pattern.search(text)]
    loads_are_its_unit = named and re.search(r"\b(?:in|per) (?:\w+ )?(?:units|trip|load)", text)
    return [*named, "flow"] if _FLOW.search(text) and not loads_are_its_unit else named


def role_named_in(title: str) -> Role | Literal["unclear"] | None:
    """The role that a title gives a chart of numbers. "Cost per load" and "Trip distance" are no flows.

    The time that a trip takes counts as its distance.
    """
    for wording in (words(title), words(title, asides=True)):
        text = _TRAVEL_TIME.sub("distance", wording)
        if _UNIT_COST.search(text):
            return "unit_cost"
        if _PRODUCT.search(text):
            return "unclear"
        if _TRIP_LENGTH.search(text):
            return "distance"
        if named := _roles_worded_in(text):
            return named[0] if len(named) == 1 else "unclear"
    return "distance" if _LENGTH.search(text) else None


def counts_loads(amount: str, size: str) -> bool:
    """Whether the column `amount` holds loads already, as Trips does, and as Pallets does beside Units per pallet."""
    if re.search(r"\b(?:trips|loads|moves|journeys|frequency|fahrten|viajes)\b", words(amount)):
        return True
    holder = re.search(_HOLDER, words(size).rpartition("per ")[2])
    return bool(holder and re.search(rf"\b{holder[0]}e?s\b", words(amount)))


def step_end(heading: str) -> str:
    """Where a heading may stand beside Step 1, Step 2…: at their "start", at their "end", or "" for neither."""
    if re.fullmatch(rf"(?:start|begin|from)(?: {_END})?", words(heading)):
        return "start"
    return "end" if re.fullmatch(rf"(?:end|to)(?: {_END})?|(?:last|final) (?:{_STEP}|{_END})", words(heading)) else ""


def says_from_to(title: str) -> bool:
    """A weak sign of a flow chart: distance charts are headed "From \\ To" too."""
    return bool(_FROM_TO.search(words(title)))


def end_named_in(label: str) -> str:
    """Which end of a trip a label such as "To department" stands for: "from", "to", or "" for neither."""
    return meaning if (meaning := column_meaning(label)) in ("from", "to") and len(label) > 1 else ""


_IS = "(?:are |is )?(?:the )?"
_DRAWN_UPWARD = re.compile(rf"{TO} ?(\\ ?{FROM}|↓.*{FROM} ?→)|{FROM} ?→.*{TO} ?↓", re.IGNORECASE)
_TOLD_UPWARD = _any_of(
    f"rows? {_IS}{TO} (?:and )?columns? {_IS}{FROM}|columns? {_IS}{FROM} (?:and )?rows? {_IS}{TO}|"
    f"{TO} rows? (?:per )?{FROM} columns?|{FROM} columns? (?:per )?{TO} rows?"
)


def says_rows_are_to(text: str) -> bool:
    """Whether a corner or a title says that a chart runs from its columns to its rows."""
    return bool(_DRAWN_UPWARD.fullmatch(text[:200]) or _TOLD_UPWARD.search(words(text, asides=True)))


def says_floor(title: str) -> bool:
    return bool(re.search(r"\b(?:floor|floorplan|plan|layout|today|grundriss)\b", words(title)))


def unit_named_in(title: str) -> str:
    """ "m", "cm", "mm", "ft", or "" for none."""
    found = re.search(r"\b(?:(?:sq)?(m|met(?:er|re)s|м)|([cm]m)|(?:sq)?ft|feet)\b", words(title, asides=True))
    return "" if not found else "m" if found[1] else found[2] or "ft"


def says_square_units(heading: str) -> bool:
    return bool(re.search(r"\b(?:(?:[cm]?m|ft|м) 2|sq|sqm|sqft|qm|square)\b|平方", words(heading, asides=True)))


_HEIGHT = "height|hgt|ht|h|hohe|hoehe|alto|altura|hauteur|altezza|hoogte|wysokosc|yukseklik|tinggi|высота|高度?"
_CENTRE = "cent(?:er|re|ro|roid|roide)|middle|mid|mitte|mittelpunkt|schwerpunkt|zentrum"
_CORNER = "corner|ecke|esquina|left|top"


def says_height(heading: str) -> bool:
    """Whether a heading is a height of any kind, as "height_m", "Ceiling" and "Raumhöhe" are."""
    return bool(re.search(rf"\b(?:{_HEIGHT}|\w+(?:hohe|hoehe)|ceiling|headroom|tall)\b", words(heading))) and not (
        re.search(r"\w (?:x|per) \w|\by\b", words(heading))  # as in L x W x H, Cost/h and Height Y
    )


def point_named_in(heading: str) -> Literal["centre", "corner", ""]:
    """Which point of a rectangle the heading of a coordinate names."""
    text = words(heading, asides=True)
    if re.search(rf"\b[xy]?(?:{_CENTRE})[xy]?\b|^(?:c[xy]|[xy]c)\b", text):
        return "centre"
    return "corner" if re.search(rf"\b(?:{_CORNER})\b", text) else ""


def is_bare_coordinate(heading: str) -> bool:
    """Whether a heading is x or y as mofl writes it, and so means the top left corner."""
    is_bare = re.fullmatch(r"(?:today s |today |current )?[xy](?: today| [cm]?m| ft)?", words(heading))
    return bool(is_bare) and point_named_in(heading) != "centre"


def edge_named_in(heading: str) -> str:
    """Which edge of a rectangle a heading such as x2 or Top names: "x", "y", "right", "bottom", or "" for none."""
    said = set(words(heading).split())
    is_far = not said.isdisjoint(("2", "to", "end", "max", "right", "bottom", "xmax", "ymax", "bis"))
    if not said.isdisjoint(("x", "left", "right", "xmin", "xmax")):
        return "right" if is_far else "x"
    return "" if said.isdisjoint(("y", "top", "bottom", "ymin", "ymax")) else "bottom" if is_far else "y"


def says_allowance(label: str) -> bool:
    """Whether a row or column of a list of areas is floor for aisles, and no department."""
    return bool(re.search(r"\b(?:aisles?|allowances?|circulation|gangways?|kelonggaran|pasillos)\b", words(label)))


def says_entry_or_exit(label: str) -> bool:
    """Whether a name is that of a department which may well send to all the others, or receive from them all."""
    starts = (
        "ship|d[ie]spatch|outbound|inbound|receiv|scrap|waste|exit|dock|warehouse|stor|finished|versand|lager|exped"
    )
    return bool(re.search(rf"\b(?:{starts})", words(label)))


def rating_named_in(heading: str) -> str:
    """The letter in a heading such as "A links" or "Rated X", or "" if there is not just one."""
    letters = re.findall(r"\b[AEIOUX]\b", heading[:60])
    return letters[0] if len(letters) == 1 and not re.search(r"\d ?[-–] ?\d", heading[:60]) else ""


def lists_ratings(headings: Sequence[str]) -> bool:
    """Whether some headings run A, E, I, O and so on, which no departments do."""
    return any(list(headings[at : at + 4]) == list("AEIO") for at in range(3))


_TOTAL = re.compile(
    r"(?:(?:grand|row|column|col|sub|from|to|in|out) )?(?:totals?|sums?|subtotal)"
    r"(?: (?:in|out|from|to|flows?|trips|loads|moves|inflow|outflow|inbound|outbound|received|sent|area|of \w+))*|"
    r"σ|∑|all|tot|summe|gesamt|gesamtergebnis|totaal|totale|totales|totalt|totaux|total general|somme|suma|soma|"
    r"summa|razem|итого|всего|合计|合計|总计|jumlah|toplam|celkem|합계"
)
_ASIDE_HEADING = re.compile(
    r"notes?|remarks?|comments?|reasons?(?: codes?)?|description|#|no|nr|id|code|index|rank|tcr|share|%(?: of total)?|"
    r"average|avg|mean|max|min|maximum|minimum|count|area(?: (?:m 2|ft 2|sq \w+|sqft|sqm|needed|required))?|"
    r"unnamed \d+|bemerkung(?:en)?"
)


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(words(label)))


def is_subtotal(label: str) -> bool:
    """A total, or a pivot table's "Dock Total"."""
    return is_total(label) or words(label).endswith((" total", " subtotal"))


def is_aside(label: str) -> bool:
    """Whether this heads a row or column that stands beside a chart and is no department."""
    return bool(_ASIDE_HEADING.fullmatch(words(label)))


_PLACE = (
    "(?:department|dept|dep|activity|work ?cent(?:er|re)|work ?station|station|machine|room|facility|process|"
    "abteilung|departamento|departement)s?"
)
_END = f"(?:{_PLACE}|location|area|node|cell|name)"
_STEP = "(?:steps?|op|ops|operations?|stop|stage|seq|sequence|schritt)"
_HOLDER = "(?:unit load|load|trip|pallet|container|bin|box|batch|lot|move|tote|cart|carrier)"
_FOREIGN_HOLDER = (
    r"(?:lot[eo]?|lotto|palet\w*|pallet|contenedor|conteneur|contenitore|caja|caixa|viaje|carga|bac|behalter|kiste|"
    "fahrt)"
)
_EXTENT = "(?:size|dim|dimension|extent|footprint|length|width|height|depth|abmessung|mass|lange|tamano|medida|largo|d)"
_POSITION = (
    r"(?:[ck]oord\w*|co ordinate|pos|position|posicion|location|loc|standort|lage|ubicacion|"
    rf"start|initial|old|actual|ist|c|{_CENTRE}|{_CORNER})"
)
_COORDINATES = {
    axis: rf"(?:{_POSITION} ?(?:de |del |of )?){{0,3}}{axis}(?: ?(?:de |del |of )?{_POSITION}){{0,3}}|{surveyed}"
    for axis, surveyed in (("x", "easting|rechtswert|横坐标"), ("y", "northing|hochwert|纵坐标"))
}
_PLACE_PARTS = {
    "x": "x",
    "y": "y",
    "width": "width|wid|w|breite|ancho|anchura|largeur|largura|larghezza|breedte|lebar|ширина|宽度?|幅|"
    "szerokosc|genislik|"
    f"{_EXTENT} ?x|x ?{_EXTENT}",
    "length": "length|len|depth|l|lange|laenge|tiefe|largo|longitud|fondo|profundidad|longueur|profondeur|comprimento|"
    f"lunghezza|lengte|dlugosc|długosc|uzunluk|boy|panjang|длина|长度?|{_HEIGHT}|{_EXTENT} ?y|y ?{_EXTENT}",
    "storey": "storey|story|level",
    "row": "row",
    "column": "col|column",
    "location": "location",
}
# The first that fits a whole heading names its column.
_COLUMNS = {
    "from": rf"(?:{_END} )?(?:{FROM}|de)(?: {_END})?(?: name| id)?|i",
    "to": rf"(?:{_END} )?(?:{TO}|hasta)(?: {_END})?(?: name| id)?|j",
    "aside": r"(?:trip|move|movement|flow|load|transfer|journey) (?:no|nr|id|code)",
    "time": r"(?:\w+ )?(?:date|time|timestamp|minutes|mins?|seconds|hours|duration|datum|zeit|uhrzeit|fecha|hora)|"
    r"shift|day|week|month|year",
    "people": r"(?:(?:no|number) of )?(?:staff|employees|workers|operators?|people|headcount|driver)|"
    r"(?:truck|forklift|vehicle|badge)(?: no| id)?",
    "pair": rf"(?:{_PLACE} )?pairs?|links?|{FROM} (?:per )?{TO}",
    "direction": r"direction|dir|way|ways|(?:both|two|one) ways?|return(?: trip)?|round trip|richtung|sentido|sens",
    "allowance": r"(?:(?:aisles?|circulation)(?: allowance| space| factor)?|allowance|kelonggaran|\w*zuschlag)"
    r"(?: \d+)?(?: %)?",
    "share": r"(?:\w+ )?(?:share|split|percent|percentage|probability|fraction|%)(?: %| of \w+)?|mix|anteil",
    "count": r"count|(?:no|number|#|qty) of (?:machines|stations|rooms)|machines|anzahl",
    "step": rf"(?:{_STEP}|{_END}|wc) (?:# |no )?(?:\d+|[ab])|\d+(?: st| nd| rd| th)?(?: {_STEP})?|"
    rf"(?:first|second|third|fourth|fifth|other) (?:{_STEP}|{_END})",
    "per_load": rf"(?:\w+ )?(?:units?|pieces|pcs|parts|items|qty|quantity) per {_HOLDER}|per {_HOLDER}|unit load|"
    rf"(?:transfer )?{_HOLDER} (?:size|qty|quantity|capacity)|transfer batch|losgrosse|"
    rf"(?:piezas|unidades|pieces|unites|stuck|teile|menge|pecas|pezzi) (?:por|par|pro|je|per) {_FOREIGN_HOLDER}|"
    rf"(?:tamano|taille|tamanho) (?:de |del |du |do )?{_FOREIGN_HOLDER}|(?:transport|behalter)(?:los|menge)",
    "route": r"(?:\w+ )?(?:route|routing|routes|routings|path|pathway|ruta|gamme|arbeitsfolge)(?: \w+)?|"
    r"(?:\w+ )?sequence(?: of \w+)?|steps|operations|process flow|flow sequence",
    "order": rf"{_STEP}(?: (?:no|nr|number|#))?|(?:(?:work|shop|production) )?order",
    "part": r"(?:part|product|item|sku|job|component|material|article|family|patient type|teil|produkt|artikel|"
    r"producto|produit)s?(?: (?:name|no|nr|number|id|code|#|family|type))?",
    "department": rf"{_PLACE}(?: name)?|name",
    "code": rf"(?:{_PLACE} )?(?:no|nr|number|id|code|#)",
    "move_cost": r"(?:mov(?:e|ing)|relocation|rearrangement) costs?(?: \w+)?|costs? (?:to move|of moving)",
    "max_aspect": r"(?:max(?:imum)? )?aspect(?: ratio)?(?: limit| max)?|max(?:imum)? ratio",
    "min_side": r"min(?:imum)? (?:side|width|length|dimension)(?: length)?(?: m| ft)?|shortest side",
    "area": r"(?:(?:required|floor|min|minimum|total|net|gross|usable|room|target) ){0,2}"
    r"(?:area|space|size|surface|"
    r"(?:grund|nutz|stell)?flae?che|(?:flae?chen|platz)bedarf|superficie|oppervlakte|powierzchnia|luas|площадь|面积|面積)"
    r"(?: (?:required|needed|requirements?|requerida|necesaria|in|en))?"
    r"(?: (?:m 2|ft 2|sq \w+|sqft|sqm|qm|square \w+))?|"
    r"m 2|ft 2|sq (?:ft|m)|sqft|sqm|qm|square (?:feet|met(?:er|re)s)",
    "size": r"dimensions?|dims|abmessung(?:en)?|medidas?|dimensiones|footprint|grosse|groesse|tamano",
    "anchor_x": r"(?:anchor|point|held to) x",
    "anchor_y": r"(?:anchor|point|held to) y",
    "anchor": r"anchor|wall|corner|point|wall (?:or |per )?corner(?: (?:or |per )?point)?|h[eo]ld (?:to|at)",
    **{f"fixed_{key}": f"fixed (?:{_PLACE_PARTS[key]})" for key in ("width", "length")},
    **{f"pin_{key}": rf"(?:pin|pinned|fixed)(?: to| at)? (?:{pattern})" for key, pattern in _PLACE_PARTS.items()},
    "pinned": r"pin(?:ned)?(?: to| at)?|fixed at",
    "fixed": r"fixed(?: size| shape)?|rigid",
    "turn": r"(?:may |can )?(?:turn|rotate)|turnable|rotatable|rotation",
    "clearance": r"(?:safety |min )?(?:clearance|gap)(?: m| ft)?",
    "zone": r"zone",
    "door_x": r"door x",
    "door_y": r"door y",
    "kind": r"kind|type",
    "rule": r"rule|constraint",
    "first": r"first",
    "second": r"second",
    **{
        key: rf"(?:today s |today |current )?(?:{pattern})(?: today| (?:in |en )?(?:[cm]?m|ft))?"
        for key, pattern in (_PLACE_PARTS | _COORDINATES).items()
    },
    "setting": "setting",
    "value": "value",
}
_COLUMN_PATTERNS = {key: re.compile(pattern) for key, pattern in _COLUMNS.items()}
_TOPIC_MEANINGS = {
    **dict.fromkeys(("department", "work_centre", "machine", "resource"), "department"),
    **dict.fromkeys(("step_number", "operation", "job"), "order"),
    **dict.fromkeys(("moment", "duration"), "time"),
    "part": "part",
    "person": "people",
    "volume": "flow",
}


@lru_cache(maxsize=4096)
def column_meaning(heading: str) -> str:
    """What a heading suggests that its column holds: a key of `_COLUMNS`, a chart's role, "aside", or "" if unknown."""
    text = words(heading)
    for key, pattern in _COLUMN_PATTERNS.items():
        if pattern.fullmatch(text):
            return key
    role = role_named_in(heading)
    if is_aside(heading) and not role:
        return "aside"
    return role or _TOPIC_MEANINGS.get(plain_topic_of(heading), "")
