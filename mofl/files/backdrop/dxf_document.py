"""The bytes of a DXF as an ezdxf document, with its text decoded."""

import codecs
import io
import re
from collections.abc import Iterator

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf import encoding as escapes
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from mofl.files.backdrop.limits import MAX_ENTITIES, too_many
from mofl.model.checks import InputError, clean_text

BINARY_START = b"AutoCAD Binary DXF"
_ENTITY_START = re.compile(rb"\n *0\r?\n(?!VERTEX|SEQEND|ENDBLK|BLOCK|XRECORD|DICTIONARY|LAYER)[A-Z]{3}")
_BINARY_ENTITY_START = re.compile(rb"\0\0(?!VERTEX)[A-Z]{3,12}\0\x05")
_TABLE_ALLOWANCE = 5_000
"""Records that are not entities, which the count before parsing cannot tell from them."""
_FIRST_UTF8_VERSION = b"AC1021"
_DEFAULT_CODE_PAGE = "cp1252"


def unicode_text(text: str) -> str:
    """CAD writes a letter past U+FFFF as two codes, which ezdxf decodes one by one."""
    return text if text.isascii() else text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _header_value(data: bytes, variable: bytes) -> bytes:
    found = re.search(rb"\n\$" + variable + rb"\s+\d+\s+(\S+)", data)
    return found[1] if found else b""


def _code_page(data: bytes) -> str:
    """The encoding that a name such as ANSI_1251 or DOS850 stands for."""
    number = re.search(rb"\d{3,4}$", _header_value(data, b"DWGCODEPAGE"))
    try:
        return codecs.lookup(f"cp{number[0].decode()}").name if number else _DEFAULT_CODE_PAGE
    except LookupError:
        return _DEFAULT_CODE_PAGE


def _encoding(data: bytes) -> str:
    """Many programs leave the header out, or write the default there whatever their text is in."""
    code_page, as_utf8 = _code_page(data), data.decode("utf-8", "ignore")
    if _header_value(data, b"ACADVER") >= _FIRST_UTF8_VERSION:
        return code_page if as_utf8.isascii() else "utf8"
    is_valid_utf8 = len(as_utf8.encode()) == len(data)
    return "utf8" if is_valid_utf8 and code_page == _DEFAULT_CODE_PAGE else code_page


def _escaped(letters: re.Match[str]) -> str:
    return "\\U+" + letters[0].encode("utf-16-be").hex(" ", 2).replace(" ", "\\U+")


def _readable_by_ezdxf(data: bytes) -> bytes:
    """ezdxf cannot be told an encoding. Where it would take the wrong one, letters become codes such as \\U+00fc."""
    if data.isascii():
        return data
    encoding = _encoding(data)
    if encoding == recover.detect_encoding(recover.bytes_loader(io.BytesIO(data))):
        return data
    text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, "replace")
    return re.sub(r"[^\x00-\x7f]+", _escaped, text).encode()


def _binary_tags(data: bytes) -> Iterator[DXFTag]:
    """ezdxf decodes the codes \\U+ and \\M+ only in files of text."""
    for tag in binary_tags_loader(data):
        if isinstance(text := tag.value, str) and "\\" in text:
            if escapes.has_dxf_unicode(text):
                text = escapes.decode_dxf_unicode(text)
            yield DXFTag(tag.code, escapes.decode_mif_to_unicode(text))
        else:
            yield tag


def load_document(data: bytes, name: str) -> Drawing:
    is_binary = data.startswith(BINARY_START)
    starts = (_BINARY_ENTITY_START if is_binary else _ENTITY_START).finditer(data)
    if sum(1 for _ in starts) > MAX_ENTITIES + _TABLE_ALLOWANCE:
        raise too_many(name, "entities", MAX_ENTITIES)
    try:
        if is_binary:
            return Drawing.load(_binary_tags(data))
        # This is `recover.read` without its audit, which is slow and deletes what it dislikes.
        document = Drawing()
        document._load_section_dict(recover.Recover.run(io.BytesIO(_readable_by_ezdxf(data))).section_dict)
        return document
    except Exception as error:  # ezdxf raises many kinds for a damaged file
        cause = clean_text(str(error))[:100].rstrip(".") or "it was cut short"
        raise InputError(f"Cannot read {name} as a DXF ({cause}). Save it again from your CAD program.") from None
