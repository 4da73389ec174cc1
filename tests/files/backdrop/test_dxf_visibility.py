"""What CAD hides is neither shown nor traced, and what lies far off does not spoil the rest."""

import itertools
import json

import numpy as np
import pytest
from ezdxf.math import Vec2, is_point_in_polygon_2d
from ezdxf.xclip import XClip

from mofl.files.backdrop.saved import plain_backdrop, read_backdrop
from mofl.files.project.json_nodes import Node
from mofl.model.checks import InputError
from mofl.model.edits.tracing import rectangles_on
from tests.drawings import box, dxf, hall, opened


def traced(backdrop, layer="Rooms"):
    """At full size, from the plan's top left corner."""
    return rectangles_on(backdrop.replace(scale=1, x=0, y=0), layer).rectangles


def shown(backdrop):
    return {layer.name: (len(layer.lengths), len(layer.labels)) for layer in backdrop.visible_layers}


@pytest.mark.parametrize("is_nested", [False, True])
@pytest.mark.parametrize(("switch", "visible"), [("freeze", {"Rooms": (1, 0)}), ("off", {"Rooms": (2, 1)})])
def test_a_frozen_layer_hides_all_of_a_block_and_one_that_is_off_what_inherits_it(switch, visible, is_nested):
    def draw(document, space):
        getattr(document.layers.add("Old"), switch)()
        block = document.blocks.new("old plan")
        box(block, 2, 2, 5, 5, "Rooms")
        box(block, 8, 2, 5, 5)
        holder = document.blocks.new("storey") if is_nested else space
        insertion = holder.add_blockref("old plan", (0, 0), dxfattribs={"layer": "OLD"})
        insertion.add_attrib("A", "Saw", (3, 3), dxfattribs={"layer": "Rooms"})
        insertion.add_attrib("B", "Drill", (9, 3), dxfattribs={"layer": "0"})
        if is_nested:
            space.add_blockref("storey", (0, 0))
        box(space, 0, 0, 20, 10, "Rooms")

    backdrop = opened(dxf(draw)).backdrop
    assert (shown(backdrop), backdrop.hidden_layers) == (visible, ("Old",))
    assert np.sum(list(shown(backdrop.replace(hidden_layers=())).values()), axis=0).tolist() == [3, 2]


def test_layers_that_differ_in_case_are_one():
    def draw(document, space):
        document.layers.add("Rooms")
        for position, layer in enumerate(["ROOMS", "rooms", "Maße", "MASSE"]):
            box(space, 6 * position, 0, 5, 5, layer)

    assert shown(opened(dxf(draw)).backdrop) == {"Rooms": (2, 0), "Maße": (1, 0), "MASSE": (1, 0)}


def clipped_rooms(boundary, change=lambda clip: None, **placement):
    def draw(document, space):
        block = document.blocks.new("site plan", base_point=(3, 4))
        for name, left in (("Saw", 0), ("Paint", 30), ("Dock", 60)):
            box(block, left, 0, 20, 10, "Rooms")
            block.add_text(name, height=1, dxfattribs={"insert": (left + 1, 1)})
        clip = XClip(space.add_blockref("site plan", (100.1, 7.3), dxfattribs=placement))
        clip.set_block_clipping_path(boundary)
        change(clip)

    return opened(dxf(draw)).backdrop


@pytest.mark.parametrize(
    "boundary",
    [
        [(-1, -1), (21, 11)],
        [(0, 0), (20, 10)],
        [(-30, -1), (28, -1), (20, 30), (-30, -1)],
        [(0, 10), (10, 10), (20, 10), (20, 0), (0, 0)],
        [(0, 0), (20, 0), (20, 20), (90, 20), (90, 30), (0, 30)],
    ],
)
def test_what_is_clipped_away_is_not_there(boundary):
    backdrop = clipped_rooms(boundary, rotation=90, xscale=2, yscale=2)
    assert traced(backdrop) == [("Saw", (0, 0, 20, 40))]
    assert shown(backdrop) == {"0": (0, 1), "Rooms": (1, 0)}


def test_a_room_that_is_cut_by_the_boundary_shows_in_part_and_is_not_traced():
    backdrop = clipped_rooms([(-1, -1), (40, 11)])
    assert (backdrop.drawing.width, [name for name, _ in traced(backdrop)]) == (pytest.approx(40), ["Saw"])


def inverted(clip):
    clip.invert_clipping_path(ignore_acad_compatibility=True)


@pytest.mark.parametrize(
    ("change", "names"), [(XClip.disable_clipping, ["Saw", "Paint", "Dock"]), (inverted, ["Saw", "Dock"])]
)
def test_clipping_can_be_off_or_inverted(change, names):
    assert [name for name, _ in traced(clipped_rooms([(25, -1), (55, 11)], change))] == names


