"""Whether the flows that a reading gives are like those of a plant, and explain the list."""

from mofl.files.cells.export_headings import PLACE_TOPICS
from mofl.files.cells.name_matching import key
from mofl.files.guess.columns import Column
from mofl.files.guess.judging.evidence.headings import SIZE_HINTS
from mofl.files.guess.judging.outcome import Outcome
from mofl.files.guess.sample import determines
from mofl.files.guess.ways.pairs import share_names
from mofl.files.parse.routes import several_names

_LONG_ROUTE = 9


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
    if not outcome.has_step_rows or (place := outcome.place).topic or not outcome.legs:
        return 0
    recurring = {leg: count for leg, count in outcome.legs.items() if count + outcome.legs[leg[::-1]] > 1}
    one_way = sum(max(0, count - outcome.legs[leg[::-1]]) for leg, count in recurring.items())
    others = (column for column in outcome.unused if len(column.keys) > 2 and column.is_full)
    is_tied = any(outcome.sample.cached(determines, *pair) for one in others for pair in ((one, place), (place, one)))
    return 0.6 * (one_way / max(1, sum(recurring.values())) - 1) + 0.6 * (is_tied - 1)


def steps_have_places(outcome: Outcome) -> float:
    """Against a column of remarks, which many steps lack. A route's first and last rows may be no steps."""
    if not outcome.has_step_rows or (place := outcome.place).topic in PLACE_TOPICS:
        return 0
    cells = [place.cells[row] for rows in outcome.groups for row in rows[1:-1]]
    return -4 * (cells.count("") > 0.15 * len(cells))


def routes_are_short(outcome: Outcome) -> float:
    """Against taking the parts for departments: that gives a few long routes, one for each operation."""
    if not outcome.has_step_rows or not outcome.routes or outcome.place.topic:
        return 0
    is_long = outcome.mentions.total() > _LONG_ROUTE * len(outcome.routes)
    return -3 * (is_long and len(outcome.mentions) > len(outcome.routes))


def _holds_the_same_names(column: Column, outcome: Outcome) -> bool:
    """Whether a column names the reading's departments, and not just the one that its row names anyway."""
    names = outcome.mentions.keys()
    if not column.is_text or len(column.keys & names) < max(1, 0.4 * len(column.keys)):
        return False
    if not outcome.is_flow and column.share(lambda cell: len(several_names(cell)) > 1):  # each room's partners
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
    own_topics = {column.topic for column in outcome.name_columns}
    could_be_steps = ("step", *own_topics) if is_stated else ("", "step", "to", "from")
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
    is_headed = any(column.hint in SIZE_HINTS for column in outcome.columns(*SIZE_HINTS))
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
