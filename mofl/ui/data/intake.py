"""What a batch of files holds, and the likeliest thing that the user wants done with it."""

import math
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Literal

from mofl.files.blocks import Matrix, Table
from mofl.files.department_lists import read_departments
from mofl.files.load import FoundChart, Source, build_project, find_charts, load_project
from mofl.files.objectives import read_chart
from mofl.files.samples import SAMPLES, sample
from mofl.files.vocabulary import Role
from mofl.model.checks import InputError, name_key
from mofl.model.problem import Problem
from mofl.model.project import Project

Mode = Literal["new", "update", "add"]

_LARGEST_PLAN_BYTES = 300_000
_SAME_PLANT = 0.6
"""The share of names that two lists have in common when they are about the same departments."""
_SPARE_FLOOR = 1.1


@dataclass
class Item:
    """One thing in a file. `readings` holds it in each role that it could have."""

    found: FoundChart
    readings: dict[Role, FoundChart]
    role: Role | None
    assumed: bool = False
    """Whether `role` is our guess, and not the file's word."""


@dataclass
class Opened:
    """A file's project, or its items. With an `error`, the only item left is the file as a floor plan."""

    name: str
    project: Project | None = None
    items: list[Item] = field(default_factory=list)
    error: str = ""


def _plan_in(source: Source) -> FoundChart | None:
    """A plan of names or numbers alone looks like nothing, or like a chart, until it is asked for."""
    if len(source.data) <= _LARGEST_PLAN_BYTES:
        with suppress(InputError):
            return find_charts(source, "floor")[0]
    return None


def opened(source: Source, departments: Sequence[str]) -> Opened:
    try:
        if source.is_project:
            return Opened(source.name, load_project(source))
        charts = find_charts(source)
    except InputError as error:
        if source.is_project or not (plan := _plan_in(source)):
            return Opened(source.name, error=str(error))
        cells = [name_key(cell) for row in plan.cells for cell in row if cell]
        is_plan = len(set(cells) & set(map(name_key, departments))) > len(cells) / 2
        item = Item(plan, {"floor": plan}, "floor" if is_plan else None, is_plan)
        return Opened(source.name, items=[item], error=str(error))
    items = [Item(each, {role: each.with_role(role) for role in each.roles}, each.role) for each in charts]
    block = charts[0].block
    if len(charts) == 1 and isinstance(block, Matrix) and (plan := _plan_in(source)):
        items[0].readings["floor"] = plan
    return Opened(source.name, items=items)


def assume_flow(files: Sequence[Opened]) -> None:
    """Where only one chart could be the flow, it starts as that."""
    items = [item for each in files for item in each.items]
    unclear = [each for each in items if each.role is None and "flow" in each.readings]
    if len(unclear) == 1 and not any(each.role == "flow" for each in items):
        unclear[0].role, unclear[0].assumed = "flow", True


def scored(charts: Sequence[FoundChart]) -> list[FoundChart]:
    return [each for each in charts if each.role in ("flow", "closeness")]


def _names_in(chart: FoundChart) -> Sequence[str]:
    if isinstance(chart.block, Matrix):
        return [*chart.row_labels, *chart.column_labels]
    with suppress(InputError):  # building the project reports it
        return read_chart(chart).chart.names
    return []


def likely_mode(charts: Sequence[FoundChart], current: Problem) -> Mode:
    """Files about the departments that are open update them. Any others start a new problem."""
    if not (objectives := scored(charts)):
        return "update"
    old = set(map(name_key, current.departments))
    new = {name_key(name) for each in objectives for name in _names_in(each)}
    is_sample = any(current == sample(each) for each in SAMPLES)
    completes = not is_sample and not {each.role for each in objectives} & {o.kind for o in current.objectives}
    if all(re.fullmatch(r"\d+|\w", each) for each in new):
        # Every plant has a department 1, so such labels say little about which this is.
        unnamed = all(isinstance(each.block, Matrix) and not each.block.named for each in objectives)
        fits = new == old or (completes and (len(new) == len(old) if unnamed else new < old))
        return "update" if fits and not is_sample and len(charts) == 1 else "new"
    partial = completes or not (is_sample or any(isinstance(each.block, Matrix) for each in objectives))
    size = (min if partial else max)(len(old), len(new))
    return "update" if len(old & new) >= _SAME_PLANT * size else "new"


def suggested_site(charts: Sequence[FoundChart]) -> tuple[float, float] | None:
    """A site that holds the areas, if the files give areas and no floor."""
    if any(each.role in ("floor", "distance", "settings") for each in charts):
        return None
    lists = [
        read_departments(each.block, each.numbers(), set())
        for each in charts
        if each.role == "areas" and isinstance(each.block, Table)
    ]
    if not (area := sum(space.area for each in lists for space in each.spaces.values())):
        return None
    if boxes := [at for each in lists for at in each.today.values() if isinstance(at, tuple) and len(at) == 4]:
        return max(x + width for x, _, width, _ in boxes), max(y + depth for _, y, _, depth in boxes)
    side = math.sqrt(area * _SPARE_FLOOR)
    step = 10.0 ** (math.floor(math.log10(side)) - 1)
    return (round(math.ceil(side / step) * step, 12),) * 2


def _name_from(charts: Sequence[FoundChart]) -> str:
    """What the files' names share: "plant" for plant_flow.csv and plant_closeness.csv."""
    names = [os.path.splitext(each.block.sheet.source) for each in scored(charts)]
    words = [re.split(r"[\s_]+", stem) for stem, ending in names if ending]
    shared = takewhile(lambda each: len(set(each)) == 1, zip(*words, strict=False))
    return " ".join(each[0] for each in shared)


def built(charts: Sequence[FoundChart], mode: Mode, base: Project, site: tuple[float, float] | None) -> Project:
    if not charts:
        return base
    project = build_project(charts, None if mode == "new" else base, site=site, add=mode == "add")
    if mode == "new" and not project.problem.name:
        return project.replace(problem=project.problem.replace(name=_name_from(charts)))
    return project
