import io
import json

import pytest
import xlsxwriter

import mofl
from mofl.files.project.draft import from_draft, to_draft
from mofl.files.project.input_sheets import template_workbook
from mofl.files.project.link import from_link, to_link
from mofl.files.project.project_file import project_from_json, project_to_json
from mofl.model.edits.conversions import as_site
from mofl.model.objective import ALDEP_SCALE
from mofl.ui.session.state import Session
from tests.examples import in_a_row, rated_row
from tests.files.projects import grid_project
from tests.files.reading import CASES, INPUTS, workbook
from tests.ui.visits import labelled, press, project, ran, said, visit


def upload(app, **files):
    named = [(name.replace("_", "."), data, "application/octet-stream") for name, data in files.items()]
    return ran(app.file_uploader[0].set_value(named))


def on_tab(app, title):
    app.session_state["data_tab"] = title
    return app


def test_an_import_changes_nothing_until_it_is_accepted_and_can_be_undone():
    app = upload(visit("data", in_a_row()), plant_xlsx=(INPUTS / "two_sheets.xlsx").read_bytes())
    assert "5 departments" in said(app)
    assert project(app).problem == in_a_row()
    app = press(app, "Use this data")
    assert project(app).problem.without_metadata == mofl.load(INPUTS / "two_sheets.xlsx").without_metadata
    assert project(press(app, "Undo")).problem == in_a_row()


@pytest.mark.parametrize("name", ["bad_typo.csv", "bad_formula.csv", "bad_empty.csv", "bad_rel_disagrees.csv"])
def test_a_failed_import_says_why_and_changes_nothing(name):
    app = upload(visit("data", in_a_row()), **{name.replace("_", "-"): (INPUTS / name).read_bytes()})
    case = next(each for each in CASES if each["file"] == name)
    assert all(word.lower() in said(app).lower() for word in case["error"])
    assert labelled(app.button, "Use this data").disabled
    assert project(press(app, "Cancel")).problem == in_a_row()


def test_an_unsettled_number_is_asked_about():
    app = upload(visit("data"), trips_csv=b";P;Q\nP;0;1,200\nQ;3;0\n")
    assert labelled(app.button, "Use this data").disabled
    app = press(ran(labelled(app.radio, "Which number").set_value(".")), "Use this data")
    assert project(app).problem.objectives[0].matrix[0, 1] == 1200


def test_unclear_charts_are_left_to_the_user():
    square = [[None, "P", "Q"], ["P", 0, 3], ["Q", 3, 0]]
    app = upload(visit("data"), book_xlsx=workbook(One=square, Two=square).data)
    assert labelled(app.button, "Use this data").disabled
    app = ran(labelled(app.selectbox, "One").set_value("distance"))
    app = press(ran(labelled(app.selectbox, "Two").set_value("flow")), "Use this data")
    assert project(app).problem.floor.distances[0, 1] == 3


def test_pasted_cells_update_one_chart_and_keep_the_rest():
    app = visit("data", rated_row(departments=["Dock", "Saw", "Mill", "Pack"]))
    app.text_area(key="pasted").set_value("From\tTo\tTrips\ndock\tsaw\t1,5\nMill\tPack\t4")
    problem = project(press(press(app, "Preview"), "Use this data")).problem
    assert (problem.objectives[0].matrix.sum(), problem.today) == (5.5, rated_row().today)
    assert problem.objectives[1] == rated_row().objectives[1]


def test_a_project_file_and_the_template_open_whole():
    app = press(upload(visit("data"), saved_json=project_to_json(grid_project()).encode()), "Use this data")
    assert project(app) == grid_project().replace(problem=grid_project().problem.replace(notes=()))
    clinic = mofl.sample("clinic")
    assert project(press(upload(app, data_xlsx=template_workbook(clinic)), "Use this data")).problem == clinic


def test_areas_ask_for_a_site():
    app = upload(visit("data", in_a_row()), areas_csv=b"Department,Area\na,10\nb,20\nc,30\nd,40\n")
    app = press(ran(labelled(app.number_input, "Site width").set_value(20.0)), "Use this data")
    assert (project(app).problem.floor.width, project(app).problem.spaces[3].area) == (20, 40)


def test_a_blank_start_and_adding_and_removing_departments():
    app = press(visit("data", data_tab="Departments"), "Start with blank charts")
    assert len(project(app).problem.departments) == 8
    app = ran(on_tab(app, "Departments"))
    app.text_area(key="new departments").set_value("Lab\nWard")
    app = press(on_tab(app, "Departments"), "Add")
    app = ran(on_tab(app, "Departments").multiselect[0].set_value(["Dept 1"]))
    app = press(on_tab(app, "Departments"), "Remove")
    assert project(app).problem.departments == (*(f"Dept {i}" for i in range(2, 9)), "Lab", "Ward")


def test_the_scale_revalues_the_letters():
    app = visit("data", rated_row(scale=ALDEP_SCALE), data_tab="Settings")
    app = ran(on_tab(app, "Settings").text_input(key="value of X").set_value("-2,5"))
    assert project(app).problem.objectives[1].matrix[0].tolist() == [0, -2.5, 0, 64]


def point(app, cells, role):
    app = ran(labelled(app.text_input, "Selected cells").set_value(cells))
    return ran(labelled(app.selectbox, "What are they").set_value(role))


def sheet_data(app):
    return json.loads(next(each for each in app.get("bidi_component") if "sheet" in each.proto.id).proto.json)


