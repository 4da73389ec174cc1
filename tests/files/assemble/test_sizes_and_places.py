"""Numbers beside departments: which are sizes, which are heights or coordinates, and whether shapes are kept."""

import shlex

import pytest

from mofl.files.load import load_problem
from mofl.model.checks import InputError
from mofl.model.project import Project
from tests.files.reading import guessed, imported, notes, run, text, workbook

NAMES = ["Dock", "Mixer", "Oven", "Cooler"]
SIDES = [(5, 6), (4, 5), (6, 7), (2, 12)]
AREAS = [30, 20, 42, 24]
HEIGHTS = [5, 3, 4.5, 3]
POINTS = [(3, 3.5), (9, 3.5), (15, 4), (23, 6)]
CHART = [[None, *NAMES], ["Dock", 0, 44, 0, 6], ["Mixer", 0, 0, 51, 0], ["Oven", 0, 4, 0, 47], ["Cooler", 8, 0, 0, 0]]


def csv(rows):
    return "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)


def listing(headings, *columns, name="list.csv"):
    """A row for each department. A column of pairs gives two cells."""
    rows = [
        [cell for entry in entries for cell in (entry if isinstance(entry, tuple) else [entry])]
        for entries in zip(NAMES, *columns, strict=True)
    ]
    return text(csv([headings.split(","), *rows]), name)


FLOW = text(csv(CHART), "flow.csv")
SIZES = listing("Machine,Width,Length", SIDES, name="sizes.csv")


def with_lists(*lists, site="26x20", **options):
    return load_problem(flow=FLOW, areas=lists, site=site, **options)


def areas(problem):
    return [problem.spaces[problem.index(name)].area for name in NAMES]


# Beside a chart


@pytest.mark.parametrize(
    ("headings", "top_rows"),
    [
        (["Area", "Facility"], [[15], [11]]),
        (["Area (m²)", "Facility"], [["15 x 11"]]),
        (["Fläche", "Halle"], [[15], [11]]),
        (["Flächenbedarf in qm", "Hallenbreite", "Hallenlänge"], [[15, 11]]),
        (["Superficie", "Nave"], [[15], [11]]),
        (["Área requerida", "Ancho", "Largo"], [[15, 11]]),
        (["Area", "Width", "Height"], [[15, 11]]),
        (["Area", "Facility", None], [["Width", 15], ["Length", 11]]),
        (["Größe", "Halle"], [[15], [11]]),
        (["Necesario (m²)", "Planta"], [[15], [11]]),
        (["Area"], []),
    ],
)
def test_areas_beside_the_flows_are_used_and_the_sides_of_the_hall_are_no_department(headings, top_rows):
    beside = [headings, *([area, *more] for area, more in zip(AREAS, [*top_rows, *[[]] * 4], strict=False))]
    problem = load_problem(workbook(Plant=[row + more for row, more in zip(CHART, beside, strict=True)]), site="15x11")
    assert (list(problem.departments), areas(problem)) == (NAMES, AREAS)
    assert "shape" not in notes(problem)


def test_areas_beside_the_flows_may_follow_the_hall_and_end_in_their_total():
    beside = [["Facility", "Area"], *zip([15, 11, None, None], AREAS, strict=True), [None, sum(AREAS)]]
    rows = [[*row, *more] for row, more in zip([*CHART, ["Total", 8, 48, 51, 53]], beside, strict=True)]
    assert areas(load_problem(workbook(Plant=rows), site="15x11")) == AREAS


def test_areas_with_no_names_follow_the_chart_that_they_stand_beside():
    ratings = [
        [None, *NAMES[::-1]],
        *([name, *["A" if name != other else None for other in NAMES[::-1]]] for name in NAMES[::-1]),
    ]
    flows = [[*row, area] for row, area in zip(CHART, ["Area", *AREAS], strict=True)]
    assert areas(load_problem(workbook(Ratings=ratings, Flows=flows), site="15x11")) == AREAS


# Heights


