"""Routing sheets, lists of departments, distance charts and floor plans."""

import pytest

from mofl.files.cells.name_matching import UnmatchedNameError
from mofl.files.load import load_problem
from mofl.model.checks import InputError
from mofl.model.floors import Grid, Site
from mofl.model.space import Space
from tests.files.reading import entries, notes, text, workbook

CHART = text(",Dock,Saw,Paint shop\nDock,0,5,1\nSaw,0,0,7\nPaint shop,0,0,0\n", "flow.csv")
ROUTED = {("Dock", "Saw"): 130, ("Saw", "Paint"): 100, ("Saw", "Dock"): 30}
ROUTINGS = {
    "volume last": "Item,Op 10,Op 20,Op 30,Annual demand\nShaft,Dock,Saw,Paint,100\nPin,Dock,Saw,Dock,30\n",
    "numbered steps": "Part,Qty,1,2,3\n1,100,Dock,Saw,Paint\n2,30,Dock,Saw,Dock\n",
    "steps out of order": "Part,Qty,Step 2,Step 1,Step 10\nShaft,100,Saw,Dock,Paint\nPin,30,Saw,Dock,Dock\n",
    "steps under one heading": "Part,Volume,Route\nShaft,100,Dock,Saw,Paint\nPin,30,Dock,Saw,Dock\n",
    "steps under Steps": "Part,Volume,Steps,,\nShaft,100,Dock,Saw,Paint\nPin,30,Dock,saw,DOCK\n",
    "steps past the headings": "Part,Volume,Step 1,Step 2\nShaft,100,Dock,Saw,Paint\nPin,30,Dock,Saw,Dock\n",
    "skipped steps": "Part,Volume,Step 1,Step 2,Step 3,Step 4\nShaft,100,Dock,-,Saw,Paint\nPin,30,Dock,Saw,,Dock\n",
    "a step repeated": "Part,Volume,Route\nShaft,100,Dock-Saw-Saw-Paint\nPin,30,Dock-Saw-Dock\n",
    "commas": 'Product,Sequence,Units/week\nShaft,"Dock, Saw, Paint",100\nPin,"Dock,Saw,Dock",30\n',
    "commas among semicolons": "Product;Routing;Volume\nShaft;Dock, Saw, Paint;100\nPin;Dock, Saw, Dock;30\n",
    "semicolons among commas": "Product,Routing,Volume\nShaft,Dock;Saw;Paint,100\nPin,Dock;Saw;Dock,30\n",
    "arrows": "Part no.,Description,Volume,Route\n7,Shaft,100,Dock -> Saw -> Paint\n8,Pin,30,Dock=>Saw=>Dock\n",
    "spaces": "Part,Volume,Route\nShaft,100,Dock Saw Paint\nPin,30,Dock Saw Dock\n",
    "no parts": "Route,Trips\nDock/Saw/Paint,100\nDock/Saw/Dock,30\n",
    "units per load": "Part,Volume,Units per load,Route\nShaft,1000,10,Dock>Saw>Paint\nPin,75,2.5,Dock>Saw>Dock\n",
    "units per load last": "Part,Volume,Step 1,Step 2,Step 3,Units/load\nShaft,500,Dock,Saw,Paint,5\n"
    "Pin,30,Dock,Saw,Dock,\n",
    "batch size": "Part,Batch size,Demand,Route\nShaft,10,1000,Dock>Saw>Paint\nPin,1,30,Dock>Saw>Dock\n",
    "title and totals": "Routings 2024\n\nPart,Volume,Route\nShaft,100,Dock-Saw-Paint\n\n"
    "Pin,30,Dock-Saw-Dock\nTotal,130,\nFrom ERP\n",
    "unknown volume heading": "Part,Per year,Route\nShaft,100,Dock-Saw-Paint\nPin,30,Dock-Saw-Dock\n",
    "a row a step": "Part,Op,Work center,Volume\nShaft,10,Dock,100\nShaft,30,Paint,100\nShaft,20,Saw,100\n"
    "Pin,1,Dock,30\nPin,2,Saw,30\nPin,3,Dock,30\n",
    "a row a step, said once": "Part,Volume,Sequence,Department\nShaft,100,1,Dock\n,,2,Saw\n,,3,Paint\n\n"
    "Pin,30,1,Dock\n,,2,Saw\n,,3,Dock\n",
    "a row a leg": "Part,From,To,Loads\nShaft,Dock,Saw,100\nShaft,Saw,Paint,100\nPin,Dock,Saw,30\nPin,Saw,Dock,30\n",
}


