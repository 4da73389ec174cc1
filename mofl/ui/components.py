"""Our own browser components, from the files in web/."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


@cache
def _source(file_name: str) -> str | None:
    path = Path(__file__).with_name("web") / file_name
    return path.read_text(encoding="utf-8") if path.is_file() else None


def component(name: str) -> Callable[..., Any]:
    """Registered on each use, because the registry lives and dies with Streamlit's runtime."""
    return st.components.v2.component(f"mofl_{name}", js=_source(f"{name}.js"), css=_source(f"{name}.css"))