@pytest.mark.parametrize(
    "headings",
    [
        "name,length_m,depth_m,height_m",
        "Machine,Width (m),Length (m),Height (m)",
        "Machine,W,D,H",
        "Machine,Width,Depth,Clear height",
        "Maschine,Länge,Breite,Höhe",
        "Maschine,Breite in m,Tiefe in m,Hoehe in m",
        "Maschine,L,B,H",
        "Raum,Maß A,Maß B,Raumhöhe",
        "Máquina,Largo,Ancho,Alto",
        "Equipo,Ancho,Prof.,Altura",
        "Machine,Size X,Size Y,Size Z",
    ],
)
def test_a_height_is_no_side(headings):
    assert areas(with_lists(listing(headings, SIDES, HEIGHTS))) == AREAS


@pytest.mark.parametrize(
    "headings",
    [
        "Machine,Height,Width,Depth",
        "Machine,Hgt,Len,Wid",
        "Maschine,Höhe,Breite,Tiefe",
        "Gerät,H,B,T",
        "Equipo,Alto,Ancho,Fondo",
    ],
)
def test_a_height_is_no_side_though_it_comes_first(headings):
    assert areas(with_lists(listing(headings, HEIGHTS, SIDES))) == AREAS


@pytest.mark.parametrize("headings", ["Room,Area,Height", "Raum,NF,Höhe", "Sala,Tamaño,Altura"])
def test_a_height_is_no_side_beside_an_area(headings):
    assert areas(with_lists(listing(headings, AREAS, [9, 8, 12, 8]))) == AREAS


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Dimensions", "{0} x {1} x {2} m"),
        ("L x B x H", "{0}x{1}x{2}"),
        ("Maße (HxBxT)", "{2} × {0} × {1}"),
        ("Ancho x Alto x Fondo", "{0} x {2} x {1}"),
    ],
)
def test_a_height_is_no_side_in_a_cell_of_three_lengths(heading, cell):
    cells = [cell.format(*sides, height) for sides, height in zip(SIDES, HEIGHTS, strict=True)]
    problem = with_lists(listing(f"Machine,{heading}", cells))
    assert areas(problem) == AREAS
    assert "left out as the height" in notes(problem)


@pytest.mark.parametrize("headings", ["name,width,height", "Name,Breite,Höhe", "Sala,Ancho,Alto"])
def test_a_height_is_the_second_side_where_there_is_no_other_and_a_note_says_so(headings):
    problem = with_lists(listing(headings, SIDES))
    assert areas(problem) == AREAS
    assert "was read as a side on the floor" in notes(problem)


def test_one_side_is_no_area():
    with pytest.raises(InputError, match="only some of width, length"):
        with_lists(listing("Machine,Length,Ceiling height", SIDES))


# Coordinates

CORNERS = tuple((*point, *sides) for point, sides in zip(POINTS, SIDES, strict=True))
CENTRED = tuple((x - width / 2, y - length / 2, width, length) for x, y, width, length in CORNERS)


@pytest.mark.parametrize(
    "headings",
    [
        ",coordinate X,coordinate Y",
        "Machine,X pos (m),Y pos (m)",
        "Maschine,Koordinate X,Koordinate Y",
        "Maschine,X-Koordinate,Y-Koordinate",
        "Máquina,Coordenada X,Coordenada Y",
        "Equipo,Posición X,Posición Y",
        "name,posX,posY",
        "name,x,y",
    ],
)
def test_coordinates_are_todays_corners_and_replace_no_sizes(headings):
    for lists in ([SIZES, listing(headings, POINTS)], [listing(headings, POINTS), SIZES]):
        problem = with_lists(*lists)
        assert (areas(problem), problem.today) == (AREAS, CORNERS)
        assert "top left corner today" in notes(problem)


@pytest.mark.parametrize(
    "headings",
    [
        "x_center,y_center",
        "Centre x,Centre y",
        "Mittelpunkt X,Mittelpunkt Y",
        "X del centro,Y del centro",
        "cx,cy",
        "X (centre),Y (centre)",
    ],
)
def test_centres_are_known_by_their_headings_in_a_list_of_their_own_or_beside_the_sides(headings):
    assert with_lists(SIZES, listing(f"Machine,{headings}", POINTS)).today == CENTRED
    assert with_lists(listing(f"Machine,{headings},Width,Length", POINTS, SIDES)).today == CENTRED


def test_an_angle_beside_coordinates_is_no_area():
    problem = with_lists(SIZES, listing("Maschine,x,y,Winkel", POINTS, [90, 180, 90, 270]))
    assert (areas(problem), problem.today) == (AREAS, CORNERS)


