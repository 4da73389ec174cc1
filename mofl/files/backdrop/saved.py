"""A backdrop in the project file. See docs/project-file.md."""

import base64
import zlib
from typing import Any

import numpy as np

from mofl.files.backdrop.limits import MAX_ENTITIES, MAX_LABEL_LENGTH, MAX_LAYERS, MAX_POINTS, STORED_SIDE, decimals_for
from mofl.files.backdrop.saved_plan import plain_plan, read_plan
from mofl.files.project.json_nodes import Node
from mofl.model.backdrop import Backdrop, Label, Layer, SourceDrawing
from mofl.model.checks import Array, clean_text
from mofl.model.geometry import Point

_PLACEMENT = ("scale", "angle", "x", "y", "opacity")
_INTEGER, _FLOAT = "<i4", "<f8"


def _packed(numbers: Array, kind: str = _INTEGER) -> str:
    return base64.b64encode(zlib.compress(numbers.astype(kind).tobytes())).decode()


def _after_steps(steps: Array, decimals: int) -> Array:
    totals = steps.cumsum(axis=0)
    return totals / 10.0**decimals if decimals >= 0 else totals * 10.0**-decimals


def _plain_points(points: Array, decimals: int) -> dict[str, str]:
    """Steps take less room, but cannot hold a point that is very far off or finer than `decimals`."""
    steps = np.diff((points * 10.0**decimals).round(), axis=0, prepend=0)
    if np.abs(steps).max(initial=0) < 2**31 and np.array_equal(_after_steps(steps, decimals), points):
        return {"steps": _packed(steps)}
    return {"points": _packed(points, _FLOAT)}


def _plain_layer(layer: Layer, decimals: int) -> dict[str, Any]:
    plain = {"name": layer.name, **_plain_points(layer.points, decimals), "lengths": _packed(layer.lengths)}
    return plain | {"labels": list(map(list, layer.labels)), "names": list(map(list, layer.names))}


def plain_drawing(drawing: SourceDrawing) -> dict[str, Any]:
    plain = {
        "width": drawing.width,
        "height": drawing.height,
        "cad_origin": drawing.cad_origin and list(drawing.cad_origin),
        "cad_units": drawing.cad_units,
        "site": drawing.site and list(drawing.site),
        "top_wall": drawing.top_wall and list(map(list, drawing.top_wall)),
        "plan": drawing.plan and plain_plan(drawing.plan),
        "layers": [_plain_layer(each, decimals_for(drawing.width, drawing.height)) for each in drawing.layers],
        "image": base64.b64encode(drawing.image).decode(),
    }
    return {key: value for key, value in plain.items() if value}


def plain_placement(backdrop: Backdrop) -> dict[str, Any]:
    return {key: getattr(backdrop, key) for key in _PLACEMENT} | {
        "crop": list(map(list, backdrop.crop)),
        "hidden_layers": list(backdrop.hidden_layers),
        "to_scale": backdrop.to_scale,
    }


def plain_backdrop(backdrop: Backdrop) -> dict[str, Any]:
    return {"name": backdrop.name, **plain_placement(backdrop), "drawing": plain_drawing(backdrop.drawing)}


def _bytes(node: Node) -> bytes:
    text = node.text()
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        node.fail('it is damaged. Delete "backdrop" from the file, and add the drawing again.')


def _numbers(node: Node, most: int, columns: int = 1, kind: str = _INTEGER) -> Array:
    packed, unpacker = _bytes(node), zlib.decompressobj()
    try:
        unpacked = unpacker.decompress(packed, np.dtype(kind).itemsize * columns * most + 1)
        numbers = np.frombuffer(unpacked, kind).reshape(-1, columns)
        if unpacker.eof and np.isfinite(numbers).all():
            return numbers.astype(np.int64 if kind == _INTEGER else float)
    except (ValueError, zlib.error):
        pass
    node.fail(f'it is damaged, or past the limit of {MAX_POINTS:,} points. Delete "backdrop" from the file.')


def _point(node: Node) -> Point:
    x, y = (float(each.number()) for each in node.items(2))
    return x, y


def _label(node: Node) -> Label:
    text, *numbers = node.items(5)
    lines = text.text()[:MAX_LABEL_LENGTH].split("\n")
    return Label("\n".join(map(clean_text, lines)), *(float(each.number()) for each in numbers))


def _name(node: Node) -> tuple[int, str]:
    position, name = node.items(2)
    return int(position.number()), clean_text(name.text())


def _site(node: Node) -> tuple[float, float, str]:
    width, height, unit = node.items(3)
    return float(width.number()), float(height.number()), unit.text()


def _layer(node: Node, decimals: int, most_points: int) -> Layer:
    has_points = isinstance(node.value, dict) and "points" in node.value
    read = node.fields(
        ("name", "points" if has_points else "steps", "lengths"),
        name=Node.text,
        steps=lambda steps: _after_steps(_numbers(steps, most_points, 2), decimals),
        points=lambda points: _numbers(points, most_points, 2, _FLOAT),
        lengths=lambda lengths: _numbers(lengths, most_points)[:, 0],
        labels=lambda labels: tuple(map(_label, labels.items())),
        names=lambda names: tuple(map(_name, names.items())),
    )
    read.setdefault("points", read.pop("steps", None))
    return Layer(**read)


def _layers(node: Node, decimals: int) -> tuple[Layer, ...]:
    layers: list[Layer] = []
    points_left, labels_left = MAX_POINTS, MAX_ENTITIES
    for entry in node.items():
        layers.append(layer := _layer(entry, decimals, points_left))
        points_left, labels_left = points_left - len(layer.points), labels_left - len(layer.labels)
        if len(layers) > MAX_LAYERS or labels_left < 0:
            node.fail(f"it is past the limit of {MAX_LAYERS:,} layers or {MAX_ENTITIES:,} labels. Delete some.")
    return tuple(layers)


def _image(node: Node) -> bytes:
    from mofl.files.backdrop.images import decoded

    with node.blamed():
        decoded(data := _bytes(node), "The backdrop", STORED_SIDE**2)
    return data


def read_drawing(node: Node) -> SourceDrawing:
    def make(layers: Node | None = None, **rest: Any) -> SourceDrawing:
        drawing = SourceDrawing(**rest)
        return (
            drawing.replace(layers=_layers(layers, decimals_for(drawing.width, drawing.height))) if layers else drawing
        )

    return node.build(
        make,
        ("width", "height"),
        width=Node.number,
        height=Node.number,
        cad_origin=_point,
        cad_units=lambda each: int(each.value) if each.number() in range(25) else 0,
        site=_site,
        top_wall=lambda wall: tuple(map(_point, wall.items(2))),
        plan=read_plan,
        layers=lambda each: each,
        image=_image,
    )


_PLACEMENT_READERS: dict[str, Any] = dict.fromkeys(_PLACEMENT, Node.number) | {
    "crop": lambda node: tuple(map(_point, node.items())),
    "hidden_layers": lambda node: tuple(each.text() for each in node.items()),
    "to_scale": Node.boolean,
}


def read_placement(node: Node, backdrop: Backdrop) -> Backdrop:
    """`backdrop`, put where `node` says."""
    return node.build(backdrop.replace, (), **_PLACEMENT_READERS)


def read_backdrop(node: Node) -> Backdrop:
    return node.build(Backdrop, ("name", "drawing"), name=Node.text, drawing=read_drawing, **_PLACEMENT_READERS)
