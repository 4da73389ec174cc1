"""HTML and SVG in which text is always escaped, and shapes as SVG."""

from collections.abc import Iterable
from html import escape
from typing import Any

from mofl.exports.shapes import Box, Dot, Picture, Shape, Text
from mofl.plots.colours import INK

FONTS = "Arial, Liberation Sans, Helvetica, sans-serif"


class Markup(str):
    """Ready to be written as it is. Any other string is text."""


Content = str | None | Iterable["Content"]


def _joined(content: Content) -> str:
    if isinstance(content, str):
        return content if isinstance(content, Markup) else escape(content, quote=False)
    return "".join(map(_joined, content or ()))


def number(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"


def tag(name: str, /, *content: Content, **attributes: str | float | None) -> Markup:
    """`class_` gives class, and `font_size` font-size. An attribute that is None is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value) if isinstance(value, str) else number(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    if name in ("meta", "input", "rect", "circle", "polygon", "polyline"):
        return Markup(f"<{name}{written}/>")
    return Markup(f"<{name}{written}>{_joined(content)}</{name}>")


def _text(text: Text) -> Markup:
    x, y = (text.x, text.y) if text.upright else (-text.y, text.x)
    rows = [y + each for each in text.baselines]
    # The space keeps a wrapped name's words apart when it is searched for or copied.
    spans = [(" " * bool(i), tag("tspan", each, x=x, y=rows[i])) for i, each in enumerate(text.lines)]
    halo: dict[str, Any] = {"stroke": text.halo, "stroke_width": text.size / 4} if text.halo else {}
    written = tag(
        "text",
        spans if len(spans) > 1 else text.lines,
        x=x,
        y=rows[0],
        transform=None if text.upright else "rotate(-90)",
        font_size=text.size,
        font_weight="bold" if text.bold else None,
        text_anchor=None if text.anchor == "middle" else text.anchor,
        fill=None if text.colour == INK else text.colour,
        **halo,
    )
    return tag("g", tag("title", text.whole), written) if text.whole else written


def element(shape: Shape) -> Markup:
    if isinstance(shape, Text):
        return _text(shape)
    paint = {"fill": shape.fill or "none", "stroke": shape.stroke, "stroke_width": shape.stroke and shape.weight}
    if isinstance(shape, Box):
        return tag("rect", x=shape.x, y=shape.y, width=shape.width, height=shape.height, **paint)
    if isinstance(shape, Dot):
        return tag("circle", cx=shape.x, cy=shape.y, r=shape.radius, **paint)
    points = " ".join(f"{number(round(shape.x + x, 1))},{number(round(shape.y + y, 1))}" for x, y in shape.points)
    opacity = None if shape.opacity == 1 else shape.opacity
    return tag("polygon" if shape.fill else "polyline", points=points, opacity=opacity, **paint)


def svg(picture: Picture, label: str, *more: Content, **attributes: str | None) -> Markup:
    """`label` says what it shows, for those who cannot see it."""
    return tag(
        "svg",
        map(element, picture.shapes),
        more,
        width=picture.width,
        height=picture.height,
        viewBox=f"0 0 {number(picture.width)} {number(picture.height)}",
        role="img",
        aria_label=label,
        font_family=FONTS,
        fill=INK,
        text_anchor="middle",
        paint_order="stroke",
        stroke_linejoin="round",
        **attributes,
    )
