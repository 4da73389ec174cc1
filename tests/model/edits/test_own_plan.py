"""A DXF that mofl wrote, taken back as today's layout."""

import io
import math

import ezdxf
import pytest
from ezdxf.math import Matrix44

import mofl
from mofl.exports.dxf import write_dxf
from mofl.model.edits.own_plan import with_own_plan
from mofl.model.edits.tracing import aligned_to_own_site
from mofl.model.project import Project
from tests.drawings import box, dxf, hall, opened

SAW = "Saw \\P \\U+0041 \\M+18140 é^J & 100%%c%41"
BUILDING = [
    mofl.Region("blocked", "", 30, 0, 10, 5),
    mofl.Region("aisle", "Main", 0, 9, 40, 2),
    mofl.Region("zone", "Crane {bay}", 0, 11, 20, 9),
]
PLANT = mofl.Problem(
    ["Dock", SAW, "Press"],
    [mofl.Objective("flow", [[0, 5, 1], [0, 0, 7], [2, 0, 0]])],
    mofl.Site(40, 20, unit="m", metric="aisles", module=0.25, building=BUILDING),
    spaces=[
        mofl.Space(40, anchor=(2, 6)),
        mofl.Space(30, max_aspect=2, clearance=0.5, door=(12, 9)),
        mofl.Space(fixed=(6, 3), turn=False, zone="Crane {bay}"),
    ],
    today=[(0, 4, 8, 5), (10.25, 3, 5, 6), (4, 11, 6, 3)],
    pins={"Dock": (0, 4, 8, 5)},
    rules=[mofl.Rule("apart", "Dock", SAW, 2)],
)
OTHER = Project(mofl.sample("sample6"))


def exported(problem=PLANT, edit=None):
    data = write_dxf(mofl.score(problem, problem.today))
    if edit:
        edit(document := ezdxf.read(io.StringIO(data.decode())))
        document.write(file := io.StringIO())
        data = file.getvalue().encode()
    return opened(data, size=(7, 7))


def plan_of(problem):
    floor = problem.site.replace(building=sorted(problem.site.building, key=lambda each: each.kind))
    return problem.departments, floor, problem.spaces, problem.today, dict(problem.pins), problem.rules


def outlines(document, layer):
    return document.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')


@pytest.mark.parametrize("angle", [None, 0, 17.3])
def test_it_comes_back_whole_even_from_a_drawings_coordinates(angle):
    original = None if angle is None else opened(dxf(hall)).backdrop.replace(angle=angle, x=-2.5, to_scale=True)
    backdrop = exported(PLANT.replace(backdrop=original)).backdrop
    project, losses = with_own_plan(OTHER, backdrop)
    assert (plan_of(project.problem), project.sketch, losses) == (plan_of(PLANT), None, [])
    assert not project.problem.objectives[0].matrix.any()
    if original:
        assert backdrop.to_cad(PLANT.today[1][:2]) == pytest.approx(original.to_cad(PLANT.today[1][:2]), abs=1e-2)


@pytest.mark.parametrize("name", ["engineering-works", "furniture-works"])
def test_a_samples_plan_comes_back_whole(name):
    problem = mofl.sample(name)
    assert plan_of(with_own_plan(OTHER, exported(problem).backdrop).project.problem) == plan_of(problem)


@pytest.mark.parametrize("current", [PLANT, mofl.Problem(PLANT.departments, PLANT.objectives, mofl.Grid(2, 2))])
def test_a_problem_with_the_same_departments_keeps_its_flows(current):
    back = with_own_plan(Project(current), exported().backdrop).project.problem
    assert (plan_of(back), back.objectives) == (plan_of(PLANT), PLANT.objectives)


