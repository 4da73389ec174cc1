"""What the headings say for and against a reading."""

from mofl.files.cells.export_headings import PLACE_TOPICS, describes
from mofl.files.cells.people import could_be_person, is_person
from mofl.files.guess.columns import Column
from mofl.files.guess.judging.outcome import Outcome
from mofl.files.guess.sample import Sample, constant_share
from mofl.files.guess.ways.pairs import PARTNER_MEANINGS, have_like_headings
from mofl.files.tables import RATED_PAIRS

SIZE_HINTS = ("area", "width", "move_cost", "pin_location")
_WORK_HEADINGS = {"activity": 1.5, "operation": 0.5, "description": -3.5, "step_number": -1}
_ROUTE_HEADINGS = {"routing": 4, "step_number": 2, "description": -3, "number": -3}
SOME_PEOPLE = 0.3
"""Many a name is not recognised, so this share of known ones makes a column one of people."""


def is_known(names: set[str], outcome: Outcome) -> bool:
    known = (outcome.context.departments, outcome.context.listed)
    return any(len(names & others) > 0.6 * len(names) for others in known)


def _best_place_column(outcome: Outcome) -> Column | None:
    """Among Department, Work centre and Machine: the one that other tables know, or else the largest unit."""

    def preference(column: Column) -> tuple[bool, bool, int]:
        return not is_known(column.keys, outcome), describes(column.heading), PLACE_TOPICS.index(column.topic)

    places = [one for one in outcome.sample.columns if is_headed_as_place(one, outcome.sample) and one.is_full]
    places = [column for column in places if constant_share(column, outcome.groups) < 0.5] or places
    return min(places, key=preference, default=None)


def _could_be_workers(column: Column, sample: Sample) -> bool:
    """In a log, the resource may be a person. A machine goes with the activity, or the activity with the machine."""
    if column.topic != "resource":
        return False
    activities = [other for other in sample.columns if other.topic in ("activity", "operation") and other.is_text]
    pairs = [
        len(set(zip(column.cells, other.cells, strict=True))) / max(len(column.keys), len(other.keys))
        for other in activities
    ]
    return column.share(is_person) > SOME_PEOPLE or (min(pairs, default=0) > 2 and column.share(could_be_person) > 0.8)


def counts_lines(column: Column) -> bool:
    """Under Line, numbers that run 1, 2, 3 and start again are those of an order's lines."""
    steps = zip(column.values, column.values[1:], strict=False)
    return column.topic == "location" and column.is_whole and all(after in (1, before + 1) for before, after in steps)


def is_headed_as_place(column: Column, sample: Sample) -> bool:
    return column.topic in PLACE_TOPICS and not (
        sample.cached(_could_be_workers, column, sample) or counts_lines(column)
    )


def _place_heading(outcome: Outcome) -> float:
    place = outcome.place
    if not is_headed_as_place(place, outcome.sample):
        return _WORK_HEADINGS.get(place.topic, 0)
    return 5 if _best_place_column(outcome) in (place, None) else 1.5


def _end_headings(start: Column, end: Column) -> float:
    if any(column.hint in SIZE_HINTS and column.is_numeric for column in (start, end)):
        return -8
    if (start.topic, end.topic) == ("from", "to"):
        return 10
    are_places = start.topic in PLACE_TOPICS and end.topic in ("next", "to", start.topic)
    if have_like_headings(start, end) or are_places:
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
        is_plural = joined.topic in PLACE_TOPICS and joined.heading.endswith("s")  # Departments, over AB and AC
        return {"pair": 7, "route": 4}.get(joined.hint) or 2 * is_plural or _ROUTE_HEADINGS.get(joined.topic, 0)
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
    leaves_places = any(is_headed_as_place(column, outcome.sample) for column in outcome.unused)
    has_places = leaves_places and used.isdisjoint((*PLACE_TOPICS, "from", "step", "pair"))
    has_sizes = any(column.hint in SIZE_HINTS and column.is_numeric for column in outcome.unused)
    is_stated = "from" in used or bool(outcome.columns(*RATED_PAIRS, "visit"))
    return 0 if is_stated else -4 * announces_flows - 2 * has_places - 1.5 * has_sizes


def list_is_about_accounts(outcome: Outcome) -> float:
    """Against finding departments, with no heading to show them, in a list of stock, invoices or wages."""
    is_headed = any(
        is_headed_as_place(one, outcome.sample) or one.topic in ("from", "step", "pair") for one in outcome.name_columns
    )
    is_about_accounts = any(column.topic == "accounts" for column in outcome.sample.columns)
    return -5 * (outcome.is_flow and is_about_accounts and not is_headed and not outcome.columns("route"))
