"""From a file to the charts in it, each with its likely role."""

import dataclasses
import os
from collections.abc import Iterator
from dataclasses import dataclass, field

from mofl.files.blocks import Block, Matrix, Scan, Table, key
from mofl.files.cell_values import Numbers, checked_decimal, has_letters, is_number
from mofl.files.continuations import joined
from mofl.files.decoding import decode
from mofl.files.find_bare import bare_blocks
from mofl.files.find_labelled import labelled_matrix, own_matrix, unreadable_entry
from mofl.files.find_tables import headed_table, headless_areas
from mofl.files.list_columns import amount_columns, size_columns, unread_notes
from mofl.files.plans import find_plan
from mofl.files.sheets import Sheet
from mofl.files.sources import MAX_CHARTS, Source
from mofl.files.splitting import splittings
from mofl.files.trimming import trim
from mofl.files.vocabulary import (
    CHART_ROLES,
    CHECK_LABEL,
    OBJECTIVE_LABEL,
    OWN_CORNER,
    ROLES,
    Role,
    role_named_in,
    says_from_to,
)
from mofl.files.workbooks import is_workbook, read_workbook
from mofl.model.checks import InputError

# After so many stretches of cells that begin no chart, the rest of a sheet is some other kind of data.
_MOST_MISSES = 3000


@dataclass(frozen=True)
class FoundChart:
    """A chart, list or plan as it stands in a file.

    `role` is None where the file does not say: offer `roles`, and pass on `with_role(choice)`. To ignore a
    chart, leave it out. `name` names its objective; left empty, it is "flow" or "closeness".
    """

    block: Block = field(repr=False)
    role: Role | None
    roles: tuple[Role, ...]
    name: str = ""
    amounts: int | None = None
    """In a list of pairs, the column that this chart is."""
    decimal: str | None = None
    file_notes: tuple[str, ...] = ()
    neighbours: tuple[Block, ...] = field(default=(), repr=False)

    def with_role(self, role: Role, name: str | None = None) -> "FoundChart":
        if role not in self.roles:
            raise InputError(f"{self.where}: this {self.form} cannot be a {ROLES.get(role, role)}.")
        return dataclasses.replace(self, role=role, name=self.name if name is None else name)

    @property
    def form(self) -> str:
        """What it looks like, in words."""
        if isinstance(self.block, Table):
            return "routing sheet" if self.block.form == "routings" else f"list of {self.block.form}"
        return "chart" if isinstance(self.block, Matrix) else "floor plan"

    @property
    def where(self) -> str:
        return self.block.where

    @property
    def title(self) -> str:
        block = self.block
        heading = block.headings[self.amounts] if isinstance(block, Table) and self.amounts is not None else ""
        return heading or next(iter(block.titles), block.sheet.name)

    @property
    def row_labels(self) -> list[str]:
        """Unique only in a sound chart. Lists and plans have their row numbers."""
        if isinstance(self.block, Matrix):
            return self.block.row_labels
        lines = self.block.lines if isinstance(self.block, Table) else range(self.block.bottom + 1)
        return [str(line + 1) for line in lines]

    @property
    def column_labels(self) -> list[str]:
        if isinstance(self.block, Table):
            return self.block.headings
        return (
            self.block.column_labels
            if isinstance(self.block, Matrix)
            else [str(c + 1) for c in range(self.block.right + 1)]
        )

    @property
    def cells(self) -> list[list[str]]:
        """The cells as written, a row for each row label."""
        block = self.block
        if isinstance(block, Matrix | Table):
            return block.cells if isinstance(block, Matrix) else block.records
        return [[block.sheet.cell(r, c) for c in range(block.right + 1)] for r in range(block.bottom + 1)]

    @property
    def has_ratings(self) -> bool:
        if isinstance(self.block, Table) and self.amounts is not None:
            return has_letters(record[self.amounts] for record in self.block.records)
        return isinstance(self.block, Matrix) and has_letters(self.block.values())

    @property
    def gives_places(self) -> bool:
        """Whether this is a list that says where the departments stand today."""
        return (
            self.role == "areas"
            and isinstance(self.block, Table)
            and bool(self.block.all_columns("x", "row", "location"))
        )

    def numbers(self) -> Numbers:
        def whole_file() -> Iterator[str]:
            return (cell for block in self.neighbours for cell in block.values())

        return Numbers(self.decimal, self.block.values, whole_file, usual=self.block.sheet.separator in (",", " "))


