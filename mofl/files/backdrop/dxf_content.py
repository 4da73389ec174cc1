"""The lines and text of one layer, while a DXF is being read."""

from dataclasses import dataclass, field

import numpy as np

from mofl.files.backdrop.dxf_text import Text
from mofl.files.backdrop.extended_data import WrittenSite
from mofl.model.checks import Array


@dataclass
class Content:
    """`parts` holds polylines end to end, and `lengths` how many points each has.

    `attached` gives some of them, by position, what mofl's own export attached.
    """

    parts: list[Array] = field(default_factory=list)
    lengths: list[int] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    attached: dict[int, str | WrittenSite] = field(default_factory=dict)

    @property
    def points(self) -> Array:
        if len(self.parts) != 1:
            self.parts = [np.concatenate([np.empty((0, 2)), *self.parts])]
        return self.parts[0]

    def polylines(self) -> list[Array]:
        return np.split(self.points, np.cumsum(self.lengths)[:-1]) if self.lengths else []

    def add_lines(self, lines: list[Array], attached: str | WrittenSite | None = None) -> None:
        if attached is not None and lines:
            self.attached[len(self.lengths)] = attached
        self.parts += lines
        self.lengths += map(len, lines)

    def add_copy(self, other: "Content", matrix: Array) -> None:
        """Adds all of `other`, transformed by a 4×4 matrix of ezdxf."""
        linear, shift = matrix[:2, :2], matrix[3, :2]
        self.attached |= {len(self.lengths) + position: data for position, data in other.attached.items()}
        self.parts.append(other.points @ linear + shift)
        self.lengths += other.lengths
        self.texts += [Text(text.lines, text.frame @ linear + shift) for text in other.texts]
