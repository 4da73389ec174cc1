"""Equality and hashing by content, for frozen dataclasses that hold arrays."""

import dataclasses
import hashlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np


def _content(value: Any) -> Iterator[bytes]:
    if isinstance(value, Value):
        yield value.fingerprint.encode()
    elif isinstance(value, np.ndarray):
        yield repr(value.shape).encode() + value.tobytes()
    elif isinstance(value, Mapping):
        yield repr(sorted(value.items())).encode()
    elif isinstance(value, tuple) and value and isinstance(value[0], Value):
        yield from (each.fingerprint.encode() for each in value)
    else:
        yield repr(value).encode()


class Value:
    """Base of the model's `@dataclass(frozen=True, eq=False)` classes."""

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content: equal values have equal fingerprints."""
        digest = hashlib.sha256(type(self).__name__.encode())
        for field in dataclasses.fields(self):  # type: ignore[arg-type]
            if field.compare:
                digest.update(b"\0".join(_content(getattr(self, field.name))) + b"\1")
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return dataclasses.replace(self, **changes)  # type: ignore[type-var]

    def _set(self, **fields: Any) -> None:
        """Store the checked form of fields, during construction only."""
        for name, value in fields.items():
            object.__setattr__(self, name, value)
