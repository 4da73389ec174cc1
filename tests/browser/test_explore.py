from playwright.sync_api import expect

from tests.browser.driving import floor_names, go_to, metric, open_sample, settle, slide_to, visit


def test_the_app_opens_solved_and_the_slider_changes_the_floor(page, server):
    visit(page, server)
    before = floor_names(page)
    assert len(before) == 12
    slide_to(page, 1)
    expect(page.get_by_text("Layout 1 of")).to_be_visible()
    settle(page)
    after = floor_names(page)
    assert (after != before, after["Receiving"]) == (True, before["Receiving"])


def test_a_click_on_the_curve_shows_a_layout_that_no_weight_selects(page, server):
    visit(page, server)
    open_sample(page, "example, 12")
    expect(metric(page, "FLS")).to_have_text("−3.2782")
    page.locator(".st-key-trade-off .scatterlayer .trace").nth(1).locator(".point").last.click(force=True)
    expect(metric(page, "Flow cost")).to_have_text("31,420")
    settle(page)
    ringed = page.locator(".st-key-trade-off .scatterlayer .point").evaluate_all(
        "(points) => points.filter((each) => getComputedStyle(each).paintOrder.startsWith('stroke'))"
        ".map((each) => each.__data__.x)"
    )
    assert ringed == [31420]
    go_to(page, "Summary")
    expect(page.get_by_text("total travel of 31,420")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("total travel of 27,280")).to_be_visible()


def test_a_download_leaves_the_page_as_it_is(page, server):
    visit(page, f"{server}/summary")
    headline = page.get_by_role("heading", name="departments cuts travel").inner_text()
    with page.expect_download() as download:
        page.locator(".st-key-download-pdf button").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    expect(page.get_by_role("heading", name=headline)).to_be_visible()