def test_a_refusal_marks_its_cell_and_brings_it_into_view():
    rows = [["From", "To", "Trips"], *[["Dock", f"Shop {i % 5}", 3] for i in range(300)], ["Dock", "Shop 1", "mny"]]
    data = sheet_data(upload(visit("data"), log_xlsx=workbook(Notes=[["Hello"]], Log=rows).data))
    assert (data["fault"], data["reveal"]) == ([301, 2, 301, 2], [301, 2])
    assert data["window"]["cells"][301 - data["window"]["top"]][2] == "mny"


def test_a_range_that_is_none_is_refused_and_the_tables_stay():
    app = upload(visit("data"), trips_csv=b"From,To,Trips\nDock,Saw,3")
    app = ran(labelled(app.text_input, "Selected cells").set_value("the top"))
    assert "such as C4:H9" in said(app)
    assert not labelled(app.button, "Use this data").disabled


def test_names_that_differ_are_joined_only_when_the_user_says_so():
    files = {"trips_csv": b"From,To,Trips\nDock,Welding,3", "sizes_csv": b"Department,Area\nDock,4\nWeld,6"}
    app = upload(visit("data"), **files)
    assert labelled(app.button, "Use this data").disabled
    problem = project(press(press(app, "Accept the suggestions"), "Use this data")).problem
    assert (problem.departments, [each.area for each in problem.spaces]) == (("Dock", "Welding"), [4, 6])


@pytest.mark.parametrize(("read_hidden", "total"), [(False, 7), (True, 107)])
def test_hidden_rows_are_asked_about(read_hidden, total):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate([["From", "To", "Trips"], ["A", "B", 3], ["B", "A", 100], ["B", "C", 4]]):
            sheet.write_row(r, 0, row)
        sheet.set_row(2, options={"hidden": True})
    app = upload(visit("data"), filtered_xlsx=data.getvalue())
    assert labelled(app.button, "Use this data").disabled
    app = press(ran(labelled(app.radio, "hidden cells").set_value(read_hidden)), "Use this data")
    assert project(app).problem.objectives[0].matrix.sum() == total


@pytest.mark.parametrize(
    "kept",
    [
        lambda p: project_from_json(project_to_json(p)),
        lambda p: from_draft(to_draft(p)),
        lambda p: from_link(to_link(p)),
    ],
)
def test_next_months_export_opens_with_no_questions(kept):
    head = [["Export"], ["Q1", "Q2", "Q3", "Q4"]]
    app = upload(visit("data"), march_xlsx=workbook(Data=[*head, ["Saw", "Dock", 1, 30], ["Pack", "Saw", 2, 20]]).data)
    app = point(app, "A2:D4", "flow")
    for column, meaning in enumerate(["to", "from", "-", "amount"]):
        app = ran(app.selectbox(key=f"meaning {column}").set_value(meaning))
    march = project(press(app, "Use this data"))

    app = visit("data", mofl=Session(kept(march)))
    rows = [["Saw", "Dock", 1, 35], ["Pack", "Saw", 2, 25], ["Dock", "Pack", 3, 5]]
    app = upload(app, april_xlsx=workbook(Data=[["April"], *head, *rows]).data)
    april = project(press(app, "Use this data")).problem
    flow = april.objectives[0].matrix
    assert [flow[april.index(a), april.index(b)] for b, a, *_ in rows] == [35, 25, 5]
    assert flow.sum() == 65


def test_building_and_rules_are_pointed_at_like_any_list():
    hall = as_site(in_a_row(floor=mofl.Grid(3, 4)))
    app = upload(visit("data", hall), hall_csv=b"blocked,Pit,3,2,1,1\n\n\napart,a,d,1\n")
    app = point(point(app, "A1:F1", "building"), "A4:D4", "rules")
    problem = project(press(app, "Use this data")).problem
    assert problem.floor.building == (mofl.Region("blocked", "Pit", 3, 2, 1, 1),)
    assert problem.rules == (mofl.Rule("apart", "a", "d", 1),)


def test_a_list_of_other_departments_under_the_same_headings_starts_a_new_problem():
    app = press(upload(visit("data"), works_csv=b"From,To,Trips\nDock,Saw,3\nSaw,Paint,4"), "Use this data")
    app = upload(app, hospital_csv=b"From,To,Trips\nWard,Lab,5\nLab,Xray,7\nXray,Ward,9")
    assert "choices that you made" not in said(app)
    assert "Nothing is kept of the one that is open" in said(app)


@pytest.mark.parametrize(("are_machines", "fixed"), [(True, (2, 7)), (False, None)])
def test_sides_are_asked_about_and_the_answer_is_remembered(are_machines, fixed):
    sizes = b"Name,Width,Length\na,2,7\nb,3,4\nc,4,4\nd,5,4\n"
    app = upload(visit("data", in_a_row()), sizes_csv=sizes)
    assert labelled(app.radio, "machines or rooms").value is None
    assert "shape may change" in said(app) and "--areas" not in said(app)
    app = ran(labelled(app.radio, "machines or rooms").set_value(not are_machines))
    app = press(ran(labelled(app.radio, "machines or rooms").set_value(are_machines)), "Use this data")
    assert project(app).problem.spaces[0].fixed == fixed

    app = upload(app, sizes_csv=sizes + b"e,1,2\n")
    assert labelled(app.radio, "machines or rooms").value is are_machines
    assert bool(project(press(app, "Use this data")).problem.spaces[4].fixed) is are_machines


def test_sides_that_the_file_calls_fixed_are_not_asked_about():
    app = upload(visit("data", in_a_row()), sizes_csv=b"Name,Fixed width,Fixed length\na,2,7\nb,3,4\nc,4,4\nd,5,4\n")
    assert not app.radio
    assert project(press(app, "Use this data")).problem.spaces[0].fixed == (2, 7)
