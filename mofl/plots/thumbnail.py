"""A small picture of a plan, as SVG."""

from html import escape

from mofl.model.geometry import Rectangle
from mofl.plots import colours
from mofl.plots.drawing import Drawing
from mofl.plots.labels import LINE_HEIGHT, fitted


def thumbnail(plan: Drawing, width: int = 300, height: int = 220) -> str:
    """Fits in `width` by `height` pixels."""
    scale = min((width - 2) / plan.size[0], (height - 2) / plan.size[1])

    def box(rectangle: Rectangle, fill: str, stroke: str, inset: float = 0) -> str:
        x, y, w, h = (each * scale for each in rectangle)
        return (
            f'<rect x="{x + inset:.1f}" y="{y + inset:.1f}" width="{max(w - 2 * inset, 0):.1f}" '
            f'height="{max(h - 2 * inset, 0):.1f}" fill="{fill}" '
            f'stroke="{stroke}" stroke-width="{1 + inset}"/>'
        )

    parts = [box((0, 0, *plan.size), colours.FLOOR, colours.WALL)]
    parts += [box(each, colours.FLOOR, colours.AISLE) for each in plan.spare]
    parts += [box(each, colours.AISLE, colours.AISLE) for each in plan.aisles]
    parts += [box(each, colours.BLOCKED, colours.BLOCKED) for each in plan.blocked]
    for block in plan.blocks:
        by_move = colours.MOVED_FILL if block.moved else colours.KEPT_FILL
        parts.append(box(block.rectangle, by_move if plan.shows_moves else colours.heat(block.level), colours.WALL))
    parts += [box(each.rectangle, "none", colours.MOVED, 1) for each in plan.blocks if each.moved]
    for block in plan.blocks:
        x, y, w, h = (each * scale for each in block.rectangle)
        label = fitted(block.name, w, h, 12, 6)
        top = 0.35 - (len(label.lines) - 1) * LINE_HEIGHT / 2
        lines = "".join(
            f'<tspan x="0" y="{(top + row * LINE_HEIGHT) * label.size:.1f}">{escape(line)}</tspan>'
            for row, line in enumerate(label.lines)
        )
        place = f"translate({x + w / 2:.1f} {y + h / 2:.1f}){'' if label.upright else ' rotate(-90)'}"
        parts.append(f'<text transform="{place}" font-size="{label.size:.1f}">{lines}</text>')
    across, down = (round(each * scale) + 2 for each in plan.size)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" '
        f'viewBox="-1 -1 {across} {down}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle" '
        f'fill="{colours.INK}">{"".join(parts)}</svg>'
    )
