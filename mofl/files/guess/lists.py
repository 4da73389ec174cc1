"""From a list of unknown meaning to a table."""

from collections.abc import Callable, Iterator, Sequence

from mofl.files.cells.headings import has_known_headings
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_number, is_prose
from mofl.files.cells.vocabulary import column_meaning, is_subtotal, rating_named_in
from mofl.files.detect.list_blocks import PAIR
from mofl.files.guess import flow_lists, size_lists
from mofl.files.guess.columns import Column, Context, Guess, columns_of
from mofl.files.parse.records import headings_of, transposed
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import CHART_ROLES, RATED_PAIRS, Range, Role, Table
from mofl.model.checks import MAX_DEPARTMENTS

_FLOWS: tuple[Role, ...] = ("flow", "routings")
# The forms of list and the roles that each can have, with the most distinctive first.
_FORMS: tuple[tuple[Callable[[Sequence[Column], Context], Guess | None], tuple[Role, ...]], ...] = (
    (size_lists.settings_list, ("settings",)),
    (size_lists.building_list, ("building",)),
    (size_lists.rule_list, ("rules",)),
    (flow_lists.pairs_under_headings, CHART_ROLES),
    (size_lists.departments_under_headings, ("areas", "site", "floor")),
    (flow_lists.rated_pairs, ("closeness",)),
    (flow_lists.sequence_matrix, _FLOWS),
    (flow_lists.steps_in_columns, _FLOWS),
    (flow_lists.departments_in_one_cell, (*CHART_ROLES, "routings")),
    (flow_lists.steps_in_rows, _FLOWS),
    (flow_lists.pairs_of_columns, CHART_ROLES),
    (flow_lists.demand_list, ("flow", "demand")),
    (size_lists.department_list, ("areas", "site", "floor")),
)
_FIRST_ROWS, _STRETCHES, _STRETCH_ROWS = 200, 10, 30
_SIZE_HEADINGS = {"area", "width", "length"}


def _sampled(top: int, bottom: int) -> Iterator[int]:
    """The first rows, and stretches from the rest: a sorted list shows few of its departments at the top."""
    yield from range(top, min(bottom + 1, top + _FIRST_ROWS))
    step = max(_STRETCH_ROWS, (bottom - top - _FIRST_ROWS) // _STRETCHES)
    for start in range(top + _FIRST_ROWS, bottom + 1, step):
        yield from range(start, min(bottom + 1, start + _STRETCH_ROWS))


def _records(rows: list[list[str]], headings: list[str], context: Context) -> list[list[str]]:
    """The rows that are no total, remark or heading."""
    rows = [row for row in rows if any(row) and row != headings]
    rows = [
        row for row in rows if not any(is_subtotal(each) and key(each) not in context.departments for each in row[:5])
    ]
    several = [row for row in rows if len(row) - row.count("") > 1]
    return several if 2 * len(several) > len(rows) else rows


def _is_chart(columns: Sequence[Column]) -> bool:
    """Whether the first column repeats the names along the top, as in a chart whose entries cannot be read."""
    if not columns or not columns[0].cells:
        return False
    top = [each.heading or ("" if columns[0].cells[0] else each.cells[0]) for each in columns[1:]]
    return sum(is_prose(each) and key(each) in columns[0].keys for each in top) > max(2, len(columns) / 2)


def _guess(columns: Sequence[Column], context: Context) -> Guess | None:
    if _is_chart(columns):
        return None
    forms = [form for form, roles in _FORMS if not context.wanted or context.wanted in roles]
    if context.forced and context.wanted == "flow":  # weak evidence for pairs goes before weak evidence for routings
        forms.remove(flow_lists.steps_in_rows)
        if guess := flow_lists.steps_in_rows(columns, Context(context.departments, context.parts)):
            return flow_lists.pairs_under_headings(columns, context) or guess
        forms.remove(flow_lists.demand_list)
    return next(filter(None, (form(columns, context) for form in forms)), None) if columns else None


def _down(sheet: Sheet, body: Range, context: Context, hidden: tuple[frozenset[int], frozenset[int]]) -> Table | None:
    headings = headings_of(sheet, body)
    rows = [sheet.span(r, body.left, body.right) for r in _sampled(body.top, body.bottom) if r not in hidden[0]]
    columns = columns_of(headings, _records(rows, headings, context))
    for k in (k for k in range(body.width) if body.left + k in hidden[1]):
        columns[k] = Column(k, "", [""] * len(columns[k].cells))
    if not (guess := _guess(columns, context)):
        return None
    meanings = tuple("-" if body.left + k in hidden[1] else each for k, each in enumerate(guess.columns(body.width)))
    return Table(sheet.source, sheet.name, body, guess.role, meanings, assumed=guess.assumed)


def _across(sheet: Sheet, cells: Range, context: Context) -> Table | None:
    """A list with a column for each record, and any headings down its first column."""
    if cells.height > MAX_DEPARTMENTS + 10 or cells.width < 2:
        return None
    rows = transposed(sheet, cells)
    is_headed = not any(map(is_number, rows[0])) and (cells.height == 1 or key(rows[0][0]) not in context.departments)
    headings = rows.pop(0) if is_headed else [""] * cells.height
    cells = cells._replace(left=cells.left + is_headed)
    guess = _guess(columns_of(headings, _records(rows, headings, context)), context)
    meanings = {*guess.meanings.values()} if guess else set()
    is_long = cells.width + is_headed > 2
    is_usual = guess and (guess.role == "areas" or "visit" in meanings or ("pair" in meanings and len(meanings) > 1))
    is_usual = is_usual or (guess and guess.role == "demand" and not context.parts.isdisjoint(key(r[0]) for r in rows))
    is_site = guess and guess.role == "site" and not is_long and _SIZE_HEADINGS & {*map(column_meaning, headings)}
    if not guess or not (meanings & {*RATED_PAIRS} or (is_long and is_usual) or is_site):
        return None
    # With as many records as rows, an empty column more shows which way the list runs.
    cells = cells._replace(right=cells.right + (cells.width == cells.height))
    return Table(sheet.source, sheet.name, cells, guess.role, guess.columns(cells.height), assumed=guess.assumed)


def list_table(sheet: Sheet, top: int, body: Range, context: Context, read_hidden: bool = False) -> Table | None:
    """The table that a list is, if any. Row `top` holds its headings, or is the first of `body`."""
    whole = body._replace(top=top)
    first_row = sheet.span(top, body.left, body.right)
    first_column = [sheet.cell(r, body.left) for r in range(top, min(body.bottom, top + 20) + 1)]
    names_on_top = 2 * sum(key(each) in context.departments for each in first_row) > len(first_row) > 2
    runs_across = bool(_SIZE_HEADINGS.intersection(map(column_meaning, first_column[top < body.top :])))
    runs_across |= whole.height < 5 and len(first_row) > 3 and all(map(PAIR.search, first_row[1:]))
    runs_across |= all(map(rating_named_in, first_column))
    names_on_top |= 2 * sum(key(each) in context.parts for each in first_row) > len(first_row) > 2
    runs_across = (runs_across or (names_on_top and whole.height < 4)) and not has_known_headings(first_row[:8])
    hidden = (frozenset[int](), frozenset[int]()) if read_hidden else (sheet.hidden_rows, sheet.hidden_columns)
    across = _across(sheet, whole, context) if runs_across or whole.height == 1 else None
    down = across or _down(sheet, body, context, hidden)
    if down and not (down.assumed or down.role in ("demand", "areas") or context.forced):
        return down
    sequences = _across(sheet, whole, context) if top < body.top else None
    return sequences if sequences and (not down or sequences.role == "routings") else down
