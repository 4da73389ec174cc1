"""Text in a DXF reads and lies as CAD shows it."""

import io
import re

import ezdxf
import pytest
from ezdxf.entities import MText
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import Matrix44

from mofl.model.edits.tracing import rectangles_on
from tests.drawings import box, dxf, opened


def in_three_rooms(write):
    """Each is 6 wide and 8 deep, side by side from the origin."""

    def draw(document, space):
        for left in (0, 6, 12):
            box(space, left, 0, 6, 8, "Rooms")
        write(document, space)

    return opened(dxf(draw)).backdrop


def names(backdrop):
    return [name for name, _ in rectangles_on(backdrop, "Rooms").rectangles]


def only_label(backdrop):
    (label,) = (label for layer in backdrop.drawing.layers for label in layer.labels)
    return label


def centre(backdrop):
    label = only_label(backdrop)
    return backdrop.to_cad(backdrop.to_floor((label.x, label.y))).tolist()


def with_mtext(text, **attributes):
    attributes = {"insert": (9, 4), "char_height": 0.6, "attachment_point": 5} | attributes
    return in_three_rooms(lambda _, space: space.add_mtext(text, attributes))


@pytest.mark.parametrize("attachment", range(1, 10))
@pytest.mark.parametrize("name", ["Incoming goods inspection", "来料检验与成品包装发货区域", "Saw"])
def test_a_name_stays_in_the_room_that_its_box_is_in(name, attachment):
    row, column = divmod(attachment - 1, 3)
    backdrop = with_mtext(name, insert=(6.5 + 2.5 * column, 7.5 - 3.5 * row), width=5, attachment_point=attachment)
    assert names(backdrop) == ["", name, ""]


@pytest.mark.parametrize(("code", "room"), [("", 0), (r"\pxqc;", 1), (r"\pxqr;", 2)])
def test_a_paragraph_is_aligned_within_its_box(code, room):
    assert names(with_mtext(code + "Saw", insert=(0.5, 7), width=17, attachment_point=1)).index("Saw") == room


@pytest.mark.parametrize(
    ("text", "width", "shown"),
    [("Paint shop", 3, "Paint\nshop"), (r"Paint\~shop", 3, "Paint shop"), ("60 m2", 2.1, "60 m2")],
)
def test_lines_break_at_ordinary_spaces_and_not_in_a_box_that_just_fits(text, width, shown):
    assert only_label(with_mtext(text, width=width)).text == shown


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (r"Goods\~in {\fArial|b1;North}", "Goods in North"),
        (r"Store 60 m{\H0.7x;\S2^ ;}", "Store 60 m²"),
        (r"CO\S^ 2; store", "CO₂ store"),
        (r"Pipe 1\S1#2; in", "Pipe 1 1/2 in"),
        (r"\pxqc;Weld\Pshop", "Weld shop"),
        (r"\A1;{\C3;\LK%%252hl\l}^Iraum %%c5", "Kühl raum Ø5"),
        (r"\U+D842\U+DFB7田", "𠮷田"),
        ("{" + r"\C1;" * 200 + "Saw}", "Saw"),
    ],
    ids=range(8),
)
def test_the_codes_of_mtext(text, name):
    assert names(with_mtext(text))[1] == name


def test_a_height_inside_mtext_counts():
    assert only_label(with_mtext(r"{\H2x;Saw}")).height == 1.2


def test_the_codes_of_text():
    backdrop = in_three_rooms(lambda _, space: space.add_text("%%uB%%252ro%%u 5%%d 9%%%", height=0.1))
    assert only_label(backdrop).text == "Büro 5° 9%"


@pytest.mark.parametrize("kind", ["TEXT", "MTEXT"])
@pytest.mark.parametrize("rotation", [0, 30, 250])
def test_mirrored_text_lies_at_the_mirror_image_of_its_place(kind, rotation):
    def drawn(matrix):
        def write(_, space):
            add = space.add_text if kind == "TEXT" else space.add_mtext
            height = {"height" if kind == "TEXT" else "char_height": 0.6}
            add("Assembly", dxfattribs={"insert": (7, 4), "rotation": rotation, **height}).transform(matrix)

        return in_three_rooms(write)

    x, y = centre(drawn(Matrix44()))
    mirrored = drawn(Matrix44.scale(-1, 1, 1) @ Matrix44.translate(18, 0, 0))
    assert centre(mirrored) == pytest.approx([18 - x, y], abs=1e-4)
    assert abs(only_label(mirrored).angle) <= 90


