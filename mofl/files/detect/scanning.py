"""From a sheet to the charts and lists on it, by their shapes. What they mean is decided in `mofl.files.guess`."""

from dataclasses import replace
from typing import Any

from mofl.files.cells.blocks import Block, ListBlock, Matrix, Scan
from mofl.files.cells.headings import filled_count, has_known_headings
from mofl.files.cells.name_matching import is_sequence
from mofl.files.cells.values import is_number, is_whole
from mofl.files.cells.vocabulary import CHECK_LABEL, OBJECTIVE_LABEL, column_meaning, lists_ratings
from mofl.files.detect.labelled_charts import labelled_matrix, own_matrix
from mofl.files.detect.list_blocks import continues_list, list_at, rated_rows, wide_list_at
from mofl.files.detect.titles import add_titles, give_back_sentences
from mofl.files.detect.triangles import take_typed_triangles
from mofl.files.detect.trimming import trim
from mofl.files.detect.unlabelled_charts import chart_in, has_empty_diagonal, take_unlabelled_charts
from mofl.files.raw.sheets import Sheet
from mofl.files.raw.sources import MAX_CHARTS
from mofl.model.checks import MAX_CELLS

# After so many stretches of cells that begin no block, the rest of a sheet is some other kind of data.
_MOST_MISSES = 1500
_WIDEST_GAP = 3
_MOST_TITLE_LINES = 3


def _labelled_chart(scan: Scan, top: int, first: int, last: int) -> Matrix | None:
    """A chart with names on two edges. Where the names that they share could be chance, headings decide."""
    if matrix := own_matrix(scan, top, first, last):
        return matrix
    row = scan.span(top, first, last)
    if top and continues_list(scan.span(top - 1, first, last), row):
        return None
    matrix = labelled_matrix(scan, top, first)
    shared = matrix.shared_labels if matrix else set()
    if lists_ratings(row) and not shared >= set("aeio"):
        return None
    if sum(not is_whole(each) for each in shared) > 1:
        return matrix
    meanings = {column_meaning(each) for each in row[:10]}
    if meanings & {"part", "route"} or (len(shared) < 2 and has_known_headings(row)):
        return None
    return matrix or (labelled_matrix(scan, top, first, by_position=True) if last > first else None)


def _chart_beside(scan: Scan, chart: Matrix) -> Matrix | None:
    """A chart to the right of another, which repeats its headings and shares its row names."""
    heads = [scan.sheet.cell(chart.top, c) for c in chart.columns]
    if not chart.named or not chart.lines or chart.lines[0] == chart.top or len(heads) < 2 or not all(heads):
        return None
    for left in range(chart.right + 1, chart.right + _WIDEST_GAP + 2):
        right = left + len(heads) - 1
        if scan.span(chart.top, left, right) == heads:
            cells = [scan.span(r, left, right) for r in chart.lines]
            has_own_names = all(scan.cell(r, left - 1) for r in chart.lines)
            if has_own_names or not any(map(any, cells)):
                return None
            own: dict[str, Any] = {"corner": "", "titles": [], "labelled": {}, "notes": [], "fault": None}
            return replace(chart, left=left, right=right, cells=cells, columns=list(range(left, right + 1)), **own)
    return None


def _is_title_of_chart(scan: Scan, top: int) -> bool:
    """Whether a line of words stands a little above a chart's headings. Split up, it looks like headings."""
    if scan.sheet.separator != " " and scan.sheet.width > 1 and filled_count(scan.rows[top]) > 2:
        return False
    for r in scan.below(top, _MOST_TITLE_LINES):
        if sum(map(is_number, scan.rows[r])) > 1 and not is_sequence(list(filter(is_number, scan.rows[r]))):
            break
        first, _ = next(scan.runs(r), (0, 0))
        if (chart := labelled_matrix(scan, r, first)) and len(chart.shared_labels) > 2:
            return r > top + 1 and scan.sheet.separator != "" and not has_known_headings(scan.rows[top])
    return False


def _headed_block(scan: Scan, top: int, first: int, last: int, pointed: bool) -> Block | None:
    if rated := rated_rows(scan, top, first):
        return rated
    if matrix := _labelled_chart(scan, top, first, last):
        trim(matrix, scan, pointed)
        return matrix
    if _is_title_of_chart(scan, top):
        return None
    # A single column may be a title over a chart's names, so it waits until the charts are taken.
    block = list_at(scan, top, first, last, headed=True, least_width=2)
    if block and block.bottom - top <= 2 * MAX_CELLS and not has_known_headings(scan.span(top, first, last)):
        lines = [r for r in range(top + 1, block.bottom + 1) if any(scan.rows[r][block.left : block.right + 1])]
        if (matrix := chart_in(scan, lines, block.left, block.right)) and has_empty_diagonal(matrix):
            return matrix
    return block or wide_list_at(scan, top, first, last)


def _other_list(scan: Scan, top: int, first: int, last: int) -> Block | None:
    """A single column under a heading, or a list with no headings."""
    column = list_at(scan, top, first, last, headed=True) if first == last else None
    return column or list_at(scan, top, first, last, headed=False)


def _take_blocks(scan: Scan, headed: bool, pointed: bool) -> None:
    misses = 0
    for top in scan.sheet.filled:
        if not scan.rows[top] or scan.cell(top, 0) in (OBJECTIVE_LABEL, CHECK_LABEL):
            continue
        for first, last in scan.runs(top):
            if (
                block := _headed_block(scan, top, first, last, pointed)
                if headed
                else _other_list(scan, top, first, last)
            ):
                scan.take(block)
                while isinstance(block, Matrix) and (block := _chart_beside(scan, block)):
                    scan.take(block)
            else:
                misses += 1 + (last - first) // 20
            if misses > _MOST_MISSES or len(scan.blocks) > MAX_CHARTS:
                return


def _lists_inside(matrix: Matrix) -> list[Block]:
    """Columns of facts between a chart's names and its entries."""
    if not matrix.named or not matrix.lines or not matrix.columns or matrix.top == matrix.lines[0]:
        return []
    right = matrix.columns[0] - 1
    if right <= matrix.left or not is_number(matrix.sheet.cell(matrix.lines[0], right)) or matrix.codes:
        return []
    bounds = {"top": matrix.top, "left": matrix.left, "bottom": matrix.lines[-1], "right": right}
    return [ListBlock(sheet=matrix.sheet, first=matrix.lines[0], **bounds)]  # type: ignore[arg-type]


def find_blocks(sheet: Sheet, pointed: bool = False) -> list[Block]:
    """The charts and lists of a sheet, from the top. `pointed` says that the user chose just these cells."""
    scan = Scan(sheet)
    take_typed_triangles(scan)
    _take_blocks(scan, True, pointed)
    take_unlabelled_charts(scan)
    _take_blocks(scan, False, pointed)
    give_back_sentences(scan)
    for block in scan.blocks:
        add_titles(scan, block)
    inner = [each for block in scan.blocks if isinstance(block, Matrix) for each in _lists_inside(block)]
    return sorted(scan.blocks + inner, key=lambda each: (each.top, each.left))