def _block_at(scan: Scan, top: int, first: int, last: int) -> Block | None:
    if scan.cell(top, first) == OWN_CORNER and (matrix := own_matrix(scan, top, first, last)):
        trim(matrix, scan)
        return matrix
    if found := headed_table(scan, top, first, last, ("pairs", "routings", "settings")):
        return found
    matrix = labelled_matrix(scan, top, first)
    if not (matrix and len(matrix.shared_labels) > 1) and (
        found := headed_table(scan, top, first, last, ("departments",))
    ):
        return found if found.records else None
    if matrix := matrix or (labelled_matrix(scan, top, first, by_position=True) if last > first else None):
        trim(matrix, scan)
    return matrix


def _add_titles(scan: Scan, block: Block) -> None:
    """The text above a block, the nearest first, up to the block before it."""
    others = [each for each in scan.blocks if each.left <= block.right and each.right >= block.left]
    floor = max((each.bottom for each in others if each.bottom < block.top), default=-1)
    beside = [
        each.right for each in scan.blocks if each.right < block.left and each.bottom >= block.top >= each.top - 3
    ]
    left = max(beside) + 1 if beside else max(0, block.left - 2)
    block.titles = [each for each in scan.rows[block.top][left : block.left] if each]
    lines = [r for r in scan.sheet.filled if floor < r < block.top][-8:]
    for r in reversed(lines):
        if r == floor + 1 and floor >= 0 and len(lines) > 1 and lines[1] > r + 1:
            break  # a footnote to the block before
        cells = [each for each in scan.rows[r][left : block.right + 1] if each]
        if cells[:1] in ([OBJECTIVE_LABEL], [CHECK_LABEL]):
            block.labelled[cells[0]] = " ".join(cells[1:2])
            scan.rows[r] = []
        elif cells:
            block.titles.append(" ".join(cells[:20]))


