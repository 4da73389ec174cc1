"""The evidence for and against a reading, in points.

A heading that says just what a column is used for gives about 4, and a trait of real plants about 2. Each function
looks at one thing, and gives 0 for the readings that it does not concern.
"""

import re
from collections import Counter

from mofl.files.cells.export_headings import PLACE_TOPICS, describes
from mofl.files.cells.name_matching import key
from mofl.files.cells.people import is_person
from mofl.files.guess.columns import Column
from mofl.files.guess.judging.outcome import Outcome
from mofl.files.guess.sample import Groups, Sample, constant_share, counts_up, determines, looks_like_codes
from mofl.files.guess.step_orders import EVEN_NUMBERING, numbering_points, order_points
from mofl.files.guess.ways.amounts import volume_candidates
from mofl.files.guess.ways.pairs import PARTNER_MEANINGS, have_like_headings, share_names
from mofl.files.guess.ways.steps import label_columns, route_facts
from mofl.files.parse.routes import has_arrow, has_separator
from mofl.files.tables import RATED_PAIRS
from mofl.model.checks import MAX_DEPARTMENTS

_SIZE_HINTS = ("area", "width", "move_cost", "pin_location")
_LABEL_HEADINGS = {"part": 2, "job": 2, "routing": 2, "order": 1.5, "person": -1}
_WORK_HEADINGS = {"activity": 1.5, "operation": 0.5, "description": -3.5, "step_number": -1}
_ROUTE_HEADINGS = {"routing": 4, "step_number": 2, "description": -3, "number": -3}
_LONG_ROUTE = 9
_VOLUME_HEADINGS = {"volume": 12, "quantity": 9, "booked": 6, "weight": 1}


def _is_known(names: set[str], outcome: Outcome) -> bool:
    known = (outcome.context.departments, outcome.context.listed)
    return any(len(names & others) > 0.6 * len(names) for others in known)


# What the headings say


def _best_place_column(outcome: Outcome) -> Column | None:
    """Among Department, Work centre and Machine: the one that other tables know, or else the largest unit."""

    def preference(column: Column) -> tuple[bool, bool, int]:
        return not _is_known(column.keys, outcome), describes(column.heading), PLACE_TOPICS.index(column.topic)

    places = [column for column in outcome.sample.columns if column.topic in PLACE_TOPICS and column.is_full]
    places = [column for column in places if constant_share(column, outcome.groups) < 0.5] or places
    return min(places, key=preference, default=None)


def _place_heading(outcome: Outcome) -> float:
    place = outcome.columns("department")[0]
    if place.topic not in PLACE_TOPICS:
        return _WORK_HEADINGS.get(place.topic, 0)
    return 5 if _best_place_column(outcome) in (place, None) else 1.5


def _end_headings(start: Column, end: Column) -> float:
    if (start.topic, end.topic) == ("from", "to"):
        return 10
    if have_like_headings(start, end) or (start.topic in PLACE_TOPICS and end.topic in ("next", "to")):
        return 4
    return -4 if start.topic and end.topic and start.topic != end.topic else 0  # as Activity and Resource are


def _step_headings(steps: list[Column]) -> float:
    """Step 1, Step 2; Machine, Machine; and Route over them all do say so. Department, Today's location do not."""
    if steps[0].hint in ("route", "order") or any(column.hint == "step" for column in steps):
        return 6
    topics = {column.topic for column in steps} - {""}
    return 6 if have_like_headings(*steps[:2]) else -4 * (len(topics) > 1)


def headings_of_names(outcome: Outcome) -> float:
    """Whether the headings say that these columns hold departments, and in this way."""
    if outcome.has_step_rows:
        return _place_heading(outcome)
    if rated := outcome.columns(*RATED_PAIRS):
        return 7 if len(rated) > 1 or rated[0].topic in PARTNER_MEANINGS or outcome.context.forced else -2
    if joined := outcome.column("route", "pair"):
        return {"pair": 7, "route": 4}.get(joined.hint) or _ROUTE_HEADINGS.get(joined.topic, 0)
    if steps := outcome.columns("step"):
        return _step_headings(steps)
    ends = outcome.columns("from") + outcome.columns("to")
    return _end_headings(*ends) if len(ends) == 2 else 0


