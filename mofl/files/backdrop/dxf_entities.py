"""One DXF entity as polylines, in the coordinates of its block."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from ezdxf import path

from mofl.model.checks import Array

CURVES = {"LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE"}
_FLATNESS = 0.01
"""How far a polyline may stray from its curve, as a share of the entity's size."""
_MOST_SPLINE_POINTS = 300
"""A longer spline is drawn through its points: fitting it takes time that grows faster than its length."""


def _xy(points: Any) -> Array:
    return np.array([(each[0], each[1]) for each in points], float).reshape(-1, 2)


def _flattened(curve: path.Path) -> Iterator[Array]:
    for part in curve.sub_paths():
        corners = _xy(part.control_vertices())
        if len(corners) > 1 and np.abs(corners).max() < 1e15:
            size = float(np.ptp(corners, axis=0).max())
            # Rounding could keep a tiny, distant curve from ever being flat enough.
            if part.has_curves and size > 1e-9 * np.abs(corners).max():
                corners = _xy(part.flattening(size * _FLATNESS, segments=1))
            yield corners


def polylines(entity: Any) -> list[Array]:
    kind = entity.dxftype()
    if kind == "LINE":
        return [_xy([entity.dxf.start, entity.dxf.end])]
    if kind == "LEADER":
        return [_xy(entity.vertices)]
    if kind == "MLINE":
        return [_xy([each.dxf.start, each.dxf.end]) for each in entity.virtual_entities() if each.dxftype() == "LINE"]
    if kind in ("HATCH", "MPOLYGON"):  # the boundary only: a pattern can be millions of lines
        return [line for boundary in path.from_hatch(entity) for line in _flattened(boundary)]
    if kind == "SPLINE" and len(points := max(entity.control_points, entity.fit_points, key=len)) > _MOST_SPLINE_POINTS:
        return [_xy(points)]
    return list(_flattened(path.make_path(entity))) if kind in CURVES else []
