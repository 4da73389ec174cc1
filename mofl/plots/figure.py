"""What every Plotly figure shares."""

import html
from typing import Any

# Plotly uses pandas if it is loaded, even when another visitor's thread is only halfway through loading it.
import pandas  # noqa: F401
import plotly.graph_objects as go

Spec = dict[str, Any]

STEADY_SELECTION = {"selected": {"marker": {"opacity": 1}}, "unselected": {"marker": {"opacity": 1}}}
"""For a trace whose points are buttons: clicking one does not fade the others."""


def as_text(text: str) -> str:
    """Users' text, so that Plotly shows it as written and not as markup or mathematics."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def figure(traces: list[Spec], **layout: Any) -> go.Figure:
    """A figure from plain dictionaries. Plotly's validation would take longer than the rest of a rerun,
    so the tests do it instead."""
    defaults = {
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "template": {"layout": {}},  # the page supplies the theme, and a template is slow to copy
        "dragmode": False,
        "hovermode": "closest",
    }
    return go.Figure({"data": traces, "layout": defaults | layout}, _validate=False)


def axis(title: str, **options: Any) -> Spec:
    return {"title": {"text": title}, "automargin": True, "zeroline": False, "fixedrange": True} | options
