"""Opening files as a problem: all at once with `load_project`, or with a preview between two stages.

>>> chart = Source.pasted("From,To,Trips\\nDock,Saw,12\\nSaw,Paint,8")
>>> load_problem(flow=chart, grid="1x3").departments
('Dock', 'Saw', 'Paint')
>>> found = find_charts(chart)
>>> found[0].role, found[0].form
('flow', 'list of pairs')
>>> build_project(found).problem.objectives[0].name
'flow'
"""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from typing import Any

from mofl.files.blocks import Table
from mofl.files.building import build_project
from mofl.files.cell_values import UnsettledNumberError, parse_number, parse_rating
from mofl.files.finding import FoundChart, charts_in
from mofl.files.list_columns import amount_columns
from mofl.files.project_file import project_from_json
from mofl.files.qaplib import qaplib_charts
from mofl.files.sources import File, Source, open_source
from mofl.files.vocabulary import CHART_ROLES, ROLES, Role
from mofl.model.checks import InputError, checked_choice, listed
from mofl.model.geometry import Place
from mofl.model.objective import RatingScale
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.model.site import Site

__all__ = [
    "ROLES",
    "FoundChart",
    "Role",
    "Source",
    "UnsettledNumberError",
    "build_project",
    "find_charts",
    "load_problem",
    "load_project",
    "parse_number",
    "parse_rating",
]


def _noted(charts: list[FoundChart], notes: list[str]) -> list[FoundChart]:
    return [dataclasses.replace(each, file_notes=(*each.file_notes, *notes)) for each in charts]


def _in_role(charts: list[FoundChart], role: Role, name: str) -> list[FoundChart]:
    """The charts that a file holds for a role: those that say so, or else the one that could be meant."""
    unclear = [each for each in charts if each.role is None and role in each.roles]
    if chosen := [each for each in charts if each.role == role]:
        return _noted(
            chosen,
            [f"The {each.form} at {each.where} has no title that we know, and was not read." for each in unclear],
        )
    if role == "floor" and (places := [each for each in charts if each.gives_places]):
        return places
    if len(unclear) > 1 and len({each.block for each in unclear}) == 1:
        raise InputError(
            f"{unclear[0].where}: each of the columns {listed([each.title for each in unclear])} could be the "
            f'{ROLES[role]}. Head the right one "{ROLES[role].removesuffix(" chart").capitalize()}".'
        )
    if len(unclear) > 1:
        raise InputError(
            f"{name} holds {len(unclear)} charts that could be the {ROLES[role]}: "
            f"{'; '.join(f'{each.title} at {each.where}'.strip() for each in unclear[:4])}. Put the title "
            f'"{ROLES[role].capitalize()}" above the right one, or save it as a file of its own.'
        )
    if unclear:
        return [unclear[0].with_role(role)]
    first = charts[0]
    if len(charts) == 1 and first.role and role in first.roles:
        if first.has_ratings:
            raise InputError(
                f"{first.where} holds closeness ratings, not a {ROLES[role]}. Give it as the closeness chart."
            )
        doubt = f"{first.where} was read as the {ROLES[role]}, though its wording suggests a {ROLES[first.role]}."
        return _noted([first.with_role(role)], [doubt] if first.role != "flow" or role == "closeness" else [])
    found = "; ".join(f"a {ROLES[each.role] if each.role else each.form} at {each.where}" for each in charts[:4])
    raise InputError(f"{name} holds no {ROLES[role]}. Found: {found}. Check that this is the right file.")


def find_charts(source: File, role: Role | None = None, decimal: str | None = None) -> list[FoundChart]:
    """The charts, lists and plans in a file, or only those for `role`. Nothing is read as numbers yet:
    `build_project` does that, and raises the errors of single cells.

    A project file holds no charts to find: check `Source.is_project`, and open it with `load_project`.
    """
    source = open_source(source)
    if role is not None:
        checked_choice(role, ROLES, "The role")
    if source.is_project:
        raise InputError(f"{source.name} is a project file, not a chart. Open it as the whole problem.")
    charts = qaplib_charts(source) or charts_in(source, role, decimal)
    return charts if role is None else _in_role(charts, role, source.name)


