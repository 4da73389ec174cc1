"""What shows of a block whose insertion is clipped by XCLIP."""

from typing import Any

import numpy as np
from ezdxf.math import BoundingBox2d, Vec2, has_clockwise_orientation, offset_vertices_2d
from ezdxf.npshapes import NumpyPoints2d
from ezdxf.tools.clipping_portal import ClippingShape, find_best_clipping_shape, make_inverted_clipping_shape
from ezdxf.xclip import XClip

from mofl.files.backdrop.dxf_content import Content
from mofl.model.checks import Array

_MARGIN = 1e-8
"""The share by which the boundary gives way, so that rounding does not cut off a wall that lies on it."""


class Clip:
    """A clipping boundary in the coordinates of the block. If it is inverted, what lies outside it shows."""

    def __init__(self, corners: Array, is_inverted: bool) -> None:
        polygon = Vec2.list(corners)
        hidden_is_left = has_clockwise_orientation(polygon) != is_inverted
        margin = _MARGIN * float(np.ptp(corners, axis=0).max())
        widened = offset_vertices_2d(polygon, margin if hidden_is_left else -margin, closed=True)
        self.corners = np.array([(corner.x, corner.y) for corner in widened])
        self.is_inverted = is_inverted

    def _shape(self, content: Content) -> ClippingShape:
        corners = Vec2.list(self.corners)
        if not self.is_inverted:
            return find_best_clipping_shape(corners)
        everything = np.vstack([self.corners, content.points, *(text.frame for text in content.texts)])
        size = np.ptp(everything, axis=0)
        around = BoundingBox2d([everything.min(axis=0) - size, everything.max(axis=0) + size])
        return make_inverted_clipping_shape(corners, around)

    def applied_to(self, content: Content) -> Content:
        """Lines are cut at the boundary. A text shows whole if its centre does."""
        shape = self._shape(content)
        shown = Content(texts=[text for text in content.texts if shape.clip_point(Vec2(text.frame[0])) is not None])
        for position, line in enumerate(content.polylines()):
            pieces = shape.clip_polyline(NumpyPoints2d(Vec2.list(line)))
            shown.add_lines([piece.np_vertices() for piece in pieces if len(piece) > 1], content.attached.get(position))
        return shown


def clip_of(entity: Any) -> Clip | None:
    if entity.dxftype() != "INSERT" or not entity.has_extension_dict or not XClip(entity).is_clipping_enabled:
        return None
    path = XClip(entity).get_block_clipping_path()
    corners = np.array([(corner.x, corner.y) for corner in path.inner_polygon()]).reshape(-1, 2)
    corners = corners[(corners != np.roll(corners, 1, axis=0)).any(axis=-1)]
    return Clip(corners, path.is_inverted_clip) if len(corners) > 2 else None