@pytest.mark.parametrize("form", ROUTINGS)
def test_routings(form):
    problem = load_problem(text(ROUTINGS[form]))
    assert sorted(problem.departments) == ["Dock", "Paint", "Saw"]
    assert entries(problem) == ROUTED
    assert [sum(load for _, _, load in part.legs) for part in problem.objectives[0].parts] == [200, 60]


@pytest.mark.parametrize(
    ("routes", "names"),
    [
        (["1-2-3", "3-1"], "1 2 3"),
        (["ABC", "CA"], "A B C"),
        (["A-E-I", "I-A"], "A E I"),
        (["Desk > X-ray > Lab", "Lab-X-ray"], "Desk X-ray Lab"),
        (["Desk-X-ray-Lab", "Lab-Desk"], "Desk X-ray Lab"),
        (["Saw-CNC-1-CNC-2", "Saw-Pack"], "Saw CNC-1 CNC-2 Pack"),
        (["Desk - Pre-Op - Lab", "Desk - Lab"], "Desk Pre-Op Lab"),
        (["Desk-Saw-lab", "Desk-Saw"], "Desk Saw lab"),
        (["Ship/Receive-Saw", "Saw-Lab"], "Ship/Receive Saw Lab"),
    ],
)
def test_routes_split_between_names_and_not_inside_them(routes, names):
    problem = load_problem(text("Part,Volume,Route\n" + "".join(f"P{i},5,{each}\n" for i, each in enumerate(routes))))
    assert problem.departments == tuple(names.split())


def test_another_chart_shows_which_hyphens_belong_to_names():
    closeness = text("From,To,Rating\nPre-Op,Desk,A\nLab,Desk,E\n")
    problem = load_problem(flow=text("Part,Volume,Route\nP,5,Desk-Pre-Op-Lab\n"), closeness=closeness)
    assert entries(problem) == {("Desk", "Pre-Op"): 5, ("Pre-Op", "Lab"): 5}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Part,Volume,Route\nShaft,,Dock-Saw\n", "line 2: Volume of Shaft is empty"),
        ("Part,Volume,Route\nShaft,1OO,Dock-Saw\n", '"1OO"'),
        ("Part,Volume,Route\nShaft,-4,Dock-Saw\n", "above zero"),
        ("Part,Volume,Route\nShaft,1,200,Dock-Saw\nPin,3,Saw-Dock\n", "line 2"),
        ("Part,Route,Volume\nShaft,Dock-Saw,1,200\nPin,Saw-Dock,3\n", "line 2"),
        ("Part,Volume,Step 1,Step 2\nShaft,1,200,Dock,Saw\nPin,3,Saw,Dock\n", "line 2"),
        ("Part,Volume,Units per load,Route\nShaft,4,0,Dock-Saw\n", "above zero"),
        ("Part,Demand,Trips,Route\nShaft,5,2,Dock-Saw\n", "Demand and Trips"),
        ("Part,Step,Department,Volume\nP,1,Dock,5\nP,2,Saw,6\n", "several entries"),
    ],
)
def test_faulty_routings(content, message):
    with pytest.raises(InputError, match=message):
        load_problem(flow=text(content))


def test_unit_costs_multiply_the_flow_and_its_parts():
    costs = text(",Dock,Saw,Paint\nDock,,2,\nSaw,,,0.5\nPaint,,,\n")
    problem = load_problem(flow=text(ROUTINGS["spaces"]), unit_cost=costs)
    assert entries(problem) == {("Dock", "Saw"): 260, ("Saw", "Paint"): 50, ("Saw", "Dock"): 60}
    assert [load for _, _, load in problem.objectives[0].parts[0].legs] == [200, 50]
    with pytest.raises(InputError, match="no unit cost, from Saw to Paint"):
        load_problem(flow=text(ROUTINGS["spaces"]), unit_cost=text("From,To,Cost\nDock,Saw,2\n"))


@pytest.mark.parametrize(
    "content",
    [
        "department,area\nDock,6\nSaw,4\nPaint shop,2\n",
        "Areas\n\nDept.;Area (m²);Notes\nPAINT SHOP;2,0;\nsaw;4;new\nDock;6;\nTotal;12;\n\nFrom the 2020 survey\n",
        "Name\tWidth\tLength\nDock\t2\t3\nSaw\t2\t2\nPaint shop\t1\t2\n",
        "No,Room,Sq ft\n1,Dock,6\n2,Saw,4\n3,Paint shop,2\n",
        ",Area\nDock,6\nSaw,4\nPaint shop,2\n",
        "Zone,Required area,Staff\nDock,6,1\n\nSaw,4,2\n\nPaint shop,2,1\n",
        "Department,Width,Length,Area\nDock,2,3,\nSaw,,,4\nPaint shop,1,2,2\n",
        "Dock,6\nSaw,4\nPaint shop,2\n",
        "Afdeling,Oppervlakte\nDock,6\nSaw,4\nPaint shop,2\n",
    ],
)
def test_areas(content):
    problem = load_problem(flow=CHART, areas=text(content), site="4x3,5")
    assert problem.spaces == (Space(6), Space(4), Space(2))
    assert problem.floor.size == (4, 3.5)


