"""From found charts to named objectives over one list of departments."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from mofl.files.blocks import Matrix, Table, key
from mofl.files.charts import Chart, check_code, read_matrix, read_pairs
from mofl.files.finding import FoundChart
from mofl.files.mirroring import complete
from mofl.files.routings import read_routings
from mofl.files.vocabulary import CHECK_LABEL
from mofl.model.checks import Array, InputError, listed
from mofl.model.objective import Kind, Objective, Part


@dataclass(eq=False)
class Reading:
    """A chart as numbers, and where each of its names stands among the problem's departments."""

    found: FoundChart
    chart: Chart
    positions: list[int] = field(default_factory=list)


def read_chart(found: FoundChart, known: Sequence[str] = ()) -> Reading:
    block, role, numbers = found.block, found.role or "flow", found.numbers()
    if isinstance(block, Matrix):
        chart = read_matrix(block, role, numbers)
    else:
        assert isinstance(block, Table)
        is_pairs = found.amounts is not None
        chart = (
            read_pairs(block, found.amounts or 0, role, numbers) if is_pairs else read_routings(block, numbers, known)
        )
    if len(chart.names) < 2:
        raise InputError(f"{found.where}: the {found.form} has fewer than two departments. Fill it in.")
    complete(chart, role)
    chart.notes += numbers.notes
    return Reading(found, chart)


def _spread(values: Array, positions: Sequence[int], count: int, empty: object) -> Array:
    spread = np.full((count, count), empty, dtype=values.dtype)
    spread[np.ix_(positions, positions)] = values
    return spread


def placed(objective: Objective, positions: Sequence[int], count: int) -> Objective:
    """The objective among `count` departments, of which its own are those at `positions`."""
    if list(positions) == list(range(count)):
        return objective
    return objective.replace(
        matrix=_spread(objective.matrix, positions, count, 0),
        ratings=None if objective.ratings is None else _spread(objective.ratings, positions, count, "U"),
        parts=tuple(
            Part(name, tuple((positions[i], positions[k], load) for i, k, load in legs))
            for name, legs in objective.parts
        ),
    )


def _objective(reading: Reading, count: int) -> Objective:
    chart, kind = reading.chart, "closeness" if reading.found.role == "closeness" else "flow"
    own = Objective(reading.found.name or kind, chart.values, kind, ratings=chart.letters, parts=chart.parts)  # type: ignore[arg-type]
    return placed(own, reading.positions, count)


def legs_code(parts: Sequence[Part], names: Sequence[str]) -> str:
    legs = sorted((part.name, names[i], names[k], load) for part in parts for i, k, load in part.legs)
    return check_code((leg[3] for leg in legs), (key(each) for leg in legs for each in leg[1:3]))


def _merged(chart: Reading, routes: Reading, pair: tuple[Objective, Objective], notes: list[str]) -> Objective | None:
    """One objective from a from-to chart and the routings behind it, or None if they are two flows."""
    charted, routed = pair
    agree = np.allclose(charted.matrix, routed.matrix, rtol=1e-9, atol=0)
    codes = [each.found.block.labelled.get(CHECK_LABEL) for each in (chart, routes)]
    written_together = all(codes) and key(chart.found.name) == key(routes.found.name)
    if not written_together:
        if agree:
            notes.append(f"{chart.found.where} is the from-to chart of {routes.found.where}, so it counts once.")
        return charted.replace(parts=routed.parts) if agree else None
    chart_edited = codes[0] != check_code(chart.chart.values.flat)
    routes_edited = codes[1] != legs_code(routes.chart.parts, routes.chart.names)
    if agree or not (chart_edited or routes_edited):
        return charted.replace(parts=routed.parts)
    if chart_edited and routes_edited:
        raise InputError(
            f"{chart.found.where} and the routings behind it, {routes.found.where}, were both edited, and now "
            "disagree. Delete the sheet that should not count."
        )
    used, stale = (chart, routes) if chart_edited else (routes, chart)
    notes.append(f"{used.found.where} was edited, so it was used in place of {stale.found.where}.")
    return charted if chart_edited else routed


