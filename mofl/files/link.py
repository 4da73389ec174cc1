"""A project's problem and settings as the value of one URL query parameter."""

import base64
import json
import re
import zlib

from mofl.files.project_file import plain_project, project_from_json
from mofl.model.checks import InputError
from mofl.model.project import Project

# Common web servers refuse a request line over 8,192 bytes; the rest is left for the address.
MAX_LINK_LENGTH = 7_800
MAX_UNPACKED_BYTES = 4_000_000
_PACKING = "1"


def to_link(project: Project) -> str:
    """The problem, weights, confidence and seed. Chosen layouts, scenarios and notes stay behind."""
    shared = project.replace(problem=project.problem.replace(notes=()), chosen=None, trial=None, scenarios=())
    text = json.dumps(plain_project(shared), separators=(",", ":")).encode()
    if len(text) <= MAX_UNPACKED_BYTES:
        value = f"{_PACKING}.{base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip('=')}"
        if len(value) <= MAX_LINK_LENGTH:
            return value
    raise InputError("This problem is too large for a link. Save the project file and send that instead.")


def from_link(value: str) -> Project:
    remedy = "Ask for the link again and copy all of it, or ask for the project file."
    too_large = InputError(f"The link holds more than any link that mofl makes. {remedy}")
    damaged = InputError(f"The link is damaged or was cut short. {remedy}")
    if len(value) > MAX_LINK_LENGTH:
        raise too_large
    if not (parts := re.fullmatch(r"([1-9][0-9]{0,3})\.([A-Za-z0-9_-]+)", value.strip())):
        raise damaged
    if parts[1] != _PACKING:
        raise InputError("A newer version of mofl made this link. Update mofl to open it.")
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(parts[2] + "=="), MAX_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(text) > MAX_UNPACKED_BYTES:
        raise too_large
    if not unpacker.eof:
        raise damaged
    project = project_from_json(text, "the link")
    if project.scenarios:  # each could multiply the work of reading
        raise too_large
    return project
