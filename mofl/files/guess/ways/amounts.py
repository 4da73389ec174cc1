"""The columns of a list that say how much moves: a pair's amounts, a route's volume, and what makes loads of them."""

import itertools
from collections.abc import Iterator, Sequence

from mofl.files.cells.values import is_whole, is_zero
from mofl.files.cells.vocabulary import is_total, unit_named_in
from mofl.files.cells.words import words
from mofl.files.guess.columns import (
    Column,
    Context,
    hinted,
    is_proportional,
    product_among,
    sum_among,
    without,
    without_shares,
)
from mofl.files.tables import CHART_ROLES

Columns = Sequence[Column]
VOLUME_TOPICS = ("volume", "quantity", "booked")
"""What a heading over a volume may speak of, the likeliest first: Annual demand, Qty, Qty completed."""
_NO_AMOUNT_TOPICS = (
    *("number", "job", "order", "part", "routing", "step_number", "operation", "person"),
    *("moment", "record_date", "duration", "other", "machine", "work_centre", "resource", "department"),
    "accounts",
)


def _is_percentages(column: Column) -> bool:
    return column.share(lambda cell: "%" in cell) > 0.5


def _unknown_numbers(columns: Columns, names_begin: int) -> list[Column]:
    """Numbers under headings that say nothing, other than reference numbers."""
    numbers = [column for column in hinted(columns, "", "value", "unclear") if column.is_numeric]
    numbers = [column for column in numbers if column.topic not in _NO_AMOUNT_TOPICS and not _is_percentages(column)]
    numbers = [column for column in numbers if column.heading or column.is_full] or numbers
    numbers = [column for column in numbers if not (column.is_whole and column.has_leading_zeros)]
    return [
        column
        for column in numbers
        if not (column.counts_rows and (column.index < names_begin or len(column.cells) > 5))
    ]


def _likeliest_amounts(numbers: list[Column]) -> list[Column]:
    """A total stands for the columns that it adds up, and a product is worked out from the others."""
    if product_among(numbers):
        return numbers[:1]
    if totals := [column for column in numbers if is_total(column.heading)]:
        return totals[-1:]
    if total := sum_among(numbers):
        return [total]
    numbers = without_shares(numbers)
    return [column for column in numbers if not unit_named_in(column.heading)] or numbers


def load_columns(columns: Columns, amount: Column | None) -> dict[int, str]:
    """The columns that turn an amount into loads."""
    meanings = {column.index: "per_load" for column in hinted(columns, "per_load") if not column.is_prose}
    shares = [column for column in columns if column.hint == "share" or (not column.hint and _is_percentages(column))]
    share = next((column for column in shares if column.is_numeric and column is not amount), None)
    if share and _multiplies(share, amount):
        meanings[share.index] = "share"
    return meanings


def _multiplies(share: Column, amount: Column | None) -> bool:
    """Percentages of the total do not, nor do those under an unknown heading among known ones, such as Yield."""
    if amount is None:
        return share.hint == "share" or not share.topic
    is_named = share.hint == "share" or not share.heading or not amount.hint
    return is_named and not is_proportional(share, amount)


# The amounts of a list of pairs


def _without_load_times_distance(columns: Columns) -> list[Column]:
    threes = itertools.combinations([column for column in columns if column.is_numeric][:8], 3)
    products = [three[2] for three in threes if hinted(three[:2], "distance", "length") and product_among(three)]
    return [column for column in columns if column not in products]


def _stated_roles(columns: Columns, ends: Columns) -> dict[int, str]:
    """The columns whose headings or letters say which chart they are."""
    first, last = min(end.index for end in ends), max(end.index for end in ends)
    roles = {}
    for column in hinted(columns, *CHART_ROLES, "length"):
        is_text = column.is_prose and len(column.filled) > 1
        if not is_text and not (column.counts_rows and column.index < first):
            roles[column.index] = "closeness" if column.is_rated else column.hint.replace("length", "distance")
    if "closeness" not in roles.values() and (rated := next((one for one in columns if one.is_rated), None)):
        roles[rated.index] = "closeness"
    counts = (one for one in columns if words(one.heading) in ("count", "number") and one.index > last)
    if "flow" not in roles.values() and (count := next(counts, None)):
        roles[count.index] = "flow"
    return roles


def _has_unknown_unit(column: Column) -> bool:
    """Whether each cell is a number and the same word. That is an amount to refuse, and no remark to pass over."""
    pieces = [cell.partition(" ") for cell in column.filled]
    has_one_word = len({word for _, _, word in pieces}) == 1
    return has_one_word and len(column.keys) > 1 and all(is_whole(number) and space for number, space, _ in pieces)


def _mistyped_amount(columns: Columns, ends: Columns) -> list[Column]:
    """A column after the two ends that is nearly one of numbers. Reading it names the cell at fault."""
    later = [column for column in columns if column.index > max(end.index for end in ends)]
    unknown = [column for column in hinted(later, "") if column.topic not in _NO_AMOUNT_TOPICS]
    mistyped = [column for column in unknown if column.filled and not (column.is_prose or column.is_date)]
    return [*mistyped, *filter(_has_unknown_unit, hinted(later, "", "flow"))][:1]


def _unstated_amounts(columns: Columns, ends: Columns, context: Context, is_only_chart: bool) -> list[Column]:
    first = min(end.index for end in ends)
    numbers = _unknown_numbers(columns, first)
    if any(column.is_date for column in columns):  # in a log, what comes before the two ends says who made the trip
        numbers = [column for column in numbers if column.index > first]
    if numbers or not is_only_chart:
        return _likeliest_amounts(numbers)
    pairs = list(zip(*(end.cells for end in ends), strict=True))
    if context.wanted == "distance" or len(set(pairs)) == len(pairs) > 2:
        numbers = [column for column in hinted(columns, "time") if column.is_numeric]
    return _likeliest_amounts(numbers) or _mistyped_amount(columns, ends)


def pair_amounts(columns: Columns, ends: Columns, context: Context) -> dict[int, str]:
    """Each column that is a chart of its own, with its role, or "amount" where nothing says which."""
    columns = _without_load_times_distance([column for column in columns if not _is_percentages(column)])
    roles = _stated_roles(columns, ends)
    if (context.wanted or "flow") in roles.values() or (not context.wanted and "closeness" in roles.values()):
        return roles
    unstated = _unstated_amounts(without(columns, roles), ends, context, is_only_chart=not roles)
    return roles | {column.index: "amount" for column in unstated}


# The volume of a route


def volume_candidates(columns: Columns, names_begin: int) -> list[Column]:
    """The columns that could give each route's volume, by their headings or for want of any."""
    columns = [column for column in columns if column.keys != {"1"} or len(column.filled) < 3]  # they say nothing
    headed = [
        column
        for column in columns
        if column.topic in VOLUME_TOPICS
        and not (column.is_prose and len(column.filled) > 1)
        and (len(column.cells) < 3 or (column.filled and column.share(is_zero) < 0.5))
    ]
    return headed + _likeliest_amounts(_unknown_numbers([one for one in columns if one not in headed], names_begin))


def with_volumes(columns: Columns, meanings: dict[int, str], volumes: Columns) -> Iterator[dict[int, str]]:
    """`meanings` with each of the likeliest volumes in turn, and with none."""
    ranked = sorted(volumes, key=lambda column: (*VOLUME_TOPICS, column.topic).index(column.topic))
    for volume in (*ranked[:3], None):
        own = meanings | ({volume.index: "amount"} if volume else {})
        yield own | load_columns(without(columns, own), volume)