def test_limits_anchors_and_todays_rectangles():
    areas = text(
        "department,area,max_aspect,min_side,anchor,x,y,width,height,moving cost\n"
        'Dock,6,3:1,,North-west corner,0,0,2,3,"$1,000.50"\nSaw,,,1.5,"3, 1",2,0,2,2,\n'
        "Paint shop,2,,,right wall,2,2,2,1,7\n"
    )
    problem = load_problem(flow=CHART, areas=areas, site=(4, 3), metric="euclidean")
    assert problem.floor == Site(4, 3, metric="euclidean")
    assert problem.spaces == (
        Space(6, max_aspect=3, anchor="top-left"),
        Space(4, min_side=1.5, anchor=(3, 1)),
        Space(2, anchor="right"),
    )
    assert problem.today == ((0, 0, 2, 3), (2, 0, 2, 2), (2, 2, 2, 1))
    assert problem.money.move_costs == (1000.5, 0, 7)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Dock,6\nSaw,4\n", "no area for Paint shop"),
        ("Dock,6\nSaw,\nPaint shop,2\n", "no area for Saw"),
        ("Dock,6\nSaw,0\nPaint shop,2\n", "line 3: Saw.*above zero"),
        ("Dock,6\nSaw,big\nPaint shop,2\n", 'line 3: area of Saw is "big"'),
        ("Dock,6\nSaw,4\nPaint shpo,2\n", '"Paint shpo".*"Paint shop"'),
        ("Dock,6\nSaw,4\nPaint shop,2\nsaw,1\n", "listed twice"),
        ("Dock,6\n,4\nPaint shop,2\n", "no department"),
        ("Dock,1,200\nSaw,4\nPaint shop,2\n", "line 2"),
    ],
)
def test_faulty_areas(rows, message):
    with pytest.raises(InputError, match=message):
        load_problem(flow=CHART, areas=text("department,area\n" + rows), site="9x9")


def test_moving_costs_need_no_site():
    problem = load_problem(flow=CHART, areas=text("Department,Moving cost\nSaw,500\nDock,20\nPaint shop,0\n"))
    assert problem.money.move_costs == (20, 500, 0)


def test_distances_may_be_one_way_and_have_spare_locations():
    chart = text(",N,E,S,W\nN,0,1,2,3\nE,9,0,4,5\nS,2,4,0,6\nW,3,5,6,0\n")
    problem = load_problem(flow=CHART, distance=chart, pins=["saw=w"])
    assert problem.floor.places == ("N", "E", "S", "W")
    assert problem.floor.distances[:2, :2].tolist() == [[0, 1], [9, 0]]
    assert problem.pins == {"Saw": "W"}
    assert problem.today is None


@pytest.mark.parametrize(
    "content",
    [
        ",P,Q,R\nP,,1,2\nQ,,,3\nR,,,\n",
        ",P,Q,R\nP,0,0,0\nQ,1,0,0\nR,2,3,0\n",
        "P\n1,Q\n2,3,R\n",
        "From,To,Metres\nP,Q,1\nP,R,2\nR,Q,3\n",
        ",1,2\n,,3\n,,\n",
    ],
)
def test_half_a_distance_chart_is_mirrored(content):
    assert load_problem(flow=CHART, distance=text(content)).floor.distances.tolist() == [
        [0, 1, 2],
        [1, 0, 3],
        [2, 3, 0],
    ]


def test_a_missing_distance_is_not_zero():
    with pytest.raises(InputError, match="no distance from P to R"):
        load_problem(flow=CHART, distance=text(",P,Q,R\nP,,1,\nQ,1,,3\nR,,3,\n"))


def test_todays_locations_come_from_a_list_or_from_the_distance_charts_names():
    chart = text(",P,Q,R\nP,,1,2\nQ,,,3\nR,,,\n")
    listed = text("Department,Location\nDock,r\nSaw,P\nPaint shop,Q\n")
    assert load_problem(flow=CHART, distance=chart, floor=listed).today == ("R", "P", "Q")
    by_name = text(",Saw,Dock,Paint shop\nSaw,,1,2\nDock,,,3\nPaint shop,,,\n")
    assert load_problem(flow=CHART, distance=by_name).today == ("Dock", "Saw", "Paint shop")


PLAN = Grid(3, 3, blocked=[(1, 1)], aisles=[(2, 1), (2, 2)])


