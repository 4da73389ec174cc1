"""Opening a file as a backdrop. Its content says what it is, whatever its name."""

import os
import re
from pathlib import PurePath
from typing import NamedTuple

from mofl.files.backdrop.dxf import read_dxf
from mofl.files.backdrop.dxf_document import BINARY_START
from mofl.files.backdrop.images import JPEG_START, PNG_START, read_image
from mofl.files.backdrop.pdf import read_pdf
from mofl.files.raw.sources import MAX_FILE_BYTES, File, Source
from mofl.model.backdrop import Backdrop
from mofl.model.checks import InputError, checked_count
from mofl.model.edits.tracing import aligned_to_own_site


class OpenedBackdrop(NamedTuple):
    backdrop: Backdrop
    notes: list[str]
    page_count: int = 1


def _source(file: File) -> tuple[Source, int | None]:
    """The file's content, and the page in a name such as plan.pdf::2."""
    if isinstance(file, Source):
        return file, None
    name, page = os.fspath(file), None
    if paged := re.fullmatch(r"(?s)(.+)::(\d{1,6})", name):
        name, page = paged[1], int(paged[2])
    try:
        with open(name, "rb") as stream:
            return Source(name, stream.read(MAX_FILE_BYTES + 1)), page
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot open {name}: {cause}. Check the file's name and folder.") from None


def _read(source: Source, page: int | None) -> OpenedBackdrop:
    data, name = source.data, source.name
    title = PurePath(name).name
    if re.match(rb"AC(10\d\d|[12]\.\d)", data) or source.ending == ".dwg":
        raise InputError(
            f"{name} is a DWG, which only CAD programs can read. Open it there, choose Save As, and pick the type DXF "
            "(in AutoCAD, the command DXFOUT). The free ODA File Converter does the same."
        )
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is too large: the limit is {MAX_FILE_BYTES >> 20} MB a file. Save only the plan of one storey."
        )
    if b"%PDF-" in data[:1024]:
        drawing, count = read_pdf(data, name, 1 if page is None else checked_count(page, "The page", 1))
        notes = [f"Page 1 of the {count} in {name} is the backdrop. For page 2, give {name}::2."]
        return OpenedBackdrop(Backdrop(title, drawing), notes if count > 1 and page is None else [], count)
    if page not in (None, 1):
        raise InputError(f"{name} is not a PDF, so it has no page {page}. Give its name alone.")
    if data.startswith((PNG_START, JPEG_START)):
        return OpenedBackdrop(Backdrop(title, read_image(data, name)), [])
    if data.startswith(BINARY_START) or re.search(rb"0\s+SECTION\s", data[:10_000]):
        backdrop, notes = read_dxf(data, name)
        return OpenedBackdrop(backdrop.replace(name=title), notes)
    raise InputError(f"{name} is not a DXF, PDF, PNG or JPEG file. Save the floor plan as one of these.")


def open_backdrop(file: File, size: tuple[float, float], page: int | None = None) -> OpenedBackdrop:
    """The drawing in `file`, fitted to a floor of `size`. A DXF that mofl wrote comes at its true scale."""
    source, named_page = _source(file)
    opened = _read(source, named_page if page is None else page)
    return opened._replace(backdrop=aligned_to_own_site(opened.backdrop) or opened.backdrop.fitted(*size))
