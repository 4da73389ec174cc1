"""Choosing how a list is read, on the Data page."""

import csv

from tests.files.reading import INPUTS, entries, workbook
from tests.files.test_shop_floor_exports import UNHEADED
from tests.ui.data.test_page import upload
from tests.ui.visits import labelled, press, project, ran, said, visit


def choose(app, route):
    cards = [text.value for text in app.markdown if "departments" in text.value and "→" in text.value]
    buttons = [button for button in app.button if button.label == "Read it this way"]
    return ran(next(button for card, button in zip(cards, buttons, strict=True) if route in card).click())


def test_one_click_chooses_a_reading():
    app = upload(visit("data"), steps_csv=UNHEADED.encode())
    assert "Shaft: Cut → Turn → Clean" in said(app)
    assert labelled(app.button, "Use this data").disabled
    app = choose(app, "SAW → LATHE → WASH")
    assert "Routes as read**\n- Shaft: SAW → LATHE → WASH" in said(app)
    assert project(press(app, "Use this data")).problem.departments == ("SAW", "LATHE", "WASH", "MILL")


def test_the_demand_follows_the_reading_that_is_chosen():
    app = upload(visit("data"), steps_csv=UNHEADED.encode(), year_csv=b"Part,Demand\nShaft,10\nGear,200\nPin,3000")
    flows = entries(project(press(choose(app, "SAW → LATHE → WASH"), "Use this data")).problem)
    assert (flows["SAW", "LATHE"], flows["MILL", "WASH"]) == (10, 3200)


def test_a_choice_is_recalled_for_the_next_export():
    app = press(choose(upload(visit("data"), steps_csv=UNHEADED.encode()), "SAW → LATHE → WASH"), "Use this data")
    app = upload(app, steps_csv=f"{UNHEADED}Bolt,Cut,SAW\nBolt,Clean,WASH\n".encode())
    assert entries(project(press(app, "Use this data")).problem)["SAW", "WASH"] == 1


def test_tables_that_are_not_needed_stop_nothing():
    trips = [["From", "To", "Trips"], ["Dock", "Kiln", 4], ["Kiln", "Store", 7]]
    square = [[None, "Dock", "Kiln"], ["Dock", 0, 3], ["Kiln", 5, 0]]
    book = workbook(Other=csv.reader(UNHEADED.splitlines()), Square=square, Trips=trips)
    problem = project(press(upload(visit("data"), book_xlsx=book.data), "Use this data")).problem
    assert (len(problem.objectives), entries(problem)) == (1, {("Dock", "Kiln"): 4, ("Kiln", "Store"): 7})


def test_a_machine_part_matrix_is_called_by_its_name():
    app = upload(visit("data"), cells_md=(INPUTS / "exports" / "incidence.md").read_bytes())
    assert "machine–part incidence matrix" in said(app)


def test_a_typed_site_stays_when_another_answer_changes_the_suggestion():
    sizes = b"Department,Width,Length\nDock,2,15\nKiln,3,12\nStore,2,9"
    app = upload(visit("data"), trips_csv=b"From,To,Trips\nDock,Kiln,4\nKiln,Store,7", sizes_csv=sizes)
    app = ran(labelled(app.number_input, "Site width").set_value(40.0))
    app = press(ran(labelled(app.radio, "machines or rooms").set_value(True)), "Use this data")
    assert project(app).problem.floor.width == 40