def headings_left_unexplained(outcome: Outcome) -> float:
    """Against a reading that passes over what the headings announce."""
    topics = {column.topic for column in outcome.unused}
    used = {column.topic for column in outcome.name_columns}
    has_routes = any(column.hint == "route" and not column.is_numeric for column in outcome.unused)
    announces_flows = {"from", "to"} <= topics or "pair" in topics
    if not outcome.is_flow:
        return -6 * (announces_flows or has_routes or "step" in topics)
    has_places = not topics.isdisjoint(PLACE_TOPICS) and used.isdisjoint((*PLACE_TOPICS, "from", "step", "pair"))
    has_sizes = any(column.hint in _SIZE_HINTS and column.is_numeric for column in outcome.unused)
    is_stated = "from" in used or bool(outcome.columns(*RATED_PAIRS, "visit"))
    return 0 if is_stated else -4 * announces_flows - 2 * has_places - 1.5 * has_sizes


# What the names are like


def names_recur(outcome: Outcome) -> float:
    """A plant has few departments, and each comes up again and again. Two names in many rows are a yes and a no."""
    count, mentions = len(outcome.mentions), outcome.mentions.total()
    if not outcome.is_flow or mentions < 3:
        return 0
    if count > MAX_DEPARTMENTS or (count < 3 and mentions > 6):
        return -3
    ratio = count / mentions
    if outcome.has_step_rows and count == mentions and len(outcome.routes) > 1:  # a list of machines, in groups
        return -7
    return 2.25 - ratio / 2 if ratio <= 0.75 else -2.5 if ratio > 0.9 and mentions > 5 else 0.5


def names_are_known(outcome: Outcome) -> float:
    """Every plant has a department 1 or A, so such names say less."""
    names = set(outcome.mentions)
    if outcome.guess.role == "demand":
        return 3 * (len(names & outcome.context.parts) > len(names) / 2)
    if not _is_known(names, outcome):
        return 0
    return 1.5 if all(name.isdigit() or len(name) == 1 for name in names) else 3


def _is_sentence(cell: str) -> bool:
    first, *rest = cell.split() or [""]
    return first[:1].isupper() and any(word.isalpha() and word.islower() for word in rest)


def cells_are_whole(outcome: Outcome) -> float:
    """A cell is split gladly at arrows, and unwillingly into its words or letters."""
    if not (joined := outcome.column("route", "pair")):
        return 0
    if joined.share(has_arrow) >= 0.5:
        return 3
    is_headed = joined.hint in ("route", "pair")
    repeats = len(joined.keys) < 0.7 * len(joined.filled) and not is_headed  # as a department's name does
    if joined.share(has_separator) > 0.5:
        return -3 * repeats
    is_two_letters = all(len(cell) == 2 for cell in joined.filled)
    is_sentences = joined.share(_is_sentence) > 0.5 and not _is_known(set(outcome.mentions), outcome)
    return (-2 if is_headed or is_two_letters else -5) - 3 * repeats - 5 * is_sentences


def _could_be_numbered_places(column: Column, outcome: Outcome) -> bool:
    """Codes of one length, a set with few gaps, or numbers that go with the entries of another column."""
    numbers = [int(cell) for cell in column.keys if cell.isascii() and cell.isdigit() and len(cell) < 16] or [0]
    is_coded = len({len(cell) for cell in column.keys}) == 1 and (numbers[0] > 99 or "0" in min(column.keys)[:1])
    unit = 10 if all(number % 10 == 0 for number in numbers) else 1
    is_dense = max(numbers) / unit <= 1.5 * len(numbers)
    return is_coded or is_dense or any(other.is_text and determines(other, column) for other in outcome.unused)


def names_look_like_places(outcome: Outcome) -> float:
    """Against people, sentences, and numbers that are times or step numbers."""
    if not outcome.has_step_rows:
        return 0
    place = outcome.columns("department")[0]
    is_headed = place.topic in PLACE_TOPICS
    if place.is_numeric and not is_headed:
        if numbering_points(place, outcome.groups, outcome.sample) == EVEN_NUMBERING:
            return -9
        return -1 if _could_be_numbered_places(place, outcome) else -6
    if place.share(is_person) > 0.5:
        return -3 if place.topic in ("", "resource") else 0
    return -1 * (not is_headed and place.share(lambda cell: len(re.findall(r"[^\W\d]+", cell)) > 4) > 0.5)


# What the routes are like


