"""The floor as a Plotly heatmap, with names, flows and wishes on top."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import plotly.graph_objects as go

from mofl.analysis import phrases
from mofl.model.checks import Array
from mofl.model.geometry import Rectangle, centres
from mofl.plots import colours
from mofl.plots.drawing import Block, Drawing
from mofl.plots.figure import Spec, as_text, figure
from mofl.plots.labels import Label, fitted, plan_scale

_HALO = "0 0 2px #fff, 0 0 3px #fff, 0 0 3px #fff"
_TAG_HEIGHT = 15
_PEN_UP = np.full((1, 2), np.nan)


def _lines(paths: Iterable[Array], **style: object) -> Spec:
    x, y = np.vstack([part for path in paths for part in (path, _PEN_UP)]).T.tolist()
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "hoverinfo": "skip"} | style


def _outlines(rectangles: Iterable[Rectangle], inset: float = 0.0) -> list[Array]:
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
    return [np.add(box[:2], inset) + corners * np.subtract(box[2:], 2 * inset) for box in rectangles]


def _heatmap(plan: Drawing) -> Spec:
    """Cut along every edge, so that unequal rectangles are a heatmap too."""
    boxes = np.array([each.rectangle for each in plan.blocks])
    sides = np.round(np.array([boxes[:, :2], boxes[:, :2] + boxes[:, 2:]]) / max(plan.size), 7)
    x, y = (np.unique(sides[..., a]) for a in (0, 1))
    shares = np.full((len(y) - 1, len(x) - 1), np.nan)
    for block, low, high in zip(plan.blocks, *sides, strict=True):
        shares[slice(*y.searchsorted([low[1], high[1]])), slice(*x.searchsorted([low[0], high[0]]))] = (
            block.moved if plan.shows_moves else block.share
        )
    scale = (colours.KEPT_FILL, colours.MOVED_FILL) if plan.shows_moves else colours.HEAT
    return {
        "type": "heatmap",
        "x": (x * max(plan.size)).tolist(),
        "y": (y * max(plan.size)).tolist(),
        "z": shares.tolist(),
        "zmin": 0,
        "zmax": float(np.nanmax(shares, initial=1e-9)),
        "colorscale": list(zip(np.linspace(0, 1, len(scale)).tolist(), scale, strict=True)),
        "showscale": False,
        "hoverinfo": "skip",
    }


def _shell(plan: Drawing) -> list[Spec]:
    """What is no department's floor."""
    return [
        _lines(
            _outlines(boxes),
            fill="toself",
            fillcolor=fill,
            fillpattern={"shape": pattern, "bgcolor": fill, "fgcolor": colours.FLOOR, "solidity": 0.1},
            line={"color": edge, "width": 1},
        )
        for boxes, fill, edge, pattern in (
            (plan.spare, colours.FLOOR, colours.AISLE, ""),
            (plan.aisles, colours.AISLE, colours.AISLE, "."),
            (plan.blocked, colours.BLOCKED, colours.BLOCKED, "/"),
        )
        if boxes
    ]


def _flows(plan: Drawing, scale: float) -> list[Spec]:
    if not plan.arrows:
        return []
    sized = [(1.3 if each.strength <= 0.3 else 2.8 if each.strength <= 0.65 else 4.6, each) for each in plan.arrows]
    shafts = [
        _lines((a.points for w, a in sized if w == width), line={"color": colours.FLOW, "width": width}, opacity=0.75)
        for width in sorted({width for width, _ in sized})
    ]
    heads = [(w, a.points[-2:], a.text) for w, a in sized]
    heads += [(w, a.points[1::-1], a.text) for w, a in sized if a.two_way]
    widths, ends = np.array([each[0] for each in heads]), np.array([each[1] for each in heads])
    dx, dy = (ends[:, 1] - ends[:, 0]).T
    tips = ends[:, 1] + np.column_stack([dx, dy]) * ((1 + widths) / np.hypot(dx, dy) / scale)[:, None]
    marker = {
        "symbol": "arrow",
        "size": (9 + 1.5 * widths).tolist(),
        "angle": np.degrees(np.arctan2(dx, -dy)).round(1).tolist(),
        "color": colours.FLOW,
        "opacity": 1,
        "line": {"width": 0},
    }
    return [*shafts, _points(tips, [each[2] for each in heads], marker=marker)]


def _points(at: Array, hover: Sequence[str], **style: object) -> Spec:
    texts = ["<br>".join(map(as_text, each.split("\n"))) for each in hover]
    x, y = at.T.tolist()
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "hovertext": texts, "hoverinfo": "text"} | style


def _clearest(points: Array, middles: Array) -> Array:
    """The point of a line that is farthest from any name. Names are wider than they are tall."""
    inner = np.vstack([points[1:-1], (points[:-1] + points[1:]) / 2])
    return inner[np.abs((inner[:, None] - middles) / (1.6, 1)).max(axis=2).min(axis=1).argmax()]


def _wishes(plan: Drawing, middles: Array) -> list[Spec]:
    traces = []
    for met, colour, dash, shape in ((True, colours.MET, "dot", "circle"), (False, colours.MISSED, "dash", "square")):
        if lines := [each for each in plan.wishes if each.met == met]:
            traces += [
                _lines(
                    (each.points for each in lines), line={"color": colour, "width": 0.8 if met else 2, "dash": dash}
                ),
                _points(
                    np.array([_clearest(each.points, middles) for each in lines]),
                    [each.text for each in lines],
                    mode="markers+text",
                    text=[each.rating for each in lines],
                    textfont={"color": colour if met else "#fff", "size": 10, "weight": 700},
                    marker={
                        "symbol": shape,
                        "size": 14,
                        "color": "#fff" if met else colour,
                        "line": {"color": colour, "width": 1},
                    },
                ),
            ]
    return traces


