"""From a list of unknown meaning to tables: every way of reading it proposes, and `judging` chooses."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from mofl.files.cells.headings import has_known_headings
from mofl.files.cells.name_matching import key, part_key
from mofl.files.cells.values import is_number, is_prose
from mofl.files.cells.vocabulary import column_meaning, rating_named_in
from mofl.files.detect.list_blocks import PAIR
from mofl.files.guess import size_lists
from mofl.files.guess.columns import Column, Context, Guess
from mofl.files.guess.judging.outcome import Outcome
from mofl.files.guess.judging.verdict import Verdict, judge
from mofl.files.guess.sample import Sample, sampled_rows
from mofl.files.guess.ways import pairs, routes, steps
from mofl.files.parse.records import headings_of, transposed
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import CHART_ROLES, RATED_PAIRS, Range, Role, Table
from mofl.model.checks import MAX_DEPARTMENTS

Way = Callable[[Sample], Iterable[Guess]]
_FLOWS: tuple[Role, ...] = ("flow", "routings")
_SIZE_HEADINGS = {"area", "width", "length"}


def _several(propose: Callable[[Sequence[Column], Context], Iterable[Guess]]) -> Way:
    return lambda sample: propose(sample.columns, sample.context)


def _at_most_one(propose: Callable[[Sequence[Column], Context], Guess | None]) -> Way:
    return lambda sample: filter(None, [propose(sample.columns, sample.context)])


# The ways to read a list, each with the roles that it can serve. Their order decides nothing.
_WAYS: tuple[tuple[Way, tuple[Role, ...]], ...] = (
    (_several(pairs.pairs_of_columns), CHART_ROLES),
    (_several(pairs.rated_pairs), ("closeness",)),
    (_several(pairs.partners_of_rows), ("closeness",)),
    (_several(routes.departments_in_one_cell), (*CHART_ROLES, "routings")),
    (_several(routes.steps_in_columns), _FLOWS),
    (_several(routes.sequence_matrix), _FLOWS),
    (steps.steps_in_rows, _FLOWS),
    (_several(routes.demand_list), ("flow", "demand")),
    (_at_most_one(size_lists.department_list), ("areas", "site", "floor")),
    (_at_most_one(size_lists.building_list), ("building",)),
    (_at_most_one(size_lists.rule_list), ("rules",)),
    (_at_most_one(size_lists.settings_list), ("settings",)),
)


def _is_chart(sample: Sample) -> bool:
    """Whether the first column repeats the names along the top, as in a chart whose entries are words."""
    first, *others = sample.columns
    top = [column.heading or ("" if first.cells[0] else column.cells[0]) for column in others]
    return sum(is_prose(name) and key(name) in first.keys for name in top) > max(2, len(sample.columns) / 2)


def _outcomes(sample: Sample) -> Iterator[Outcome]:
    if sample.count and sample.columns and not _is_chart(sample):
        wanted = sample.context.wanted
        for way in (way for way, roles in _WAYS if not wanted or wanted in roles):
            yield from (Outcome(guess, sample) for guess in way(sample))


def _sample_down(sheet: Sheet, body: Range, context: Context, read_hidden: bool) -> Sample:
    headings = headings_of(sheet, body)
    lines = sampled_rows(sheet, body, headings)
    rows = [sheet.span(row, body.left, body.right) for row in lines if read_hidden or row not in sheet.hidden_rows]
    for at in (at for at in range(body.width) if body.left + at in sheet.hidden_columns and not read_hidden):
        for row in (headings, *rows):
            row[at] = ""
    return Sample(headings, rows, context, is_partial=len(lines) < min(body.height, sheet.height - body.top))


def _sample_across(sheet: Sheet, cells: Range, context: Context) -> tuple[Sample, Range]:
    """A list with a column for each record, and any headings down its first column. Also gives its records' cells."""
    rows = transposed(sheet, cells)
    is_headed = not any(map(is_number, rows[0])) and (cells.height == 1 or key(rows[0][0]) not in context.departments)
    headings = rows.pop(0) if is_headed else [""] * cells.height
    cells = cells._replace(left=cells.left + is_headed)
    # With as many records as rows, an empty column more shows which way the list runs.
    return Sample(headings, rows, context), cells._replace(right=cells.right + (cells.width == cells.height))


