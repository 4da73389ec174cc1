"""From inputs, options and perhaps an earlier project to a new project. What the inputs do not hold is kept."""

import contextlib
from collections.abc import Callable, Mapping, Sequence

from mofl.files.assemble.contents import Contents
from mofl.files.assemble.doubts import distance_doubts, doubts
from mofl.files.assemble.floor_choice import FloorChoice
from mofl.files.assemble.inputs import SCORED_ROLES, Input
from mofl.files.assemble.options import Options
from mofl.files.assemble.points import places_at_points
from mofl.files.assemble.spaces import department_spaces
from mofl.files.cells.name_matching import Naming, key
from mofl.files.cells.values import is_whole
from mofl.files.parse.buildings import read_regions, read_rules, read_site, refused_at
from mofl.files.parse.settings import MONEY_SETTINGS, parse_pins, parse_scale, parse_site, place_on
from mofl.files.raw.sheets import refusal
from mofl.files.tables import ROLES
from mofl.model.checks import MAX_OBJECTIVES, InputError, listed
from mofl.model.floors import Floor
from mofl.model.geometry import Place
from mofl.model.money import Money
from mofl.model.objective import DEFAULT_SCALE, RATINGS
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.model.rules import Rule


def _money(read: Contents) -> Money:
    money, names = (
        (read.old.money if read.old else Money()).replace(**read.settings.only(*MONEY_SETTINGS)),
        read.departments.names,
    )
    costs = read.old_values(money.move_costs) | read.listed_values("move_costs")
    if costs and not money.move_cost_per_area and (missing := [name for name in names if name not in costs]):
        read.notes.append(f"With no moving cost given, it costs nothing to move {listed(missing)}.")
    return money.replace(move_costs=tuple(costs.get(name, 0.0) for name in names) if costs else None)


def _listed_places(read: Contents, field: str, floor: Floor) -> dict[str, Place]:
    wheres, places = read.listed_values("places"), {}
    for name, place in read.listed_values(field).items():
        if place is not None:
            with refused_at(wheres[name]):
                places[name] = floor.checked_place(place_on(floor, place), "It")
    return places


def _with_old(
    read: Contents, old: Mapping[str, Place], new: dict[str, Place], floor: Floor, what: str
) -> dict[str, Place]:
    """The new places, and those old ones that the floor still has and that no new one has taken."""
    places, taken = dict(new), []
    for name in (each for each in old if each not in new):
        with contextlib.suppress(InputError):  # Project.edited says which places the floor no longer has
            place = floor.checked_place(old[name], name)
            taken.append(name)
            if place not in new.values():
                floor.check_no_overlap([*new, name], [*new.values(), place], what)
                places[taken.pop()] = place
    if taken:
        read.notes.append(f"Another department now has {what} of {listed(taken)}, so that was dropped.")
    return places


def _named_locations(read: Contents) -> dict[str, Place]:
    """The departments after which locations of a new distance chart are named. Numbers and letters do not count."""
    distances = read.reading("distance")
    is_complete = bool(read.of("settings"))  # a workbook like mofl's own gives any places outright
    locations = {key(each): each for each in distances.chart.names} if distances and not is_complete else {}
    found = {name: locations[key(name)] for name in read.departments.names if key(name) in locations}
    return {} if all(is_whole(each) or len(each) == 1 for each in found) else dict(found)


def _today(read: Contents, floor: Floor) -> dict[str, Place]:
    today, names = _listed_places(read, "today", floor), read.departments.names
    today |= places_at_points(read, floor, today)
    for storey, plan in enumerate(read.plans, 1):
        today |= {
            name: (storey, *cell) if len(read.plans) > 1 else cell for name, cell in read.by_name(plan.today).items()
        }
    if read.plans and today:
        if missing := [name for name in names if name not in today]:
            read.notes.append(f"The floor plan does not show where these stand today: {listed(missing)}.")
        return today
    if not today and len(named := _named_locations(read)) == len(names):
        read.notes.append("The distance chart is labelled by department, so it was taken as today's layout.")
        return named
    return _with_old(read, read.old_values(read.old.today if read.old else None), today, floor, "today's place")


def _pins(read: Contents, floor: Floor, today: dict[str, Place], options: Options) -> dict[str, Place]:
    pins, wheres = _listed_places(read, "pins", floor), read.listed_values("places")
    for name in read.by_name({name: name for each in read.lists for name in each.pinned_as_today}):
        if name not in today:
            raise refusal(wheres[name], "is marked as pinned, but has no place today. Give its place.")
        pins[name] = today[name]
    asked: dict[str, Place] = {}
    for text, place in parse_pins(options.pins or (), read.departments.names):
        name = read.departments.spelling(text)
        if asked.setdefault(name, place_on(floor, place)) != place_on(floor, place):
            raise InputError(f"{name} is pinned to two places. Keep one of the pins.")
    named = _named_locations(read)
    if not (pins or asked or today) and 0 < len(named) < len(read.departments.names):
        read.notes.append(f"Pinned to the location of the same name in the distance chart: {listed([*named])}.")
        pins = named
    released = read.listed_values("pins")
    old = {
        name: place for name, place in read.by_name(read.old.pins if read.old else {}).items() if name not in released
    }
    return _with_old(read, old, pins, floor, "the pin") | asked