def departments_pass_work_on(outcome: Outcome) -> float:
    """Most departments both receive and send. The two halves of P-100, or a part and its machine, do not."""
    if not outcome.is_flow:
        return 0
    if not outcome.legs:
        return -5
    passing = {start for start, _ in outcome.legs} & {end for _, end in outcome.legs}
    if not passing and len(outcome.legs) > 1:
        if not (joined := outcome.column("route", "pair")):
            return -3
        are_codes = 0 < sum(name.isdigit() for name in outcome.mentions) < len(outcome.mentions)
        return -8 if are_codes else -1.5 if joined.hint in ("route", "pair") else -5
    if outcome.has_step_rows or not passing:  # any column gives routes that pass through its entries
        return 0
    return 2 if len(passing) >= 0.2 * len(outcome.mentions) else 0.5


def routes_move_on(outcome: Outcome) -> float:
    """Against routes that stay where they are, or that keep coming back."""
    routes = outcome.routes
    if not routes:
        return 0
    staying = sum(len(route) < 2 for route in routes) / len(routes)
    returns = sum(len(route) - len(set(route)) for route in routes) / max(1, outcome.mentions.total())
    return -6 * max(0, staying - 0.2) - 4 * max(0, returns - 0.3)


def routes_are_alike(outcome: Outcome) -> float:
    """With no heading to go by: work mostly runs one way between two departments, and the operation tells which it is.

    Neither holds for workers or remarks. Both together only rank readings, and are too little for a clear lead.
    """
    if not outcome.has_step_rows or (place := outcome.columns("department")[0]).topic or not outcome.legs:
        return 0
    recurring = {leg: count for leg, count in outcome.legs.items() if count + outcome.legs[leg[::-1]] > 1}
    one_way = sum(max(0, count - outcome.legs[leg[::-1]]) for leg, count in recurring.items())
    others = (column for column in outcome.unused if len(column.keys) > 2 and column.is_full)
    is_tied = any(outcome.sample.cached(determines, *pair) for one in others for pair in ((one, place), (place, one)))
    return 0.6 * (one_way / max(1, sum(recurring.values())) - 1) + 0.6 * (is_tied - 1)


def steps_have_places(outcome: Outcome) -> float:
    """Against a column of remarks, which many steps lack. A route's first row may be a line that names its part."""
    if not outcome.has_step_rows or (place := outcome.columns("department")[0]).topic in PLACE_TOPICS:
        return 0
    cells = [place.cells[row] for rows in outcome.groups for row in rows[1:]]
    return -4 * (cells.count("") > 0.15 * len(cells))


def routes_are_short(outcome: Outcome) -> float:
    """Against taking the parts for departments: that gives a few long routes, one for each operation."""
    if not outcome.has_step_rows or not outcome.routes or outcome.columns("department")[0].topic:
        return 0
    is_long = outcome.mentions.total() > _LONG_ROUTE * len(outcome.routes)
    return -3 * (is_long and len(outcome.mentions) > len(outcome.routes))


def _holds_the_same_names(column: Column, outcome: Outcome) -> bool:
    """Whether a column names the reading's departments, and not just the one that its row names anyway."""
    names = outcome.mentions.keys()
    if not column.is_text or len(column.keys & names) < max(1, 0.4 * len(column.keys)):
        return False
    own = [other.cells for other in outcome.name_columns]
    repeated = sum(any(key(cell) == key(cells[row]) for cells in own) for row, cell in enumerate(column.cells) if cell)
    return repeated < len(column.filled) / 2


def departments_left_unexplained(outcome: Outcome) -> float:
    """Against a reading with further columns of the same departments, as two steps of a longer route have."""
    labels = outcome.columns("part") if outcome.has_step_rows else []
    if any(
        not label.topic and label.is_text and share_names(label, other, outcome.context)
        for label in labels
        for other in outcome.unused
    ):
        return -8
    others = outcome.unused + labels
    is_stated = any(column.topic in PLACE_TOPICS for column in outcome.name_columns) and outcome.has_step_rows
    could_be_steps = ("", "step", "to", "from") if not is_stated else ("step",)
    return -5 * any(column.topic in could_be_steps and _holds_the_same_names(column, outcome) for column in others)


