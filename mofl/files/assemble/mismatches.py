"""Names that differ between tables, for the user to match."""

from collections.abc import Sequence
from dataclasses import replace

from mofl.files.assemble.inputs import SCORED_ROLES, Input, names_in
from mofl.files.cells.blocks import Matrix, Plan, Records
from mofl.files.cells.name_matching import Naming, key, near_miss, suggestion, typos_among
from mofl.files.cells.plan_frames import MARKS
from mofl.files.cells.values import is_nothing
from mofl.files.cells.vocabulary import is_subtotal, says_allowance
from mofl.files.parse.floor_plans import plan_rows
from mofl.files.tables import Mismatch
from mofl.model.checks import MAX_DEPARTMENTS, InputError

_MOST = 100
_ORDER = {"areas": 2, "floor": 3, "rules": 4}


def _plan_names(plan: Plan, departments: list[str]) -> list[str]:
    try:
        rows, _ = plan_rows(replace(plan, notes=[]), departments, {key(e): e for e in departments}, False)
    except InputError:
        return []
    cells = (cell.strip('"') for _, row in rows for cell in row)
    return list(dict.fromkeys(each for each in cells if not is_nothing(each) and not MARKS.fullmatch(each)))


def _within(each: Input, names: list[str]) -> list[tuple[str, str]]:
    """Likely misspellings inside one table, each with the name that it may stand for."""
    if not isinstance(block := each.block, Matrix):
        return typos_among(names) if each.role in SCORED_ROLES else []
    rows, columns = (set(map(key, edge)) for edge in (block.row_labels, block.column_labels))
    unmatched = [name for name in block.column_labels if key(name) not in rows]
    return [
        (name, match) for name in block.row_labels if key(name) not in columns and (match := near_miss(name, unmatched))
    ]


def _codes(inputs: Sequence[Input]) -> dict[str, str]:
    """Numbers and the names that stand beside them, each way round."""
    codes: dict[str, str] = {}
    for block in (each.block for each in inputs):
        if isinstance(block, Matrix):
            codes |= {code: key(name) for code, name in block.codes.items()}
        elif isinstance(block, Records) and len(columns := block.all_columns("code", "department")) == 2:
            codes |= {key(record[columns[0]]): key(record[columns[1]]) for record in block.records}
    return codes | {name: code for code, name in codes.items()}


def mismatches(inputs: Sequence[Input], departments: Sequence[str]) -> list[Mismatch]:
    """Each name that the tables before it lack while it lacks some of theirs, or that is one typo from one of them.

    `departments` are those of the problem that stays open.
    """
    known, codes, found = {key(each): each for each in departments}, _codes(inputs), list[Mismatch]()
    is_complete = bool(departments)
    named = [each for each in inputs if each.is_named and each.role in (*SCORED_ROLES, "unit_cost", *_ORDER)]
    for each in sorted(named, key=lambda one: _ORDER.get(one.role, not isinstance(one.block, Matrix))):
        block, where = each.block, str(each.block.sheet.where())
        names = (
            _plan_names(block, [*known.values()])
            if isinstance(block, Plan)
            else names_in(block, Naming(known=known.keys()))
        )
        if len(names) > 2 * MAX_DEPARTMENTS:
            continue
        own = {one for name in names for one in (key(name), codes.get(key(name)))}
        absent = [name for one, name in known.items() if one not in own]
        new = [name for name in names if key(name) not in known and codes.get(key(name)) not in known]
        if each.role == "areas":
            new = [name for name in new if not (is_subtotal(name) or says_allowance(name) or "%" in name)]
        lists_all = isinstance(block, Matrix) or each.role in _ORDER
        misspelt = {a: b for a, b in _within(each, names) if a in new} | {
            b: a for a, b in _within(each, names) if a not in new and b in new
        }
        for name in new[:_MOST]:
            match = suggestion(name, absent) or near_miss(name, known.values(), strict=True) or misspelt.get(name, "")
            if match or (absent and (lists_all or is_complete)):
                found.append(Mismatch(name, where, match, tuple(dict.fromkeys(filter(None, [match, *absent])))))
        asked = {one.name for one in found if one.suggestion}
        known |= {key(name): name for name in new if name not in asked}
        is_complete |= isinstance(block, Matrix)
    return list({each.name: each for each in reversed(found)}.values())[::-1][:_MOST]
