"""What the flags and keywords say about a problem, besides the files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from mofl.model.geometry import Place
from mofl.model.objective import RatingScale

Pair = tuple[float, float] | str


@dataclass(frozen=True, kw_only=True)
class Options:
    """`mofl.load` describes each. They go before a workbook's settings, and those before the open problem."""

    grid: tuple[int, int] | str | None = None
    site: Pair | None = None
    cell: Pair | None = None
    metric: str | None = None
    module: float | str | None = None
    storey_cost: float | str | None = None
    rates: Pair | None = None
    pins: Mapping[str, Place] | Sequence[str] = ()
    scale: str | RatingScale | None = None
    closeness_by: str | None = None
    pairs_once: bool | None = None
    needs_site: bool = False
    """Whether areas were asked for outright, so that a floor which cannot use them is a mistake."""
    quote: Callable[[str], str] | None = None
    """Makes a pointing fit to be typed. Where none can be typed, as on a page, no note advises one."""
