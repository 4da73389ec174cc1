"""The routes of a flow's parts, in words."""

import itertools
from collections.abc import Sequence

from mofl.model.objective import Objective, Part

FIRST_ROUTES = 3
_MOST_STEPS = 8


def _first_route(part: Part) -> list[int]:
    """The departments along a part's legs, for as long as each leg goes on from the last with the same load."""
    start, _, first_load = part.legs[0]
    route = [start]
    for start, end, load in part.legs:
        if start != route[-1] or load != first_load:
            break
        route.append(end)
    return route


def first_routes(parts: Sequence[Part], names: Sequence[str]) -> list[str]:
    """Lines such as "Shaft: Saw → Lathe → Wash (40 loads)", which show at once whether routings were read right."""
    lines = []
    for part in itertools.islice((part for part in parts if part.legs), FIRST_ROUTES):
        steps = [names[department] for department in _first_route(part)]
        shown = steps if len(steps) <= _MOST_STEPS else [*steps[: _MOST_STEPS - 1], "…"]
        load = part.legs[0][2]
        loads = "" if load == 1 else f" ({float(f'{load:.6g}'):,.12g} loads)"
        lines.append(f"{part.name}: {' → '.join(shown)}{loads}")
    return lines


def routes_title(chart: Objective) -> str:
    count = sum(bool(part.legs) for part in chart.parts)
    return (
        f"Routes as read, for the first {FIRST_ROUTES} of {count:,} parts" if count > FIRST_ROUTES else "Routes as read"
    )
