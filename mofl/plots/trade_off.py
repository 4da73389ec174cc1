"""One objective against another: every efficient layout, today's, and the one on show."""

import numpy as np
import plotly.graph_objects as go

from mofl.analysis import phrases
from mofl.analysis.describe import cost_title
from mofl.analysis.front import Front
from mofl.analysis.result import Result
from mofl.plots import colours
from mofl.plots.figure import STEADY_SELECTION, Spec, as_text, axis, figure


def _hover(found: Front, index: int) -> str:
    costs = zip(found.problem.objectives, found.costs[index], strict=True)
    lines = [f"Layout {index + 1}", *(f"{as_text(each.name)}: {phrases.number(cost)}" for each, cost in costs)]
    if index in found.ranges:
        lines.append("Best for W₁ from {:.3f} to {:.3f}".format(*found.ranges[index]))
    return "<br>".join(lines)


def _marked(result: Result, axes: tuple[int, int], name: str, **marker: object) -> Spec:
    x, y = (list(result.costs.values())[each] for each in axes)
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x],
        "y": [y],
        "marker": marker,
        "hoverinfo": "skip",
    }


def trade_off_figure(
    found: Front, shown: Result, today: Result | None, axes: tuple[int, int] = (0, 1), height: int = 300
) -> go.Figure:
    """Each point's `customdata` is its index in the front."""
    two = len(found.problem.objectives) == 2
    by_weight = list(found.ranges) if two else list(range(len(found)))

    def points(indices: list[int], name: str, **style: object) -> Spec:
        x, y = found.costs[np.array(indices, dtype=int)][:, axes].T.tolist()
        hover = {"hovertext": [_hover(found, each) for each in indices], "hoverinfo": "text"}
        selection = {"customdata": indices} | STEADY_SELECTION
        return {"type": "scatter", "mode": "markers", "name": name, "x": x, "y": y} | hover | selection | style

    between = sorted(set(range(len(found))) - set(by_weight))
    traces = [
        points(between, "In between", marker={"size": 7, "symbol": "circle-open", "color": colours.BLUE}),
        points(
            by_weight,
            "Best at some weight" if two else "Efficient layout",
            mode="markers+lines" if two else "markers",
            line={"width": 1, "color": colours.BLUE},
            marker={"size": 9 if two else 6, "color": colours.BLUE},
        ),
        _marked(shown, axes, "On show", size=17, symbol="circle-open", color=colours.ORANGE, line={"width": 3}),
    ]
    if today:
        traces.append(_marked(today, axes, "Today", size=11, symbol="x", color=colours.NEUTRAL))
    x_title, y_title = (as_text(cost_title(found.problem.objectives[each])) for each in axes)
    return figure(traces, height=height, xaxis=axis(f"{x_title} (lower is better)"), yaxis=axis(y_title))
