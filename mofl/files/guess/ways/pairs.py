"""Lists of pairs: in two columns, under a column for each rating, or as the partners of each row's department."""

import itertools
import re
from collections.abc import Iterator, Sequence

from mofl.files.cells.export_headings import PLACE_TOPICS
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_whole, rating_letter
from mofl.files.cells.vocabulary import lists_ratings, rating_named_in
from mofl.files.cells.words import words
from mofl.files.guess.columns import Column, Context, Guess, hinted, without
from mofl.files.guess.ways.amounts import VOLUME_TOPICS, load_columns, pair_amounts
from mofl.files.parse.pairs import DIRECTIONS
from mofl.files.parse.routes import several_names, several_pairs, split_pairs
from mofl.files.tables import RATED_PAIRS

Columns = Sequence[Column]
NAME_TOPICS = ("", "from", "to", "next", "step", "activity", "operation", "number", *PLACE_TOPICS)
"""What the heading over the departments of a pair or a route may speak of."""
PARTNER_MEANINGS = {"adjoins": "a_pairs", "apart from": "x_pairs"}
_MOST_NAME_COLUMNS = 12


def _is_direction(column: Column) -> bool:
    is_arrows = column.share(lambda cell: key(cell) in DIRECTIONS and not cell.isalnum()) > 0.8
    return column.hint == "direction" or is_arrows or "both" in column.keys


def pair_list(columns: Columns, ends: Columns, context: Context) -> Guess:
    """The list whose departments stand in `ends`: two columns, or one that holds both."""
    meanings = dict(zip((end.index for end in ends), ("from", "to") if len(ends) == 2 else ("pair",), strict=True))
    meanings |= {column.index: "part" for column in hinted(without(columns, meanings), "part")[:1]}
    if direction := next(filter(_is_direction, without(columns, meanings)), None):
        meanings[direction.index] = "direction"
    rest = without(columns, meanings)
    amounts = pair_amounts(rest, ends, context)
    flow = next((column for column in rest if amounts.get(column.index) in ("flow", "amount")), None)
    if flow or not amounts:
        meanings |= load_columns(without(rest, amounts), flow)
    return Guess(None if amounts else "flow", meanings | amounts)


def _are_department_numbers(first: Column, second: Column, context: Context) -> bool:
    """Whether two columns of whole numbers draw on one small set, as amounts and sizes do not."""
    names, shared = first.keys | second.keys, first.keys & second.keys
    are_known = len(first.cells) > 1 and min(end.share_in(context.departments) for end in (first, second)) > 0.5
    numbers_the_rows = first.is_distinct and (
        len(second.keys - first.keys) > 1 or (first.keys == context.departments and not are_known)
    )
    if numbers_the_rows:
        return False
    is_dense = max(map(int, filter(is_whole, names))) <= 2 * len(names) or len(shared) > len(names) / 3
    return are_known or (len(first.cells) > 3 and is_dense and len(names) <= len(first.cells) + 1 and bool(shared))


def share_names(first: Column, second: Column, context: Context) -> bool:
    """Whether two columns name departments from one set, and seldom the same one in a row."""
    rows = [(start, end) for start, end in zip(first.cells, second.cells, strict=True) if start and end]
    if not rows or 2 * sum(start == end for start, end in rows) > len(rows):
        return False
    if first.is_whole and second.is_whole:
        return _are_department_numbers(first, second, context)
    are_known = min(end.share_in(context.departments) for end in (first, second)) > 0.5
    return are_known or (first.is_text and second.is_text and bool(first.keys & second.keys))


def have_like_headings(first: Column, second: Column) -> bool:
    """As Department 1 and Department 2 have."""
    stems = {re.sub(r" \w$", "", words(column.heading)) for column in (first, second)}
    are_places = all(column.hint in ("department", "step") for column in (first, second))
    return (are_places and len(stems) == 1) or (first.hint, second.hint) == ("first", "second")


def _names_each_row(column: Column, context: Context) -> bool:
    has_own_names = (column.is_text and not column.is_rated) or column.keys == context.departments
    return has_own_names and column.is_distinct and column.is_full and len(column.cells) > 2


def _headed_ends(columns: Columns, context: Context) -> tuple[Column, Column] | None:
    """Of From and From name, the names are better than the codes."""
    starts, ends = ([column for column in columns if column.topic == end] for end in ("from", "to"))
    steps = [column for column in hinted(columns, "step") if column.is_text and not is_whole(column.heading)]
    if not starts or not ends or any(starts[0].index < step.index < ends[0].index for step in steps):
        return None

    def preference(column: Column) -> tuple[float, bool, bool]:
        return column.share_in(context.departments), column.is_text, column.hint == column.topic

    return max(starts, key=preference), max(ends, key=preference)