def values_fit_the_form(outcome: Outcome) -> float:
    """Some forms are proposed only for cells that could hardly be anything else."""
    if outcome.guess.role in ("settings", "building", "rules"):
        return 16
    if outcome.columns("visit"):
        return 8
    if outcome.is_flow:
        is_listed_once = not outcome.has_step_rows and max(outcome.legs.values(), default=0) == 1
        return 2 * any(column.is_rated for column in outcome.columns("closeness")) + 0.5 * is_listed_once
    is_headed = any(column.hint in _SIZE_HINTS for column in outcome.columns(*_SIZE_HINTS))
    repeats = len(outcome.mentions) < 0.7 * outcome.mentions.total()
    return 5 + 4 * is_headed - 2 * outcome.guess.assumed - 4 * repeats


def numbers_stand_first(outcome: Outcome) -> float:
    """In a list of numbers alone, the two departments come before the amount. A log of numbers needs its headings."""
    ends = outcome.columns("from", "to")
    if len(ends) < 2 or not all(column.is_numeric and not column.topic for column in ends):
        return 0
    amounts = outcome.columns("amount", "flow", "closeness", "distance", "unit_cost")
    if not amounts:
        return -4
    has_names_before = any(one.index < ends[0].index and one.is_text and not one.topic for one in outcome.unused)
    return -3 * (has_names_before or any(one.index < ends[0].index and one.is_whole for one in amounts))


def columns_are_used(outcome: Outcome) -> float:
    used = len(outcome.guess.meanings)
    return 0.7 * used / max(1, used + len(outcome.unused))


def role_was_given(outcome: Outcome) -> float:
    return bool(outcome.context.wanted) + outcome.context.forced


# How rows make routes


def routes_have_labels(outcome: Outcome) -> float:
    labels = outcome.columns("part", "variant") if outcome.has_step_rows else []
    return max((_LABEL_HEADINGS.get(column.topic, 0) for column in labels), default=0)


def _is_scattered(groups: Groups) -> bool:
    return sum(rows[-1] - rows[0] >= len(rows) for rows in groups) > len(groups) / 3


def _order_is_doubted(outcome: Outcome) -> bool:
    """Whether numbers that may be no step numbers upset rows which stand together, or merely code the operations."""
    numbers, place, groups = outcome.order[0], outcome.columns("department")[0], outcome.groups
    is_as_written = all(list(rows) in (sorted(rows), sorted(rows, reverse=True)) for rows in outcome.route_rows)
    if is_as_written or len(outcome.order) > 1 or numbers.is_date or numbers.topic in ("step_number", "moment"):
        return False
    if determines(numbers, place) and determines(place, numbers):
        return True
    return not _is_scattered(groups) and numbering_points(numbers, groups, outcome.sample) < EVEN_NUMBERING


def _could_be_codes(numbers: Column, outcome: Outcome) -> bool:
    """Work centres are often numbered along the flow, so their codes rise too. But routes do not all start alike."""
    return not (numbers.topic or numbers.is_date) and numbering_points(numbers, outcome.groups, outcome.sample) <= 1


def steps_rise(outcome: Outcome) -> float:
    """For step numbers or times. Without any, the rows must stand in the order of the steps."""
    if not outcome.has_step_rows:
        return 0
    place, groups = outcome.columns("department")[0], outcome.groups
    if outcome.order:
        points = order_points(outcome.order, groups, outcome.sample)
        if _order_is_doubted(outcome):
            return min(points - 3, 0)
        return min(points, 0.5) if _could_be_codes(outcome.order[0], outcome) else points
    if not _is_scattered(groups):
        return 0
    is_sorted_by_place = len(place.keys) > 2 and not _is_scattered(outcome.sample.groups(place))
    return -9 if is_sorted_by_place else -1.5


def _spread(groups: Groups, count: int) -> float:
    """The share of the list that lies between the first and the last row of a group, on average over the rows."""
    return sum((rows[-1] - rows[0] + 1 - len(rows)) * len(rows) for rows in groups) / count**2


def parts_come_and_go(outcome: Outcome) -> float:
    """A part or an order fills one stretch of a list, and a department turns up all through it."""
    if not outcome.has_step_rows or any(column.topic for column in outcome.columns("part", "variant", "department")):
        return 0
    sample, place = outcome.sample, outcome.columns("department")[0]
    spreads = _spread(outcome.groups, sample.count), _spread(sample.groups(place), sample.count)
    return -3 * spreads[0] - 1.5 * (spreads[1] < spreads[0])


