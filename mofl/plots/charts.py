"""The data as pictures: a from-to chart as a heatmap, and a closeness chart as Muther's triangle."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mofl.analysis import phrases
from mofl.model.checks import Array
from mofl.model.objective import RATINGS, Objective
from mofl.model.problem import Problem
from mofl.plots import colours
from mofl.plots.figure import Spec, as_text, figure

_LONGEST_LABEL, _LETTER_WIDTH = 22, 6.5
_MOST_NAMED, _MOST_NUMBERED = 60, 16
_KEY_HEIGHT = 70
# Blues for wanted and orange for unwanted, which colour-blind readers tell apart. The letter is shown too.
_FILLS = {"A": "#1f4e8c", "E": "#6fa8e0", "I": "#b3d2f0", "O": "#e0edf9", "U": "#ffffff", "X": "#f5a04c"}


def _labels(names: Sequence[str]) -> tuple[list[str], int]:
    """The names cut to length, and the pixels that the longest takes."""
    cut = [each if len(each) <= _LONGEST_LABEL else each[: _LONGEST_LABEL - 1] + "…" for each in names]
    return list(map(as_text, cut)), round(max(map(len, cut)) * _LETTER_WIDTH) + 10


def _texts(x: Array, y: Array, texts: Sequence[str], **style: object) -> Spec:
    at = {"x": x.tolist(), "y": y.tolist(), "text": list(texts)}
    return {"type": "scatter", "mode": "text", "showlegend": False, "hoverinfo": "skip"} | at | style


def from_to_heatmap(problem: Problem, chart: Objective) -> go.Figure:
    """Rows send and columns receive. Pairs with no flow stay blank."""
    names = [as_text(each) for each in problem.departments]
    count, named = len(names), len(names) <= _MOST_NAMED
    labels, label_width = _labels(problem.departments) if named else ([], 10)
    side = min(max(count * 25, 150), 600)
    heatmap = {
        "type": "heatmap",
        "x": names,
        "y": names,
        "z": np.where(chart.matrix == 0, np.nan, chart.matrix),
        "zmin": float(chart.matrix.min()),
        "zmax": float(chart.matrix.max()) or 1,
        "colorscale": [[0, colours.HEAT[1]], [0.5, colours.HEAT[3]], [1, colours.MISSED]],
        "xgap": int(named),
        "ygap": int(named),
        "hoverongaps": False,
        "hovertemplate": "%{y} → %{x}: %{z:,.10~g}<extra></extra>",
        "showscale": count > _MOST_NUMBERED,
        "colorbar": {"thickness": 10, "outlinewidth": 0, "len": 0.7},
    }
    if count <= _MOST_NUMBERED:
        heatmap |= {"texttemplate": "%{text}", "textfont": {"size": 10}}
        heatmap["text"] = [[_brief(value) if value else "" for value in row] for row in chart.matrix.tolist()]
    ticks = {
        "type": "category",
        "tickvals": names[: len(labels)],  # Plotly would take position 1 for a department named "1"
        "ticktext": labels,
        "tickfont": {"size": min(12, side / count) if named else 12},
        "showgrid": False,
        "fixedrange": named,
        "automargin": False,
    }
    margin = label_width + 22
    return figure(
        [heatmap],
        width=side + margin + (4 if count <= _MOST_NUMBERED else 70),
        height=side + margin + 4,
        margin={"l": margin, "t": margin, "r": 4, "b": 4},
        plot_bgcolor=colours.FLOOR,
        dragmode=not named and "zoom",
        xaxis=ticks | {"side": "top", "tickangle": -90, "title": {"text": "To", "standoff": 4}},
        yaxis=ticks | {"autorange": "reversed", "title": {"text": "From", "standoff": 4}},
    )


def _brief(value: float) -> str:
    """In about four characters."""
    for size, letter in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return phrases.number(value / size, 2) + letter
    return phrases.number(value, 3 if abs(value) >= 10 else 2)


def _shapes(x: Array, y: Array, corners: Sequence[tuple[float, float]], **style: object) -> Spec:
    """One closed shape at each point, all in one trace."""
    outline = np.array([*corners, corners[0], (np.nan, np.nan)])
    at = {"x": (x[:, None] + outline[:, 0]).ravel(), "y": (y[:, None] + outline[:, 1]).ravel()}
    line = {"color": colours.NEUTRAL, "width": 0.7}
    return {"type": "scatter", "mode": "lines", "fill": "toself", "line": line, "hoverinfo": "skip"} | at | style


def _rating(chart: Objective, i: int, k: int) -> str:
    """A pair's letter, or its number where one was given: the mean, if it differs by direction."""
    letter = "" if chart.ratings is None else str(chart.ratings[i, k])
    return letter or _brief(float(chart.matrix[i, k] + chart.matrix[k, i]) / 2)


def muther_triangle(problem: Problem, chart: Objective, shown: range | None = None) -> go.Figure:
    """The departments in `shown` down the left. The diamond where two of their diagonals meet holds the
    pair's rating."""
    at = np.array(shown or range(len(problem.departments)))
    names, count = [problem.departments[i] for i in at], len(at)
    labels, label_width = _labels(names)
    row = min(34.0, max(22.0, 340 / count))
    step, left = 0.8, -label_width / row - 0.2  # a diamond's half width, and the names' edge, in rows
    upper, lower = np.triu_indices(count, 1)
    x, y = (lower - upper) * step, (upper + lower) / 2
    letters = chart.letters(problem.scale)[at[upper], at[lower]]
    ratings = [_rating(chart, i, k) for i, k in zip(at[upper], at[lower], strict=True)]
    hover = [
        f"{as_text(names[i])} and {as_text(names[k])}: {rating}" + (f", {RATINGS[rating]}" if rating in RATINGS else "")
        for i, k, rating in zip(upper, lower, ratings, strict=True)
    ]
    edge, rows = np.zeros(count), np.arange(count)
    plate = [(left, -0.5), (0, -0.5), (step, 0), (0, 0.5), (left, 0.5)]
    diamond = [(-step, 0), (0, -0.5), (step, 0), (0, 0.5)]
    inks = [{"A": "#ffffff", "U": colours.BLOCKED}.get(each, colours.INK) for each in letters]
    traces = [
        _shapes(edge, rows, plate, fillcolor=colours.FLOOR, showlegend=False),
        *(
            _shapes(x[these], y[these], diamond, fillcolor=_FILLS[letter], name=f"{letter} {meaning}")
            for letter, meaning in RATINGS.items()
            if (these := letters == letter).any()
        ),
        _texts(edge + left + 0.15, rows, labels, textposition="middle right", textfont={"color": colours.INK}),
        _texts(x, y, ratings, textfont={"color": inks, "size": 12}, hovertext=hover, hoverinfo="text"),
    ]
    width = max(390, round((count * step - left) * row) + 8)
    hidden = {"visible": False, "fixedrange": True}
    return figure(
        traces,
        width=width,
        height=round(count * row) + 8 + _KEY_HEIGHT,
        margin={"l": 4, "r": 4, "t": 4, "b": 4 + _KEY_HEIGHT, "autoexpand": False},
        legend={"orientation": "h", "y": 0, "yanchor": "top", "itemclick": False, "itemdoubleclick": False},
        xaxis=hidden | {"range": [left - 0.03, left + (width - 8) / row]},
        yaxis=hidden | {"range": [count - 0.47, -0.53]},
    )
