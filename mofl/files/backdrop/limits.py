"""How large a drawing may be. docs/limits.md lists these."""

import math

from mofl.model.checks import InputError

MAX_ENTITIES = 100_000
"""In a DXF, with each block counted as often as it is inserted."""
MAX_BLOCK_DEPTH = 16
MAX_POINTS = 1_000_000
MAX_CLIPPING = 4 * MAX_POINTS
"""The points in clipped blocks, times the corners of their boundaries."""
MAX_LAYERS = 1_000
MAX_LABEL_LENGTH = 500
MAX_PIXELS = 60_000_000
STORED_SIDE = 4_000
"""A larger picture is reduced to this many pixels on its longer side."""
MAX_PDF_SECONDS = 20
MAX_PDF_MEMORY = 1_500 * 2**20
_SIGNIFICANT_DIGITS = 8


def decimals_for(*lengths: float) -> int:
    """Coordinates are rounded to this many decimals, so that they can be saved as small whole numbers."""
    return _SIGNIFICANT_DIGITS - math.ceil(math.log10(max(lengths)))


def too_many(name: str, what: str, limit: int) -> InputError:
    return InputError(
        f"{name} has more than the limit of {limit:,} {what}. "
        "In your CAD program, copy the walls and machines of one storey into a new drawing, and save that as DXF."
    )
