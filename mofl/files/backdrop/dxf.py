"""A DXF's model space as layers of lines and text. No other file is opened, whatever the drawing refers to."""

import math

import numpy as np

from mofl.files.backdrop.dxf_blocks import BlockExpander, Contents
from mofl.files.backdrop.dxf_content import Content
from mofl.files.backdrop.dxf_document import load_document
from mofl.files.backdrop.dxf_extent import extent_of
from mofl.files.backdrop.dxf_text import Text
from mofl.files.backdrop.limits import MAX_LAYERS, MAX_POINTS, decimals_for, too_many
from mofl.files.backdrop.own_site import own_site
from mofl.model.backdrop import Backdrop, Label, Layer, SourceDrawing, size_for_rounding
from mofl.model.checks import Array, InputError


def _from_corner(points: Array, origin: Array) -> Array:
    """The drawing's coordinates run right and down from its top left corner."""
    return (points - origin) * (1, -1)


def _label(text: Text, origin: Array, decimals: int) -> Label:
    frame = _from_corner(text.frame, origin)
    (along_x, along_y), (above_x, above_y) = (frame[1:] - frame[0]).tolist()
    is_mirrored = along_x * above_y > along_y * above_x
    if is_mirrored and along_x < 0:  # a label is never mirrored, so it may as well read from left to right
        along_x, along_y = -along_x, -along_y
    x, y = frame[0].round(decimals).tolist()
    height, angle = math.hypot(above_x, above_y), math.degrees(math.atan2(along_y, along_x))
    return Label("\n".join(text.lines), x, y, round(height, decimals), round(angle, 2) + 0.0)


def _layer(name: str, content: Content, origin: Array, decimals: int) -> Layer:
    labels = tuple(_label(text, origin, decimals) for text in content.texts)
    names = tuple((position, data) for position, data in content.attached.items() if isinstance(data, str))
    return Layer(name, _from_corner(content.points, origin).round(decimals), np.array(content.lengths), labels, names)


def _check_limits(contents: Contents, name: str) -> None:
    if len(contents) > MAX_LAYERS:
        raise too_many(name, "layers in use", MAX_LAYERS)
    if sum(len(content.points) for content in contents.values()) > MAX_POINTS:
        raise too_many(name, "points on its lines", MAX_POINTS)


def _stray_note(name: str, count: int) -> str:
    strays = "1 shape that lies" if count == 1 else f"{count:,} shapes that lie"
    return f"{name} was cropped to its plan, leaving out {strays} far away. On Floor, Uncrop shows it all."


def read_dxf(data: bytes, name: str) -> tuple[Backdrop, list[str]]:
    """The drawing as CAD shows it, not yet placed, and notes on what is not shown or was changed."""
    document = load_document(data, name)
    expander = BlockExpander(document, name)
    contents, notes = expander.model_space(), expander.notes()
    _check_limits(contents, name)
    hidden = contents.keys() & (expander.layers.off | expander.layers.frozen)
    extent = extent_of(content for layer, content in contents.items() if layer not in hidden)
    if extent is None:  # the plan can only be on the layers that are off
        hidden, extent = set(), extent_of(contents.values())
    points = np.vstack([np.empty((0, 2)), *(content.points for content in contents.values())])
    if extent is None or not np.isfinite(points).all():
        remedy = "Draw or paste the plan in model space, not on a layout sheet, and save it again."
        raise InputError(" ".join([f"{name} has no plan to show in its model space.", *notes, remedy]))
    decimals = decimals_for(size_for_rounding(points, float(extent.size.max())))
    # A round origin, so that round coordinates stay exact.
    origin = np.array([extent.low[0], extent.high[1]]).round(decimals)
    drawing = SourceDrawing(
        *extent.size.tolist(),
        layers=tuple(_layer(layer, contents[layer], origin, decimals) for layer in sorted(contents, key=str.casefold)),
        cad_origin=(float(origin[0]), float(origin[1])),
        cad_units=units if (units := document.units) in range(25) else 0,
    )
    site, site_notes = own_site(document, contents, name)
    if site:
        top_wall = tuple(map(tuple, _from_corner(np.array(site.top_wall), origin).tolist()))
        drawing = drawing.replace(site=site.size, top_wall=top_wall, plan=site.plan)
    backdrop = Backdrop(name, drawing, hidden_layers=tuple(hidden))
    if extent.stray_count:
        backdrop = backdrop.replace(crop=backdrop.outline.tolist())
        notes.append(_stray_note(name, extent.stray_count))
    return backdrop, notes + site_notes
