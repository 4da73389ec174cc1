"""Saving a plan with mofl's own DXF, and taking it back from there."""

import math

from mofl.model.backdrop import Backdrop
from mofl.model.checks import InputError, name_key
from mofl.model.edits.conversions import as_site
from mofl.model.edits.sketches import new_plant, problem_of, with_sketch
from mofl.model.edits.tracing import rectangles_on, with_rectangles
from mofl.model.floors import Site
from mofl.model.geometry import UNITS, Layout, Rectangle
from mofl.model.problem import Problem
from mofl.model.project import Edited, Project
from mofl.model.saved_plan import ROUNDING, SavedDepartment, SavedPlan
from mofl.model.sketch import DEPARTMENT, Sketch, sketch_of
from mofl.model.space import Space

_LAYERS = {"DEPARTMENTS": DEPARTMENT, "BLOCKED": "blocked", "AISLES": "aisle", "ZONES": "zone"}


def saved_plan(problem: Problem, layout: Layout) -> SavedPlan | None:
    """None on a floor of cells, where a department is no more than its rectangle."""
    if not isinstance(site := problem.floor, Site):
        return None
    pins = {name: site.rectangle(place) for name, place in problem.pins.items()}
    departments = tuple(
        SavedDepartment(name, site.rectangle(place), space, pins.get(name))
        for name, place, space in zip(problem.departments, layout, problem.spaces or (), strict=True)
    )
    return SavedPlan(site.metric, departments, problem.rules, site.module)


def _drawn(sketch: Sketch, backdrop: Backdrop) -> Sketch:
    """The site, building and departments that the DXF shows. The sketch's other departments go to the tray."""
    assert backdrop.drawing.site
    width, height, _ = backdrop.drawing.site
    plan, tolerance = backdrop.drawing.plan, ROUNDING * max(width, height)
    saved = {each.name: each.rectangle for each in plan.departments} if plan else {}

    def exact(name: str, drawn: Rectangle) -> Rectangle:
        return saved[name] if name in saved and math.dist(saved[name], drawn) < tolerance else drawn

    sketch = Sketch(width, height, tuple(each.replace(rectangle=None) for each in sketch.departments))
    for layer, kind in _LAYERS.items():
        rectangles = rectangles_on(backdrop.replace(crop=()), layer).rectangles
        sketch = with_rectangles(sketch, [(name, exact(name, each)) for name, each in rectangles], kind)
    return sketch


def _space_as_drawn(saved: SavedDepartment, drawn: Rectangle, tolerance: float) -> Space:
    """After an edit in CAD, the new size counts, and the door keeps its place on the wall."""
    space, (x, y, width, height) = saved.space, saved.rectangle
    if drawn == saved.rectangle:
        return space
    if math.dist(sorted(drawn[2:]), sorted((width, height))) >= tolerance:
        space = space.replace(fixed=drawn[2:]) if space.fixed else space.replace(area=drawn[2] * drawn[3])
    if space.door and min(width, height) > 0:
        along, down = (space.door[0] - x) / width, (space.door[1] - y) / height
        space = space.replace(door=(drawn[0] + along * drawn[2], drawn[1] + down * drawn[3]))
    return space


def _with_saved(problem: Problem, sketch: Sketch, plan: SavedPlan) -> Problem:
    """`problem` with the departments of `sketch`, and all that the plan says of those that are drawn."""
    problem = problem_of(sketch, problem, with_today=False)
    drawn = {name_key(each.name): each.rectangle for each in sketch.departments}
    saved = {name_key(each.name): each for each in plan.departments}
    spaces, pins, taken = list(problem.spaces or ()), dict(problem.pins), set()
    for position, name in enumerate(problem.departments):
        if (department := saved.get(key := name_key(name))) and (rectangle := drawn[key]):
            taken.add(key)
            spaces[position] = _space_as_drawn(department, rectangle, ROUNDING * max(problem.site.size))
            pins.pop(name, None)
            if department.pin:
                pins[name] = rectangle if department.pin == department.rectangle else department.pin
    new = [each for each in plan.rules if {name_key(each.first), name_key(each.second)} <= taken]
    floor = problem.site.replace(metric=plan.metric, module=plan.module)
    return problem.replace(floor=floor, spaces=spaces, pins=pins, rules=list(dict.fromkeys([*problem.rules, *new])))


def with_own_plan(project: Project, backdrop: Backdrop, is_sample: bool = False) -> Edited:
    """The plan of an aligned DXF that mofl wrote, as today's layout.

    It goes into `project` if that has any of the plan's departments, so that their flows are kept. A sample must
    have the very same departments, as names such as Shipping are common to any two plants.
    """
    assert backdrop.drawing.site
    unit = backdrop.drawing.site[2] if backdrop.drawing.site[2] in UNITS else ""
    sketch, losses = _drawn(Sketch(1, 1), backdrop), list[str]()
    drawn, known = {each.name for each in sketch.departments}, set(project.problem.departments)
    if drawn == known if is_sample else drawn & known:
        project, losses = project.edited(as_site(project.problem))
        sketch = _drawn(sketch_of(project.problem), backdrop)
    else:
        project = new_plant(backdrop, unit)
    problem = project.problem.replace(floor=project.problem.site.replace(unit=unit), backdrop=backdrop)
    project = project.replace(problem=problem, sketch=None)
    if plan := backdrop.drawing.plan:
        try:
            restored = _with_saved(problem, sketch, plan)
        except InputError as error:
            losses.append(f"Only the rectangles of {backdrop.name} were taken, not its limits, pins and rules. {error}")
        else:
            # Today's layout is about to be replaced, so only the layouts that the user made can be lost here.
            project, lost = project.replace(problem=problem.replace(today=None)).edited(restored)
            sketch, losses = _drawn(sketch_of(restored), backdrop), losses + lost
    project, lost = with_sketch(project, sketch)
    if problem.today and not project.problem.today:
        lost.append("Today's layout was dropped. The plan from the DXF takes its place once it is finished.")
    return Edited(project, losses + lost)