def new_objectives(readings: Sequence[Reading], count: int, notes: list[str]) -> list[tuple[bool, Objective]]:
    """Each objective, and whether its name was chosen by the user."""
    objectives = {reading: _objective(reading, count) for reading in readings}
    flows = [each for each in readings if each.found.role == "flow"]
    for routes in (each for each in flows if each.chart.parts):
        for chart in (each for each in flows if isinstance(each.found.block, Matrix)):
            beside = chart.found.block in routes.found.neighbours and not objectives[chart].parts
            if beside and (merged := _merged(chart, routes, (objectives[chart], objectives[routes]), notes)):
                objectives[chart] = merged
                del objectives[routes]
                break
    unnamed = Counter((each.found.block.sheet.source, each.found.role) for each in objectives if not each.found.name)
    notes += [
        f"{source} holds {times} {kind} charts. They were not added up: each is an objective with its own weight."
        for (source, kind), times in unnamed.items()
        if times > 1
    ]
    return [(bool(reading.found.name), objective) for reading, objective in objectives.items()]


def displaced(old: Sequence[Objective], charts: Sequence[FoundChart]) -> list[Objective]:
    """The objectives that the charts replace: that of the same name, or else the first ones of their kind."""
    names = {key(each.name) for each in charts if each.role in ("flow", "closeness")}
    gone = [each for each in old if key(each.name) in names]
    for kind in ("flow", "closeness"):
        count = sum(each.role == kind and not each.name for each in charts)
        gone += [each for each in old if each.kind == kind and key(each.name) not in names][:count]
    return gone


def arranged(old: Sequence[Objective], gone: Sequence[Objective], new: list[tuple[bool, Objective]]) -> list[Objective]:
    """New objectives take the name and place of those that they replace. The rest are added, flows first."""
    waiting, objectives = list(new), []
    for each in old:
        if not any(each is other for other in gone):
            objectives.append(each)
            continue
        heirs = [at for at, (named, one) in enumerate(waiting) if named and key(one.name) == key(each.name)]
        heirs += [at for at, (named, one) in enumerate(waiting) if not named and one.kind == each.kind]
        if heirs:
            objectives.append(waiting.pop(heirs[0])[1].replace(name=each.name))
    totals: dict[Kind, int] = {"flow": 0, "closeness": 0}
    for each in (*objectives, *(one for _, one in waiting)):
        totals[each.kind] += 1
    reserved = {key(one.name) for named, one in waiting if named}
    for named, each in waiting:
        taken = {key(one.name) for one in objectives}
        if not named or key(each.name) in taken:
            number = sum(one.kind == each.kind for one in objectives) + 1
            names = [each.name] * (totals[each.kind] == 1) + [f"{each.name}{number + i}" for i in range(200)]
            each = each.replace(name=next(name for name in names if key(name) not in taken | reserved))
        last_flow = max((at + 1 for at, one in enumerate(objectives) if one.kind == "flow"), default=0)
        objectives.insert(last_flow if each.kind == "flow" and not named else len(objectives), each)
    return objectives


def with_unit_costs(flow: Objective, costs: Reading, names: Sequence[str]) -> Objective:
    factors = _spread(costs.chart.values, costs.positions, len(names), np.nan)
    if lacking := [f"{names[i]} to {names[k]}" for i, k in np.argwhere(np.isnan(factors) & (flow.matrix != 0))]:
        raise InputError(
            f"{costs.found.where}: there is flow, but no unit cost, from {listed(lacking, 4)}. "
            "Give each a cost: 1 leaves the flow as it is."
        )
    factors = np.nan_to_num(factors)
    parts = (Part(name, tuple((i, k, load * factors[i, k]) for i, k, load in legs)) for name, legs in flow.parts)
    return flow.replace(matrix=flow.matrix * factors, parts=tuple(parts))
