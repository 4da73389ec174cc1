"""The text of one DXF entity without its formatting codes, and where CAD shows it, in the coordinates of its block.

ezdxf measures text only with the drawing's fonts, which are never loaded. So the widths here are estimates.
"""

import math
import re
import unicodedata
from typing import Any, NamedTuple

import numpy as np
from ezdxf.enums import MTextParagraphAlignment, TextEntityAlignment
from ezdxf.math import Vec3
from ezdxf.tools.text import MTextContext, MTextParser, TokenType, plain_text, text_wrap

from mofl.files.backdrop.dxf_document import unicode_text
from mofl.files.backdrop.limits import MAX_LABEL_LENGTH
from mofl.model.checks import Array, clean_text

TEXTS = {"TEXT", "MTEXT", "ATTRIB", "ATTDEF"}
_LETTER_WIDTH, _WIDE_LETTER_WIDTH, _LINE_PITCH = 0.8, 1.4, 5 / 3
"""In heights of a capital. Wide letters are those of Chinese, Japanese and Korean."""
_WRAPPING_SLACK = 1.25
"""Many boxes fit their text exactly, so a line is wrapped only if its estimated width is this many times the box's."""
_LONGEST_WITH_CODES = 20 * MAX_LABEL_LENGTH
_NO_BREAK = "\0"
"""Stands for a non-breaking space, at which `text_wrap` would break. `clean_text` makes a space of it."""
_SPACING = {
    TokenType.SPACE: " ",
    TokenType.TABULATOR: " ",
    TokenType.NBSP: _NO_BREAK,
    TokenType.NEW_PARAGRAPH: "\n",
    TokenType.NEW_COLUMN: "\n",
    TokenType.WRAP_AT_DIMLINE: "\n",
}
_RAISED, _LOWERED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"), str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_PARAGRAPH_SHARES = {
    MTextParagraphAlignment.LEFT: 0.0,
    MTextParagraphAlignment.CENTER: 0.5,
    MTextParagraphAlignment.RIGHT: 1.0,
}
"""The share of a line's spare width that lies to its left."""


class Text(NamedTuple):
    """`frame` holds the text's centre, and the points one capital's height from it along and above its line."""

    lines: list[str]
    frame: Array


def _text(lines: list[str], centre: Vec3, along: Vec3, above: Vec3) -> Text | None:
    shown = [cleaned for line in lines if (cleaned := clean_text(line))]
    frame = np.array([centre.xyz, (centre + along).xyz, (centre + above).xyz])[:, :2]
    return Text(shown, frame) if shown and np.abs(frame).max() < 1e15 else None


def _is_wide(letter: str) -> bool:
    return unicodedata.east_asian_width(letter) in "WF"


def _width(line: str) -> float:
    """In heights of a capital."""
    wide = 0 if line.isascii() else sum(map(_is_wide, line))
    return wide * _WIDE_LETTER_WIDTH + (len(line) - wide) * _LETTER_WIDTH


def _with_numbered_letters(text: str) -> str:
    """The codes that ezdxf leaves: %%% is a per cent sign, and %%228 is the letter of that number."""
    return re.sub(r"%%(%|[0-9]{3})", lambda code: "%" if code[1] == "%" else chr(int(code[1])), text)


def _single_line(entity: Any) -> Text | None:
    """TEXT and attributes, whose points and angle are given in the plane of their extrusion."""
    dxf = entity.dxf
    line = _with_numbered_letters(plain_text(unicode_text(dxf.text[:MAX_LABEL_LENGTH])))
    alignment, anchor, end = entity.get_placement()
    fills_baseline = end is not None and not end.isclose(anchor)
    along = Vec3.from_deg_angle((end - anchor).angle_deg if fills_baseline else dxf.rotation, dxf.height)
    above = -along.orthogonal() if entity.is_upside_down else along.orthogonal()
    if fills_baseline:
        centre = anchor.lerp(end) + above / 2
    elif alignment is TextEntityAlignment.MIDDLE:
        centre = anchor
    else:
        along = -along if entity.is_backward else along
        share_before, share_below = {1: 0.5, 2: 1}.get(dxf.halign, 0), {2: 0.5, 3: 1}.get(dxf.valign, 0)
        centre = anchor + along * (_width(line) * dxf.width * (0.5 - share_before)) + above * (0.5 - share_below)
    return _text([line], *entity.ocs().points_to_wcs([centre, along, above]))


