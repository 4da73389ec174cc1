"""Recognising lists of pairs, routings and demand from their values. Headings break ties."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

from mofl.files.cells.name_matching import key
from mofl.files.cells.sides import two_sides
from mofl.files.cells.values import is_whole, is_zero, rating_letter
from mofl.files.cells.vocabulary import is_total, lists_ratings, rating_named_in, step_end, unit_named_in, words
from mofl.files.guess.columns import (
    Column,
    Context,
    Guess,
    hinted,
    is_proportional,
    product_among,
    sum_among,
    without_shares,
)
from mofl.files.parse.pairs import DIRECTIONS
from mofl.files.parse.routes import several_names, several_pairs, split_pairs, split_routes
from mofl.files.parse.step_rows import step_number
from mofl.files.tables import CHART_ROLES, RATED_PAIRS

Columns = Sequence[Column]
_NAME_HINTS = ("", "from", "to", "department", "step", "location", "first", "second", "zone", "area", "code")
_TWO_NUMBERS = re.compile(r"\d{1,3},\d{1,3}")
_STEP_NUMBERS = re.compile(r"\d{1,3}(?:[ ,;/&.]{1,3}\d{1,3})*")


def _others(columns: Columns, meanings: dict[int, str]) -> list[Column]:
    return [each for each in columns if each.index not in meanings]


def _unknown_numbers(columns: Columns, names_begin: int) -> list[Column]:
    """Numbers under headings that say nothing, other than reference numbers."""
    numbers = [each for each in hinted(columns, "", "value", "unclear") if each.is_numeric]
    numbers = [each for each in numbers if each.heading or each.is_full] or numbers
    return [each for each in numbers if not (each.counts_rows and (each.index < names_begin or len(each.cells) > 5))]


def _likeliest_amounts(numbers: list[Column]) -> list[Column]:
    """A total stands for the columns that it adds up, and a product is worked out from the others."""
    if totals := [each for each in numbers if is_total(each.heading)][-1:] or list(filter(None, [sum_among(numbers)])):
        return totals if not product_among(numbers) else numbers[:1]
    if product_among(numbers):
        return numbers[:1]
    numbers = without_shares(numbers)
    return [each for each in numbers if not unit_named_in(each.heading)] or numbers


def _load_columns(columns: Columns, amount: Column | None) -> dict[int, str]:
    """The columns that turn an amount into loads."""
    meanings = {each.index: "per_load" for each in hinted(columns, "per_load") if not each.is_prose}
    shares = [
        each for each in columns if each.hint == "share" or (not each.hint and each.share(lambda c: "%" in c) > 0.5)
    ]
    for each in [each for each in shares if each.is_numeric and each is not amount][:1]:
        is_named = each.hint == "share" or not each.heading or not amount or not amount.hint
        if is_named and not (amount and is_proportional(each, amount)):
            meanings[each.index] = "share"
    return meanings


def _has_unknown_unit(column: Column) -> bool:
    """Whether each cell is a number and the same word. That is an amount to refuse, and no remark to pass over."""
    pieces = [each.partition(" ") for each in column.filled]
    return len({word for _, _, word in pieces}) == 1 < len(column.keys) and all(is_whole(a) and b for a, _, b in pieces)


def _amounts(columns: Columns, ends: Columns, context: Context) -> dict[int, str]:
    """Each column that is a chart of its own, with its role, or "amount" where nothing says which."""
    first, last = min(each.index for each in ends), max(each.index for each in ends)
    for three in itertools.combinations([each for each in columns if each.is_numeric][:8], 3):
        if hinted(three[:2], "distance", "length") and product_among(three):  # load × distance, by whatever name
            columns = [each for each in columns if each is not three[2]]
    roles = {
        each.index: "closeness" if each.is_rated else "distance" if each.hint == "length" else each.hint
        for each in hinted(columns, *CHART_ROLES, "length")
        if not (each.is_prose and len(each.filled) > 1) and not (each.counts_rows and each.index < first)
    }
    if "closeness" not in roles.values():
        roles |= {each.index: "closeness" for each in [each for each in columns if each.is_rated][:1]}
    counts = [each for each in columns if words(each.heading) in ("count", "number") and each.index > last]
    if "flow" not in roles.values() and counts:
        return {counts[0].index: "flow"} | roles
    wanted = context.wanted or "flow"
    if wanted in roles.values() or (roles and not context.wanted and "closeness" in roles.values()):
        return roles
    numbers = _unknown_numbers(_others(columns, roles), first)
    if any(each.is_date for each in columns):  # in a log, what comes before the two ends says who made the trip
        numbers = [each for each in numbers if each.index > first]
    pairs = list(zip(*(each.cells for each in ends), strict=True))
    if not numbers and not roles and (wanted == "distance" or len(set(pairs)) == len(pairs) > 2):
        numbers = [each for each in hinted(columns, "time") if each.is_numeric]
    mistyped = [each for each in hinted(columns, "") if each.filled and not (each.is_prose or each.is_date)]
    mistyped += [each for each in hinted(columns, "", "flow") if _has_unknown_unit(each)]
    found = _likeliest_amounts(numbers) or [each for each in mistyped if each.index > last and not roles][:1]
    return roles | {each.index: "amount" for each in found}


def _pair_list(columns: Columns, ends: Columns, context: Context) -> Guess:
    meanings = dict(zip((each.index for each in ends), ("from", "to") if len(ends) == 2 else ("pair",), strict=True))
    rest = _others(columns, meanings)
    meanings |= {each.index: "part" for each in hinted(rest, "part")[:1]}
    directions = (
        each
        for each in rest
        if each.hint == "direction"
        or each.share(lambda c: key(c) in DIRECTIONS and not c.isalnum()) > 0.8
        or "both" in each.keys
    )
    meanings |= {each.index: "direction" for each in itertools.islice(directions, 1)}
    rest = _others(columns, meanings)
    amounts = _amounts([each for each in rest if each.share(lambda cell: "%" in cell) <= 0.5], ends, context)
    flow = next((each for each in rest if amounts.get(each.index) in ("flow", "amount")), None)
    if flow or not amounts:
        meanings |= _load_columns(_others(rest, amounts), flow)
    return Guess(None if amounts else "flow", meanings | amounts)


def _share_names(first: Column, second: Column, context: Context) -> bool:
    """Whether two columns name departments from one set, and seldom the same one in a row."""
    rows = [(a, b) for a, b in zip(first.cells, second.cells, strict=True) if a and b]
    if not rows or 2 * sum(a == b for a, b in rows) > len(rows):
        return False
    both_known = min(each.share_in(context.departments) for each in (first, second)) > 0.5
    if first.is_text and second.is_text:
        return both_known or bool(first.keys & second.keys)
    if first.is_numeric != second.is_numeric or not (first.is_whole and second.is_whole):
        return both_known
    names, both_known = first.keys | second.keys, both_known and len(rows) > 1
    if first.is_distinct and (
        len(second.keys - first.keys) > 1 or (first.keys == context.departments and not both_known)
    ):
        return False
    is_dense = (
        max(map(int, filter(is_whole, names))) <= 2 * len(names) or len(first.keys & second.keys) > len(names) / 3
    )
    return both_known or (len(rows) > 3 and is_dense and len(names) <= len(rows) + 1 and bool(first.keys & second.keys))


def _is_keyed(columns: Columns, context: Context) -> bool:
    """Whether some column names each row: by a name of its own, or by each known department once."""
    keys = [each for each in columns if each.is_distinct and each.is_full and len(each.cells) > 2]
    return any((each.is_text and not each.is_rated) or each.keys == context.departments for each in keys)


def pairs_under_headings(columns: Columns, context: Context) -> Guess | None:
    starts, ends = hinted(columns, "from"), hinted(columns, "to")
    steps = [each for each in hinted(columns, "step") if not is_whole(each.heading) and each.is_text]
    if not starts or not ends or any(starts[0].index < each.index < ends[0].index for each in steps):
        return None
    # From and From name: names are better than codes.
    start, end = (
        max(each, key=lambda one: (one.share_in(context.departments), one.is_text)) for each in (starts, ends)
    )
    return _pair_list(columns, (start, end), context)


def pairs_of_columns(columns: Columns, context: Context) -> Guess | None:
    names = [each for each in hinted(columns, *_NAME_HINTS) if each.filled and (each.is_text or each.is_whole)][:12]
    candidates = [pair for pair in itertools.combinations(names, 2) if _share_names(*pair, context)]
    candidates = [(a, b) for a, b in candidates if b.is_full and (a.is_text or b.index == a.index + 1)]
    if _is_keyed(columns, context):  # its numbers are sizes, which may happen to be departments' numbers too
        candidates = [(a, b) for a, b in candidates if a.is_text]
    candidates.sort(key=lambda pair: (not pair[0].is_text, pair[0].counts_rows, pair[1].index - pair[0].index))
    places = hinted(columns, "department", "step", "first", "second")
    alike = len({re.sub(r" \w$", "", words(each.heading)) for each in places}) == 1
    if len(places) == 2 and alike and not hinted(columns, "order", "area", "width"):
        candidates.insert(0, (places[0], places[1]))
    if not candidates and context.wanted in CHART_ROLES:
        texts = [each for each in names if each.is_text and each.is_full and not each.is_rated]
        has_amounts = any(each.is_numeric or each.is_rated for each in columns)
        if context.forced and len(chosen := texts if len(texts) > 1 else names) > 1:
            candidates = [(chosen[0], chosen[1])]
        elif len(texts) == 2 and has_amounts and not texts[0].is_distinct and not hinted(texts, "department"):
            candidates = [(texts[0], texts[1])]
    if not candidates:
        return None
    guess = _pair_list(columns, candidates[0], context)
    is_log = guess.role == "flow"
    if is_log and not context.forced and not candidates[0][0].is_text and not places:
        return None
    return None if is_log and not (context.forced or len(candidates[0][0].cells) > 2 or places) else guess


def _recur(routes: list[list[str]], context: Context) -> bool:
    """Whether the pieces of some cells are departments, unlike those of P-100 and P-200."""
    steps = [key(step) for route in routes for step in route]
    if 2 * sum(each in context.departments for each in steps) > len(steps):
        return True
    leaving, arriving = (
        {key(step) for route in routes for step in route[part]} for part in (slice(-1), slice(1, None))
    )
    return bool(leaving & arriving) and len(set(steps)) <= 0.8 * len(steps)


def _pieces(column: Column, context: Context) -> list[list[str]]:
    """The departments in each cell, or nothing if the cells do not hold several each."""
    # 1,2 could be a number, but not where a list of pairs begins.
    is_commas = context.wanted in CHART_ROLES and not column.index and column.share(_TWO_NUMBERS.fullmatch) > 0.8
    if not (column.is_text or is_commas) or max(column.share_in(context.departments), column.share(two_sides)) > 0.5:
        return []
    texts = [each for each in column.filled if len(each) < 2000]
    ends_in_total = len(texts) > 2 and texts[-1].isalpha() and not texts[-1].isupper()
    split = split_routes(set(texts[: len(texts) - ends_in_total]), context.departments, [])
    routes = [split[each] for each in texts if each in split]
    several = [each for each in routes if len(each) - each.count("") > 1]
    is_spaced = all(" " in each for each in texts[:3]) and not any(re.search(r"[^\w ]", each) for each in texts)
    is_spaced &= not any(all(word in each for each in texts) for word in (" and ", " to "))
    is_sentences = is_spaced and not column.hint and not any(key(each[0]) in context.departments for each in several)
    distinct = [split[each] for each in split if len(split[each]) > 1]
    return routes if len(several) > 0.6 * len(routes) and not is_sentences and _recur(distinct, context) else []


def _routings(columns: Columns, meanings: dict[int, str], context: Context) -> Guess:
    """Routings whose steps are found. What is left holds the part and its volume."""
    begin = min(meanings)
    rest = _others(columns, meanings)
    if "part" not in meanings.values():
        labels = [each for each in hinted(rest, "", "code", "department") if each.is_text or each.counts_rows]
        known = [each for each in rest if each.share_in(context.parts) > 0.5 and each.index < begin]
        parts = hinted(rest, "part") or [each for each in labels if each.index < begin] or known or labels
        meanings |= {each.index: "part" for each in parts[:1]}
        rest = _others(columns, meanings)
    volumes = [each for each in hinted(rest, "flow") if not (each.is_prose and len(each.filled) > 1)]
    volumes = volumes or [each for each in hinted(rest, "count") if words(each.heading) == "count"]
    plain = [each for each in rest if each.share(lambda cell: "%" in cell) <= 0.5]
    amounts = volumes or _likeliest_amounts(_unknown_numbers(plain, begin))
    meanings |= {each.index: "amount" for each in amounts}
    return Guess("routings", _load_columns(_others(columns, meanings), next(iter(amounts), None)) | meanings)


def departments_in_one_cell(columns: Columns, context: Context) -> Guess | None:
    """A column of routes, or of pairs such as A-B."""
    has_steps_in_rows = bool(hinted(columns, "department")) and bool(hinted(columns, "part"))
    order = sorted(columns, key=lambda each: each.hint not in ("route", "pair"))
    for column in hinted(order, "route", "pair", "order", "department", "step", "flow", ""):
        routes = _pieces(column, context)
        is_named = (column.hint == "pair" and column.share(lambda cell: len(cell) > 1) > 0.9) or (
            column.hint == "route" and not has_steps_in_rows
        )
        is_named |= (
            column.hint == "order" and column.is_text and bool(hinted(columns, "flow")) and not has_steps_in_rows
        )
        if not (routes or is_named):
            continue
        is_pairs = bool(routes) and all(len(each) == 2 for each in routes) and column.hint != "route"
        if column.hint == "pair" or (is_pairs and not hinted(columns, "part") and context.wanted != "routings"):
            return _pair_list(columns, (column,), context)
        return _routings(columns, {column.index: "route"}, context)
    return None


def rated_pairs(columns: Columns, context: Context) -> Guess | None:
    """A column for each rating. It holds pairs or, as on a worksheet, the partners of each row's department."""
    meanings = {letter: meaning for meaning, letter in RATED_PAIRS.items()}
    rated = {each: rating_named_in(each.heading) or rating_letter(each.heading) for each in columns}
    rated = {each: letter for each, letter in rated.items() if letter}
    if not lists_ratings([each.heading for each in rated]):
        rated = {each: letter for each, letter in rated.items() if each.is_text or not each.filled}
    texts = {cell for each in rated for cell in each.filled}
    if len(set(rated.values())) < 2 - context.forced or not texts:
        return None
    ratings = {each.index: meanings[letter] for each, letter in rated.items()}
    if columns[0] not in rated and columns[0].is_distinct and lists_ratings([each.heading for each in rated]):
        partners = {key(name) for text in texts for name in several_names(text)}
        owners = max((each for each in columns[:3] if each not in rated), key=lambda each: len(each.keys & partners))
        if 2 * len(owners.keys & partners) > len(partners):
            return Guess("closeness", {owners.index: "from"} | ratings)
    pieces = split_pairs({each for text in texts for each in several_pairs(text)}, context.departments, [])
    if sum(len(each) == 2 for each in pieces.values()) < 0.8 * len(pieces):
        return None
    return Guess("closeness", ratings)


