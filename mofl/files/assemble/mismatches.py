"""Names that differ between tables, for the user to match."""

from collections.abc import Sequence
from dataclasses import replace

from mofl.files.assemble.inputs import SCORED_ROLES, Input, names_in
from mofl.files.cells.blocks import Matrix, Plan, Records
from mofl.files.cells.name_matching import Naming, are_two_codes, key, near_miss, suggestion, typos_among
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


def _reading_order(source: Input) -> int:
    """Charts, then lists of flows and ratings, then the tables that refer to the departments of those."""
    return _ORDER.get(source.role, 0 if isinstance(source.block, Matrix) else 1)


def _misspellings(source: Input, names: list[str], new: list[str]) -> dict[str, str]:
    """For new names, the other spelling that the same table has."""
    pairs = _within(source, names)
    forwards = {name: other for name, other in pairs if name in new}
    return forwards | {other: name for name, other in pairs if name not in new and other in new}


class _Comparison:
    """Compares tables one by one with the departments that are `known` from those before."""

    def __init__(self, departments: Sequence[str], codes: dict[str, str]) -> None:
        self.known, self.codes = {key(name): name for name in departments}, codes
        self.knows_all = bool(departments)
        self.found: dict[str, Mismatch] = {}
        self._suspects: set[str] = set()

    def _names(self, source: Input) -> list[str]:
        if isinstance(source.block, Plan):
            return _plan_names(source.block, list(self.known.values()))
        return names_in(source.block, Naming(known=self.known.keys()))

    def _new(self, source: Input, names: list[str]) -> list[str]:
        new = [name for name in names if key(name) not in self.known and self.codes.get(key(name)) not in self.known]
        if source.role == "areas":
            return [name for name in new if not (is_subtotal(name) or says_allowance(name) or "%" in name)]
        return new

    def _absent(self, names: list[str]) -> list[str]:
        present = {alias for name in names for alias in (key(name), self.codes.get(key(name)))}
        return [name for known_key, name in self.known.items() if known_key not in present]

    def compare(self, source: Input) -> None:
        if len(names := self._names(source)) > 2 * MAX_DEPARTMENTS:
            return
        new, absent, is_chart = self._new(source, names), self._absent(names), isinstance(source.block, Matrix)
        misspelt, where = _misspellings(source, names, new), str(source.block.sheet.where())
        should_agree = is_chart or source.role in _ORDER or self.knows_all
        for name in new[:_MOST]:
            others = [other for other in self.known.values() if not are_two_codes(name, other)]
            match = suggestion(name, absent) or near_miss(name, others, True) or misspelt.get(name, "")
            if match:
                self._suspects.add(name)
            if match or (absent and should_agree):
                candidates = tuple(dict.fromkeys(filter(None, [match, *absent])))
                self.found.setdefault(name, Mismatch(name, where, match, candidates))
        self.known |= {key(name): name for name in new if name not in self._suspects}
        self.knows_all |= is_chart


def mismatches(inputs: Sequence[Input], departments: Sequence[str]) -> list[Mismatch]:
    """Each name that the tables before it lack while it lacks some of theirs, or that is one typo from one of them.

    `departments` are those of the problem that stays open.
    """
    comparison = _Comparison(departments, _codes(inputs))
    named = [source for source in inputs if source.is_named and source.role in (*SCORED_ROLES, "unit_cost", *_ORDER)]
    for source in sorted(named, key=_reading_order):
        comparison.compare(source)
    return list(comparison.found.values())[:_MOST]
