"""QAPLIB files: the size n, then two n×n matrices, in any white space."""

import itertools
import re

import numpy as np

from mofl.files.cells.blocks import Matrix
from mofl.files.cells.name_matching import numbered
from mofl.files.cells.values import is_whole
from mofl.files.cells.vocabulary import OWN_CORNER
from mofl.files.raw.sheets import Sheet, Stored, shortened
from mofl.files.raw.sources import Source
from mofl.model.checks import MAX_DEPARTMENTS, MAX_MAGNITUDE, Array, InputError
from mofl.model.floors.embedding import grid_cells

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)


def _entries(source: Source, text: str) -> tuple[int, list[str]] | None:
    """The size and the entries, or None if the file is of some other kind."""
    first_line = text.lstrip()[:200].partition("\n")[0].split()
    is_dat = source.ending == ".dat"
    if not first_line or not is_whole(first_line[0]) or not (is_dat or len(first_line) == 1):
        return None
    size = int(first_line[0])
    if size > MAX_DEPARTMENTS and is_dat:
        raise InputError(
            f"{source.name} has {size:,} departments, and the limit is {MAX_DEPARTMENTS}. Use a smaller one."
        )
    wanted = 2 * min(size, MAX_DEPARTMENTS) ** 2
    entries = text.split(maxsplit=wanted + 10)[1:]
    if size > 1 and len(entries) == wanted:
        return size, entries
    if size > 1 and len(first_line) in (2, 3) and len(entries) == wanted + len(first_line) - 1:
        return size, entries[len(first_line) - 1 :]  # some copies give the best known cost beside the size
    if is_dat and len(first_line) == 1:
        found = "more" if len(entries) > wanted else f"only {len(entries):,}"
        raise InputError(
            f"{source.name} gives its size as {size}, which calls for two {size}×{size} matrices, or {wanted:,} "
            f"numbers, but it has {found}. A QAPLIB file has a size of at least 2, then both matrices in full."
        )
    return None


def _is_in_rows(text: str, size: int) -> bool:
    """Whether each row of the matrices begins a line."""
    lengths = [len(line.split()) for line in text.lstrip().split("\n")[1:]]
    return set(range(size, sum(lengths) + 1, size)) <= set(itertools.accumulate(lengths))


def _diagonal_notes(source: Source, first: Array, second: Array) -> tuple[str, ...]:
    if not (first.any() and second.any()):
        ignored = f"{source.name}: one matrix has entries on its diagonal. The other has none, so they add no cost."
        return (ignored,) if first.any() or second.any() else ()
    low, high = (float(np.sort(first) @ np.sort(second)[::step]) for step in (-1, 1))
    amount = f"{low:,.15g}" if low == high else f"between {low:,.15g} and {high:,.15g}, depending on the layout"
    return (
        f"{source.name}: both matrices have entries on their diagonals, which mofl ignores. Published costs "
        f"include them, and so exceed mofl's by {amount}.",
    )


def qaplib_charts(source: Source, text: str) -> list[Matrix] | None:
    """The flow chart and the distance chart on a sheet laid out as the library's files are, or None for other files."""
    if not (found := _entries(source, text)):
        return None
    size, entries = found
    cells = {
        each: Stored(each) for each in set(entries) if _NUMBER.fullmatch(each) and abs(float(each)) <= MAX_MAGNITUDE
    }
    for at, entry in ((at, each) for at, each in enumerate(entries) if each not in cells):
        if source.ending != ".dat":
            return None
        matrix, row, column = np.unravel_index(at, (2, size, size))
        raise InputError(
            f'{source.name}: matrix {matrix + 1}, row {row + 1}, column {column + 1} is "{shortened(entry)}". '
            "Give a plain number."
        )
    matrices = np.array(entries, dtype=float).reshape(2, size, size)
    if source.ending != ".dat" and all(each.diagonal().any() for each in matrices) and not _is_in_rows(text, size):
        return None  # lists that happen to hold as many numbers
    notes = _diagonal_notes(source, matrices[0].diagonal(), matrices[1].diagonal())
    is_grid = [grid_cells(each * (1 - np.eye(size))) is not None for each in matrices]
    titles = ("Distance", "Flow") if is_grid == [True, False] else ("Flow", "Distance")
    rows: list[list[str]] = [[cells[each] for each in entries[at : at + size]] for at in range(0, len(entries), size)]
    for at, row_cells in enumerate(rows):
        row_cells[at % size] = "0"
    sheet = Sheet(source.name, "", [[f"n={size}"], [], *rows[:size], [], *rows[size:]], " ")
    return [
        Matrix(
            sheet=sheet,
            top=top,
            left=0,
            bottom=top + size - 1,
            right=size - 1,
            titles=[title],
            notes=list(notes),
            row_labels=numbered(size),
            column_labels=numbered(size),
            cells=sheet.rows[top : top + size],
            lines=list(range(top, top + size)),
            columns=list(range(size)),
            corner=OWN_CORNER,
            named=False,
        )
        for title, top in zip(titles, (2, size + 3), strict=True)
    ]