def _several(files: File | Sequence[File] | None) -> Sequence[File]:
    return [files] if isinstance(files, str | os.PathLike | Source) else files or ()


def _own_charts(
    source: Source, flagged: list[FoundChart], replaced: set[Role | None], decimal: str | None
) -> list[FoundChart]:
    """The charts of the main file, less what the other files and options replace."""
    charts = find_charts(source, decimal=decimal)
    taken = {(each.where, each.amounts) for each in flagged}
    charts = [each for each in charts if (each.where, each.amounts) not in taken]
    unclear = [each for each in charts if each.role is None]
    if len(unclear) == 1 and not any(each.role == "flow" for each in charts + flagged):
        note = f"The {unclear[0].form} at {unclear[0].where} was taken to be the flow chart."
        charts = _noted([each.with_role("flow") if each.role is None else each for each in charts], [note])
    notes = [
        f"The {ROLES[c.role]} in {c.block.sheet.where()} was replaced." for c in charts if c.role and c.role in replaced
    ]
    return _noted([each for each in charts if each.role not in replaced], notes)


def _passed_over(charts: list[FoundChart]) -> list[str]:
    """Notes on a list's columns of amounts that no option asked for, such as unit costs beside the trips."""
    taken = {(each.where, each.amounts) for each in charts}
    lists = {each.where: each.block for each in charts if isinstance(each.block, Table) and each.block.form == "pairs"}
    return [
        f'{table.sheet.where()}: the column "{table.headings[k]}" was not read. To use it, give this file as the '
        f"{ROLES[role]} too."
        for where, table in lists.items()
        for role in CHART_ROLES
        for k in set(table.all_columns(role)) & set(amount_columns(table))
        if (where, k) not in taken
    ]


def load_project(
    file: File | None = None,
    *,
    flow: File | Sequence[File] = (),
    closeness: File | Sequence[File] = (),
    unit_cost: File | None = None,
    distance: File | None = None,
    floor: File | None = None,
    areas: File | None = None,
    grid: tuple[int, int] | str | None = None,
    site: tuple[float, float] | str | None = None,
    metric: str | None = None,
    pins: Mapping[str, Place] | Sequence[str] = (),
    scale: str | RatingScale | None = None,
    closeness_by: str | None = None,
    decimal: str | None = None,
) -> Project:
    """Read `file` (a project, a workbook, a text file of charts or a QAPLIB file), the other files, or both.

    Flow and closeness charts add to those of `file`. A floor, pins and settings replace its own.
    """
    files: dict[Role, File | Sequence[File] | None] = {"flow": flow, "closeness": closeness, "unit_cost": unit_cost}
    files |= {"distance": distance, "floor": floor, "areas": areas}
    flagged = [
        dataclasses.replace(chart, name="")
        for role, given in files.items()
        for each in _several(given)
        for chart in find_charts(each, role, decimal)
    ]
    base, charts = None, flagged
    if file is not None:
        source = open_source(file)
        if source.is_project:
            base = project_from_json(source.data, source.name)
        else:
            replaced: set[Role | None] = {each.role for each in flagged} & {"unit_cost", "distance", "floor"}
            if site is not None or replaced - {"unit_cost"}:
                replaced |= {"distance", "floor"}
            replaced |= set() if grid is None else {"distance"}
            charts = _own_charts(source, flagged, replaced, decimal) + flagged
    project = build_project(
        _noted(charts, _passed_over(charts) if flagged else []),
        base,
        grid=grid,
        site=site,
        metric=metric,
        pins=pins or (),
        scale=scale,
        closeness_by=closeness_by,
        add=True,
    )
    lists = (each.block for each in flagged if isinstance(each.block, Table))
    gives_areas = project.problem.spaces or any(each.all_columns("area") for each in lists)
    if areas is not None and gives_areas and not isinstance(project.problem.floor, Site):
        raise InputError(
            "Areas need a site to stand on. Give its width and height, such as 25x51, and no grid, floor plan or "
            "distance chart."
        )
    return project


def load_problem(file: File | None = None, **options: Any) -> Problem:
    """The problem of `load_project`, which takes the same arguments."""
    return load_project(file, **options).problem