def _is_ordering(cells: Sequence[str]) -> bool:
    """Whether the numbers in a row are 1, 2, 3… or 10, 20, 30… in some order."""
    numbers = sorted(int(each) for cell in cells if not is_zero(cell) for each in re.findall(r"\d{1,3}", cell))
    return len(numbers) > 1 and any(numbers == list(range(step, step * len(numbers) + 1, step)) for step in (1, 10))


def sequence_matrix(columns: Columns, context: Context) -> Guess | None:
    """A row for each part and a column for each department, with the number of the step at which it goes there."""
    numbered = [
        each
        for each in columns
        if each.heading
        and (each.hint not in ("part", "flow", "per_load", "order", "time") or key(each.heading) in context.departments)
        and not words(each.heading).startswith(("step ", "op ", "operation "))
        and all(_STEP_NUMBERS.fullmatch(cell) or is_zero(cell) for cell in each.cells)
    ]
    for before, after in sorted(itertools.product(range(3), repeat=2), key=sum):
        visits = numbered[before : len(numbered) - after]
        rows = list(zip(*(each.cells for each in visits), strict=True))
        if len(visits) < 3 or sum(map(_is_ordering, rows)) < 0.75 * len(rows) or not rows:
            continue
        has_gaps = any(is_zero(a) and not is_zero(b) for row in rows for a, b in itertools.pairwise(row))
        if has_gaps or not all(is_whole(each.heading) for each in visits):
            return _routings(columns, {each.index: "visit" for each in visits}, context)
    return None


