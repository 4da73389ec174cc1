"""Routings with a row for each route: in one cell, in a column for each step, or as a sequence matrix. And demand."""

import itertools
import re
from collections.abc import Iterator, Sequence

from mofl.files.cells.headings import filled_count
from mofl.files.cells.name_matching import key
from mofl.files.cells.sides import two_sides
from mofl.files.cells.values import is_whole, is_zero
from mofl.files.cells.vocabulary import step_end
from mofl.files.cells.words import words
from mofl.files.guess.columns import Column, Context, Guess, hinted, without
from mofl.files.guess.ways.amounts import volume_candidates, with_volumes
from mofl.files.guess.ways.pairs import NAME_TOPICS, pair_list, share_names
from mofl.files.parse.routes import split_routes
from mofl.files.tables import CHART_ROLES

Columns = Sequence[Column]
_TWO_NUMBERS = re.compile(r"\d{1,3},\d{1,3}")
_STEP_NUMBERS = re.compile(r"\d{1,3}(?:[ ,;/&.]{1,3}\d{1,3})*")
_ROUTE_TOPICS = (*NAME_TOPICS, "pair", "routing", "step_number", "order", "quantity", "description")
_LONGEST_ROUTE = 2000
_MOST_COLUMNS = 30


def _part_column(columns: Columns, steps_begin: int, context: Context) -> Column | None:
    labels = [
        column
        for column in hinted(columns, "", "code", "department")
        if (column.is_text or column.counts_rows) and column.topic != "other"
    ]
    before = [column for column in labels if column.index < steps_begin]
    known = [column for column in columns if column.share_of_parts(context.parts) > 0.5 and column.index < steps_begin]
    headed = [column for column in columns if column.topic in ("part", "job")]
    return next(iter(hinted(columns, "part") or headed or before or known or labels), None)


def _routings(columns: Columns, steps: dict[int, str], context: Context) -> Iterator[Guess]:
    """Routings whose steps are found. What is left holds the part and its volume."""
    part = _part_column(without(columns, steps), min(steps), context)
    meanings = steps | ({part.index: "part"} if part else {})
    volumes = volume_candidates(without(columns, meanings), min(steps))
    return (Guess("routings", own) for own in with_volumes(columns, meanings, volumes))


# A route or a pair in one cell


def _split_cells(column: Column, context: Context) -> list[list[str]]:
    """The pieces of each cell, or nothing unless most cells have several."""
    # 1,2 could be a number, but not where a list of pairs begins.
    is_commas = context.wanted in CHART_ROLES and not column.index and column.share(_TWO_NUMBERS.fullmatch) > 0.8
    if not (column.is_text or is_commas) or max(column.share_in(context.departments), column.share(two_sides)) > 0.5:
        return []
    routes = list(split_column(column, context).values())
    return routes if sum(filled_count(route) > 1 for route in routes) > 0.6 * len(routes) else []


def split_column(column: Column, context: Context) -> dict[str, list[str]]:
    """The departments in each cell of a column of routes or pairs. A last word under them is a total."""
    texts = [cell for cell in column.filled if len(cell) < _LONGEST_ROUTE]
    ends_in_total = len(texts) > 2 and texts[-1].isalpha() and not texts[-1].isupper()
    return split_routes(set(texts[: len(texts) - ends_in_total]), context.departments, [])


def departments_in_one_cell(columns: Columns, context: Context) -> Iterator[Guess]:
    """A column of routes, or of pairs such as A-B."""
    has_parts = bool(hinted(columns, "part")) or context.wanted == "routings"
    for column in [one for one in columns if one.topic in _ROUTE_TOPICS or one.hint == "route"][:_MOST_COLUMNS]:
        routes = _split_cells(column, context)
        are_pairs = bool(routes) and all(len(route) == 2 for route in routes)
        if column.hint == "pair" or (are_pairs and column.hint != "route" and not has_parts):
            yield pair_list(columns, (column,), context)
        elif routes or column.hint == "route":
            yield from _routings(columns, {column.index: "route"}, context)


# A sequence matrix


def _is_ordering(cells: Sequence[str]) -> bool:
    """Whether the numbers in a row are 1, 2, 3… or 10, 20, 30… in some order."""
    numbers = sorted(int(number) for cell in cells if not is_zero(cell) for number in re.findall(r"\d{1,3}", cell))
    return len(numbers) > 1 and any(numbers == list(range(step, step * len(numbers) + 1, step)) for step in (1, 10))


def _could_be_visits(column: Column, context: Context) -> bool:
    """Whether a column could have a department for its heading, and step numbers below it."""
    is_fact = column.hint in ("part", "flow", "per_load", "order", "time")
    if not column.heading or (is_fact and key(column.heading) not in context.departments):
        return False
    is_step = words(column.heading).startswith(("step ", "op ", "operation "))
    return not is_step and all(_STEP_NUMBERS.fullmatch(cell) or is_zero(cell) for cell in column.counts)