def _hover(block: Block, pin_word: str) -> str:
    marks = "".join(
        f"\n{word}" for word, shown in (("Moved", block.moved), (pin_word.capitalize(), block.pinned)) if shown
    )
    return f"{block.name}\n{block.where}\n{phrases.percent(block.share)} of the cost{marks}"


def _markup(label: Label) -> str:
    return "<br>".join(map(as_text, label.lines))


def _is_tagged(block: Block, scale: float) -> bool:
    return (block.moved or block.pinned) and min(block.rectangle[2:]) * scale > 56


def _label(block: Block, scale: float) -> Label:
    """A name is centred, so it keeps a tag's height clear above and below."""
    width, height = (each * scale for each in block.rectangle[2:])
    return fitted(block.name, width, height - 2 * _TAG_HEIGHT * _is_tagged(block, scale))


def _corner_tags(plan: Drawing, scale: float) -> list[Spec]:
    """A word in the corner, so that neither a move nor a pin is told by colour alone."""
    tagged = [each for each in plan.blocks if _is_tagged(each, scale)]
    if not tagged:
        return []
    return [
        _points(
            np.array([each.rectangle[:2] for each in tagged]) + np.array([7, 6]) / scale,
            [],
            mode="text",
            hoverinfo="skip",
            text=["moves" if each.moved else plan.pin_word for each in tagged],
            textposition="bottom right",
            textfont={"size": 10, "color": [colours.MOVED if each.moved else colours.WALL for each in tagged]},
        )
    ]


def _ruler(plan: Drawing, axis: int, scale: float) -> Spec:
    """Row and column numbers, as the lists of moves use them, or else lengths."""
    ruler: Spec = {
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
        "constrain": "domain",
        "type": "linear",
        "automargin": False,
    }
    ruler |= {"visible": bool(plan.unit or plan.grid), "tickfont": {"size": 10}, "tickangle": 0}
    if plan.grid is None:
        return ruler | {"ticksuffix": f" {plan.unit}", "nticks": 7}
    count = plan.grid[1 - axis]
    cell = plan.size[axis] / count
    numbers = range(1, count + 1, math.ceil(18 / (cell * scale)))
    word = "row " if axis else "column " if cell * scale > 56 else ""
    return ruler | {
        "tickvals": [(each - 0.5) * cell for each in numbers],
        "ticktext": [f"{word}{each}" for each in numbers],
    }


def floor_figure(plan: Drawing, *, width: int = 760, height: int = 420) -> go.Figure:
    """The plan fits `width` by `height` pixels, beside its rulers. A crowded floor takes more height."""
    across, down = plan.size
    boxes = [each.rectangle for each in plan.blocks]
    scale = plan_scale(plan.size, np.array(boxes), width, height)
    labels = [_label(each, scale) for each in plan.blocks]
    middles = centres(np.array(boxes))
    font = {"color": colours.INK, "shadow": _HALO}
    movers = _outlines((each.rectangle for each in plan.blocks if each.moved), 2 / scale)
    # Each trace costs the browser some milliseconds at every move of the slider, and a colour bar costs fifty.
    traces = [
        _heatmap(plan),
        *_shell(plan),
        _lines(_outlines([(0.0, 0.0, *plan.size), *boxes]), line={"color": colours.WALL, "width": 1}),
        *([_lines(movers, line={"color": colours.MOVED, "width": 2})] if movers else []),
        *_flows(plan, scale),
        *_wishes(plan, middles),
        *_corner_tags(plan, scale),
        _points(
            middles,
            [_hover(each, plan.pin_word) for each in plan.blocks],
            mode="text",
            name="departments",
            text=[_markup(each) if each.upright else "" for each in labels],
            textfont=font | {"size": [each.size for each in labels]},
        ),
    ]
    turned = [
        {
            "x": x,
            "y": y,
            "text": _markup(label),
            "textangle": -90,
            "showarrow": False,
            "font": font | {"size": label.size},
        }
        for (x, y), label in zip(middles.tolist(), labels, strict=True)
        if not label.upright
    ]
    ruled = bool(plan.unit or plan.grid)
    margin = {"l": 46 if ruled else 2, "r": 2, "t": 6, "b": 26 if ruled else 2}
    edge = 0.5 / scale
    drawn = figure(
        traces,
        width=max(200, round(across * scale) + margin["l"] + margin["r"]),
        height=max(130, round(down * scale) + margin["t"] + margin["b"]),
        margin=margin,
        showlegend=False,
        plot_bgcolor=colours.FLOOR,
        paper_bgcolor="rgba(0,0,0,0)",
        font={"family": "Source Sans, sans-serif", "color": colours.RULER},
        datarevision=0,
        xaxis=_ruler(plan, 0, scale) | {"range": [-edge, across + edge]},
        yaxis=_ruler(plan, 1, scale) | {"range": [down + edge, -edge], "scaleanchor": "x"},
        annotations=turned,
        hoverlabel={"bgcolor": "#fff", "font": {"color": colours.INK}},
    )
    # Streamlit hands a figure to Plotly twice. With a width, a data revision and no template, it is drawn once.
    drawn.layout.pop("template")
    return drawn
