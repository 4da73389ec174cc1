"""A plan drawn in the cells of a worksheet."""

from typing import Any

import numpy as np

from mofl.analysis.result import Result
from mofl.exports.plan import shade
from mofl.exports.shapes import MUTED, WHITE
from mofl.exports.worksheet import Worksheet
from mofl.model.checks import Array
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Layout, Rectangle
from mofl.model.site import Site
from mofl.plots import colours
from mofl.plots.drawing import drawing
from mofl.plots.labels import fitted

_CELL_PIXELS, _MESH_PIXELS, _MESH_CELLS = 96, 8, 100
_CENTRED = {"align": "center", "valign": "vcenter"}
_BOX = _CENTRED | {"text_wrap": True, "num_format": "@", "border": 1, "border_color": colours.WALL}
_MOVED = {"bold": True, "border": 2, "border_color": colours.MOVED}


def _claim(taken: Array, step: Array, rectangle: Rectangle) -> tuple[int, int, int, int] | None:
    """The top, left, rows and columns of the cells under a rectangle, or None if it is too small for any.
    Typed coordinates may overlap by a hair and merged cells may not, so an edge gives way to a neighbour."""
    corners = np.array([rectangle[:2], np.add(rectangle[:2], rectangle[2:])]) / step
    edges = np.clip(np.floor(corners + 0.5001), 0, taken.shape[::-1]).astype(int).ravel()
    for trim in sorted(np.ndindex(2, 2, 2, 2), key=sum):
        left, top, right, bottom = (edges + np.multiply(trim, (1, 1, -1, -1))).tolist()
        if left < right and top < bottom and not taken[top:bottom, left:right].any():
            taken[top:bottom, left:right] = True
            return top, left, bottom - top, right - left
    return None


def draw_plan(page: Worksheet, top: int, result: Result, against: Layout | None) -> int:
    """Draws from row `top`, and returns the next free row. A site is rounded to a mesh of small cells."""
    floor, plan = result.problem.floor, drawing(result, against, flows=False)
    if isinstance(floor, Site):
        step, across, down = np.full(2, max(plan.size) / _MESH_CELLS), _MESH_PIXELS, _MESH_PIXELS
    else:
        step, across = np.array(plan.blocks[0].rectangle[2:]), _CELL_PIXELS
        down = round(across * float(np.clip(step[1] / step[0], 0.5, 2)))
    columns, rows = np.maximum(np.round(plan.size / step), 1).astype(int).tolist()
    page.sheet.set_column_pixels(0, 0, 28)
    page.sheet.set_column_pixels(1, columns, across)
    if isinstance(floor, Grid):
        for column in range(1, columns + 1):
            page.put(top, column, column, font_color=MUTED, **_CENTRED)
        for row in range(1, rows + 1):
            page.put(top + row, 0, row, font_color=MUTED, **_CENTRED)
        top += 1
    for row in range(rows):
        page.sheet.set_row_pixels(top + row, down)
    taken = np.zeros((rows, columns), dtype=bool)

    def box(rectangle: Rectangle, text: str, **style: Any) -> None:
        if cells := _claim(taken, step, rectangle):
            row, column, high, wide = cells
            label = fitted(text, wide * across, high * down, 14, 8)
            style |= {"font_size": round(0.75 * label.size), "rotation": 0 if label.upright else 90}
            page.merged(top + row, 1 + column, high, wide, text, **_BOX | style)

    for block in plan.blocks:
        text = f"{block.name}\n{block.where}" if isinstance(floor, DistanceChart) else block.name
        box(block.rectangle, text, bg_color=shade(block.level), **(_MOVED if block.moved else {}))
    for rectangles, word, fill, ink in (
        (plan.spare, "free", colours.FLOOR, MUTED),
        (plan.aisles, "aisle", colours.AISLE, MUTED),
        (plan.blocked, "blocked", colours.BLOCKED, WHITE),
    ):
        for each in rectangles:
            box(each, word, bg_color=fill, font_color=ink, italic=True)
    return top + rows
