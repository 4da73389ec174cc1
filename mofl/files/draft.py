"""A whole project, packed small enough for a browser's storage."""

import base64
import json
import zlib

from mofl.files.project_file import plain_project, project_from_json
from mofl.model.checks import InputError
from mofl.model.project import Project

_MAX_UNPACKED_BYTES = 60_000_000


def to_draft(project: Project) -> str:
    text = json.dumps(plain_project(project), separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode())).decode()


def from_draft(draft: str) -> Project:
    try:
        text = zlib.decompressobj().decompress(base64.b64decode(draft), _MAX_UNPACKED_BYTES)
    except (ValueError, zlib.error):
        raise InputError("The draft kept in this browser is damaged. Open your project file instead.") from None
    return project_from_json(text, "the draft kept in this browser")