def _is_sequence_matrix(visits: Columns) -> bool:
    """Under the headings 1, 2, 3, only gaps tell it from a column for each step."""
    rows = list(zip(*(column.cells for column in visits), strict=True))
    if len(visits) < 3 or not rows or sum(map(_is_ordering, rows)) < 0.75 * len(rows):
        return False
    has_gaps = any(is_zero(cell) and not is_zero(after) for row in rows for cell, after in itertools.pairwise(row))
    return has_gaps or not all(is_whole(column.heading) for column in visits)


def sequence_matrix(columns: Columns, context: Context) -> Iterator[Guess]:
    """A row for each part and a column for each department, with the number of the step at which it goes there."""
    numbered = [column for column in columns if _could_be_visits(column, context)]
    margins = sorted(itertools.product(range(3), repeat=2), key=sum)  # volumes may stand on either side
    if visits := next(filter(_is_sequence_matrix, (numbered[a : len(numbered) - b] for a, b in margins)), None):
        yield from _routings(columns, {column.index: "visit" for column in visits}, context)


# A column for each step


def _headed_steps(columns: Columns) -> list[Column]:
    """Under Step 1, Step 2…; or Machine, Time, Machine, Time…; or one heading Route, with none after it."""
    places = hinted(columns, "department")
    if len(places) > 2 and len({words(column.heading) for column in places}) == 1:
        return places
    if steps := hinted(columns, "step"):
        return steps if any(column.filled for column in steps) else []
    routes = hinted(columns, "route", "order")[-1:]
    following = columns[routes[0].index + 1 :][:1] if routes else []
    return routes if any(column.filled and not column.heading for column in following) else []


def _steps_by_names(columns: Columns, context: Context) -> list[Column]:
    """Columns that draw on one set of names, with a first or last one that has its own, such as Dock."""
    texts = [column for column in columns if column.topic in NAME_TOPICS and column.is_text][:_MOST_COLUMNS]
    steps = [one for one in texts if any(one is not other and share_names(one, other, context) for other in texts)]
    if len(steps) < (2 if context.wanted == "routings" else 3):
        return []
    for edge in (column for column in texts if column.index in (steps[0].index - 1, steps[-1].index + 1)):
        is_one_name = len(edge.keys) == 1 < len(edge.filled) and edge.index > 0
        steps = sorted([*steps, edge], key=lambda column: column.index) if is_one_name or not edge.is_full else steps
    return steps


def _with_ends(steps: list[Column], columns: Columns) -> list[Column]:
    """With the columns headed Start and End, and those that run on past the last heading."""
    before, after = columns[max(0, steps[0].index - 1) : steps[0].index], columns[steps[-1].index + 1 :]
    starts = [column for column in before if step_end(column.heading) == "start" and not column.is_date]
    ends = [column for column in after[:1] if step_end(column.heading) == "end" and not column.is_date]

    def runs_on(column: Column) -> bool:
        return not column.filled or (not column.heading and column.is_numeric == steps[0].is_numeric)

    return [*starts, *steps, *ends, *itertools.takewhile(runs_on, after)]


def steps_in_columns(columns: Columns, context: Context) -> Iterator[Guess]:
    if not (steps := _headed_steps(columns) or _steps_by_names(columns, context)):
        return
    steps = _with_ends(steps, columns)
    says_route = hinted(columns, "part") or any(words(one.heading).startswith(("step", "op", "rout")) for one in steps)
    is_pair_list = len(steps) == 2 and context.wanted != "routings"
    is_chart = all(column.is_numeric or not column.filled for column in steps) and not hinted(columns, "flow")
    if len(steps) > 1 and (says_route or not (is_pair_list or is_chart)):
        yield from _routings(columns, {column.index: "step" for column in steps}, context)


def _lists_components(columns: Columns, part: Column) -> bool:
    """Whether a part has several rows, each with another thing, and no date or order shows why it is wanted again."""
    if part.is_distinct or any(one.is_date or one.topic in ("volume", "job", "order", "duration") for one in columns):
        return False
    things = (one for one in columns if one is not part and one.is_text and one.topic in ("", "part", "number"))
    return any(len(set(zip(part.cells, one.cells, strict=True))) > len(part.keys) for one in things)


def _wanted_parts(columns: Columns, context: Context) -> Column | None:
    """The column of parts in a list of demand. The numbers of the departments are none."""
    known = [column for column in columns if column.share_of_parts(context.parts) > 0.5]
    parts = hinted(known, "part") or [column for column in known if column.is_distinct]
    part = next(iter(parts or hinted(columns, "part") or known or columns[: context.forced]), None)
    return None if part and part.is_numeric and not part.hint and part.keys == context.departments else part


def demand_list(columns: Columns, context: Context) -> Iterator[Guess]:
    """A volume for each part of some routings."""
    if not (part := _wanted_parts(columns, context)):
        return
    if _lists_components(columns, part) and not context.forced:
        return
    volumes = volume_candidates(without(columns, [part.index]), part.index)
    periods = {column.index: "amount" for column in columns if column.topic == "period" and column.is_numeric}
    if len(periods) > 1 and all(column.topic == "period" for column in volumes):  # and no total of them
        yield Guess("demand", periods | {part.index: "part"})
        return
    for meanings in with_volumes(columns, {part.index: "part"}, volumes):
        if "amount" in meanings.values():
            yield Guess("demand", {index: meaning for index, meaning in meanings.items() if meaning != "share"})
