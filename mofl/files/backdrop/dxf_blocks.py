"""A DXF's entities, with its blocks expanded, sorted by the layer that they show on."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from ezdxf.document import Drawing

from mofl.files.backdrop.dxf_clipping import clip_of
from mofl.files.backdrop.dxf_content import Content
from mofl.files.backdrop.dxf_document import unicode_text
from mofl.files.backdrop.dxf_entities import CURVES, polylines
from mofl.files.backdrop.dxf_text import TEXTS, text_of
from mofl.files.backdrop.extended_data import attached_to
from mofl.files.backdrop.limits import MAX_BLOCK_DEPTH, MAX_CLIPPING, MAX_ENTITIES, MAX_POINTS, too_many
from mofl.model.checks import InputError, clean_text, listed

_EXTERNAL = {"IMAGE", "PDFUNDERLAY", "PDFREFERENCE", "DWFUNDERLAY", "DGNUNDERLAY", "OLE2FRAME"}
_NOTHING_TO_DRAW = {"POINT", "VIEWPORT", "WIPEOUT", "XLINE", "RAY"}
_INHERITING_LAYER = "0"
"""Whatever a block holds on this layer takes the layer that the block is inserted on."""

Contents = dict[str, Content]


class LayerTable:
    """CAD ignores the case of a layer's name. The table's spelling counts, or else the first one met."""

    def __init__(self, document: Drawing) -> None:
        self._spellings: dict[str, str] = {}
        for layer in document.layers:
            self.name(layer.dxf.name)
        self.frozen = {self.name(layer.dxf.name) for layer in document.layers if layer.is_frozen()}
        self.off = {self.name(layer.dxf.name) for layer in document.layers if layer.is_off()}

    def name(self, spelling: str) -> str:
        return self._spellings.setdefault(spelling.lower(), unicode_text(spelling))


class BlockExpander:
    """Flattens each block once, and copies it to wherever it is inserted."""

    def __init__(self, document: Drawing, name: str) -> None:
        self.document, self.name = document, name
        self.layers = LayerTable(document)
        self.sizes: dict[str, tuple[int, int]] = {}
        self.blocks: dict[str, Contents] = {}
        self.left_out: Counter[str] = Counter()
        self.references: set[str] = set()
        self.point_count = self.clipping_count = 0

    def model_space(self) -> Contents:
        self._measure(self.document.modelspace())
        contents = self._flatten(self.document.modelspace(), is_block=False)
        return {layer: content for layer, content in contents.items() if content.lengths or content.texts}

    def _inserted_block(self, entity: Any) -> Any:
        key = {"INSERT": "name", "DIMENSION": "geometry", "ARC_DIMENSION": "geometry"}.get(entity.dxftype())
        return self.document.blocks.get(entity.dxf.get(key)) if key and entity.dxf.get(key) else None

    def _measure(self, entities: Iterable[Any], depth: int = 0) -> tuple[int, int]:
        """How many entities these expand to, and how deeply their blocks nest. Refuses before expanding any."""
        count = levels = 0
        for entity in entities:
            count += 1
            if (block := self._inserted_block(entity)) is not None:
                if block.name not in self.sizes and depth < MAX_BLOCK_DEPTH:
                    self.sizes[block.name] = self._measure(block, depth + 1)
                inner, below = self.sizes.get(block.name, (0, 0))
                levels = max(levels, below + 1)
                count += (inner + 1) * max(getattr(entity, "mcount", 1), 1) - 1
            if depth + levels > MAX_BLOCK_DEPTH:
                raise InputError(
                    f"{self.name} has blocks nested deeper than the limit of {MAX_BLOCK_DEPTH}, or a block that "
                    "holds itself. Explode the blocks in your CAD program, and save it again."
                )
            if count > MAX_ENTITIES:
                raise too_many(self.name, "entities, with its blocks expanded", MAX_ENTITIES)
        return count, levels

    def _count(self, points: int) -> None:
        # A point is copied once for each level of blocks above it. The exact limit is checked at the end.
        self.point_count += points
        if self.point_count > 4 * MAX_POINTS:
            raise too_many(self.name, "points on its lines", MAX_POINTS)

    def _shown_of(self, block: Any, insertion: Any) -> Contents:
        if block.name not in self.blocks:
            self.blocks[block.name] = self._flatten(block, is_block=True)
        contents = self.blocks[block.name]
        if (clip := clip_of(insertion)) is None:
            return contents
        points = sum(len(content.points) + len(content.texts) + len(clip.corners) for content in contents.values())
        self.clipping_count += points * len(clip.corners)
        if self.clipping_count > MAX_CLIPPING:
            raise too_many(self.name, "points in clipped blocks, times the corners of their boundaries", MAX_CLIPPING)
        return {layer: clip.applied_to(content) for layer, content in contents.items()}

    def _insert(self, entity: Any, block: Any, into: Contents, is_nested: bool) -> None:
        if block.block.is_xref:
            self.references.add(clean_text(block.name))
        own_layer = self.layers.name(entity.dxf.layer)
        # A frozen layer hides all of a block, and one that is off only what inherits it. Putting all of the block on
        # the frozen layer lets the user switch it on.
        is_frozen = own_layer in self.layers.frozen and not (is_nested and own_layer == _INHERITING_LAYER)

        def shown_on(layer: str) -> str:
            return own_layer if is_frozen or layer == _INHERITING_LAYER else layer

        matrices = [np.eye(4)]
        if entity.dxftype() == "INSERT":
            copies = entity.multi_insert() if entity.mcount > 1 else [entity]
            matrices = [np.array(list(copy.matrix44().rows())) for copy in copies]
        for layer, content in self._shown_of(block, entity).items():
            self._count(len(content.points) * len(matrices))
            for matrix in matrices:
                into[shown_on(layer)].add_copy(content, matrix)
        for layer, content in self._flatten(getattr(entity, "attribs", ()), is_block=True).items():
            into[shown_on(layer)].texts += content.texts

    def _add(self, entity: Any, into: Content) -> None:
        kind = entity.dxftype()
        if kind in TEXTS:
            if text := text_of(entity):
                into.texts.append(text)
        elif lines := [line for line in polylines(entity) if len(line) > 1 and np.abs(line).max() < 1e15]:
            into.add_lines(lines, attached_to(entity))
            self._count(sum(map(len, lines)))
        elif kind in _EXTERNAL:
            self.references.add(kind.lower())
        elif kind not in _NOTHING_TO_DRAW | CURVES:
            self.left_out[kind] += 1

    def _flatten(self, entities: Iterable[Any], is_block: bool) -> Contents:
        contents: Contents = defaultdict(Content)
        for entity in entities:
            try:
                if entity.dxf.get("invisible"):
                    continue
                if (block := self._inserted_block(entity)) is not None:
                    self._insert(entity, block, contents, is_nested=is_block)
                else:
                    self._add(entity, contents[self.layers.name(entity.dxf.layer)])
            except InputError:
                raise
            except Exception:  # ezdxf raises many kinds for degenerate geometry, and the rest is still of use
                self.left_out[entity.dxftype()] += 1
        return contents

    def notes(self) -> list[str]:
        notes = []
        if self.references:
            notes.append(
                f"{self.name} refers to other files ({listed(sorted(self.references))}), which were not opened. "
                "To show a referenced drawing, bind it in your CAD program first."
            )
        if self.left_out:
            kinds = listed([f"{count:,} {clean_text(kind)[:30]}" for kind, count in self.left_out.most_common()])
            notes.append(f"Some entities of {self.name} are not shown: {kinds}.")
        return notes