def _rules(read: Contents, add: bool) -> list[Rule]:
    find = read.departments.find
    new = [
        rule
        for each in read.of("rules")
        for rule in read_rules(each.records, each.numbers(), read.departments.spelling, read.site, read.notes)
    ]
    old = read.old.rules if read.old and (add or not new) else ()
    kept = [each for each in old if find(each.first) is not None and find(each.second) is not None]
    if lost := [each.text() for each in old if each not in kept]:
        read.notes.append(f"Rules for departments that are gone were dropped: {'; '.join(lost[:5])}.")
    spelling = read.departments.spelling
    return [each.replace(first=spelling(each.first), second=spelling(each.second)) for each in kept] + new


def _listed_site(read: Contents) -> tuple[float, float] | None:
    """The size of the site where a table gives it, and there are areas that it holds."""
    area = sum(each.area for each in read.lists) or sum(each.area for each in (read.old and read.old.spaces) or ())
    for each in read.of("site"):
        width, height = read_site(each.records, each.numbers())
        if 0 < area <= width * height * (1 + 1e-9):
            return width, height
        cause = "the departments need more floor than that" if area else "no areas are given"
        read.notes.append(f"{each.where}: {width:g}×{height:g} was not used as the size of the site, as {cause}.")
    return None


def _floor_choice(read: Contents, options: Options) -> FloorChoice:
    choice = FloorChoice(
        options,
        read.settings,
        read.old.floor if read.old else None,
        read.notes,
        read.plans,
        read.reading("distance"),
        [
            region
            for each in read.of("building")
            for region in read_regions(each.records, each.numbers(), read.site, read.notes)
        ],
        _listed_site(read),
        next((each.unit for each in read.lists if each.sizes), ""),
    )
    if distances := choice.distances:
        read.notes += distance_doubts(
            distances.chart.names, distances.chart.values, distances.input.block.sheet.where()
        )
    return choice


def _check_inputs(inputs: Sequence[Input]) -> None:
    for each in inputs:
        if each.block.fault:
            raise each.block.fault[0].error(each.block.fault[1])
    for role in ("unit_cost", "distance"):
        if len(same := [each.where for each in inputs if each.role == role]) > 1:
            raise same[1].error(f"there is more than one table of {ROLES[role]}: {same[0]} is another. Keep one.")
    if (scored := sum(each.role in SCORED_ROLES for each in inputs)) > 2 * MAX_OBJECTIVES:
        raise InputError(
            f"There are {scored} flow and closeness charts, and the limit is {MAX_OBJECTIVES}. Remove some."
        )


def _project(problem: Problem, base: Project | None, read: Contents, notes: list[str]) -> Project:
    project, losses = base.edited(problem) if base else (Project(problem), [])
    fields = read.settings.only("confidence", "seed", "max_moves", "budget")
    weights = {name: each["weight"] for name, each in read.settings.charts.items() if "weight" in each}
    if weights.keys() == set(names := [key(each.name) for each in problem.objectives]):
        fields["weights"] = tuple(weights[each] for each in names)
    elif weights:
        losses.append("The weights in the settings are for other charts than these, so they were not used.")
    return project.replace(problem=problem.replace(notes=tuple(dict.fromkeys(notes + losses))), **fields)


def build_project(
    inputs: Sequence[Input], base: Project | None, add: bool, options: Options, naming: Naming, notes: Sequence[str]
) -> Project:
    """`notes` are those from finding the tables. They join the problem's own.

    With `base`, a chart replaces the objective of its name, or else the first of its kind. With `add`, the base's
    objectives and rules all stay, and the new ones join them.
    """
    _check_inputs(inputs)
    old = base.problem if base else None
    site = parse_site(options.site) if options.site is not None else old.floor.size if old else None
    read = Contents(inputs, old, add, naming, site)
    settings, objectives, choice = read.settings, read.objectives(), _floor_choice(read, options)
    floor, is_site = choice.floor(len(read.departments.names)), choice.family == "site"
    if options.needs_site and not is_site:
        raise InputError(
            "Areas need a site to stand on. Give its width and height, such as --site 25x51, and no grid, floor plan "
            "or distance chart."
        )
    today = _today(read, floor)
    asked = {name: value for name in ("closeness_by", "pairs_once") if (value := getattr(options, name)) is not None}
    scale = (old.scale if old else DEFAULT_SCALE).replace(**settings.only(*RATINGS))
    make: Callable[..., Problem] = old.replace if old else Problem
    problem = make(
        departments=read.departments.names,
        objectives=objectives,
        floor=floor,
        pins=_pins(read, floor, today, options),
        today=today,
        spaces=department_spaces(read, floor, options),
        scale=parse_scale(options.scale) if options.scale else scale,
        money=_money(read),
        rules=_rules(read, add),
        **settings.only("closeness_by", "name", "pairs_once") | asked,
    )
    if inputs:
        read.notes += doubts(problem, floor.size[0] * floor.size[1] if is_site else None)
    return _project(problem, base, read, [*(old.notes if old and add else ()), *notes, *read.notes])
