"""Shapes through Matplotlib, as a PNG or as the pages of a PDF."""

import io
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle
from matplotlib.patheffects import Stroke
from matplotlib.text import Text as Lettering
from matplotlib.transforms import Affine2D

from mofl.exports.fonts import Typeface
from mofl.exports.shapes import Box, Dot, Line, Picture, Text

_PIXELS_AN_INCH = 96
_ALIGNMENT: dict[str, Any] = {"start": "left", "middle": "center", "end": "right"}
_one_at_a_time = threading.Lock()


@contextmanager
def _settings(face: Typeface) -> Iterator[None]:
    """Matplotlib's settings are global, so threads take turns, and the user's own are put back after."""
    ours = {"pdf.fonttype": 42 if face.is_truetype else 3, "text.hinting": "none", "path.snap": False}
    with _one_at_a_time, matplotlib.style.context(["default", ours]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _patch(shape: Box | Dot | Line, points: float) -> Artist:
    style: dict[str, Any] = {
        "facecolor": shape.fill or "none",
        "edgecolor": shape.stroke or "none",
        "linewidth": shape.weight * points if shape.stroke else 0,
    }
    if isinstance(shape, Box):
        return Rectangle((shape.x, shape.y), shape.width, shape.height, **style)
    if isinstance(shape, Dot):
        return Circle((shape.x, shape.y), shape.radius, **style)
    corners = [(shape.x + x, shape.y + y) for x, y in shape.points]
    return Polygon(corners, closed=bool(shape.fill), alpha=shape.opacity, joinstyle="round", **style)


def _lettering(text: Text, face: Typeface, points: float) -> Iterator[Artist]:
    # A halo turns letters into outlines, so it is a copy beneath the real text.
    halo = [Stroke(linewidth=text.size * points / 4, foreground=text.halo)]
    for effects in ([halo] if text.halo else []) + [[]]:
        for words, below in zip(text.lines, text.baselines, strict=True):
            yield Lettering(
                *((text.x, text.y + below) if text.upright else (text.x + below, text.y)),
                words,
                color=text.halo if effects else text.colour,
                fontfamily=list(face.families),
                fontsize=text.size * points,
                fontweight="bold" if text.bold else "normal",
                horizontalalignment=_ALIGNMENT[text.anchor],
                rotation=0 if text.upright else 90,
                rotation_mode="anchor",
                parse_math=False,
                path_effects=effects,
            )


def _figure(picture: Picture, face: Typeface, zoom: float = 1.0) -> Figure:
    inches = zoom / _PIXELS_AN_INCH
    figure = Figure((picture.width * inches, picture.height * inches))
    placing = Affine2D().translate(0, -picture.height).scale(inches, -inches) + figure.dpi_scale_trans
    for shape in picture.shapes:
        artists = _lettering(shape, face, 72 * inches) if isinstance(shape, Text) else [_patch(shape, 72 * inches)]
        for artist in artists:
            artist.set(transform=placing, zorder=1)
            figure.add_artist(artist)
    return figure


def as_png(picture: Picture, face: Typeface, sharpness: float, title: str) -> bytes:
    """`sharpness` is dots for each of the picture's pixels."""
    file = io.BytesIO()
    with _settings(face):
        about = {"Title": title, "Software": "mofl"}
        _figure(picture, face).savefig(file, format="png", dpi=_PIXELS_AN_INCH * sharpness, metadata=about)
    return file.getvalue()


def as_pdf(pages: Sequence[Picture], face: Typeface, zoom: float, title: str) -> bytes:
    file = io.BytesIO()
    about = {"Title": title, "Creator": "mofl", "CreationDate": None}
    with _settings(face), PdfPages(file, metadata=about) as document:
        for page in pages:
            document.savefig(_figure(page, face, zoom))
    return file.getvalue()