def _shows_it_runs_across(sheet: Sheet, cells: Range, is_headed: bool, context: Context) -> bool:
    """Whether headings stand down the first column, or names or pairs along the first row."""
    first_row = sheet.span(cells.top, cells.left, cells.right)
    first_column = [sheet.cell(row, cells.left) for row in range(cells.top, min(cells.bottom, cells.top + 20) + 1)]
    if has_known_headings(first_row[:8]):
        return cells.height == 1
    has_size_rows = not _SIZE_HEADINGS.isdisjoint(map(column_meaning, first_column[is_headed:]))
    has_pairs_on_top = cells.height < 5 and len(first_row) > 3 and all(map(PAIR.search, first_row[1:]))
    known_on_top = sum(key(cell) in context.departments or part_key(cell) in context.parts for cell in first_row)
    has_names_on_top = cells.height < 4 and 2 * known_on_top > len(first_row) > 2
    has_rating_rows = all(map(rating_named_in, first_column))
    return cells.height == 1 or has_size_rows or has_pairs_on_top or has_names_on_top or has_rating_rows


def _is_written_across(outcome: Outcome, width: int) -> bool:
    """Whether people do write this kind of list with a column for each record."""
    role, meanings = outcome.guess.role, set(outcome.guess.meanings.values())
    if role == "site":
        return width == 2 and any(column.hint in _SIZE_HEADINGS for column in outcome.sample.columns)
    is_demand = role == "demand" and outcome.sample.columns[0].share_of_parts(outcome.context.parts) > 0
    is_pairs = "pair" in meanings and len(meanings) > 1
    is_usual = role == "areas" or "visit" in meanings or is_demand or is_pairs
    return not meanings.isdisjoint(RATED_PAIRS) or (width > 2 and is_usual)


def _table(verdict: Verdict, sheet: Sheet, places: dict[Sample, Range]) -> Table:
    readings = tuple(
        Table(sheet.source, sheet.name, places[one.sample], one.guess.role, one.guess.columns(len(one.sample.columns)))
        for one in verdict.readings
    )
    best = replace(readings[0], readings=readings)
    if verdict.is_clear:
        return replace(best, assumed=verdict.readings[0].guess.assumed)
    return best.in_doubt(is_weak=not verdict.is_convincing)


def _with_readings_across(down: list[Outcome], across: list[Outcome], runs_across: bool) -> list[Outcome]:
    """Unless a list shows that it runs across, only a sequence matrix competes with its readings downwards."""
    if runs_across and judge(across).readings:
        return across
    return down + [outcome for outcome in across if outcome.columns("visit") or not down]


def _contests(outcomes: list[Outcome]) -> list[list[Outcome]]:
    """A list of rooms may give both their sizes and their partners, so those readings do not compete."""
    partners = [outcome for outcome in outcomes if outcome.columns("from") and outcome.columns(*RATED_PAIRS)]
    if not any(outcome.guess.role == "areas" for outcome in outcomes):
        return [outcomes]
    return [[outcome for outcome in outcomes if outcome not in partners], partners]


def list_tables(sheet: Sheet, top: int, body: Range, context: Context, read_hidden: bool = False) -> list[Table]:
    """The tables that a list is: mostly one, or none. Row `top` holds its headings, or is the first of `body`."""
    whole, is_headed = body._replace(top=top), top < body.top
    places = {(down := _sample_down(sheet, body, context, read_hidden)): body}
    outcomes = list(_outcomes(down))
    runs_across = _shows_it_runs_across(sheet, whole, is_headed, context)
    if whole.height <= MAX_DEPARTMENTS + 10 and whole.width > 1 and (runs_across or is_headed):
        sample, cells = _sample_across(sheet, whole, context)
        places[sample] = cells
        across = [outcome for outcome in _outcomes(sample) if _is_written_across(outcome, whole.width)]
        outcomes = _with_readings_across(outcomes, across, runs_across)
    return [_table(verdict, sheet, places) for verdict in map(judge, _contests(outcomes)) if verdict.readings]


def list_table(sheet: Sheet, top: int, body: Range, context: Context, read_hidden: bool = False) -> Table | None:
    return next(iter(list_tables(sheet, top, body, context, read_hidden)), None)