@pytest.mark.parametrize("is_inverted", [False, True])
@pytest.mark.parametrize(
    "boundary",
    [
        [(2, 2), (8, 2), (8, 8), (2, 8)],
        [(5, 1), (1, 5), (5, 9), (9, 5)],
        [(2, 2), (8, 2), (8, 8), (6, 8), (6, 4), (4, 4), (4, 8), (2, 8)],
    ],
)
def test_the_length_that_shows_of_random_lines_is_that_within_the_boundary(boundary, is_inverted):
    """The ends are whole numbers, so that many lines pass through a corner of the boundary."""
    lines = np.random.default_rng(0).integers(0, 11, (40, 3, 2)).astype(float)

    def draw(document, space):
        block = document.blocks.new("lines")
        for line in lines:
            block.add_lwpolyline(line.tolist())
        clip = XClip(space.add_blockref("lines", (0, 0)))
        clip.set_block_clipping_path(boundary)
        if is_inverted:
            inverted(clip)

    expected, shares = 0.0, (np.arange(300) + 0.5) / 300
    for start, end in np.concatenate([lines[:, :2], lines[:, 1:]]):
        sides = [is_point_in_polygon_2d(Vec2(start + share * (end - start)), Vec2.list(boundary)) for share in shares]
        expected += np.hypot(*(end - start)) * np.mean(np.array(sides) != (1 if is_inverted else -1))
    (layer,) = opened(dxf(draw)).backdrop.drawing.layers
    length = sum(np.hypot(*np.diff(line, axis=0).T).sum() for line in layer.split(layer.points))
    assert length == pytest.approx(expected, abs=0.3)


def test_clipping_has_a_limit():
    def draw(document, space):
        document.blocks.new("part").add_lwpolyline([(x, x % 2) for x in range(3000)])
        boundary = [Vec2.from_deg_angle(step / 5, 100) for step in range(1800)]
        XClip(space.add_blockref("part", (0, 0))).set_block_clipping_path(boundary)

    with pytest.raises(InputError, match="points in clipped blocks"):
        opened(dxf(draw))


def surveyed(stray, is_frozen):
    def draw(document, space):
        if is_frozen:
            document.layers.add("Junk").freeze()
        space.add_line(*stray, dxfattribs={"layer": "Junk"})
        box(space, 500_000.25, 5_400_000.25, 6.4, 4.4, "Rooms")
        box(space, 500_006.65, 5_400_000.25, 2.5, 4.4, "Rooms")
        box(space, 500_012, 5_400_002, 0.4, 0.4, "Rooms")

    return opened(dxf(draw))


AT_THE_ORIGIN, VERY_FAR, TO_THE_PLAN = [(0, 0), (1, 1)], [(1e14, 0), (1e14, 5)], [(0, 0), (500_001, 5_400_001)]


@pytest.mark.parametrize("is_frozen", [True, False])
@pytest.mark.parametrize("stray", [AT_THE_ORIGIN, VERY_FAR, TO_THE_PLAN])
def test_a_stray_line_does_not_round_the_rooms_even_in_the_project_file(stray, is_frozen):
    backdrop = surveyed(stray, is_frozen).backdrop
    assert [rectangle[2:] for _, rectangle in traced(backdrop)] == [(6.4, 4.4), (2.5, 4.4), (0.4, 0.4)]
    assert read_backdrop(Node.parse(json.dumps(plain_backdrop(backdrop)), "plant.json")) == backdrop


@pytest.mark.parametrize("is_frozen", [True, False])
@pytest.mark.parametrize("stray", [AT_THE_ORIGIN, VERY_FAR])
def test_the_extent_is_that_of_the_plan(stray, is_frozen):
    backdrop, notes, _ = surveyed(stray, is_frozen)
    assert (backdrop.drawing.width, backdrop.drawing.height) == pytest.approx((12.15, 4.4))
    assert bool(notes) == bool(backdrop.crop) == (not is_frozen)


def test_the_walls_around_one_detailed_machine_are_no_strays():
    def draw(_, space):
        for start, end in itertools.pairwise([(0, 0), (200, 0), (200, 100), (0, 100), (0, 0)]):
            space.add_line(start, end)
        for step in range(50):
            box(space, 100 + step / 100, 50, 0.01, 0.5)

    backdrop, notes, _ = opened(dxf(draw))
    assert (backdrop.drawing.width, backdrop.crop, notes) == (200, (), [])


def test_a_layer_that_is_off_can_be_traced_outside_the_extent():
    def draw(document, space):
        box(space, 0, 0, 10, 10)
        document.layers.add("Rooms").off()
        box(space, 50, 0, 5, 10, "Rooms")

    assert traced(opened(dxf(draw)).backdrop) == [("", (50, 0, 5, 10))]


def test_a_drawing_that_a_link_left_out_returns_to_its_place_though_its_extent_differs():
    def with_annex(document, space):
        hall(document, space)
        box(space, 499_000, 701_000, 1000, 3000)

    before = opened(dxf(hall)).backdrop.replace(angle=20, crop=[(0, 0), (9, 0), (9, 9), (0, 9)])
    linked, drawing = before.replace(drawing=before.drawing.without_content), opened(dxf(with_annex)).backdrop.drawing
    after = linked.with_drawing(drawing, before.name)
    assert after.to_cad((3, 4)) == pytest.approx(before.to_cad((3, 4)), abs=1e-6)
    assert after.to_floor(after.outline) == pytest.approx(before.to_floor(before.outline))
    assert linked.with_drawing(drawing, "another.dxf") is None