def steps_in_columns(columns: Columns, context: Context) -> Guess | None:
    steps = hinted(columns, "step")
    places = hinted(columns, "department")
    if len(places) > 2 and len({words(each.heading) for each in places}) == 1:  # Machine, Time, Machine, Time…
        steps = places
    routes = hinted(columns, "route", "order")[-1:]
    if routes and not steps and any(each.filled and not each.heading for each in columns[routes[0].index + 1 :][:1]):
        steps = routes
    if not steps or not any(each.filled for each in steps):
        texts = [each for each in hinted(columns, *_NAME_HINTS) if each.is_text][:30]
        steps = [a for a in texts if any(a is not b and _share_names(a, b, context) for b in texts)]
        if len(steps) < (2 if context.wanted == "routings" else 3):
            return None
        edges = [each for each in texts if each.index in (steps[0].index - 1, steps[-1].index + 1)]
        steps += [each for each in edges if (len(each.keys) == 1 < len(each.filled) and each.index) or not each.is_full]
        steps.sort(key=lambda each: each.index)
    first, last = steps[0].index, steps[-1].index
    ends = [(each, "start") for each in columns[max(0, first - 1) : first]] + [
        (each, "end") for each in columns[last + 1 :][:1]
    ]
    steps += [each for each, end in ends if step_end(each.heading) == end and not each.is_date]
    steps += itertools.takewhile(
        lambda each: (not each.heading and each.is_numeric == steps[0].is_numeric) or not each.filled,
        columns[last + 1 :],
    )
    is_route = hinted(columns, "part") or any(words(each.heading).startswith(("step", "op", "rout")) for each in steps)
    if len(steps) < 2 or (len(steps) == 2 and not is_route and context.wanted != "routings"):
        return None
    if all(each.is_numeric or not each.filled for each in steps) and not is_route and not hinted(columns, "flow"):
        return None
    return _routings(columns, {each.index: "step" for each in steps}, context)


