"""Where a plan misses its areas, shapes and anchors, in plain sentences."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mofl.model.checks import InputError, listed
from mofl.model.geometry import Layout, Rectangle, shared_extents
from mofl.model.problem import Problem
from mofl.model.site import DEFAULT_MAX_ASPECT, Site, Space
from mofl.search.blockplan.brief import site_of

EXACT = 1e-9
# Sides that a person types are rounded to about three figures.
_TYPED = 5e-3
_MOST_SENTENCES = 3


class Fault(NamedTuple):
    department: str
    sentence: str
    remedy: str


def _unlike(value: float, limit: float) -> str:
    """`value`, with as many figures as it takes to tell it from `limit`."""
    figures = next((each for each in range(3, 12) if f"{value:.{each}g}" != f"{limit:.{each}g}"), 12)
    return f"{float(f'{value:.{figures}g}'):,.12g}"


def _shape_faults(space: Space, width: float, height: float, tolerance: float) -> Iterator[tuple[str, str]]:
    short, long = sorted((width, height))
    if abs(width * height / space.area - 1) > tolerance:
        yield f"has an area of {_unlike(width * height, space.area)}, and needs {space.area:,.10g}", ""
    if space.min_side and short < space.min_side * (1 - tolerance):
        yield (
            f"has a side of {_unlike(short, space.min_side)}, and its minimum is {space.min_side:g}",
            "lower the minimum side of",
        )
    aspect = space.max_aspect or (np.inf if space.min_side else DEFAULT_MAX_ASPECT)
    if long > short * aspect * (1 + tolerance):
        yield (
            f"is {_unlike(long / short, aspect)} times as long as it is wide, and its limit is {aspect:g}",
            "raise the maximum aspect ratio of",
        )


def _place_faults(site: Site, space: Space, place: Rectangle, slack: float) -> Iterator[tuple[str, str]]:
    x, y, width, height = place
    gaps = {"left": x, "top": y, "right": site.width - x - width, "bottom": site.height - y - height}
    if min(gaps.values()) < -slack:
        yield "reaches outside the site", ""
    if isinstance(space.anchor, tuple):
        to_x, to_y = space.anchor
        if max(x - to_x, to_x - x - width, y - to_y, to_y - y - height) > slack:
            yield f"does not cover the point ({to_x:g}, {to_y:g}) that it is held to", "release"
    elif space.anchor and max(gaps[wall] for wall in space.anchor.split("-")) > slack:
        where = f"in the {space.anchor} corner" if "-" in space.anchor else f"on the {space.anchor} wall"
        yield f"is not {where} that it is held to", "release"


def find_faults(problem: Problem, layout: Layout, tolerance: float = EXACT) -> Iterator[Fault]:
    site, spaces = site_of(problem)
    placed = [i for i, place in enumerate(layout) if place is not None]
    names = problem.departments
    slack = min(tolerance, 1e-3) * max(site.size)
    for i in placed:
        shape = _shape_faults(spaces[i], layout[i][2], layout[i][3], tolerance)
        for what, remedy in (*shape, *_place_faults(site, spaces[i], layout[i], slack)):
            yield Fault(names[i], f"{names[i]} {what}.", remedy)
    depth = np.minimum(*shared_extents(site.rectangles([layout[i] for i in placed])))
    for i, k in np.argwhere(np.triu(depth > slack, 1)):
        first, second = names[placed[i]], names[placed[k]]
        yield Fault(first, f"{first} and {second} overlap.", "")


def faults(problem: Problem, layout: Layout) -> list[str]:
    """Where a person's own plan misses its limits, forgiving the rounding of typed figures."""
    return [fault.sentence for fault in find_faults(problem, layout, _TYPED)]


def is_feasible(problem: Problem, layout: Layout) -> bool:
    """Whether a plan places every department and meets every limit exactly, as a solution must."""
    return None not in layout and next(find_faults(problem, layout), None) is None


def refusal(problem: Problem, nearest: Layout, opening: str, other_remedy: str) -> InputError:
    """The error for a plan that cannot be a solution: who misses what, and what to relax."""
    found = list(find_faults(problem, nearest))
    sentences = [fault.sentence for fault in found[:_MOST_SENTENCES]]
    if len(found) > _MOST_SENTENCES:
        others = list(dict.fromkeys(fault.department for fault in found[_MOST_SENTENCES:]))
        sentences.append(f"More limits are missed by {listed(others)}.")
    by_remedy: dict[str, list[str]] = {}
    for fault in found:
        if fault.remedy:
            by_remedy.setdefault(fault.remedy, []).append(fault.department)
    remedies = [f"{remedy} {listed(names)}" for remedy, names in by_remedy.items()]
    advice = ", or ".join([*remedies, other_remedy])
    return InputError(f"{opening} {' '.join(sentences)} {advice[0].upper()}{advice[1:]}.")
