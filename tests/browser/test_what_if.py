from playwright.sync_api import expect

from tests.browser.driving import floor_names, go_to, press, type_in_cell, visit


def tile(page, words):
    return page.locator(f'button.tile[title*="{words}"]')


def test_blocking_a_cell_and_pinning_bind_the_search(page, server):
    visit(page, f"{server}/floor")
    tile(page, "row 2, column 5").click()
    expect(tile(page, "Blocked, row 2, column 5")).to_be_visible()
    press(page, "Pin departments", "radio")
    tile(page, "Paint").click()
    expect(tile(page, "Paint, row 3, column 2, pinned")).to_be_visible()
    go_to(page, "Explore")
    names = floor_names(page)
    assert names["Paint"] == [18, 25]
    assert [54, 15] not in names.values()


def test_dragging_by_mouse_and_keyboard_undoing_and_comparing(page, server):
    visit(page, f"{server}/what_if")
    tile(page, "Saws").drag_to(tile(page, "Mills"))
    expect(tile(page, "Saws, row 3, column 3")).to_be_visible()
    expect(page.get_by_text("Moving 2 of 12 departments")).to_be_visible()
    press(page, "Scenarios", "tab")
    press(page, "Save scenario")
    press(page, "Rearrange", "tab")

    tile(page, "Saws").focus()
    for key in ("Enter", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(tile(page, "Saws, row 3, column 4")).to_be_visible()
    press(page, "Undo")
    expect(tile(page, "Saws, row 3, column 3")).to_be_visible()

    press(page, "Optimise the rest")
    expect(tile(page, "Saws, row 3, column 3, placed")).to_be_visible()
    expect(page.get_by_text("departments cuts travel")).to_be_visible()
    press(page, "Scenarios", "tab")
    press(page, "Save scenario")
    expect(page.get_by_text("Every figure can be compared.")).to_be_visible()
    left, right = floor_names(page, "scenario-0"), floor_names(page, "scenario-1")
    assert left["Saws"] == right["Saws"] == [30, 25]
    marks = page.locator(".st-key-scenario-1 .textpoint").get_by_text("moves", exact=True)
    expect(marks).to_have_count(sum(left[name] != right[name] for name in left))


def test_a_refused_area_waits_until_the_site_is_large_enough(page, server):
    visit(page, f"{server}/floor")
    press(page, "Unequal areas", "radio")
    page.locator(".dvn-scroller").click(position={"x": 30, "y": 50})
    page.keyboard.press("ArrowRight")
    page.wait_for_timeout(300)
    type_in_cell(page, "600,5")
    expect(page.get_by_text("Not applied yet. The areas add up to 1,920.5")).to_be_visible()
    page.get_by_label("Site depth").fill("40")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The areas fill 80% of the site")).to_be_visible()