def test_what_was_edited_in_cad_counts_for_more_than_what_was_saved():
    def edit(document):
        dock, saw, press = outlines(document, "DEPARTMENTS")
        dock.translate(1, 0, 0)
        saw.translate(5, 0, 0)
        press.set_points([(4, 9), (11, 9), (11, 6), (4, 6)])

    back = with_own_plan(OTHER, exported(edit=edit).backdrop).project.problem
    assert back.today == ((1, 4, 8, 5), (15.25, 3, 5, 6), (4, 11, 7, 3))
    assert dict(back.pins) == {"Dock": (1, 4, 8, 5)}
    assert back.spaces[1:] == (PLANT.spaces[1].replace(door=(17, 9)), PLANT.spaces[2].replace(fixed=(7, 3)))


def test_a_department_deleted_in_cad_takes_its_rules_along():
    backdrop = exported(edit=lambda document: outlines(document, "DEPARTMENTS")[0].destroy()).backdrop
    back = with_own_plan(OTHER, backdrop).project.problem
    assert (back.departments, back.spaces, back.rules) == (PLANT.departments[1:], PLANT.spaces[1:], ())


def test_a_department_that_the_dxf_lacks_waits_in_the_tray():
    backdrop = exported(edit=lambda document: outlines(document, "DEPARTMENTS")[1].destroy()).backdrop
    back = with_own_plan(Project(PLANT), backdrop).project.problem
    assert back == PLANT.replace(today=(PLANT.today[0], None, PLANT.today[2]), backdrop=backdrop)


def test_a_plan_made_to_overlap_in_cad_is_kept_as_unfinished_and_the_user_is_told():
    backdrop = exported(edit=lambda document: outlines(document, "DEPARTMENTS")[1].translate(-5, 0, 0)).backdrop
    project, losses = with_own_plan(Project(PLANT), backdrop)
    assert project.sketch.departments[1].rectangle == (5.25, 3, 5, 6)
    assert project.problem.objectives == PLANT.objectives
    assert "Today's layout was dropped" in losses[0]


def test_limits_that_no_longer_fit_the_drawing_are_left_out_with_a_warning():
    backdrop = exported(edit=lambda document: outlines(document, "AISLES")[0].destroy()).backdrop
    project, losses = with_own_plan(OTHER, backdrop)
    assert project.problem.today == PLANT.today
    assert "Only the rectangles" in losses[0] and "aisle" in losses[0]


@pytest.mark.parametrize("text", ["not base64", "e30=", "////"])
def test_a_damaged_record_gets_a_note_and_the_rectangles_still_come_back(text):
    backdrop, notes, _ = exported(edit=lambda document: document.rootdict["MOFL_PLAN"].reset([(1, text)]))
    assert "are damaged" in notes[0]
    assert with_own_plan(OTHER, backdrop).project.problem.today == PLANT.today


def test_the_project_file_keeps_what_the_dxf_saved(tmp_path):
    problem = OTHER.problem.replace(backdrop=exported().backdrop)
    mofl.report(problem, tmp_path / "plant.json")
    assert plan_of(with_own_plan(OTHER, mofl.load(tmp_path / "plant.json").backdrop).project.problem) == plan_of(PLANT)


def test_a_grid_that_keeps_its_areas_is_exported_and_takes_a_plan():
    grid = mofl.Problem(PLANT.departments, PLANT.objectives, mofl.Grid(2, 2), spaces=[mofl.Space(1)] * 3)
    assert exported(grid.replace(today=grid.floor.places[:3])).backdrop.drawing.plan is None
    assert plan_of(with_own_plan(Project(grid), exported().backdrop).project.problem) == plan_of(PLANT)


def transformed(matrix):
    def edit(document):
        for entity in document.modelspace():
            entity.transform(matrix)

    return edit


def with_site(left, bottom, right, top):
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return lambda document: outlines(document, "SITE")[0].set_points(corners)


def as_version_1_1(document):
    """That version saved neither the scale nor the angle, and nothing of the site in the record."""
    site = outlines(document, "SITE")[0]
    site.set_xdata("MOFL", site.get_xdata("MOFL")[:4])
    document.rootdict["MOFL_PLAN"].discard_xdata("MOFL")


