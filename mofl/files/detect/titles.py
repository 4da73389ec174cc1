"""The text round a block that may say what it holds."""

from mofl.files.cells.blocks import Block, Matrix, Scan
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_number
from mofl.files.cells.vocabulary import CHECK_LABEL, OBJECTIVE_LABEL, role_named_in

_TITLE_ROWS = 8


def _end_of_block_above(scan: Scan, block: Block) -> int:
    """Its last row, or -1 if there is none."""
    in_same_columns = (other for other in scan.blocks if other.left <= block.right and other.right >= block.left)
    return max((other.bottom for other in in_same_columns if other.bottom < block.top), default=-1)


def _first_title_column(scan: Scan, block: Block) -> int:
    """Titles may begin two columns to the left of a block, or anywhere after a block beside it."""
    beside = [
        other.right for other in scan.blocks if other.right < block.left and other.bottom >= block.top >= other.top - 3
    ]
    return max(beside) + 1 if beside else max(0, block.left - 2)


def _captions(scan: Scan, block: Block, left: int) -> list[str]:
    """What stands to the left of a block, from a chart's first row of entries upwards."""
    lowest = block.lines[0] if isinstance(block, Matrix) and block.lines else block.top
    return [cell for r in range(lowest, block.top - 1, -1) for cell in scan.rows[r][left : block.left] if cell]


def _title_rows(scan: Scan, block: Block, end_above: int) -> list[int]:
    """The filled rows above a block, the nearest first, but for a footnote to the block before."""
    rows: list[int] = []
    while len(rows) < _TITLE_ROWS and (above := scan.above(rows[-1] if rows else block.top)) > [end_above]:
        rows += above
    ends_in_footnote = end_above >= 0 and len(rows) > 1 and rows[-1] == end_above + 1 and rows[-2] > rows[-1] + 1
    return rows[:-1] if ends_in_footnote else rows


def _comments(scan: Scan, block: Block, end_above: int) -> dict[int, str]:
    """The comment lines above a block. Where they name several roles, they describe the file, and not this block."""
    own = {r: scan.sheet.comments[r] for r in range(end_above + 1, block.top) if r in scan.sheet.comments}
    if len(set(map(role_named_in, own.values())) - {None}) < 2:
        return own
    stands_alone = block.top - 1 in own and block.top - 2 not in own
    return {block.top - 1: own[block.top - 1]} if stands_alone else {}


def _is_setting(cells: list[str]) -> bool:
    return len(cells) == 2 and is_number(cells[1]) and cells[0].endswith((":", "="))


def _is_sentences(block: Block, names: set[str]) -> bool:
    """Whether a list is just a few lines of words, which neither keep to columns nor join the departments."""
    rows = [list(filter(None, row)) for row in block.sheet.rows[block.top : block.bottom + 1] if any(row)]
    cells = [cell for row in rows for cell in row]
    keep_to_columns = len(rows) > 1 and len(set(map(len, rows[1:]))) == 1 and any(map(is_number, rows[-1][-1:]))
    are_routes = any(sum(key(cell) in names and not is_number(cell) for cell in row) > 1 for row in rows)
    return 3 * sum(map(is_number, cells)) <= len(cells) and not (keep_to_columns or are_routes or ">" in "".join(cells))


def give_back_sentences(scan: Scan) -> None:
    """Beside a chart, titles and remarks that were split at their spaces are titles again, and no list."""
    charts = [block for block in scan.blocks if isinstance(block, Matrix)]
    if scan.sheet.separator != " " or not charts:
        return
    names = {key(label) for chart in charts for label in chart.row_labels}
    for block in list(scan.blocks):
        is_alone = not any(other.top <= block.bottom and other.bottom >= block.top for other in charts)
        if is_alone and block.range.height <= _TITLE_ROWS and _is_sentences(block, names):
            scan.blocks.remove(block)
            scan.rows[block.top : block.bottom + 1] = scan.sheet.rows[block.top : block.bottom + 1]


def add_titles(scan: Scan, block: Block) -> None:
    """The text above a block, the nearest first, up to the block before it."""
    end_above, left = _end_of_block_above(scan, block), _first_title_column(scan, block)
    titles = _comments(scan, block, end_above) if scan.sheet.comments else {}
    for r in _title_rows(scan, block, end_above):
        cells = [cell for cell in scan.rows[r][left : block.right + 1] if cell]
        if cells[:1] in ([OBJECTIVE_LABEL], [CHECK_LABEL]):
            block.labelled[cells[0]] = " ".join(cells[1:2])
        elif cells and not _is_setting(cells):
            titles[r] = " ".join(cells[:20])
    block.titles += _captions(scan, block, left) + [titles[r] for r in sorted(titles, reverse=True)]
