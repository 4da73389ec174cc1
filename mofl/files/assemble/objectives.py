"""From charts and lists to named objectives over one list of departments."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count as count_from
from typing import NamedTuple

import numpy as np

from mofl.files.assemble.inputs import Input
from mofl.files.cells.blocks import Matrix
from mofl.files.cells.name_matching import Naming, key
from mofl.files.cells.vocabulary import CHECK_LABEL
from mofl.files.parse.charts import Chart, check_code, read_matrix
from mofl.files.parse.mirroring import fill_in
from mofl.files.parse.pairs import read_pairs
from mofl.files.parse.routings import read_routings
from mofl.model.checks import Array, InputError, listed
from mofl.model.objective import Objective, Part


@dataclass(eq=False)
class Reading:
    """An input as numbers, and where each of its names stands among the problem's departments."""

    input: Input
    chart: Chart
    positions: list[int] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The objective's name, if the file or the user gives one."""
        return self.input.table.name


class NewObjective(NamedTuple):
    """`is_named` says that the file or the user chose its name."""

    is_named: bool
    objective: Objective


def read_chart(source: Input, naming: Naming, demand: Mapping[str, float]) -> Reading:
    numbers = source.numbers()
    if isinstance(source.block, Matrix):
        chart = read_matrix(source.block, source.role, numbers, naming)
    elif source.role == "routings":
        chart = read_routings(source.records, numbers, naming, demand)
    else:
        chart = read_pairs(source.records, source.amounts, source.role, numbers, naming)
    if len(chart.names) < 2:
        raise source.where.error("the table has fewer than two departments. Fill it in.")
    fill_in(chart, "flow" if source.role == "routings" else source.role)
    chart.notes += numbers.notes
    chart.unit = numbers.units.length_unit
    return Reading(source, chart)


def _spread(values: Array, positions: Sequence[int], count: int, empty: object) -> Array:
    spread = np.full((count, count), empty, dtype=values.dtype)
    spread[np.ix_(positions, positions)] = values
    return spread


def reindexed(objective: Objective, positions: Sequence[int], count: int) -> Objective:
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
    chart, kind = reading.chart, "closeness" if reading.input.role == "closeness" else "flow"
    own = Objective(reading.name or kind, chart.values, kind, ratings=chart.letters, parts=chart.parts)  # type: ignore[arg-type]
    return reindexed(own, reading.positions, count)


def legs_code(parts: Sequence[Part], names: Sequence[str]) -> str:
    legs = sorted((part.name, names[i], names[k], load) for part in parts for i, k, load in part.legs)
    return check_code((leg[3] for leg in legs), (key(each) for leg in legs for each in leg[1:3]))


def _merged(chart: Reading, routes: Reading, pair: tuple[Objective, Objective], notes: list[str]) -> Objective | None:
    """One objective from a from-to chart and the routings behind it, or None if they are two flows."""
    charted, routed = pair
    agree = np.allclose(charted.matrix, routed.matrix, rtol=1e-9, atol=0)
    codes = [each.input.block.labelled.get(CHECK_LABEL) for each in (chart, routes)]
    written_together = all(codes) and key(chart.name) == key(routes.name)
    if not written_together:
        if agree:
            notes.append(f"{chart.input.where} is the from-to chart of {routes.input.where}, so it counts once.")
        return charted.replace(parts=routed.parts) if agree else None
    chart_edited = codes[0] != check_code(chart.chart.values.flat)
    routes_edited = codes[1] != legs_code(routes.chart.parts, routes.chart.names)
    if agree or not (chart_edited or routes_edited):
        return charted.replace(parts=routed.parts)
    if chart_edited and routes_edited:
        raise InputError(
            f"{chart.input.where} and the routings behind it, {routes.input.where}, were both edited, and now "
            "disagree. Delete the sheet that should not count."
        )
    used, stale = (chart, routes) if chart_edited else (routes, chart)
    notes.append(f"{used.input.where} was edited, so it was used in place of {stale.input.where}.")
    return charted if chart_edited else routed


def _merge_routings_into_charts(objectives: dict[Reading, Objective], notes: list[str]) -> None:
    """Routings and the from-to chart that was made of them, in one file, are one flow."""
    flows = [reading for reading in objectives if reading.input.kind == "flow"]
    charts = [reading for reading in flows if isinstance(reading.input.block, Matrix)]
    for routes in (reading for reading in flows if reading.chart.parts):
        for chart in charts:
            is_beside = chart.input.block in routes.input.neighbours and not objectives[chart].parts
            if is_beside and (merged := _merged(chart, routes, (objectives[chart], objectives[routes]), notes)):
                objectives[chart] = merged
                del objectives[routes]
                break