@pytest.mark.parametrize(
    "source",
    [
        text("#,Dock,.\n=,=,saw\nPaint shop,,\n"),
        text("#;Dock\r\n'=;'=; SAW \r\nPaint shop\r\n\r\n"),
        text("#\tDock\t\n=\t=\tSaw\nPaint shop\t\t\n"),
        text("# Dock .\n= = Saw\nPaint shop . .\n"),
        text("Current layout,,\n,,\n#,Dock,.\n=,=,Saw\nPaint shop,,\n,,\nKey: # is a wall,,\n"),
        text("Plant 2\n#,Dock,.\n\n=,=,Saw\n\nPaint shop,,\n" + ",,\n" * 600),
        text(",1,2,3\n1,#,Dock,\n2,=,=,Saw\n3,Paint shop,,\n"),
        workbook(Sheet=[["#", "Dock"], ["=", "=", "Saw"], ["Paint shop"]]),
        workbook(Notes=[["Ask Finance"]], Layout=[["#", "Dock"], ["=", "=", "Saw"], ["Paint shop"]]),
    ],
)
def test_floor_plans(source):
    problem = load_problem(flow=CHART, floor=source)
    assert problem.floor == PLAN
    assert problem.today == ((1, 2), (2, 3), (3, 1))


@pytest.mark.parametrize(
    ("content", "size", "today"),
    [
        (",,,\n,Dock,Saw,\n,,,\n", (3, 4), ((2, 2), (2, 3), None)),
        ("\t\t\nDock\t\t\n\t\t\n", (3, 3), ((2, 1), None, None)),
        (",,\n,,\n", (2, 3), None),
        ("..#\n...\n", (2, 3), None),
        ("Saw,Paint shop,Dock", (1, 3), ((1, 3), (1, 1), (1, 2))),
        ("Saw\n\nPaint shop\nDock\n", (4, 1), ((4, 1), (1, 1), (3, 1))),
        ("#,#,#\nDock,Saw,Paint shop\n", (2, 3), ((2, 1), (2, 2), (2, 3))),
    ],
)
def test_empty_cells_at_the_edges_count(content, size, today):
    problem = load_problem(flow=CHART, floor=text(content))
    assert (problem.floor.rows, problem.floor.columns) == size
    assert problem.today == today


@pytest.mark.parametrize(
    "plan",
    ["1,2\n3,4\n", ",1,2\n3,4,\n", "2,1,\n,3,4\n,,\n", "1,2,3\n4,.,.\n.,.,.\n", "4,3,2,1\n", "1,2,\n3,,\n,4,\n,,\n"],
)
def test_a_plan_of_numbered_departments_is_no_chart(plan):
    problem = load_problem(flow=text("0,1,1,1\n" + "0,0,0,0\n" * 3), floor=text(plan))
    rows = [line.split(",") for line in plan.split()]
    assert (problem.floor.rows, problem.floor.columns) == (len(rows), len(rows[0]))
    assert [rows[r - 1][c - 1] for r, c in problem.today] == ["1", "2", "3", "4"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Dock,Saw\nPaint shpo,.\n", 'line 2.*Did you mean "Paint shop"'),
        ("Paint shpo,\nDock,Saw\n", 'Did you mean "Paint shop"'),
        ("Dock,Saw\nPaint shop,Office\n", '"Office"'),
        ("Dock,Saw\nPaint shop,Saw\n", "twice"),
        ("Dock,#\n=,Saw\n", "only 2 free cells"),
        ((".," * 40 + "\n") * 40, "limit is 1,000"),
    ],
)
def test_faulty_plans(content, message):
    with pytest.raises(InputError, match=message):
        load_problem(flow=CHART, floor=text(content))


def test_a_misspelt_name_in_a_plan_is_an_unmatched_name_with_its_cell():
    with pytest.raises(UnmatchedNameError, match=r'--match "Paint shpo=Paint shop"') as refusal:
        load_problem(flow=CHART, floor=text("Dock,Saw\n.,Paint shpo\n", "plan.csv"))
    assert (refusal.value.file, refusal.value.row, refusal.value.column) == ("plan.csv", 1, 1)


def test_a_grid_must_agree_with_the_plan_unless_a_workbook_hides_its_edges():
    with pytest.raises(InputError, match=r"2×2 cells.*3×3"):
        load_problem(flow=CHART, floor=text("Dock,Saw\n.,.\n"), grid="3x3")
    problem = load_problem(flow=CHART, floor=workbook(Sheet=[["Dock", "Saw"]]), grid="3x3")
    assert problem.floor == Grid(3, 3)
    assert "Paint shop" in notes(problem)