@pytest.mark.parametrize(
    "attributes",
    [
        {"insert": (-5.5, 4), "extrusion": (0, 0, -1)},
        {"insert": (5.5, 4), "text_generation_flag": 2},
        {"insert": (4.5, 4), "width": 0.3},
    ],
)
def test_text_that_runs_backwards_or_is_narrowed_stays_in_its_room(attributes):
    backdrop = in_three_rooms(lambda _, space: space.add_text("Assembly", height=0.6, dxfattribs=attributes))
    assert names(backdrop) == ["Assembly", "", ""]


@pytest.mark.parametrize("alignment", [TextEntityAlignment.FIT, TextEntityAlignment.ALIGNED])
def test_text_between_two_points_lies_between_them(alignment):
    def write(_, space):
        space.add_text("Incoming goods inspection", height=0.6).set_placement((7, 4), (11, 4), alignment)

    assert centre(in_three_rooms(write)) == pytest.approx([9, 4.3])


def test_constant_and_multi_line_attributes_show_and_mere_definitions_do_not():
    def write(document, space):
        block = document.blocks.new("tag")
        block.add_attdef("A", (0, 0), "Press", height=0.5).is_const = True
        block.add_attdef("B", (6, 0), "Default", height=0.5)
        block.add_attdef("C", (6, 0), "Invisible", height=0.5, dxfattribs={"flags": 3})
        paragraphs = MText.new(dxfattribs={"insert": (13, 4), "char_height": 0.5})
        paragraphs.text = r"Paint\Pshop"
        space.add_blockref("tag", (1, 4)).add_attrib("D", "").set_mtext(paragraphs)
        document.dxfversion = "AC1032"

    assert names(in_three_rooms(write)) == ["Press", "", "Paint shop"]


def named_room(name, version):
    document = ezdxf.new(version)
    corners = [(0, 0), (9, 0), (9, 9), (0, 9)]
    document.modelspace().add_polyline2d(corners, close=True, dxfattribs={"layer": name})
    document.modelspace().add_text(name, height=0.5, dxfattribs={"insert": (1, 1), "layer": name})
    return document


def layer_and_text(data):
    backdrop = opened(data).backdrop
    return backdrop.drawing.layers[0].name, only_label(backdrop).text


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_a_binary_dxf_has_its_letters(version):
    named_room("Łódź 车间", version).write(file := io.BytesIO(), fmt="bin")
    assert layer_and_text(file.getvalue()) == ("Łódź 车间",) * 2


@pytest.mark.parametrize(
    ("name", "version", "encoding", "code_page", "missing"),
    [
        ("Büro", "R2010", "utf-8", "", "DWGCODEPAGE"),
        ("Büro", "R2010", "cp1252", "ANSI_1252", ""),
        ("Büro", "R2000", "cp1252", "", "DWGCODEPAGE"),
        ("𠮷田 Büro", "R12", "utf-8-sig", "", "DWGCODEPAGE|ACADVER"),
        ("Цех", "R2000", "utf-8", "ANSI_1252", ""),
        ("Цех", "R12", "cp1251", "ANSI_1251", "ACADVER"),
        ("Цех", "R12", "cp866", "dos866", ""),
        ("表示", "R2000", "cp932", "ANSI_932", ""),
    ],
)
def test_letters_are_read_whatever_the_header_lacks(name, version, encoding, code_page, missing):
    named_room(name, version).write(file := io.StringIO())
    text = re.sub(rf"  9\n\$({missing})\n.*\n.*\n", "", file.getvalue()).replace("ANSI_1252", code_page)
    assert layer_and_text(text.encode(encoding)) == (name, name)
