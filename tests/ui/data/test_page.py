import pytest

import mofl
from mofl.files.input_sheets import template_workbook
from mofl.files.project_file import project_to_json
from mofl.model.objective import ALDEP_SCALE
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
    assert project(app).problem.essence == mofl.load(INPUTS / "two_sheets.xlsx").essence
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
    labelled(app.selectbox, "One").set_value("distance")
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
    app = visit("data", rated_row(scale=ALDEP_SCALE), data_tab="Rating scale")
    app = ran(on_tab(app, "Rating scale").text_input(key="value of X").set_value("-2,5"))
    assert project(app).problem.objectives[1].matrix[0].tolist() == [0, -2.5, 0, 64]
