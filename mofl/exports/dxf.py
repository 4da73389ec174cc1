"""The proposal for a CAD program: full size in the floor's unit, y upwards, each kind of thing on a layer."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from ezdxf import colors, units, zoom
from ezdxf.enums import InsertUnits
from ezdxf.enums import MTextEntityAlignment as Attached
from ezdxf.filemanagement import new

from mofl.analysis.result import Result
from mofl.exports.contents import title
from mofl.files.backdrop.extended_data import APPLICATION, Tags, WrittenSite, name_tags, site_tags
from mofl.files.backdrop.saved_plan import RECORD, record_lines
from mofl.model.backdrop import Backdrop
from mofl.model.edits.own_plan import saved_plan
from mofl.plots.drawing import Drawing, drawing, floor_drawing
from mofl.plots.labels import text_width
from mofl.plots.scene.plan import plan_scene
from mofl.plots.scene.shapes import Box, Dot, Image, Shape, Text
from mofl.plots.scene.style import CAD

_LAYER_COLOURS = {
    **dict.fromkeys(["LOCATIONS", "BLOCKED", "CLEARANCES"], colors.GRAY),
    **dict.fromkeys(["FREE", "AISLES"], colors.LIGHT_GRAY),
    **dict.fromkeys(["FLOWS", "ROUTES", "LIFTS"], 150),
    "MOVED": colors.MAGENTA,
    "ZONES": colors.CYAN,
    "BROKEN": colors.RED,
    "TODAY": 30,
}
_UNITS = {"m": units.M, "ft": units.FT, "": 0}
_KNOWN_UNITS = set(InsertUnits)
_NAMED_LAYERS = ("DEPARTMENTS", "TODAY", "BLOCKED", "AISLES", "ZONES")
_ATTACHED = {"start": Attached.MIDDLE_LEFT, "middle": Attached.MIDDLE_CENTER, "end": Attached.MIDDLE_RIGHT}
_CAPITAL_HEIGHT = 0.7
"""CAD gives the height of capitals, where other programs give the size of the type."""
_SCENE_WIDTH = 1000


def _literal(text: str) -> str:
    """Text in which CAD finds no codes. An empty group, {}, parts the signs of %%c, %< and \\U+."""
    text = re.sub(r"[\\{}]", r"\\\g<0>", text).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|\\(?=[UM]\+)", r"\g<0>{}", text)


class _Painter:
    def __init__(self, plan: Drawing, backdrop: Backdrop | None) -> None:
        """Over a CAD drawing, the coordinates and the unit are those of that drawing."""
        self.plan, self.original = plan, backdrop if backdrop and backdrop.drawing.is_cad else None
        # A power of two, so that lengths come back from pixels exactly.
        self.scale = 2.0 ** round(math.log2(_SCENE_WIDTH / max(plan.size)))
        self.pixel, self.angle, unit = 1 / self.scale, 0.0, _UNITS[plan.unit if plan.to_scale else ""]
        if self.original:
            self.pixel, self.angle = self.pixel / self.original.scale, self.original.angle
            unit = self.original.drawing.cad_units
        self.document = new("R2010", units=unit if unit in _KNOWN_UNITS else 0)
        self.document.styles.add(APPLICATION, font="arial.ttf")
        self.document.appids.add(APPLICATION)
        self.document.linetypes.add("DASHED", [7 * self.pixel, 4 * self.pixel, -3 * self.pixel])
        self.space = self.document.modelspace()

    def to_cad(self, points: Sequence[Sequence[float]]) -> list[list[float]]:
        on_floor = np.array(points) / self.scale
        return (
            self.original.to_cad(on_floor) if self.original else on_floor * (1, -1) + (0, self.plan.size[1])
        ).tolist()

    def site_tags(self) -> Tags:
        scale = self.original.scale if self.original else 1.0
        return site_tags(WrittenSite(self.plan.unit, *self.plan.size, scale, self.angle))

    def _saved_data(self, box: Box, layer: str) -> Tags:
        """What mofl needs to read the box back: how the site was written, or the box's name."""
        if layer == "SITE" and len(self.plan.outlines) == 1:
            return self.site_tags()
        return name_tags(box.name) if layer in _NAMED_LAYERS else []

    def _on(self, layer: str) -> dict[str, str]:
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=_LAYER_COLOURS.get(layer, colors.WHITE))
        return {"layer": layer}

    def _text(self, text: Text, layer: str) -> None:
        """CAD wraps it, to a little more than its longest line."""
        wrap = 1.1 * text.size * max(map(text_width, text.lines), default=0)
        attributes = {
            "style": APPLICATION,
            "insert": self.to_cad([(text.x, text.y)])[0],
            "char_height": text.size * self.pixel * _CAPITAL_HEIGHT,
            "width": wrap * self.pixel if len(text.lines) > 1 else 0,
            "attachment_point": _ATTACHED[text.anchor],
            "rotation": self.angle + (0 if text.upright else 90),
        }
        self.space.add_mtext(_literal(text.whole or " ".join(text.lines)), self._on(layer) | attributes)

    def paint(self, shape: Shape, layer: str) -> None:
        if isinstance(shape, Text):
            self._text(shape, layer)
        elif isinstance(shape, Dot):
            self.space.add_circle(self.to_cad([(shape.x, shape.y)])[0], shape.radius * self.pixel, self._on(layer))
        elif not isinstance(shape, Image):
            look = {"linetype": "DASHED"} if shape.dashed else {}
            is_box = isinstance(shape, Box)
            outline = self.space.add_lwpolyline(
                self.to_cad(shape.corners), close=is_box or bool(shape.fill), dxfattribs=self._on(layer) | look
            )
            if shape.layer in ("flows", "routes") and not shape.fill:
                outline.dxf.const_width = shape.weight * self.pixel
            if isinstance(shape, Box):
                if saved := self._saved_data(shape, layer):
                    outline.set_xdata(APPLICATION, saved)
                for ends in shape.hatch_lines:
                    start, end = self.to_cad([ends[:2], ends[2:]])
                    self.space.add_line(start, end, self._on(layer))


def write_dxf(result: Result) -> bytes:
    problem = result.problem
    plan = replace(drawing(result, problem.baseline), backdrop=b"")
    painter = _Painter(plan, problem.backdrop)
    scene = plan_scene(plan, painter.scale, CAD)
    heading = Text(0, -scene.margins[1] - 20, (title(problem),), 22, layer="notes")
    for shape in (*scene.shapes, heading):
        if shape.layer != "floor":
            painter.paint(shape, shape.layer.upper())
    if problem.baseline:
        for shape in plan_scene(floor_drawing(problem, problem.baseline), painter.scale, CAD).shapes:
            if shape.layer in ("departments", "names"):
                painter.paint(shape, "TODAY")
        painter.document.layers.get("TODAY").off()
    if saved := saved_plan(problem, result.places):
        record = painter.document.rootdict.add_xrecord(RECORD)
        record.reset((1, line) for line in record_lines(saved))
        record.set_xdata(APPLICATION, painter.site_tags())
    corners = np.array(painter.to_cad(Box(-60, -80, scene.width + 120, scene.height + 120).corners))
    low, high = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    painter.space.reset_extents((*low, 0), (*high, 0))
    zoom.window(painter.space, low, high)
    painter.document.write(file := io.StringIO())
    return file.getvalue().encode()