def new_objectives(readings: Sequence[Reading], count: int, notes: list[str]) -> list[NewObjective]:
    objectives = {reading: _objective(reading, count) for reading in readings}
    _merge_routings_into_charts(objectives, notes)
    unnamed = Counter((each.input.block.sheet.source, each.input.kind) for each in objectives if not each.name)
    notes += [
        f"{source} holds {times} {kind} charts. They were not added up: each is an objective with its own weight."
        for (source, kind), times in unnamed.items()
        if times > 1
    ]
    return [NewObjective(bool(reading.name), objective) for reading, objective in objectives.items()]


def replaced_objectives(old: Sequence[Objective], inputs: Sequence[Input]) -> list[Objective]:
    """The objectives that the inputs replace: that of the same name, or else the first ones of their kind."""
    names = {key(each.table.name) for each in inputs if each.kind in ("flow", "closeness")}
    gone = [each for each in old if key(each.name) in names]
    for kind in ("flow", "closeness"):
        count = sum(each.kind == kind and not each.table.name for each in inputs)
        gone += [each for each in old if each.kind == kind and key(each.name) not in names][:count]
    return gone


def _take_successor(old: Objective, waiting: list[NewObjective]) -> Objective | None:
    """Takes from `waiting` the objective of the old one's name, or else the first of its kind that has no name."""
    namesakes = [at for at, new in enumerate(waiting) if new.is_named and key(new.objective.name) == key(old.name)]
    same_kind = [at for at, new in enumerate(waiting) if not new.is_named and new.objective.kind == old.kind]
    if not (namesakes or same_kind):
        return None
    successor = waiting.pop((namesakes or same_kind)[0]).objective
    return successor.replace(name=old.name, transport=old.transport if successor.kind == old.kind else None)


def _with_free_name(new: Objective, earlier: Sequence[Objective], is_only_one: bool, reserved: set[str]) -> Objective:
    """The only flow is called "flow", and several are called flow1, flow2 and so on."""
    taken = reserved | {key(objective.name) for objective in earlier}
    if is_only_one and key(new.name) not in taken:
        return new  # a copy would check every part again
    numbers = count_from(sum(objective.kind == new.kind for objective in earlier) + 1)
    return new.replace(name=next(name for number in numbers if key(name := f"{new.name}{number}") not in taken))


def _with_added(kept: Sequence[Objective], added: Sequence[NewObjective]) -> list[Objective]:
    """A flow with no name of its own goes after the other flows, and any other objective goes last."""
    objectives = list(kept)
    totals = Counter(objective.kind for objective in (*kept, *(new.objective for new in added)))
    reserved = {key(new.objective.name) for new in added if new.is_named}
    for is_named, new in added:
        if not is_named or any(key(new.name) == key(earlier.name) for earlier in objectives):
            new = _with_free_name(new, objectives, totals[new.kind] == 1, reserved)
        after_flows = max((at + 1 for at, earlier in enumerate(objectives) if earlier.kind == "flow"), default=0)
        objectives.insert(after_flows if new.kind == "flow" and not is_named else len(objectives), new)
    return objectives


def in_order(old: Sequence[Objective], gone: Sequence[Objective], new: list[NewObjective]) -> list[Objective]:
    """New objectives take the name and place of those that they replace. The rest are added, flows first."""
    waiting, kept = list(new), []
    for objective in old:
        if not any(objective is replaced for replaced in gone):
            kept.append(objective)
        elif successor := _take_successor(objective, waiting):
            kept.append(successor)
    return _with_added(kept, waiting)


def with_unit_costs(flow: Objective, costs: Reading, names: Sequence[str]) -> Objective:
    factors = _spread(costs.chart.values, costs.positions, len(names), np.nan)
    if lacking := [f"{names[i]} to {names[k]}" for i, k in np.argwhere(np.isnan(factors) & (flow.matrix != 0))]:
        raise costs.input.where.error(
            f"there is flow, but no unit cost, from {listed(lacking, 4)}. Give each a cost: 1 leaves the flow as it is."
        )
    factors = np.nan_to_num(factors)
    parts = (Part(name, tuple((i, k, load * factors[i, k]) for i, k, load in legs)) for name, legs in flow.parts)
    return flow.replace(matrix=flow.matrix * factors, parts=tuple(parts), has_unit_costs=True)