def _filled_down(cells: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def _runs(part: Column) -> list[list[int]]:
    """The rows of each part. Its name may stand on its first row only."""
    runs: dict[str, list[int]] = {}
    for at, name in enumerate(_filled_down(part.cells)):
        runs.setdefault(name, []).append(at)
    return [each for each in runs.values() if len(each) > 1]


def _is_constant_within(column: Column, runs: list[list[int]]) -> bool:
    return sum(len({column.cells[at] for at in run} - {""}) <= 1 for run in runs) > 0.7 * len(runs)


def _counts_steps(column: Column, runs: list[list[int]]) -> bool:
    """Whether its numbers differ within each part, and each part starts at about the same one."""
    numbers = [[step_number(column.cells[at]) for at in run] for run in runs]
    if not all(all(each) for each in numbers) or _is_constant_within(column, runs):
        return False
    starts = Counter(min(filter(None, each)) for each in numbers)
    return 2 * max(starts.values()) > len(runs) and min(starts)[0] in (0, 1, 5, 10, 100)


def _place_column(columns: Columns, context: Context) -> Column:
    """Among Department, Machine and Process, the one that names the departments."""

    def rank(each: Column) -> tuple[object, ...]:
        heading = words(each.heading)
        is_work = heading.startswith(("name", "process", "activity"))
        return (
            each.share_in(context.departments) > 0.5,
            each.hint != "",
            heading.startswith("dep"),
            not is_work,
            -len(each.keys),
        )

    return max(columns, key=rank)


def steps_in_rows(columns: Columns, context: Context) -> Guess | None:
    """A row for each step of each part, or for each sighting of it in a log."""
    named = hinted(columns, "department", "location")
    labels = hinted(columns, "part") or [each for each in hinted(columns, "", "code", "order") if not each.is_date]
    for part in labels[:3]:
        runs = _runs(part)
        is_announced = part.hint == "part" and bool(named) and not hinted(columns, "area", "width")
        if not is_announced and sum(map(len, runs)) < 0.7 * len(part.cells):
            continue
        rest = [each for each in columns if each is not part]
        unnamed = [
            each
            for each in hinted(rest, "", "order")
            if each.is_text and all(each.cells) and not _counts_steps(each, runs or [[0]])
        ]
        places = [each for each in named or unnamed if is_announced or not _is_constant_within(each, runs)]
        places = [each for each in places if not each.keys & part.keys or not each.is_text]
        if not places or not (is_announced or len(runs) > 1 or context.forced):
            continue
        place = _place_column(places, context)
        rest.remove(place)
        ends = (end for end in (part, place) if end.is_text and not is_announced)
        if any(_share_names(end, each, context) for end in ends for each in rest if each.is_text):
            continue  # a list of pairs
        orders = [each for each in hinted(rest, "order") if each.share(step_number) > 0.5]
        orders = orders or [each for each in hinted(rest, "", "code") if runs and _counts_steps(each, runs)][:1]
        is_log = any(each.is_date for each in rest)
        if not (is_announced or orders or context.forced or (is_log and not place.is_distinct)):
            continue
        meanings = {part.index: "part", place.index: "department"} | _order_and_variant(rest, orders, runs)
        volumes = [
            each for each in _others(columns, meanings) if each.hint or not runs or _is_constant_within(each, runs)
        ]
        return _routings([part, place, *volumes], meanings, context)
    return None


def _order_and_variant(columns: Columns, orders: Columns, runs: list[list[int]]) -> dict[int, str]:
    """The column that orders a part's steps, and one such as Order or Routing that tells its routes apart."""

    def stretches(each: Column) -> list[int]:
        labels = [_filled_down([each.cells[at] for at in run]) for run in runs]
        return [count for run in labels for count in Counter(run).values()]

    def rank(each: Column) -> tuple[bool, bool]:
        ascends = all(a <= b or b != b for run in runs for a, b in itertools.pairwise(each.values[run]))
        return not words(each.heading).startswith("s"), not (ascends and each.is_numeric)

    labels = hinted(columns, "order", "route", "part", "code")
    variants = [each for each in labels if len(sizes := stretches(each)) > len(runs) and min(sizes) > 1]
    steps = sorted((each for each in orders if each not in variants[:1] or len(orders) == 1), key=rank)[:1]
    steps = [each for each in steps if each not in variants or not words(each.heading).endswith("order")]
    variants = [each for each in variants if each not in steps][:1]
    return {each.index: "order" for each in steps} | {each.index: "variant" for each in variants}


def demand_list(columns: Columns, context: Context) -> Guess | None:
    """A volume for each part of some routings."""
    parts = [each for each in columns if each.share_in(context.parts) > 0.5 and each.is_distinct]
    parts = hinted(parts, "part") or parts[:1] or hinted(columns, "part") or list(columns[: context.forced])
    if not parts or (parts[0].is_numeric and not parts[0].hint and parts[0].keys == context.departments):
        return None
    meanings = _routings(columns, {parts[0].index: "part"}, context).meanings
    meanings = {k: each for k, each in meanings.items() if each != "share"}
    return Guess("demand", meanings) if "amount" in meanings.values() else None
