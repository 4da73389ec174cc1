"""Finding the site in a DXF that mofl wrote, after whatever was done to it in CAD.

Points are complex numbers in the DXF's coordinates. mofl writes each rectangle anticlockwise from its bottom left
corner, so its first side shows how it has been turned, and its sense whether it has been mirrored.
"""

import cmath
import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dxfobj import XRecord

from mofl.files.backdrop.dxf_blocks import Contents
from mofl.files.backdrop.extended_data import APPLICATION, WrittenSite, attached_to
from mofl.files.backdrop.saved_plan import RECORD, read_record
from mofl.model.checks import Array, InputError
from mofl.model.geometry import Point
from mofl.model.saved_plan import ROUNDING, SavedDepartment, SavedPlan

_LEAST_CHANGE_OF_UNIT = 2.5
"""A plan that is scaled by this factor or more is in another unit: the nearest two are the centimetre and the inch."""


class OwnSite(NamedTuple):
    """The site as it now stands. `top_wall` runs from left to right, in the DXF's coordinates."""

    size: tuple[float, float, str]
    top_wall: tuple[Point, Point]
    plan: SavedPlan | None


class _Axes(NamedTuple):
    """The direction of the site's x in the DXF, and the axis along which the plan was mirrored, if it was."""

    right: complex
    mirrored: int | None

    def box(self, outline: Array) -> tuple[Array, Array]:
        """The top left corner and the size of the rectangle around an outline, with y downwards."""
        upright = outline / self.right
        points = np.column_stack([upright.real, -upright.imag])
        return points.min(axis=0), np.ptp(points, axis=0)

    def in_dxf(self, x: float, y: float) -> Point:
        point = complex(x, -y) * self.right
        return point.real, point.imag


def _closed_lines(contents: Contents, layer: str) -> list[tuple[Array, str | WrittenSite | None]]:
    """Each with what mofl attached to it."""
    found = []
    for name, content in contents.items():
        if name.upper() == layer:
            for position, line in enumerate(content.polylines()):
                if len(line) > 3 and (line[0] == line[-1]).all():
                    found.append((line[:, 0] + 1j * line[:, 1], content.attached.get(position)))
    return found


def _area(outline: Array) -> float:
    """Negative if it runs clockwise."""
    corners = outline - outline[0]
    return float((corners[:-1].conj() * corners[1:]).imag.sum() / 2)


def _axes(outlines: list[Array], written_angle: float) -> _Axes:
    """As most of the outlines lie, since any one may have been turned or drawn anew. The first breaks a tie."""
    poses = [(complex(outline[1] - outline[0]), _area(outline) < 0) for outline in outlines]
    keys = [(round(math.degrees(cmath.phase(side)), 3) % 360, is_clockwise) for side, is_clockwise in poses]
    side, is_mirrored = poses[keys.index(Counter(keys).most_common(1)[0][0])]
    right = side / abs(side) if side else 1
    if not is_mirrored:
        return _Axes(right, None)
    # Either mirror image is the other one turned by half a turn. The one that needs less turning is meant.
    points_as_written = (right / cmath.rect(1, math.radians(written_angle))).real > 0
    return _Axes(right, 1) if points_as_written else _Axes(-right, 0)


def _measured_scale(sides: list[tuple[float, float]], expected: float) -> float:
    """The scale at which most sides, given as saved and as drawn, have kept their length."""
    scales = [saved / drawn for saved, drawn in sides if saved > 0 and drawn > 0]
    logarithms = np.log(scales)
    support = (np.abs(logarithms[:, None] - logarithms) < ROUNDING).sum(axis=1)
    if support.max() == 1 and not _is_other_unit(scales[0] / expected):
        return expected
    change = np.abs(logarithms - math.log(expected)).round(6)
    return scales[np.lexsort((change, -support))[0]]


def _is_other_unit(factor: float) -> bool:
    return max(factor, 1 / factor) >= _LEAST_CHANGE_OF_UNIT


def _scale(written: WrittenSite, measured: float) -> tuple[float, list[str]]:
    """The floor's units for each of the DXF's, and what there is to say of it."""
    factor = (written.scale or 1) / measured
    if math.isclose(factor, 1, rel_tol=ROUNDING):
        return written.scale or 1, []
    if written.scale is None or _is_other_unit(factor):
        return measured, [f"is drawn at {factor:.6g} times its size, which was taken for another unit"]
    return written.scale, [f"was scaled by {factor:.6g}"]


def _turning(written: WrittenSite, axes: _Axes) -> list[str]:
    changes = [] if axes.mirrored is None else ["was mirrored, and its doors, pins and anchors with it"]
    if written.angle is not None:
        turn = round(math.remainder(math.degrees(cmath.phase(axes.right)) - written.angle, 360), 2)
        if turn:
            changes.append(f"was turned by {abs(turn):g}°, and is shown upright")
    return changes


def _rounded(lengths: Array, site_size: Array) -> Array:
    """Without the noise of turning and scaling."""
    return lengths.round(7 - math.ceil(math.log10(site_size.max()))) + 0.0