def taken_back(*edits, problem=PLANT):
    backdrop, notes, _ = exported(problem, lambda document: [edit(document) for edit in edits])
    project, losses = with_own_plan(OTHER, backdrop)
    assert (project.sketch, losses) == (None, [])
    return project.problem, " ".join(notes)


TO_MILLIMETRES = transformed(Matrix44.scale(1000))
SURROUNDINGS = {
    "nothing else": [],
    "an older file": [as_version_1_1],
    "millimetres": [TO_MILLIMETRES],
    "an older file in millimetres": [as_version_1_1, TO_MILLIMETRES],
    "turned and far off": [transformed(Matrix44.z_rotate(0.5) @ Matrix44.translate(5e5, 5.4e6, 0))],
}


@pytest.mark.parametrize("more", SURROUNDINGS.values(), ids=SURROUNDINGS)
@pytest.mark.parametrize(
    ("walls", "size", "shift"),
    [((0, 0, 48, 20), (48, 20), (0, 0)), ((0, -12, 40, 20), (40, 32), (0, 0)), ((-8, 0, 40, 24), (48, 24), (8, 4))],
)
def test_a_stretched_site_comes_back_at_its_new_size_and_the_departments_at_theirs(walls, size, shift, more):
    back, notes = taken_back(with_site(*walls), *more)
    dx, dy = shift
    assert back.site.size == size
    assert back.today == tuple((x + dx, y + dy, width, height) for x, y, width, height in PLANT.today)
    dock, saw, press = PLANT.spaces
    assert back.spaces == (dock.replace(anchor=(2 + dx, 6 + dy)), saw.replace(door=(12 + dx, 9 + dy)), press)
    assert dict(back.pins) == {"Dock": back.today[0]}
    assert f"now has a site of {size[0]} × {size[1]} m, where it had 40 × 20 m" in notes


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (Matrix44.translate(5e5, -5.4e6, 0), ""),
        (Matrix44.z_rotate(math.pi / 2), "turned by 90°"),
        (Matrix44.z_rotate(math.pi), "turned by 180°"),
        (Matrix44.z_rotate(math.radians(-33.3)), "turned by 33.3°"),
        (Matrix44.scale(1000), "1000 times its size"),
        (Matrix44.scale(1 / 0.3048), "3.28084 times its size"),
        (Matrix44.scale(0.01), "0.01 times its size"),
    ],
)
def test_a_plan_that_is_moved_turned_or_put_in_another_unit_is_the_same_plan(matrix, words):
    back, notes = taken_back(transformed(matrix))
    assert plan_of(back) == plan_of(PLANT)
    assert words in notes and bool(words) == bool(notes)
    assert back.backdrop.to_cad((40, 0)) == pytest.approx(matrix.transform((40, 20)).xyz[:2], abs=1e-3)


def test_a_plan_that_is_enlarged_stays_so():
    back, notes = taken_back(transformed(Matrix44.scale(1.5)))
    assert (back.site.size, back.today[0]) == ((60, 30), (0, 6, 12, 7.5))
    assert (back.spaces[0].anchor, back.spaces[2].fixed) == ((3, 9), (9, 4.5))
    assert back.spaces[1].door == pytest.approx((18, 13.5))
    assert "scaled by 1.5" in notes


@pytest.mark.parametrize("more", SURROUNDINGS.values(), ids=SURROUNDINGS)
@pytest.mark.parametrize(
    ("factors", "dock", "anchors", "door"),
    [
        ((-1, 1, 1), (32, 4, 8, 5), [(38, 6), "top-right"], (28, 9)),
        ((1, -1, 1), (0, 11, 8, 5), [(2, 14), "bottom-left"], (12, 11)),
    ],
)
def test_a_mirrored_plan_takes_its_doors_pins_and_anchors_along(factors, dock, anchors, door, more):
    spaces, today = [*PLANT.spaces[:2], mofl.Space(12, anchor="top-left")], [*PLANT.today[:2], (0, 0, 4, 3)]
    plant = PLANT.replace(spaces=spaces, today=today)
    back, notes = taken_back(transformed(Matrix44.scale(*factors)), *more, problem=plant)
    assert (back.site.size, back.today[0], dict(back.pins)) == ((40, 20), dock, {"Dock": dock})
    assert ([back.spaces[0].anchor, back.spaces[2].anchor], back.spaces[1].door) == (anchors, door)
    assert "was mirrored" in notes


