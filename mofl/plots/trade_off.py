"""One objective against another: every efficient layout, today's, and the one on show."""

import numpy as np
import plotly.graph_objects as go

from mofl.analysis import phrases
from mofl.analysis.describe import cost_title
from mofl.analysis.front import Front
from mofl.analysis.result import Result
from mofl.plots import colours
from mofl.plots.figure import STEADY_SELECTION, Spec, as_text, axis, figure

_RING = 11


def _hover(found: Front, index: int) -> str:
    costs = zip(found.problem.objectives, found.costs[index], strict=True)
    lines = [f"Layout {index + 1}", *(f"{as_text(each.name)}: {phrases.number(cost)}" for each, cost in costs)]
    if index in found.ranges:
        lines.append("Best for W₁ from {:.3f} to {:.3f}".format(*found.ranges[index]))
    return "<br>".join(lines)


def _marked(result: Result | None, axes: tuple[int, int], name: str, **marker: object) -> Spec:
    """Without a result, only the entry in the legend."""
    x, y = (list(result.costs.values())[each] if result else None for each in axes)
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x],
        "y": [y],
        "marker": marker,
        "hoverinfo": "skip",
    }


def _series(found: Front) -> tuple[list[int], list[int]]:
    """The layouts of the first two traces: those that some weight selects, and the rest."""
    by_weight = list(found.ranges) if len(found.problem.objectives) == 2 else list(range(len(found)))
    return by_weight, sorted(set(range(len(found))) - set(by_weight))


def ring_rule(found: Front, index: int) -> str:
    """CSS that marks a layout's point. The figure itself then stays the same as the slider moves, and the
    browser need not draw it again."""
    trace, indices = next(each for each in enumerate(_series(found)) if index in each[1])
    point = f".scatterlayer .trace:nth-child({trace + 1}) .point:nth-of-type({indices.index(index) + 1})"
    ring = f"stroke: {colours.ORANGE}", f"stroke-width: {_RING}px", "stroke-opacity: 1", f"fill: {colours.BLUE}"
    return f"{point} {{ paint-order: stroke; {' !important; '.join(ring)} !important; }}"


def trade_off_figure(
    found: Front, outsider: Result | None, today: Result | None, axes: tuple[int, int] = (0, 1), height: int = 300
) -> go.Figure:
    """Each point's `customdata` is its index in the front. `outsider` is a layout on show that is not on it."""
    two, (by_weight, between) = len(found.problem.objectives) == 2, _series(found)

    def points(indices: list[int], name: str, **style: object) -> Spec:
        x, y = found.costs[np.array(indices, dtype=int)][:, axes].T.tolist()
        hover = {"hovertext": [_hover(found, each) for each in indices], "hoverinfo": "text"}
        selection = {"customdata": indices} | STEADY_SELECTION
        return {"type": "scatter", "mode": "markers", "name": name, "x": x, "y": y} | hover | selection | style

    traces = [
        points(
            by_weight,
            "Best at some weight" if two else "Efficient layout",
            mode="markers+lines" if two else "markers",
            line={"width": 1, "color": colours.BLUE},
            marker={"size": 9 if two else 6, "color": colours.BLUE},
        ),
        points(between, "In between", marker={"size": 7, "symbol": "circle-open", "color": colours.BLUE}),
        _marked(outsider, axes, "On show", size=12, color=colours.BLUE, line={"width": 4, "color": colours.ORANGE}),
    ]
    if today:
        traces.append(_marked(today, axes, "Today", size=11, symbol="x", color=colours.NEUTRAL))
    x_title, y_title = (as_text(cost_title(found.problem.objectives[each])) for each in axes)
    return figure(traces, height=height, xaxis=axis(f"{x_title} (lower is better)"), yaxis=axis(y_title))
