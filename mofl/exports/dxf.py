"""The proposal for a CAD program: full size in the floor's unit, y upwards, each kind of thing on a layer."""

import io
import re

from ezdxf import colors, units, zoom
from ezdxf.enums import MTextEntityAlignment as Attached
from ezdxf.filemanagement import new

from mofl.analysis.result import Result
from mofl.exports.contents import title
from mofl.exports.plan import NOT_TO_SCALE, arrow_heads, scale_bar
from mofl.model.floors import DistanceChart
from mofl.model.geometry import Rectangle
from mofl.plots.drawing import Drawing, drawing
from mofl.plots.labels import fitted

_LAYERS = {
    "SITE": colors.WHITE,
    "DEPARTMENTS": colors.WHITE,
    "NAMES": colors.WHITE,
    "LOCATIONS": colors.GRAY,
    "MOVED": colors.MAGENTA,
    "FREE": colors.LIGHT_GRAY,
    "AISLES": colors.LIGHT_GRAY,
    "BLOCKED": colors.GRAY,
    "FLOWS": 150,
    "TODAY": 30,
    "NOTES": colors.WHITE,
}
_UNITS = {"m": units.M, "ft": units.FT, "": 0}
_CAPITAL_HEIGHT = 0.7
"""CAD gives the height of capitals, where other programs give the size of the type."""


def _literal(text: str) -> str:
    """Text in which CAD finds no codes. An empty group, {}, parts the signs of %%c, %< and \\U+."""
    text = re.sub(r"[\\{}]", r"\\\g<0>", text).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|\\(?=[UM]\+)", r"\g<0>{}", text)


class _Sheet:
    """Takes the plan's own coordinates, with y downwards."""

    def __init__(self, plan: Drawing) -> None:
        self.document = new("R2010", units=_UNITS[plan.unit if plan.to_scale else ""])
        self.document.styles.add("MOFL", font="arial.ttf")
        self.space, self.depth = self.document.modelspace(), plan.size[1]
        self.type_size = max(plan.size) / 60

    def on(self, layer: str) -> dict[str, str]:
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=_LAYERS[layer])
        return {"layer": layer}

    def line(self, layer: str, points: list[list[float]], close: bool = False) -> None:
        self.space.add_lwpolyline([(x, self.depth - y) for x, y in points], close=close, dxfattribs=self.on(layer))

    def box(self, layer: str, rectangle: Rectangle, inset: float = 0.0) -> None:
        x, y, width, height = rectangle
        left, top, right, bottom = x + inset, y + inset, x + width - inset, y + height - inset
        self.line(layer, [[left, bottom], [right, bottom], [right, top], [left, top]], close=True)

    def text(self, layer: str, text: str, x: float, y: float, size: float, at: Attached, **more: float) -> None:
        style = {"style": "MOFL", "char_height": size * _CAPITAL_HEIGHT, "attachment_point": at}
        place = {"insert": (x, self.depth - y)}
        self.space.add_mtext(_literal(text), self.on(layer) | style | place | more)

    def name(self, layer: str, name: str, rectangle: Rectangle) -> None:
        """Always whole: CAD wraps it to the width of its box, and a reader can zoom."""
        x, y, width, height = rectangle
        size = min(self.type_size, width / 4, height / 4)
        for _ in range(5):
            label, size = fitted(name, width, height, size, size / 2), size / 2
            if " ".join(label.lines) == name:
                break
        turn = {"width": 0.94 * (width if label.upright else height), "rotation": 0 if label.upright else 90}
        self.text(layer, name, x + width / 2, y + height / 2, label.size, Attached.MIDDLE_CENTER, **turn)


def _draw(sheet: _Sheet, plan: Drawing, result: Result) -> None:
    problem, floor, size = result.problem, result.problem.floor, sheet.type_size
    sheet.box("SITE", (0, 0, *plan.size))
    for layer, cells in (("FREE", plan.spare), ("AISLES", plan.aisles), ("BLOCKED", plan.blocked)):
        for cell in cells:
            sheet.box(layer, cell)
    for x, y, width, height in plan.blocked:
        sheet.line("BLOCKED", [[x, y], [x + width, y + height]])
        sheet.line("BLOCKED", [[x + width, y], [x, y + height]])
    for block in plan.blocks:
        x, y, width, height = block.rectangle
        sheet.box("DEPARTMENTS", block.rectangle)
        sheet.name("NAMES", block.name, block.rectangle)
        if block.moved:
            sheet.box("MOVED", block.rectangle, min(width, height) / 30)
        if isinstance(floor, DistanceChart):
            sheet.name("LOCATIONS", block.where, (x, y + 0.75 * height, width, 0.22 * height))
    for arrow in plan.arrows:
        sheet.line("FLOWS", arrow.points.tolist())
        for head in arrow_heads(arrow.points, size * (0.3 + 0.4 * arrow.strength), arrow.two_way):
            sheet.line("FLOWS", head, close=True)
    if problem.baseline:
        for name, rectangle in zip(problem.departments, floor.rectangles(problem.baseline).tolist(), strict=True):
            sheet.box("TODAY", rectangle)
            sheet.name("TODAY", name, rectangle)
        sheet.document.layers.get("TODAY").off()

    below = plan.size[1] + 2 * size
    sheet.text("NOTES", title(problem), 0, -size, 1.5 * size, Attached.BOTTOM_LEFT)
    if plan.to_scale:
        length, name = scale_bar(floor)
        sheet.box("NOTES", (0, below - size / 6, length, size / 3))
        sheet.text("NOTES", name, length + size / 2, below, size, Attached.MIDDLE_LEFT)
    else:
        sheet.text("NOTES", NOT_TO_SCALE, 0, below, size, Attached.MIDDLE_LEFT)
    low, high = (-4 * size, -4 * size, 0), (plan.size[0] + 4 * size, plan.size[1] + 4 * size, 0)
    sheet.space.reset_extents(low, high)
    zoom.window(sheet.space, low[:2], high[:2])


def write_dxf(result: Result) -> bytes:
    plan, file = drawing(result, result.problem.baseline), io.StringIO()
    sheet = _Sheet(plan)
    _draw(sheet, plan, result)
    sheet.document.write(file)
    return file.getvalue().encode()
