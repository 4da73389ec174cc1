"""The tables that a file seems to hold, and their roles."""

import itertools
import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mofl.files.cells.blocks import Block, ListBlock, Matrix
from mofl.files.cells.values import has_letters, likely_value
from mofl.files.cells.vocabulary import OBJECTIVE_LABEL, role_named_in, says_from_to
from mofl.files.detect.plans import could_be_plan, is_own_plan, is_plan_block, looks_like_plan
from mofl.files.detect.unused import unused_blocks
from mofl.files.guess.books import Book
from mofl.files.guess.columns import Context
from mofl.files.guess.lists import list_tables
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import CHART_ROLES, SKIP, Range, Role, Table

_PLACES = {"x", "row", "location"}
_SAMPLE = 40
_MOST_COMPARED = 12


def role_in_titles(block: Block, is_alone: bool = False) -> Role | None:
    """What the nearest words say that a block holds: its corner, its titles, its sheet's name or its file's.

    A workbook is often named for its project, so its name counts only if it says distances, of a block that `is_alone`.
    """
    file = os.path.splitext(os.path.basename(block.sheet.source))[0]
    if not block.sheet.separator and not (is_alone and role_named_in(file) == "distance"):
        file = ""
    titles = [getattr(block, "corner", ""), *block.titles, block.sheet.name, file]
    named = [role for role in map(role_named_in, titles) if role]
    for role in named:
        if role != "unclear":
            return role
    return "flow" if not named and any(map(says_from_to, titles)) else None


def chart_table(matrix: Matrix, is_alone: bool = False) -> Table:
    role = "closeness" if has_letters(matrix.values()) else role_in_titles(matrix, is_alone)
    return Table(
        matrix.sheet.source, matrix.sheet.name, matrix.range, role, name=matrix.labelled.get(OBJECTIVE_LABEL, "")
    )


def amount_roles(table: Table) -> dict[int, Role | None]:
    """For a list of pairs, the role of each column that is a chart."""
    if table.role not in (None, *CHART_ROLES):
        return {}
    roles: dict[str, Role | None] = {"amount": table.role} | {each: each for each in CHART_ROLES}
    return {k: roles[each] for k, each in enumerate(table.columns) if each in roles}


def with_amounts(table: Table, roles: dict[int, Role | None]) -> Table:
    """A list of pairs with just these columns as charts. The flow, or else the first, gives the table its role."""
    main = "flow" if "flow" in roles.values() else None if None in roles.values() else next(iter(roles.values()))
    columns = [SKIP if each in ("amount", *CHART_ROLES) else each for each in table.columns]
    for k, role in roles.items():
        columns[k] = "amount" if role == main else role or SKIP
    if main not in ("flow", None):
        columns = [SKIP if each in ("per_load", "share", "direction", "part") else each for each in columns]
    return replace(table, role=main, columns=tuple(columns))


def _titled(table: Table, block: ListBlock) -> Table:
    """A list, and each of its readings, with the name and the role that the text above it gives."""
    readings = tuple(_titled(reading, block) for reading in table.readings)
    table = replace(table, name=block.labelled.get(OBJECTIVE_LABEL, ""), readings=readings)
    if not (roles := amount_roles(table)):
        return table
    titled = role_in_titles(block) if list(roles.values()) == [None] else None
    return with_amounts(table, {column: role or titled for column, role in roles.items()})


def guessed_lists(block: ListBlock, context: Context, read_hidden: bool) -> list[Table]:
    return [_titled(table, block) for table in list_tables(block.sheet, block.top, block.body, context, read_hidden)]


def whole_sheet(sheet: Sheet) -> Range:
    return Range(0, 0, max(1, sheet.height) - 1, max(1, sheet.width) - 1)


def _whole_plan(sheet: Sheet) -> Table:
    return Table(sheet.source, sheet.name, whole_sheet(sheet), "floor")


def _block_tables(book: Book, block: Block, context: Context, read_hidden: bool) -> list[Table]:
    if isinstance(block, Matrix):
        return [chart_table(block, is_alone=sum(map(len, book.blocks.values())) == 1)]
    if not isinstance(block, ListBlock) or not block.body.height:
        return []
    context = context.without(block.sheet, block.range)
    if is_plan_block(block.sheet, block.range, context.departments):
        return [replace(_whole_plan(block.sheet), cells=block.range)]
    return guessed_lists(block, context, read_hidden)


def _plans_among_the_rest(sheet: Sheet, used: list[Range], context: Context) -> list[Table]:
    if context.wanted or not context.departments or any(cells.height > _SAMPLE**2 for cells in used):
        return []
    plans = (cells for cells in unused_blocks(sheet, used) if is_plan_block(sheet, cells, context.departments))
    return [replace(_whole_plan(sheet), cells=cells) for cells in plans]