def test_coordinates_are_centres_where_only_that_fits():
    problem = with_lists(SIZES, listing("Machine,X pos,Y pos", POINTS), site="24x13")
    assert problem.today == CENTRED
    assert "centre today" in notes(problem)


def test_centres_of_areas_stand_as_squares_and_corners_of_areas_are_left_out():
    sizes = listing("Room,Area", [4, 9, 16, 25], name="areas.csv")
    assert with_lists(sizes, listing("Room,Centre x,Centre y", POINTS)).today[0] == (2, 2.5, 2, 2)
    problem = with_lists(sizes, listing("Room,Pos x,Pos y", POINTS))
    assert problem.today is None
    assert "no width and length" in notes(problem)


def test_coordinates_that_give_no_sound_layout_are_left_out():
    problem = with_lists(SIZES, listing("Machine,X pos,Y pos", [(5, 5), (6, 5), (7, 6), (8, 8)]))
    assert (areas(problem), problem.today) == (AREAS, None)
    assert "Dock and Mixer overlap" in notes(problem)


@pytest.mark.parametrize(
    "headings",
    ["Machine,coordinate X,coordinate Y", "Machine,Lageplan X,Lageplan Y", "Machine,x1,y1", "Sala,Latitud,Longitud"],
)
def test_coordinates_alone_give_no_areas(headings):
    with pytest.raises(InputError, match="no area for Dock"):
        with_lists(listing(headings, POINTS))


def test_unexplained_numbers_replace_no_sizes():
    with pytest.raises(InputError, match=r"list\.csv.*Head them X and Y if they are coordinates"):
        with_lists(listing("Kone,Itä,Pohjoinen", POINTS), SIZES)


def test_a_later_list_of_sizes_corrects_an_earlier_one_with_a_note():
    problem = with_lists(SIZES, text("Department,Area\nOven,50"))
    assert areas(problem) == [30, 20, 50, 24]
    assert "the sizes of Oven replace those of an earlier list" in notes(problem)


def test_coordinates_move_the_machines_of_an_open_problem():
    before = with_lists(listing("Machine,Fixed width,Fixed length", SIDES))
    after = imported(listing("Machine,X pos,Y pos", POINTS), Project(before)).problem
    assert (after.spaces, after.today) == (before.spaces, CORNERS)


def test_a_part_of_the_building_may_be_given_by_its_centre():
    building = text("Type,Centre x,Centre y,Width,Depth,Höhe\nColumn,10,10,1,2,8", "building.csv")
    assert with_lists(SIZES, building=building).floor.building[0].rectangle == (9.5, 9, 1, 2)


# Machines or rooms

MACHINE_LISTS = {
    "sides": SIZES,
    "sides and area": listing("Machine,Width,Length,Area", SIDES, AREAS),
    "German with a height": listing("Maschine,Fläche,Breite,Tiefe,Höhe", AREAS, SIDES, HEIGHTS),
    "one cell": listing("Equipo,Medidas", [f"{width} x {length}" for width, length in SIDES]),
    "today's places": listing("Machine,x,y,Width,Length", POINTS, SIDES),
    "no names": text(csv([["Width", "Length"], *SIDES])),
    "across": text(csv([["Machine", *NAMES], ["Width", *(s[0] for s in SIDES)], ["Length", *(s[1] for s in SIDES)]])),
}


def advised(*arguments):
    """The arguments that a note advises for keeping shapes."""
    status, answer = run("check", *arguments)
    assert status == 0, answer
    (note,) = (note for note in answer["notes"] if "their shape may change" in note)
    return [word.strip('"') for word in shlex.split(note.rpartition("give: ")[2])]


def drawn_sides(*arguments):
    status, answer = run("solve", *arguments, "--site", "26x20", "--seconds", "1")
    assert status == 0, answer
    assert not any("shape may change" in note for note in answer["notes"])
    return [tuple(sorted(round(side, 6) for side in answer["rectangles"][name][2:])) for name in NAMES]


