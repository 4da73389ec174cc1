import csv
import io

from playwright.sync_api import expect

from mofl.files.samples import APP_FOLDER
from tests.browser.driving import floor_names, go_to, metric, open_sample, press, settle, type_in_cell, visit
from tests.files.test_shop_floor_exports import UNHEADED


def select_cell(page, row, column):
    page.locator(".dvn-scroller").click(position={"x": 20, "y": 50})
    for key in ["ArrowDown"] * (row - 1) + ["ArrowRight"] * column:
        page.wait_for_timeout(150)
        page.keyboard.press(key)
    page.wait_for_timeout(300)


def downloaded_chart(page):
    with page.expect_download() as download:
        page.get_by_test_id("stDownloadButton").get_by_role("button", name="Download CSV").click()
    return [row[1:] for row in csv.reader(io.StringIO(download.value.path().read_text("utf-8-sig")))][1:]


def test_three_cells_edited_in_a_row_are_all_kept_on_a_change_of_page(page, server):
    visit(page, f"{server}/data")
    open_sample(page, "sample, 6")
    select_cell(page, 1, 6)
    for text in ("71", "72", "1,5"):
        type_in_cell(page, text)
    settle(page)
    go_to(page, "Floor")
    go_to(page, "Data")
    assert [row[5] for row in downloaded_chart(page)[:3]] == ["71", "72", "1.5"]

    press(page, "Closeness chart", "tab")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("navigator.clipboard.writeText('x\\t1,5')")
    select_cell(page, 1, 2)
    page.keyboard.press("ControlOrMeta+v")
    settle(page)
    chart = downloaded_chart(page)
    assert (chart[0][1:3], chart[1][0], chart[2][0]) == (["X", "1.5"], "X", "1.5")


def test_numbered_departments_label_their_own_rows_of_the_heatmap(page, server):
    visit(page, f"{server}/data")
    open_sample(page, "sample, 6")
    for axis in "xy":
        expect(page.locator(f".js-plotly-plot .{axis}tick text")).to_have_text(list("123456"))


def test_the_papers_files_give_the_papers_figures(page, server):
    visit(page, f"{server}/data")
    files = [APP_FOLDER / "sample_data" / f"example12_{kind}.csv" for kind in ("flow", "closeness")]
    page.locator("input[type=file]").set_input_files(files)
    expect(page.get_by_role("tab", name="Closeness chart")).to_be_visible()
    expect(page.get_by_text("12 departments on a 3×4 grid")).to_be_visible()
    settle(page)
    press(page, "Use this data")
    go_to(page, "Explore")
    expect(metric(page, "FLS")).to_have_text("−3.2782")
    expect(metric(page, "(DI")).to_have_text("−2.1851")


def test_a_real_shops_log_gives_a_layout_of_its_machines(page, server, reference_data):
    visit(page, f"{server}/data")
    page.locator("input[type=file]").set_input_files(reference_data / "logs" / "production.csv")
    expect(page.get_by_text("Cable Head: Machine 4 - Turning & Milling → Quality Check 1")).to_be_visible()
    settle(page)
    press(page, "Use this data")
    go_to(page, "Explore")
    places = floor_names(page)
    assert len({tuple(place) for place in places.values()}) == 31
    assert any("Quality Check 1" in name for name in places)


def test_another_reading_is_one_click_away(page, server):
    visit(page, f"{server}/data")
    page.locator("input[type=file]").set_input_files({"name": "steps.csv", "mimeType": "", "buffer": UNHEADED.encode()})
    press(page, "Read it this way")
    routes = {"Shaft: Cut → Turn → Clean", "Shaft: SAW → LATHE → WASH"}
    expect(page.get_by_text("Routes as read")).to_be_visible()
    (other,) = routes - {page.get_by_text("Shaft: ").inner_text()}
    page.get_by_text("Other ways to read steps.csv").click()
    expect(page.get_by_text(other)).to_be_visible()
    settle(page)
    press(page, "Read it this way")
    expect(page.get_by_text("Shaft: ")).to_have_text(other)