def _could_be_ends(first: Column, second: Column, context: Context, has_named_rows: bool) -> bool:
    if have_like_headings(first, second):
        return True
    if first.is_text and second.is_text and not second.is_rated and context.wanted and not first.is_distinct:
        return second.is_full  # those who send may all differ from those who receive
    # In a list with a name for each row, numbers are sizes, which may happen to be departments' numbers too.
    may_be_numbers = second.index == first.index + 1 and not has_named_rows
    return second.is_full and (first.is_text or may_be_numbers) and share_names(first, second, context)


def _with_likely_amounts(columns: Columns, ends: Columns, context: Context) -> Iterator[Guess]:
    """In a log of trips, numbers that no heading calls a quantity may be anything, and each row just one trip."""
    guess = pair_list(columns, ends, context)
    amounts = [column for column in columns if guess.meanings.get(column.index) == "amount"]
    pairs = list(zip(*(end.cells for end in ends), strict=True))
    is_log = len(set(pairs)) < 0.7 * len(pairs) - 2 and context.wanted in (None, "flow")
    if not (is_log and amounts and all(one.heading and one.topic not in VOLUME_TOPICS for one in amounts)):
        yield guess
        return
    trips = {end.index: guess.meanings[end.index] for end in ends}
    yield Guess("flow", trips)
    yield from (Guess("flow", trips | {column.index: "amount"}) for column in amounts[:3])


def pairs_of_columns(columns: Columns, context: Context) -> Iterator[Guess]:
    """Under unknown headings, the left column is where a trip starts."""
    if ends := _headed_ends(columns, context):
        yield from _with_likely_amounts(columns, ends, context)
        return
    names = [one for one in columns if one.topic in NAME_TOPICS and one.filled and (one.is_text or one.is_whole)]
    has_named_rows = any(_names_each_row(column, context) for column in columns)
    for first, second in itertools.combinations(names[:_MOST_NAME_COLUMNS], 2):
        if _could_be_ends(first, second, context, has_named_rows):
            yield from _with_likely_amounts(columns, (first, second), context)


def _owners_of(partner_columns: Columns, others: Columns) -> Column | None:
    """The column that names each row's department as the partners do: by its name, or by its number."""
    partners = {key(name) for column in partner_columns for cell in column.filled for name in several_names(cell)}
    owners = max(others, key=lambda column: len(column.keys & partners), default=None)
    return owners if owners and 2 * len(owners.keys & partners) > len(partners) else None


def _rating_columns(columns: Columns) -> dict[Column, str]:
    letters = {column: rating_named_in(column.heading) or rating_letter(column.heading) for column in columns}
    rated = {column: letter for column, letter in letters.items() if letter}
    if lists_ratings([column.heading for column in rated]):
        return rated
    return {column: letter for column, letter in rated.items() if column.is_text or not column.filled}


def rated_pairs(columns: Columns, context: Context) -> Iterator[Guess]:
    """A column for each rating. It holds pairs or, as on a worksheet, the partners of each row's department."""
    rated = _rating_columns(columns)
    texts = {cell for column in rated for cell in column.filled}
    if len(set(rated.values())) < 2 - context.forced or not texts:
        return
    meanings = {letter: meaning for meaning, letter in RATED_PAIRS.items()}
    ratings = {column.index: meanings[letter] for column, letter in rated.items()}
    is_worksheet = columns[0] not in rated and columns[0].is_distinct and lists_ratings([one.heading for one in rated])
    if is_worksheet and (owners := _owners_of([*rated], without(columns[:3], ratings))):
        yield Guess("closeness", {owners.index: "from"} | ratings)
        return
    pieces = split_pairs({pair for text in texts for pair in several_pairs(text)}, context.departments, [])
    if sum(len(pair) == 2 for pair in pieces.values()) >= 0.8 * len(pieces):
        yield Guess("closeness", ratings)


def _lists_several(column: Column) -> bool:
    return column.is_text and not column.topic and column.share(lambda cell: len(several_names(cell)) > 1) > 0.25


def partners_of_rows(columns: Columns, context: Context) -> Iterator[Guess]:
    """A room programme: a row for each room, with a column that lists the rooms that it should adjoin, or avoid."""
    headed = {column: PARTNER_MEANINGS[column.topic] for column in columns if column.topic in PARTNER_MEANINGS}
    headed = {column: meaning for column, meaning in headed.items() if column.filled and not column.is_rated}
    for partners in [headed] if headed else ({column: "a_pairs"} for column in filter(_lists_several, columns)):
        others = [column for column in columns if column not in partners and column.is_distinct and column.is_full]
        if owners := _owners_of([*partners], others):
            yield Guess("closeness", {owners.index: "from"} | {one.index: what for one, what in partners.items()})
