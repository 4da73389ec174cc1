"""PNG and JPEG pictures."""

import io

import numpy as np
from PIL import Image, ImageOps, JpegImagePlugin, PngImagePlugin

from mofl.files.backdrop.limits import MAX_PIXELS, STORED_SIDE
from mofl.model.backdrop import SourceDrawing
from mofl.model.checks import InputError

PNG_START, JPEG_START = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"
_LARGE_PNG_BYTES = 1_000_000
"""Past this, JPEG is tried: it suits scans and photographs, where PNG suits line drawings."""
# Pillow's decoders raise all of these for a damaged file.
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, IndexError, TypeError, KeyError)


_COMPRESSED_METADATA = (b"zTXt", b"iTXt", b"iCCP")


class DamagedPictureError(InputError):
    """Pillow refuses the file."""


def decoded(data: bytes, name: str, most_pixels: int = MAX_PIXELS) -> Image.Image:
    """The picture, whose size is checked before any of it is unpacked."""
    decoder = PngImagePlugin.PngImageFile if data.startswith(PNG_START) else JpegImagePlugin.JpegImageFile
    try:
        image = decoder(io.BytesIO(data))
        width, height = image.size
        if width * height <= most_pixels:
            image.draft(None, (STORED_SIDE, STORED_SIDE))
            image.load()
            return ImageOps.exif_transpose(image)
    except _DAMAGE:
        message = f"{name} is a damaged picture, or was cut short. Save it again as PNG or JPEG."
        raise DamagedPictureError(message) from None
    raise InputError(
        f"{name} has {width:,}×{height:,} pixels, and the limit is {most_pixels // 10**6} million. "
        f"Reduce it to about {STORED_SIDE:,} pixels across."
    )


def _on_white(image: Image.Image) -> Image.Image:
    """Reduced to the stored size, in grey or RGB."""
    if image.mode.startswith("I"):  # 16 bits, which `convert` would clip to white
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    is_grey = image.mode in ("1", "L") and not image.has_transparency_data
    image = image.convert("L" if is_grey else "RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail((STORED_SIDE, STORED_SIDE))
    if image.mode == "RGBA":
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
    image.info.clear()  # a photograph's metadata may say where it was taken
    return image


def _encoded(image: Image.Image, file_format: str) -> bytes:
    image.save(file := io.BytesIO(), file_format, quality=80, compress_level=4)
    return file.getvalue()


def _without_compressed_metadata(png: bytes) -> bytes:
    kept, start = bytearray(PNG_START), len(PNG_START)
    while start < len(png):
        # A chunk is its length, its kind, its data and a checksum. All but the data take four bytes.
        end = start + 12 + int.from_bytes(png[start : start + 4])
        if png[start + 4 : start + 8] not in _COMPRESSED_METADATA:
            kept += png[start:end]
        start = end
    return bytes(kept)


def _decoded_whatever_its_metadata(data: bytes, name: str) -> Image.Image:
    """Pillow refuses a PNG whose metadata unpack to over 1 MB. They are then left out, and never unpacked."""
    try:
        return decoded(data, name)
    except DamagedPictureError:
        if not data.startswith(PNG_START):
            raise
    return decoded(_without_compressed_metadata(data), name)


def read_image(data: bytes, name: str) -> SourceDrawing:
    image = _on_white(_decoded_whatever_its_metadata(data, name))
    stored = _encoded(image, "JPEG" if data.startswith(JPEG_START) else "PNG")
    if stored.startswith(PNG_START) and len(stored) > _LARGE_PNG_BYTES:
        stored = min(stored, _encoded(image, "JPEG"), key=len)
    return SourceDrawing(*image.size, image=stored)
