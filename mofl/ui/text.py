"""Users' text in Streamlit's Markdown, and in file names."""

import re
from collections.abc import Iterable

# Streamlit looks for links, emoji codes and arrows after it has read the escapes. An invisible joiner
# splits them.
_STILL_ACTIVE = re.compile(r"(?i)(?<=www)(?=\.)|(?<=:)(?=\S)|(?<=\S@)|(?<=[-<>~])(?=[-=>])")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def plain(text: object) -> str:
    """Markdown that shows `text` as written."""
    return _PUNCTUATION.sub(r"\\\g<0>", _STILL_ACTIVE.sub("\u2060", str(text)))


def titled_list(title: str, lines: Iterable[str]) -> str:
    return "\n".join([f"**{plain(title)}**", *(f"- {plain(line)}" for line in lines)])


def file_stem(name: str) -> str:
    return "-".join(re.findall(r"\w+", name.lower()))[:80] or "layout"