def _following_walls(department: SavedDepartment, corner: Array, factor: float, growth: Array) -> SavedDepartment:
    """The department on the site as it now stands, where it is drawn at `corner`.

    When the left or the top wall moves, so does the origin. What is saved moves as far as the department did, but
    no farther than the site grew: any more is a move of the department, which leaves its anchor behind.
    """
    moved = corner - factor * np.array(department.rectangle[:2])
    dx, dy = np.clip(moved, np.minimum(growth, 0), np.maximum(growth, 0)).tolist()
    return department.moved(dx, dy, factor)


def _saved_plan(document: Drawing, name: str) -> tuple[SavedPlan | None, list[str]]:
    """What mofl saved beside the lines, and a note if that cannot be read."""
    if not isinstance(record := document.rootdict.get(RECORD), XRecord):
        return None, []
    try:
        return read_record((str(tag.value) for tag in record.tags if tag.code == 1), name), []
    except InputError:
        return None, [f"The limits, pins and rules saved in {name} are damaged, and were left out. Export it again."]


def _size_text(size: Array, unit: str) -> str:
    return f"{size[0]:g} × {size[1]:g} {unit}".strip()


def _as_it_stands(
    outline: Array, written: WrittenSite, departments: dict[str, Array], plan: SavedPlan | None
) -> tuple[OwnSite, list[str]]:
    """The site, and what has become of the plan since it was written."""
    axes = _axes([outline, *departments.values()], written.angle or 0)
    corner, drawn_size = axes.box(outline)
    written_size = np.array([written.width, written.height])
    saved = list(plan.departments) if plan else []
    boxes = {name: axes.box(line) for name, line in departments.items()}

    sides = list(zip(written_size.tolist(), drawn_size.tolist(), strict=True))
    for department in saved:
        if department.name in boxes:
            sides += zip(department.rectangle[2:], boxes[department.name][1].tolist(), strict=True)
    measured = _measured_scale(sides, written.scale or 1)
    scale, changes = _scale(written, measured)
    changes += _turning(written, axes)

    size = _rounded(drawn_size * scale, drawn_size * scale)
    size = np.where(np.abs(size - written_size) < ROUNDING * written_size.max(), written_size, size)
    if (size != written_size).any():
        now, before = _size_text(size, written.unit), _size_text(written_size, written.unit)
        changes.append(f"now has a site of {now}, where it had {before}")
    if abs(_area(outline)) < (1 - ROUNDING) * drawn_size.prod():
        changes.append("has a site that is no rectangle, so the rectangle around it is taken: block the rest on Floor")

    factor = float(f"{scale / measured:.7g}")
    for position, department in enumerate(saved):
        if axes.mirrored is not None:
            department = department.mirrored(axes.mirrored, float(written_size[axes.mirrored]))
        if department.name in boxes:
            drawn_corner = _rounded((boxes[department.name][0] - corner) * scale, size)
            department = _following_walls(department, drawn_corner, factor, size - factor * written_size)
        saved[position] = department
    left, top = corner.tolist()
    top_wall = axes.in_dxf(left, top), axes.in_dxf(left + float(size[0]) / scale, top)
    plan = plan and plan.replace(departments=tuple(saved))
    return OwnSite((float(size[0]), float(size[1]), written.unit), top_wall, plan), changes


def _site_in_record(document: Drawing) -> WrittenSite | None:
    """The record repeats what is attached to the outline, in case that is drawn anew."""
    record = document.rootdict.get(RECORD)
    written = attached_to(record) if isinstance(record, XRecord) else None
    return written if isinstance(written, WrittenSite) else None


def _unmarked_site(document: Drawing, outline: Array, departments: dict[str, Array]) -> WrittenSite:
    """With nothing saved of the site, it is taken at full size."""
    width, height = _axes([outline, *departments.values()], 0).box(outline)[1].tolist()
    return WrittenSite({2: "ft", 6: "m"}.get(document.units, ""), width, height)


def own_site(document: Drawing, contents: Contents, name: str) -> tuple[OwnSite | None, list[str]]:
    """The site if mofl wrote this DXF, and notes on what was changed in CAD."""
    if APPLICATION not in document.styles:
        return None, []
    plan, notes = _saved_plan(document, name)
    outlines = [(line, data) for line, data in _closed_lines(contents, "SITE") if abs(_area(line)) > 1e-12]
    marked = [(line, data) for line, data in outlines if isinstance(data, WrittenSite)]
    if len(marked or outlines) != 1:
        if plan or marked:
            notes.append(
                f"The plan in {name} cannot be taken back whole: its layer SITE has {len(outlines)} closed outlines. "
                "Leave exactly one there in your CAD program."
            )
        return None, notes
    departments = {data: line for line, data in _closed_lines(contents, "DEPARTMENTS") if isinstance(data, str)}
    outline = (marked or outlines)[0][0]
    written = marked[0][1] if marked else _site_in_record(document) or _unmarked_site(document, outline, departments)
    site, changes = _as_it_stands(outline, written, departments, plan)
    return site, notes + [f"The plan in {name} {change}." for change in changes]
