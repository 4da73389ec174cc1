"""What mofl attaches to an outline in its own DXF, so as to know it again: a name, or how the site was written."""

import math
from typing import Any, NamedTuple
from urllib.parse import unquote

from mofl.files.backdrop.dxf_document import unicode_text
from mofl.model.checks import clean_text

APPLICATION = "MOFL"
_TEXT, _NUMBER = 1000, 1040
_PIECE_BYTES = 248
"""CAD allows 255 bytes a value. This leaves room to escape a space at each end."""

Tags = list[tuple[int, str | float]]


class WrittenSite(NamedTuple):
    """`scale` and `angle` are those of a `Backdrop`. Files of version 1.1 and before lack them."""

    unit: str
    width: float
    height: float
    scale: float | None = None
    angle: float | None = None


def site_tags(site: WrittenSite) -> Tags:
    return [(_TEXT, "site"), (_TEXT, site.unit), *((_NUMBER, number) for number in site[1:] if number is not None)]


def name_tags(name: str) -> Tags:
    pieces = [""]
    # A backslash could begin a code such as \U+0041, which readers would turn into a letter.
    for letter in name.replace("%", "%25").replace("\\", "%5C"):
        if len((pieces[-1] + letter).encode()) > _PIECE_BYTES:
            pieces.append("")
        pieces[-1] += letter
    return [(_TEXT, _with_ends_escaped(piece)) for piece in pieces]


def _with_ends_escaped(piece: str) -> str:
    """Some programs trim a value."""
    piece = "%20" + piece[1:] if piece.startswith(" ") else piece
    return piece[:-1] + "%20" if piece.endswith(" ") else piece


def _written_site(unit: str, numbers: list[float]) -> WrittenSite | None:
    is_whole = len(numbers) in (2, 4) and all(map(math.isfinite, numbers))
    if is_whole and all(1e-15 < size < 1e15 for size in numbers[:3]):
        return WrittenSite(clean_text(unit), *numbers)
    return None


def attached_to(entity: Any) -> str | WrittenSite | None:
    if not entity.has_xdata(APPLICATION):
        return None
    tags = entity.get_xdata(APPLICATION)
    texts = [tag.value for tag in tags if tag.code == _TEXT]
    if numbers := [tag.value for tag in tags if tag.code == _NUMBER]:
        return _written_site("".join(texts[1:2]), numbers)
    return clean_text(unquote(unicode_text("".join(texts)))) if texts else None
