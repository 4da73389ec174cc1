"""Where input comes from, and how much of it is accepted."""

import os
import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from mofl.model.checks import InputError

MAX_FILE_BYTES = 20 * 2**20
# A project file spells out every leg of every routing, so it is larger than the sheets that it came from.
MAX_PROJECT_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_SHEET_ROWS = 1_048_576
MAX_FILE_CELLS = 10_000_000
MAX_LIST_ROWS = 200_000
MAX_CHARTS = 100
_PROJECT_KEY = re.compile(rb'"format"\s*:\s*"mofl|"mofl-project|"problem"\s*:\s*\{')
# A list or an object in the object, an object on each line, or numbers under three names.
_JSON_TABLE = re.compile(rb'"\s*:\s*[\[{]|\}\s*\{|(?:"\s*:\s*[\d.]+\s*,\s*"[^"]{1,100}){2}"\s*:\s*\d')


@dataclass(frozen=True)
class Source:
    """The name and content of a file, or of pasted text."""

    name: str
    data: bytes = field(repr=False)

    @classmethod
    def pasted(cls, text: str) -> "Source":
        return cls("the pasted text", text.encode(errors="replace"))

    @property
    def _start(self) -> bytes:
        return self.data[:400].translate(None, b"\0\xef\xbb\xbf\xfe\xff \t\r\n")

    @property
    def is_json(self) -> bool:
        """In any encoding. A chart's title may begin with a brace, but not with `{"`."""
        is_named_json = self.ending in (".json", ".jsonl", ".ndjson") and self._start.startswith((b"{", b"["))
        return is_named_json or self._start.startswith((b'{"', b"{}", b'[{"'))

    @cached_property
    def is_project(self) -> bool:
        """Whether this is a JSON object with a project's keys, or with no table in it. It may be damaged."""
        if not self.is_json or not self._start.startswith(b"{"):
            return False
        if _PROJECT_KEY.search(self._start):
            return True
        text = self.data.replace(b"\0", b"")
        return bool(_PROJECT_KEY.search(text)) or not _JSON_TABLE.search(text)

    @property
    def ending(self) -> str:
        return os.path.splitext(self.name)[1].lower()

    def check_size(self) -> None:
        if len(self.data) > (limit := MAX_PROJECT_BYTES if self.is_project else MAX_FILE_BYTES):
            raise InputError(
                f"{self.name} is too large: the limit is {limit >> 20} MB a file. Copy only the charts into a new file."
            )


File = str | os.PathLike[str] | Source


def open_source(file: File) -> Source:
    if not isinstance(file, Source):
        name = os.fspath(file)
        try:
            with Path(name).open("rb") as stream:
                file = Source(name, stream.read(MAX_FILE_BYTES + 1))
                if file.is_project:
                    file = Source(name, file.data + stream.read(MAX_PROJECT_BYTES - MAX_FILE_BYTES))
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot open {name}: {cause}. Check the file's name and folder.") from None
    file.check_size()
    return file