def _sheet_tables(book: Book, sheet: Sheet, context: Context, read_hidden: bool) -> list[Table]:
    blocks, lines = book.blocks[sheet], book.unsplit or sheet
    if is_own_plan(sheet) or looks_like_plan(lines, context.departments):
        return [_whole_plan(sheet)]
    if context.wanted == "rules" and len(sheet.filled) == 1:  # a single rule, which looks like a title
        row = whole_sheet(sheet)._replace(top=sheet.filled[0], bottom=sheet.filled[0])
        return list_tables(sheet, row.top, row, context, read_hidden)
    matrices = [block for block in blocks if isinstance(block, Matrix)]
    tables = [table for block in blocks for table in _block_tables(book, block, context, read_hidden)]
    tables = _without_product(tables, matrices)
    if context.wanted == "floor":
        places = [table for table in tables if table.role == "floor" or gives_places(table)]
        is_plan = len(book.blocks) == 1 and could_be_plan(lines, blocks)
        return places or ([_whole_plan(sheet)] if is_plan else [])
    used = [table.cells for table in tables if not table.is_doubtful] + [matrix.range for matrix in matrices]
    return tables + _plans_among_the_rest(sheet, used, context)


def gives_places(table: Table) -> bool:
    """Whether this is a list that says where the departments stand today."""
    return table.role == "areas" and not _PLACES.isdisjoint(table.columns)


def tables_in(book: Book, context: Context, read_hidden: bool) -> list[Table]:
    """With the roles that the file itself gives. Lists are read only in forms that suit `context.wanted`."""
    return [table for sheet in book.sheets for table in _sheet_tables(book, sheet, context, read_hidden)]


def _sample(matrix: Matrix) -> np.ndarray:
    size = min(_SAMPLE, len(matrix.lines), len(matrix.columns))
    values = np.array([[likely_value(cell) or 0 for cell in row[:size]] for row in matrix.cells[:size]], dtype=float)
    values = values.reshape(size, size).clip(-1e50, 1e50)
    np.fill_diagonal(values, 0)
    return values


def _could_be_distances(values: np.ndarray) -> bool:
    """Every pair has one, the same both ways, and no detour is much shorter than the direct way."""
    both_ways = np.maximum(values, values.T)
    is_mirrored = ((values == values.T) | (values == 0) | (values.T == 0)).all()
    if len(values) < 4 or not is_mirrored or np.count_nonzero(both_ways > 0) < len(values) * (len(values) - 1):
        return False
    return bool((both_ways <= 1.1 * (both_ways[:, :, None] + both_ways[None]).min(axis=1)).all())


def _without_product(tables: list[Table], matrices: Sequence[Matrix]) -> list[Table]:
    """Where a sheet works out flow × distance, the result is no input, and one title may cover all three charts."""
    by_range = {each.range: each for each in matrices} if 2 < len(matrices) <= _MOST_COMPARED else {}
    samples = {each: _sample(by_range[each.cells]) for each in tables if each.cells in by_range and not each.name}
    for (first, a), (second, b), (product, c) in itertools.combinations(samples.items(), 3):
        if a.shape == b.shape == c.shape and c.any() and np.allclose(c, a * b) and not np.allclose(c, a):
            far = next((each for each in (second, first) if _could_be_distances(samples[each])), None)
            far = far if far and (first.role == second.role or not far.role) else None
            kept = [each for each in tables if each != product]
            return [replace(each, role="distance", assumed=True) if each == far else each for each in kept]
    return tables


def _is_product(table: Table, samples: dict[Table, np.ndarray]) -> bool:
    own = samples[table]
    others = [values for other, values in samples.items() if other != table and values.shape == own.shape]
    return bool(own.any()) and any(np.allclose(own, a * b) for a, b in itertools.combinations(others, 2))


def _distance_chart(tables: Sequence[Table], samples: dict[Table, np.ndarray]) -> Table | None:
    """The one unclear chart that could be the distances, where there is something else to lay out and no floor."""
    distances = [
        table for table in tables if not table.role and table in samples and _could_be_distances(samples[table])
    ]
    roles = {table.role for table in tables if table not in distances and not table.is_doubtful}
    has_chart, has_floor = roles & {None, "flow", "routings", "closeness"}, roles & {"distance", "floor"}
    return distances[0] if len(distances) == 1 and has_chart and not has_floor else None


def roles_by_value(tables: Sequence[Table], matrices: dict[Table, Matrix]) -> list[Table]:
    """Settle what no words do: among several charts, which one holds distances, and which is worked out."""
    samples = {table: _sample(matrices[table]) for table in tables if table in matrices and table.role != "closeness"}
    if len(samples) > _SAMPLE or all(table.role for table in tables):
        return list(tables)
    kept = [table for table in tables if table.role or table not in samples or not _is_product(table, samples)]
    distances = _distance_chart(kept, samples)
    return [replace(table, role="distance", assumed=True) if table == distances else table for table in kept]


def for_role(table: Table, role: Role) -> Table:
    """A chart or a list of pairs in the role that the user gives it. A list's other charts are then not read."""
    if table.is_doubtful:
        return replace(table, readings=tuple(for_role(reading, role) for reading in table.readings))
    if not (roles := amount_roles(table)):
        return replace(table, role=role, assumed=False) if table.role in (None, *CHART_ROLES) else table
    own = [k for k, each in roles.items() if each == role] or [k for k, each in roles.items() if each is None]
    return replace(with_amounts(table, dict.fromkeys(own or list(roles)[:1], role)), assumed=False)