@pytest.mark.parametrize("older", [[], [as_version_1_1]])
def test_a_site_stretched_over_a_drawing_in_centimetres(older):
    original = opened(dxf(hall)).backdrop.replace(angle=17.3, to_scale=True)

    def stretch(document):
        outlines(document, "SITE")[0].set_points(original.to_cad([(0, 20), (50, 20), (50, 0), (0, 0)]).tolist())

    back, _ = taken_back(stretch, *older, problem=PLANT.replace(backdrop=original))
    assert (back.site.size, back.today) == ((50, 20), PLANT.today)


@pytest.mark.parametrize("more", [[], [as_version_1_1], [TO_MILLIMETRES]])
@pytest.mark.parametrize(
    ("corners", "is_rectangle"),
    [([(50, 20), (50, 0), (0, 0), (0, 20)], True), ([(0, 0), (50, 0), (50, 9), (40, 9), (40, 20), (0, 20)], False)],
)
def test_a_site_may_be_drawn_anew_from_any_corner(corners, is_rectangle, more):
    def redraw(document):
        outlines(document, "SITE")[0].destroy()
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "Site"})

    edits = [*more, redraw] if as_version_1_1 in more else [redraw, *more]
    back, notes = taken_back(*edits)
    assert (back.site.size, back.today, back.spaces) == ((50, 20), PLANT.today, PLANT.spaces)
    assert ("no rectangle" not in notes) == is_rectangle


def test_a_plan_that_was_made_a_block_comes_back():
    def make_block(document):
        block = document.blocks.new("proposal")
        for entity in list(document.modelspace()):
            document.modelspace().move_to_layout(entity, block)
        box(document.modelspace(), 0, 0, 200, 100, "Campus")
        document.modelspace().add_blockref("proposal", (70, 30))

    assert plan_of(taken_back(make_block)[0]) == plan_of(PLANT)


def test_a_plan_with_no_site_says_why_it_cannot_be_taken():
    backdrop, notes, _ = exported(edit=lambda document: outlines(document, "SITE")[0].destroy())
    assert aligned_to_own_site(backdrop) is None
    assert "its layer SITE has 0 closed outlines" in notes[0]


def test_a_backdrop_from_a_project_file_of_version_1_1_is_aligned_by_its_outline():
    backdrop = exported().backdrop
    older = backdrop.replace(drawing=backdrop.drawing.replace(top_wall=None), scale=3, x=9)
    assert plan_of(with_own_plan(OTHER, aligned_to_own_site(older)).project.problem) == plan_of(PLANT)


@pytest.mark.parametrize("name", ["焊" * 86, "焊 " * 99 + "接", "%\\" * 100, "🏭" * 200], ids=range(4))
def test_a_long_name_is_split_into_values_that_cad_accepts(name):
    plant = PLANT.replace(departments=[*PLANT.departments[:2], name])

    def check(document):
        pieces = [tag.value for tag in outlines(document, "DEPARTMENTS")[2].get_xdata("MOFL")]
        assert all(len(piece.encode()) <= 255 and piece == piece.strip() for piece in pieces)

    assert plan_of(taken_back(check, problem=plant)[0]) == plan_of(plant)


def test_a_long_name_in_one_value_is_still_read():
    def rename(document):
        outlines(document, "DEPARTMENTS")[2].set_xdata("MOFL", [(1000, "焊" * 86)])

    assert taken_back(rename)[0].departments[2] == "焊" * 86