@pytest.mark.parametrize("form", MACHINE_LISTS)
def test_the_note_names_the_pointing_that_keeps_the_shapes(form, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "flow.csv").write_bytes(FLOW.data)
    (tmp_path / "our machines.csv").write_bytes(MACHINE_LISTS[form].data)
    advice = advised("--flow", "flow.csv", "--areas", "our machines.csv", "--site", "26x20")
    assert drawn_sides("--flow", "flow.csv", *advice) == SIDES


@pytest.mark.parametrize("where", ["own sheet", "right of the flows", "between names and flows"])
def test_the_pointing_may_be_added_to_the_workbook_that_holds_the_list(where, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = list(zip(CHART, [("Width", "Length"), *SIDES], strict=True))
    sheets = {
        "own sheet": {"Flows": CHART, "Our machines": [[row[0] or "Machine", *sides] for row, sides in rows]},
        "right of the flows": {"Flows": [[*row, *sides] for row, sides in rows]},
        "between names and flows": {"Flows": [[row[0] or "Machine", *sides, *row[1:]] for row, sides in rows]},
    }
    (tmp_path / "plant.xlsx").write_bytes(workbook(**sheets[where]).data)
    assert drawn_sides("plant.xlsx", *advised("plant.xlsx", "--site", "26x20")) == SIDES


def test_no_pointing_is_advised_where_none_can_be_typed():
    reader, choices = guessed(FLOW, SIZES)
    said = notes(reader.build(choices, site="26x20").problem)
    assert "their shape may change" in said
    assert "--areas" not in said


def test_the_suggested_site_holds_the_longest_machine():
    reader, choices = guessed(FLOW, listing("Machine,Fixed width,Fixed length", [(2, 30), *SIDES[1:]]))
    assert reader.suggested_site(choices) == (30, 30)


def test_an_area_that_fixed_sides_overrule_gets_a_note():
    problem = with_lists(listing("Machine,Fixed width,Fixed length,Area", SIDES, [30, 20, 60, 24]))
    assert "The area given for Oven is not width × length" in notes(problem)


# Zones

ROOMS = listing(
    "ROOM,ZONE,AREA,PRIORITY,ADJACENT TO",
    ["Front", "Front", "Wet", "Back"],
    AREAS,
    [3, 5, 9, 8],
    ["1..2", "0", "0..3", "2"],
)


@pytest.mark.parametrize("building", [None, text("kind,name,x,y,width,length\nzone,Crane,0,0,9,9", "hall.csv")])
def test_zones_of_which_the_building_has_none_are_left_out(building):
    problem = with_lists(ROOMS, building=building)
    assert (areas(problem), {space.zone for space in problem.spaces}) == (AREAS, {None})
    assert "no zone called Front, Wet and Back" in notes(problem)


@pytest.mark.parametrize("zones", [["Crane", "Wet", None, None], ["Cranne", None, None, None]])
def test_a_wrong_name_among_real_zones_is_refused(zones):
    building = text("kind,name,x,y,width,length\nzone,Crane,0,0,9,9", "hall.csv")
    with pytest.raises(InputError, match="which the building lacks"):
        with_lists(listing("Room,Area,Zone", AREAS, zones), building=building)


# Travel times

MINUTES = csv([[None, "P", "Q", "R", "S"], *([a, *(abs(i - k) for k in range(4))] for i, a in enumerate("PQRS"))])


@pytest.mark.parametrize(
    "wording",
    [
        "travel_times",
        "TravelTimes",
        "Walking minutes",
        "Fahrzeiten",
        "Wegezeit-Matrix",
        "tiempos de viaje",
        "Minutos a pie",
        "Trip times",
        "Travel time per trip",
    ],
)
def test_travel_times_are_distances_by_file_name_title_or_sheet(wording):
    rows = [line.split(",") for line in MINUTES.replace(",3", ",9", 1).splitlines()]  # no distances by their values
    sources = text(csv(rows), f"{wording}.csv"), text(csv([[wording], *rows])), workbook(**{wording: rows})
    for source in (*sources, workbook(f"{wording}.xlsx", Sheet1=rows)):
        assert [table.role for table in guessed(source)[1].tables] == ["distance"]


@pytest.mark.parametrize("wording", ["Trips per minute", "Fahrten", "Viajes por día", "Travel chart"])
def test_trips_stay_flows(wording):
    assert [table.role for table in guessed(text(MINUTES, f"{wording}.csv"))[1].tables] == ["flow"]
