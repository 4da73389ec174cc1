"""Finding a chart by its labels: a row of names, and a column below it that repeats them."""

import itertools

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import key, numbered
from mofl.files.cells.values import is_number, is_prose, mostly
from mofl.files.cells.vocabulary import OWN_CORNER, end_named_in, says_rows_are_to
from mofl.files.detect.chart_codes import name_by_position, sides_by_position, use_names_beside
from mofl.files.detect.chart_edges import edges_are_labels
from mofl.files.detect.chart_extent import FIRST_ROWS, Corner, Heading, aligned_heading, chart_rows, shifted_heading
from mofl.files.raw.sheets import CellError, shortened

_LABEL_COLUMNS = (-1, 0, -2, 1, 2, -3)
"""Where the row labels may stand, counted from the first filled cell of the heading row."""
_SAMPLE_LINES = 30


def _heading_at(corner: Corner, by_position: bool) -> Heading | None:
    """Unless they are to be matched by position, the rows must repeat some of its labels."""
    if by_position:
        return aligned_heading(corner)
    return shifted_heading(corner) or (aligned_heading(corner) if corner.repeated_labels() else None)


def _matrix(corner: Corner, heading: Heading, labels: list[str], lines: list[int]) -> Matrix:
    scan, top, left = corner
    spans = (scan.span(line, left, heading.columns[-1]) for line in lines)
    return Matrix(
        sheet=scan.sheet,
        top=top,
        left=left,
        bottom=lines[-1],
        right=max(heading.columns[-1], heading.label_columns[-1]),
        row_labels=[corner.side(line) for line in lines],
        column_labels=labels,
        cells=[[span[column - left] for column in heading.columns] for span in spans],
        lines=lines,
        columns=heading.columns,
        corner=" ".join(scan.rows[top][left : heading.label_columns[0]]) if heading.is_shifted else corner.text,
    )


def _sample_of_entries(matrix: Matrix) -> list[str]:
    return [
        cell
        for side, row in zip(matrix.row_labels[:_SAMPLE_LINES], matrix.cells, strict=False)
        for head, cell in zip(matrix.column_labels[:_SAMPLE_LINES], row, strict=False)
        if key(head) != key(side)
    ]


def _is_part_of_list(matrix: Matrix, shared: int) -> bool:
    """Whether the row labels recur as a list's first column does, or the heading is a record with chance numbers."""
    height, width, unlabelled = len(matrix.lines), len(matrix.columns), matrix.row_labels.count("")
    repeats = height - len(set(map(key, matrix.row_labels)))
    if repeats > (0 if shared == 1 else 2 + unlabelled):
        return True
    return any(map(is_number, matrix.column_labels)) and height > 2 * width + 2 + unlabelled


def _is_like_chart(matrix: Matrix) -> bool:
    """The more labels the two edges share, the more text may stand among the entries."""
    sample, shared = _sample_of_entries(matrix), len(matrix.shared_labels)
    height, width = len(matrix.lines), len(matrix.columns)
    if shared < (min(height, width) / 4 if any(sample) else 2):
        return False
    shares_nearly_all = shared >= max(3, width - 1)
    return not mostly(sample, is_prose, 0.6 if shares_nearly_all else 0.25) and not _is_part_of_list(matrix, shared)


def _note_text_columns(matrix: Matrix, corner: Corner, heading: Heading) -> None:
    for column in heading.text_columns:
        if column > matrix.columns[0]:
            text = f'the column "{corner.head(column)}" holds text and was left out.'
            matrix.note_left_out(text, matrix.down_column(column))


def _note_numbers_above(matrix: Matrix, scan: Scan) -> None:
    for row in range(matrix.top + 1, matrix.lines[0]):
        cells = [scan.cell(row, column) for column in matrix.columns]
        if all(map(is_number, cells)) and cells != numbered(len(cells)):
            text = f"the numbers in row {row + 1}, between the headings and the chart, were not read."
            matrix.note_left_out(text, matrix.along_row(row))


def _matrix_at(corner: Corner, by_position: bool) -> Matrix | None:
    heading = _heading_at(corner, by_position)
    if not heading or len(heading.columns) < 2:
        return None
    sides = sides_by_position(corner, heading)
    if by_position and not sides:
        return None
    labels = sides + heading.labels[len(sides) :]
    lines = chart_rows(corner, labels, heading.columns)
    if len(lines) < 2 or not _is_like_chart(matrix := _matrix(corner, heading, labels, lines)):
        return None
    if sides:
        name_by_position(matrix, heading.labels[: len(sides)], sides)
    elif not heading.is_shifted and not edges_are_labels(matrix, corner.scan):
        return None
    if not use_names_beside(matrix, corner.scan):
        _note_text_columns(matrix, corner, heading)
    _note_numbers_above(matrix, corner.scan)
    return matrix


def own_matrix(scan: Scan, top: int, left: int, right: int) -> Matrix | None:
    """A chart that mofl wrote, whose names are names whatever they look like."""
    corner = Corner(scan, top, left)
    if corner.text != OWN_CORNER:
        return None
    columns = list(range(left + 1, right + 1))
    lines = list(itertools.takewhile(corner.side, range(top + 1, len(scan.rows))))
    labels = scan.span(top, left + 1, right)
    if len(labels) < 2 or labels != list(map(corner.side, lines)):
        return None
    return _matrix(corner, Heading(labels, columns, label_columns=columns, text_columns=[]), labels, lines)


def labelled_matrix(scan: Scan, top: int, first: int, by_position: bool = False) -> Matrix | None:
    """The chart whose heading row is `top`, with a stretch of filled cells that starts at `first`."""
    for left in (first + offset for offset in _LABEL_COLUMNS[: 4 if by_position else None]):
        if left >= 0 and (matrix := _matrix_at(Corner(scan, top, left), by_position)):
            matrix.left = min(matrix.left, first)
            matrix.transposed = _is_transposed(scan, matrix)
            return matrix
    return None


def _is_transposed(scan: Scan, matrix: Matrix) -> bool:
    """Whether the chart says that its rows are where loads go to."""
    above = scan.span(matrix.top - 1, matrix.columns[0], matrix.right) if matrix.top else []
    beside = [matrix.corner, *(scan.cell(line, matrix.left - 1) for line in matrix.lines)]
    headed = "from" in map(end_named_in, above) and "to" in map(end_named_in, beside)
    return headed or says_rows_are_to(matrix.corner)


def _text_among_entries(corner: Corner, names: set[str]) -> CellError | None:
    scan, top, left = corner
    heading = scan.rows[top][: left + 50]
    columns = [column for column, cell in enumerate(heading) if column > left and key(cell) in names]
    rows = [row for row in corner.below(FIRST_ROWS) if key(corner.side(row)) in names]
    for row, column in itertools.product(rows, columns):
        if is_prose(cell := scan.cell(row, column)):
            return scan.sheet.where(row, column).error(
                f"the entry from {shortened(corner.side(row))} to {shortened(corner.head(column))} is "
                f'"{shortened(cell)}". A chart holds numbers, or the ratings A, E, I, O, U and X. '
                "Correct this entry and its like."
            )
    return None


def unreadable_entry(scan: Scan) -> CellError | None:
    """Why cells with the same names on two edges are no chart, if there are such cells."""
    for top in scan.sheet.filled[:30]:
        for left in range(min(len(scan.rows[top]), 10)):
            corner = Corner(scan, top, left)
            if len(names := corner.repeated_labels()) > 1 and (error := _text_among_entries(corner, names)):
                return error
    return None
