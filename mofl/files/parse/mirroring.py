"""What the empty half of a chart means: nothing for flows, and the mirror image for everything else."""

import numpy as np

from mofl.files.cells.blocks import Matrix
from mofl.files.cells.vocabulary import OWN_CORNER
from mofl.files.parse.charts import Chart
from mofl.files.tables import Role
from mofl.model.checks import Array


def _is_own(chart: Chart) -> bool:
    return isinstance(chart.block, Matrix) and chart.block.corner == OWN_CORNER


def _empty_half(chart: Chart) -> Array | None:
    """The triangle that holds nothing but zeros, blanks or U while the other holds entries, if there is one."""
    if not isinstance(chart.block, Matrix) or _is_own(chart):
        return None
    entries = (np.nan_to_num(chart.values) != 0) | ~np.isin(chart.letters, ("", "U"))
    lower = np.tri(len(entries), k=-1, dtype=bool)
    return next((half for half in (lower, lower.T) if entries.any() and not entries[half].any()), None)


def _mirror(chart: Chart, role: Role) -> None:
    values = chart.values
    if (half := _empty_half(chart)) is not None:
        values[half], chart.letters[half] = np.nan, ""
    copied = np.isnan(values) & ~np.isnan(values.T)
    one_way = ~np.isnan(values + values.T) & (values != values.T)
    if role == "closeness" and one_way.any() and isinstance(chart.block, Matrix):
        copied &= chart.letters.T != ""  # in a chart of one-way numbers, an empty cell is a zero
    values[copied], chart.letters[copied] = values.T[copied], chart.letters.T[copied]
    if half is not None:
        chart.note("the chart is a triangle, and was mirrored.")
    elif copied.any() and isinstance(chart.block, Matrix):
        chart.note(f"empty cells were filled from their mirror images: {chart.pairs(copied)}.")


def _check_ratings(chart: Chart) -> None:
    values, letters, names = chart.values, chart.letters, chart.names
    for i, k in np.argwhere(letters != letters.T)[:1]:
        there, back = (letters[at] or f"{values[at]:g}" for at in ((i, k), (k, i)))
        raise chart.block.where.error(
            f"{names[i]} to {names[k]} is rated {there}, but {names[k]} to {names[i]} is "
            f"rated {back}. Give the pair one rating, or leave one of the two empty."
        )
    upper = np.tri(len(names), k=-1, dtype=bool).T
    if (letters != "").any():
        unrated, numbers = np.isnan(values) & (upper | upper.T), ~np.isnan(values) & (letters == "")
        letters[unrated & unrated.T] = "U"
        if unrated.any():
            chart.note(f"pairs with no rating count as U: {chart.pairs(unrated & upper)}.")
        if numbers.any() and not _is_own(chart):
            chart.note(
                f"numbers among the letters were used as they are: {chart.pairs(numbers & upper)}. "
                "Check that no 0 was typed for O, and no 1 for I."
            )
    if (one_way := np.nan_to_num(values) != np.nan_to_num(values.T)).any():
        chart.note(
            f"some numbers differ from their mirror images, and were used as they are: {chart.pairs(one_way & upper)}."
        )


def fill_in(chart: Chart, role: Role) -> None:
    """Fill in what the chart leaves unsaid. Only a unit cost may stay unknown, until a flow needs it."""
    if role != "flow":
        _mirror(chart, role)
    elif _empty_half(chart) is not None and len(chart.names) > 2:
        chart.note("the flow chart is a triangle, so each pair counts once.")
    if role == "closeness":
        _check_ratings(chart)
    np.fill_diagonal(chart.values, 0)
    if role == "distance" and np.isnan(chart.values).any():
        raise chart.block.where.error(
            f"there is no distance from {chart.pairs(np.triu(np.isnan(chart.values)))}. "
            "Give a distance for every pair of locations."
        )
    if role != "closeness" and (chart.values < 0).any():
        if role != "flow":
            raise chart.block.where.error(
                f"the entry from {chart.pairs(chart.values < 0)} is negative. Give zero or more."
            )
        chart.note(f"negative flows push departments apart. Check {chart.pairs(chart.values < 0)}.")
    if role != "unit_cost":
        chart.values = np.nan_to_num(chart.values)
