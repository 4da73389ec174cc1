"""The editor's half on the server. The browser tests drive the other half."""

import io

import ezdxf
from PIL import Image

import mofl
from mofl.exports.dxf import write_dxf
from mofl.files.project.link import to_link
from mofl.model.project import Project
from mofl.model.sketch import sketch_of
from mofl.model.violations import violations
from tests.drawings import dxf, hall, opened, picture, scribble
from tests.ui.visits import labelled, press, project, ran, said, visit


def drop(app, name, data):
    return ran(app.file_uploader[0].set_value((name, data, "application/octet-stream")))


def test_a_dwg_gets_advice_and_a_page_of_a_pdf_can_be_chosen():
    app = drop(visit("floor"), "plan.dwg", b"AC1032")
    assert "pick the type DXF" in said(app) and project(app).problem.backdrop is None
    drop(app, "plans.pdf", picture("PDF", (400, 40), save_all=True, append_images=[Image.new("L", (40, 400))]))
    assert project(app).problem.backdrop.drawing.width == 3600
    ran(labelled(app.number_input, "Page, of 2").set_value(2))
    assert project(app).problem.backdrop.drawing.width == 360
    assert project(press(app, "Remove backdrop")).problem == mofl.sample()


def test_a_plant_is_taken_from_layers_and_tidied():
    app = press(drop(visit("floor"), "hall.dxf", dxf(hall)), "Trace a new plant")
    ran(labelled(app.multiselect, "Switched off").select("Columns"))
    ran(labelled(app.selectbox, "rectangles of the layer").select("Rooms"))
    problem = project(press(app, "Take 3 rectangles")).problem
    assert (problem.departments, problem.backdrop.hidden_layers) == (("Dock", "Saw", "Saw 2"), ("Columns",))

    sketch = sketch_of(problem)
    overlapping = sketch.replace(items=(*sketch.items[:2], sketch.items[2].replace(rectangle=(20, 22, 13.5, 10.5))))
    app.session_state["mofl"].project = Project(problem, sketch=overlapping)
    assert "Saw and Saw 2 overlap" in said(ran(app))
    tidy = project(press(app, "Tidy up"))
    assert tidy.sketch is None and not violations(tidy.problem, tidy.problem.baseline)
    assert tidy.problem.today[0] == problem.today[0]


def test_our_own_dxf_becomes_todays_layout_and_the_flows_stay():
    works = mofl.sample("furniture-works")
    app = drop(visit("floor", works.replace(today=None)), "proposal.dxf", write_dxf(mofl.score(works, works.today)))
    assert project(press(app, "Take the whole plan")).problem.replace(backdrop=None) == works


def test_a_site_that_was_widened_in_cad_is_announced_and_taken():
    works = mofl.sample("furniture-works")
    document = ezdxf.read(io.StringIO(write_dxf(mofl.score(works, works.today)).decode()))
    width, height = works.site.size
    site = document.modelspace().query('LWPOLYLINE[layer=="SITE"]').first
    site.set_points([(0, 0), (width + 12, 0), (width + 12, height), (0, height)])
    document.write(file := io.StringIO())
    app = drop(visit("floor", works), "proposal.dxf", file.getvalue().encode())
    assert f"now has a site of {width + 12:g} × {height:g}" in said(app)
    taken = project(press(app, "Take the whole plan")).problem
    assert (taken.site.size, taken.today) == ((width + 12, height), works.today)


def test_a_sample_that_shares_some_names_with_our_own_dxf_stays_out_of_it():
    works = mofl.sample("engineering-works")
    assert set(works.departments) & set(mofl.sample().departments)
    app = drop(visit("floor"), "proposal.dxf", write_dxf(mofl.score(works, works.today)))
    taken = project(press(app, "Take the whole plan")).problem
    assert (taken.departments, taken.spaces, taken.today) == (works.departments, works.spaces, works.today)


def test_a_link_says_that_it_left_the_backdrop_out_and_the_file_brings_it_back():
    data = dxf(scribble)
    problem = mofl.sample("sample6").replace(backdrop=opened(data, "plan.dxf").backdrop.replace(angle=3, scale=2))
    app = visit("floor")
    app.query_params["p"] = to_link(Project(problem))
    assert "The link had no room for the backdrop plan.dxf" in said(ran(app))
    assert project(drop(app, "plan.dxf", data)).problem.backdrop == problem.backdrop
