"""The names on a plan: of one size where they can be, and never lost."""

from collections.abc import Sequence

import numpy as np

from mofl.exports.shapes import MUTED, Text
from mofl.model.checks import Array
from mofl.model.floors import DistanceChart
from mofl.model.geometry import Rectangle
from mofl.model.problem import Floor
from mofl.plots import colours
from mofl.plots.drawing import Block, pin_word
from mofl.plots.labels import LINE_HEIGHT, Label, fitted

_LARGEST, _SMALLEST, _TAG = 13.0, 5.5, 8
_ROOM_FOR_TAGS = 50


def _is_whole(label: Label, name: str) -> bool:
    return "".join(label.lines).replace(" ", "") == name.replace(" ", "")


def _splits_a_word(label: Label, name: str) -> bool:
    return " ".join(label.lines).replace("- ", "-") != name.replace("- ", "-")


def _numbered(tag: str, name: str, width: float, height: float) -> Label:
    label = fitted(f"{tag} {name}", width, height, _SMALLEST, _SMALLEST)
    fits = label.lines[0].startswith(tag) and min(width, height) >= _SMALLEST
    return label if fits else Label((tag,), min(_SMALLEST, height, 2 * width / len(tag)))


def _tags(block: Block, box: Rectangle, floor: Floor) -> list[Text]:
    """Words in the corners, so that nothing is told by colour alone."""
    x, y, width, height = box
    if min(width, height) < _ROOM_FOR_TAGS:
        return []
    tags = []
    if block.moved or block.pinned:
        word, colour = ("moves", colours.MOVED) if block.moved else (pin_word(floor), MUTED)
        tags.append(Text(x + 6.5, y + 9.5, (word,), _TAG, colour))
    if isinstance(floor, DistanceChart):
        where = fitted(block.where, width - 10, 11, _TAG, _SMALLEST)
        tags.append(Text(x + width - 6.5, y + height - 9.5, where.lines, where.size, MUTED, "end"))
    return tags


def _is_crossed(text: Text, flows: Array) -> bool:
    half = np.array([0.3 * max(map(len, text.lines)) + 0.3, len(text.lines) * LINE_HEIGHT / 2]) * text.size
    return bool((np.abs(flows - (text.x, text.y)) < (half if text.upright else half[::-1])).all(axis=1).any())


def lettering(
    blocks: Sequence[Block],
    boxes: Sequence[Rectangle],
    fills: Sequence[str],
    flows: Sequence[Array],
    floor: Floor,
    bare: bool,
) -> tuple[list[Text], tuple[str, ...]]:
    """The text for `blocks` drawn at `boxes`, and a key that spells out the names that had to be cut short.
    A `bare` plan has no key and no tags, and no names at all unless most of them fit."""
    tags = [[] if bare else _tags(block, box, floor) for block, box in zip(blocks, boxes, strict=True)]
    rooms = [
        (box[2] * (0.96 if block.moved else 1), box[3] - 22 * bool(own))
        for block, box, own in zip(blocks, boxes, tags, strict=True)
    ]
    sizes = [fitted(block.name, *room, _LARGEST, _SMALLEST).size for block, room in zip(blocks, rooms, strict=True)]
    usual = max(float(np.quantile(sizes, 0.25, method="lower")), min(8.0, float(np.median(sizes))))
    usual = min(usual, max(8.0, float(np.median([max(room) for room in rooms])) / 5.5))
    labels = [fitted(block.name, *room, usual, _SMALLEST) for block, room in zip(blocks, rooms, strict=True)]
    if bare and sum(map(_splits_a_word, labels, (each.name for each in blocks))) > len(blocks) / 3:
        return [], ()

    along = np.vstack([np.empty((0, 2)), *(np.linspace(each[:-1], each[1:], 12).reshape(-1, 2) for each in flows)])
    texts, key = [tag for own in tags for tag in own], []
    for i, (block, label, (x, y, width, height)) in enumerate(zip(blocks, labels, boxes, strict=True)):
        if not bare and not _is_whole(label, block.name):
            label = _numbered(f"[{i + 1}]", block.name, *rooms[i])
            key.append(f"[{i + 1}] {block.name}")
        whole = "" if label.lines == (block.name,) else block.name
        text = Text(
            x + width / 2, y + height / 2, label.lines, label.size, anchor="middle", upright=label.upright, whole=whole
        )
        texts.append(text._replace(halo=fills[i]) if _is_crossed(text, along) else text)
    return texts, tuple(key)