def _scan(sheet: Sheet, wanted: Role | None) -> Scan:
    scan, misses = Scan(sheet), 0
    for top in sheet.filled:
        for first, last in scan.runs(top) if sheet.cell(top, 0) not in (OBJECTIVE_LABEL, CHECK_LABEL) else ():
            if block := _block_at(scan, top, first, last):
                scan.take(block)
            elif (misses := misses + 1 + (last - first) // 20) > _MOST_MISSES:
                break
            if len(scan.blocks) > MAX_CHARTS:
                raise InputError(f"{sheet.where()} holds over {MAX_CHARTS} charts. Copy those you need to a new file.")
        if misses > _MOST_MISSES:
            break
    if wanted == "areas" and not scan.blocks and (areas := headless_areas(scan)):
        scan.take(areas)
    labelled = list(scan.blocks)
    for block in bare_blocks(scan):
        _add_titles(scan, block)
        if not labelled or any(map(role_named_in, block.titles)):
            scan.take(block)
    for block in labelled:
        _add_titles(scan, block)
    scan.blocks.sort(key=lambda each: (each.top, each.left))
    scan.blocks = joined(scan.blocks, lambda table: tuple(each.role for each in _charts_of(table)))
    for block in scan.blocks:
        if isinstance(block, Table) and block.form == "pairs":
            _check_columns(block)
    return scan


def _leftovers(scan: Scan) -> list[str]:
    """A note on numbers that no chart took, lest they be missed."""
    rows = ((r, scan.rows[r]) for r in scan.sheet.filled)
    numbers = ((r, c) for r, row in rows for c, cell in enumerate(row) if cell and is_number(cell))
    for r, c in numbers:
        if scan.sheet.separator != " " or is_number(scan.rows[r][0]):
            return [f"{scan.sheet.where(r, c)}: the numbers outside the charts, from here on, were not read."]
    return []


def _role(block: Block, headings: list[str], cells: Iterator[str]) -> Role | None:
    if has_letters(cells):
        return "closeness"
    file = os.path.splitext(os.path.basename(block.sheet.source))[0] if block.sheet.separator else ""
    titles = [*headings, *block.titles, block.sheet.name, file]
    named = [role for role in map(role_named_in, titles) if role]
    for role in named:
        if role != "unclear":
            return role
    return "flow" if not named and any(map(says_from_to, titles)) else None


def _charts_of(block: Block) -> list[FoundChart]:
    name = block.labelled.get(OBJECTIVE_LABEL, "")
    if isinstance(block, Matrix):
        return [FoundChart(block, _role(block, [block.corner], block.values()), CHART_ROLES, name)]
    if not isinstance(block, Table) or block.form != "pairs":
        forms: dict[str, Role] = {"routings": "flow", "departments": "areas", "settings": "settings"}
        role = forms[block.form] if isinstance(block, Table) else "floor"
        return [FoundChart(block, role, (role,), name)]
    return [
        FoundChart(block, _role(block, [block.headings[k]], (each[k] for each in block.records)), CHART_ROLES, name, k)
        for k in amount_columns(block) or [0]
    ]


def _check_columns(pairs: Table) -> None:
    if not (amounts := amount_columns(pairs)):
        pairs.fail(
            pairs.top,
            "the list of pairs has no column of amounts. Add one, such as Trips or Rating. If each row is one trip, "
            "put 1 in each.",
        )
    for each in unread_notes(pairs, [*amounts, *map(pairs.column, ("from", "to", "part")), *size_columns(pairs)]):
        pairs.note(each)


def _scans(source: Source, wanted: Role | None) -> tuple[list[Scan], list[str]]:
    if is_workbook(source):
        sheets, notes = read_workbook(source)
        return [_scan(sheet, wanted) for sheet in sheets], notes
    text, notes = decode(source)
    if text.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table", "{\\rtf")):
        raise InputError(f"{source.name} is a web page or a document, not a sheet. Save it as .xlsx or CSV.")
    first = None
    for sheet in splittings(text, source.name):
        scan = _scan(sheet, wanted)
        first = first or scan
        if scan.blocks:
            return [scan], notes
        if wanted == "floor":
            break
    return [first] if first else [], notes


def charts_in(source: Source, wanted: Role | None = None, decimal: str | None = None) -> list[FoundChart]:
    """Everything in a file, with the roles that the file itself gives. Never an empty list."""
    scans, notes = _scans(source, wanted)
    wants_plan = wanted == "floor"
    if not any(scan.sheet.filled for scan in scans) and not (wants_plan and any(s.sheet.rows[1:] for s in scans)):
        raise InputError(" ".join([f"{source.name} is empty. Choose a file that holds a chart.", *notes]))
    blocks = [block for scan in scans for block in scan.blocks]
    labels = {key(each) for block in blocks if isinstance(block, Matrix) for each in block.row_labels}
    for scan in scans:
        sure = wants_plan and len(scans) == 1
        if plan := find_plan(scan, labels, sure):
            scan.blocks = [plan]
        else:
            notes += _leftovers(scan)
    blocks = [block for scan in scans for block in scan.blocks]
    if not blocks:
        raise InputError(_why_nothing(source, scans))
    shared = {"decimal": checked_decimal(decimal), "file_notes": tuple(notes), "neighbours": tuple(blocks)}
    return [dataclasses.replace(chart, **shared) for block in blocks for chart in _charts_of(block)]  # type: ignore[arg-type]


def _why_nothing(source: Source, scans: list[Scan]) -> str:
    if cause := next(filter(None, map(unreadable_entry, scans)), ""):
        return cause
    sheet = max((scan.sheet for scan in scans), key=lambda each: len(each.filled))
    widths = [len(sheet.rows[r]) - sheet.rows[r].count("") for r in sheet.filled[:2000]]
    usual = max(set(widths), key=widths.count)
    odd = next((i for i, width in enumerate(widths) if i and width != usual), None)
    seen = f"It has {len(sheet.filled):,} rows of about {usual:,} cells"
    if odd is not None and widths.count(usual) > len(widths) / 2:
        seen += f", but row {sheet.filled[odd] + 1} has {widths[odd]:,}"
    return (
        f"No chart was found in {source.name}. {seen}. A chart has the same department names along the top and "
        "down the side, or is a square of numbers alone. A list needs headings, such as From, To, Trips; "
        "or Part, Volume, Route; or Department, Area."
    )