def _tells_routes_apart(label: Column, place: Column, routes: Groups) -> bool:
    """Whether a column splits some routes into pieces that are routes too."""
    pieces, owners = list[list[int]](), Counter[str]()
    for rows in routes:
        by_label: dict[str, list[int]] = {}
        current = ""
        for row in sorted(rows):
            by_label.setdefault(current := label.cells[row] or current, []).append(row)
        owners.update(by_label.keys())
        pieces += by_label.values() if len(by_label) > 1 else ()
    moving = sum(len({place.cells[row] for row in rows}) > 1 for rows in pieces)
    is_headed = label.topic in ("part", "job", "routing", "order")
    # A phase such as Finishing recurs from part to part, and an order does not.
    return moving > 0.6 * len(pieces) and (is_headed or max(owners.values()) == 1)


def routes_are_not_joined(outcome: Outcome) -> float:
    """Against a reading that makes one route of several orders."""
    if not outcome.has_step_rows:
        return 0
    sample, place = outcome.sample, outcome.columns("department")[0]
    labels = [column for column in sample.cached(label_columns, sample) if column in outcome.unused]
    return -4 * any(sample.cached(_tells_routes_apart, label, place, outcome.groups) for label in labels)


def routes_are_not_cut(outcome: Outcome) -> float:
    """Against cutting a part's route by a column such as the phase, which does not tell its routes apart."""
    part, variant = outcome.column("part"), outcome.column("variant")
    if not (outcome.has_step_rows and variant):
        return 0
    sample, place = outcome.sample, outcome.columns("department")[0]
    return -4 * (not sample.cached(_tells_routes_apart, variant, place, sample.groups(part)))


def first_rows_are_steps(outcome: Outcome) -> float:
    """Against taking the line above a part's steps for its first step: such entries never recur."""
    if not outcome.has_step_rows or len(outcome.routes) < 2:
        return 0
    firsts = [route[0] for route in outcome.routes if route]
    later = Counter(name for route in outcome.routes for name in route[1:])
    is_each_its_own = len(set(firsts)) == len(firsts) and later.keys().isdisjoint(firsts)
    are_numbers = all(name.isdigit() for name in firsts) and not any(name.isdigit() for name in later)
    return -9 * (is_each_its_own and (are_numbers or len(firsts) > 3) and later.total() > 1.5 * len(later))


# Which column is the volume


def _volume_points(column: Column, routes: Groups, has_step_rows: bool) -> float:
    if column.topic in _VOLUME_HEADINGS:
        return _VOLUME_HEADINGS[column.topic]
    if not has_step_rows:
        return 3
    if len(column.keys) == 1 < len(routes) or (len(routes) > 3 and counts_up(column)):
        return -3
    numbers = column.values[column.values > 0]
    is_like_volumes = column.is_whole and ((numbers < 100).all() or (numbers % 5 == 0).all())
    if looks_like_codes(column):
        return -0.5
    return 3 if is_like_volumes else 1


def _best_volume_points(sample: Sample, columns: tuple[Column, ...], routes: Groups, has_step_rows: bool) -> float:
    facts = route_facts(columns, routes) if has_step_rows else columns
    return max([0, *(_volume_points(column, routes, has_step_rows) for column in volume_candidates(facts, 0))])


def volume_is_the_likeliest(outcome: Outcome) -> float:
    """Against a reading that passes over a likelier volume than its own."""
    if outcome.guess.role not in ("routings", "demand"):
        return 0
    sample, volume, routes = outcome.sample, outcome.column("amount"), outcome.route_rows
    own = _volume_points(volume, routes, outcome.has_step_rows) if volume else 0
    others = tuple(column for column in sample.columns if outcome.guess.meanings.get(column.index) in (None, "amount"))
    return max(-3, min(0, own - sample.cached(_best_volume_points, sample, others, routes, outcome.has_step_rows)))


OF_DEPARTMENTS = (
    headings_of_names,
    headings_left_unexplained,
    names_recur,
    names_are_known,
    cells_are_whole,
    names_look_like_places,
    departments_pass_work_on,
    routes_move_on,
    routes_are_alike,
    steps_have_places,
    routes_are_short,
    departments_left_unexplained,
    values_fit_the_form,
    numbers_stand_first,
    columns_are_used,
    role_was_given,
)
"""Whether the reading has found departments, and links between them."""
OF_ROUTES = (
    routes_have_labels,
    parts_come_and_go,
    steps_rise,
    routes_are_not_joined,
    routes_are_not_cut,
    first_rows_are_steps,
)
"""Whether it makes the right routes of the rows."""