def _stacked(upper: str, lower: str, divider: str, before: str) -> str:
    """A power, an index or a fraction, on one line."""
    if divider == "^" and not (upper.strip() and lower.strip()):
        return upper.strip().translate(_RAISED) + lower.strip().translate(_LOWERED)
    gap = _NO_BREAK if before[-1:].isdigit() else ""
    return f"{gap}{upper}/{lower}" if divider else upper


def _parsed(entity: Any) -> tuple[str, MTextContext]:
    """The plain text of an MTEXT, and the format of its first word."""
    start = MTextContext()
    start.cap_height = entity.dxf.char_height
    text, first_format = "", None
    for token in MTextParser(unicode_text(entity.text[:_LONGEST_WITH_CODES]), start):
        if token.type == TokenType.WORD:
            text += _with_numbered_letters(token.data).replace("\xa0", _NO_BREAK)
            first_format = first_format or token.ctx
        elif token.type == TokenType.STACK:
            upper, lower, divider = token.data
            text += _stacked(upper, lower, divider, before=text)
        else:
            text += _SPACING.get(token.type, "")
    return text[:MAX_LABEL_LENGTH], first_format or start


def _size(lines: list[str], box_width: float, width_factor: float) -> tuple[float, int]:
    """The width and the number of lines in CAD, which also breaks between wide letters.

    Those breaks stay out of the text, where each would become a space in a department's name.
    """
    widest, count = 0.0, 0
    for line in lines:
        width = _width(line) * width_factor
        overflows = 0 < _WRAPPING_SLACK * box_width < width
        breaks = overflows and any(map(_is_wide, line))
        widest = max(widest, width if overflows and not breaks else min(width, box_width or width))
        count += min(math.ceil(width / box_width), len(line)) if breaks else 1
    return widest, count


def _paragraphs(entity: Any) -> Text | None:
    """MTEXT, which is wrapped in a box. One of the box's nine attachment points lies at the insertion point."""
    dxf = entity.dxf
    text, style = _parsed(entity)
    height = style.cap_height or dxf.char_height
    box_width = max(dxf.get("width", 0), 0) / height
    lines = text_wrap(text, _WRAPPING_SLACK * box_width / (style.width_factor or 1) or None, _width)
    width, line_count = _size(lines, box_width, style.width_factor)
    depth = 1 + _LINE_PITCH * dxf.line_spacing_factor * (line_count - 1)
    row, column = divmod(dxf.attachment_point - 1, 3)
    spare = max(box_width - width, 0)
    left = spare * _PARAGRAPH_SHARES.get(style.paragraph.align, column / 2) - (width + spare) * column / 2
    along = entity.get_text_direction().normalize(height)
    above = dxf.extrusion.cross(along).normalize(height)
    return _text(lines, dxf.insert + along * (left + width / 2) + above * (depth * (row - 1) / 2), along, above)


def text_of(entity: Any) -> Text | None:
    """What an entity of a kind in `TEXTS` shows, if anything."""
    kind = entity.dxftype()
    if kind in ("ATTRIB", "ATTDEF"):
        # A definition shows only if it is constant. Any other has an ATTRIB on each insertion.
        if entity.is_invisible or (kind == "ATTDEF" and not entity.is_const):
            return None
        if entity.has_embedded_mtext_entity:
            return _paragraphs(entity.virtual_mtext_entity())
    return _paragraphs(entity) if kind == "MTEXT" else _single_line(entity)
