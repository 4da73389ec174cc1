import io
import random
import subprocess
import sys
import zlib

import numpy as np
import pytest
from ezdxf import disassemble, recover, xref
from PIL import Image
from pypdf import PdfWriter

from mofl.files.backdrop import pdf
from mofl.files.backdrop.limits import MAX_BLOCK_DEPTH, MAX_ENTITIES, STORED_SIDE
from mofl.files.backdrop.load import open_backdrop
from mofl.files.samples import APP_FOLDER
from mofl.model.checks import InputError
from tests.drawings import box, dxf, hall, opened, picture


def cad_points(backdrop):
    return backdrop.to_cad(backdrop.to_floor(np.vstack([each.points for each in backdrop.drawing.layers])))


def pixels(backdrop):
    return np.asarray(Image.open(io.BytesIO(backdrop.drawing.image)).convert("L"))


@pytest.mark.parametrize("binary", [False, True])
def test_a_dxf_keeps_its_layers_and_coordinates_and_is_fitted_to_the_site(binary):
    backdrop = opened(dxf(hall, binary), size=(80, 60)).backdrop
    assert [each.name for each in backdrop.drawing.layers] == ["Columns", "Rooms", "Text", "Walls"]
    assert (backdrop.scale, backdrop.x, backdrop.y, backdrop.to_scale) == (0.02, 0, 10, False)
    assert backdrop.to_cad([(0, 10), (80, 50)]) == pytest.approx(np.array([(500_000, 702_000), (504_000, 700_000)]))


def test_nested_blocks_land_where_ezdxf_puts_them():
    def draw(document, space):
        inner, outer = document.blocks.new("inner", base_point=(1, 2)), document.blocks.new("outer")
        inner.add_line((0, 0), (5, 3))
        outer.add_blockref("inner", (10, 0), dxfattribs={"rotation": 30, "xscale": -2, "yscale": 2})
        space.add_blockref("outer", (100, 50), dxfattribs={"rotation": 100, "extrusion": (0, 0, -1)})

    data = dxf(draw)
    (line,) = disassemble.recursive_decompose(recover.read(io.BytesIO(data))[0].modelspace())
    assert cad_points(opened(data).backdrop) == pytest.approx(np.array([line.dxf.start.xyz, line.dxf.end.xyz])[:, :2])


def test_text_is_plain_and_references_are_not_followed(tmp_path):
    (tmp_path / "other.dxf").write_bytes(dxf(hall))

    def draw(document, space):
        box(space, 0, 0, 10, 10)
        space.add_mtext(r"{\fArial|b1;<b>Paint</b>}\P$x$ & more", dxfattribs={"insert": (2, 8), "char_height": 0.3})
        xref.attach(document, block_name="Annex", filename=str(tmp_path / "other.dxf"))
        space.add_image(document.add_image_def(str(tmp_path / "logo.png"), (9, 9)), (0, 0), (1, 1))

    backdrop, notes, _ = opened(dxf(draw))
    assert [label.text for each in backdrop.drawing.layers for label in each.labels] == ["<b>Paint</b>\n$x$ & more"]
    assert backdrop.drawing.width == 10
    assert "(Annex and image), which were not opened" in notes[0]


def nested(depth, copies=1):
    def draw(document, space):
        box(document.blocks.new("b0"), 0, 0, 1, 1)
        for level in range(1, depth):
            block = document.blocks.new(f"b{level}")
            for copy in range(copies):
                block.add_blockref(f"b{level - 1}", (copy, level))
        space.add_blockref(f"b{depth - 1}", (0, 0))

    return dxf(draw)


def in_itself(document, space):
    document.blocks.new("loop").add_blockref("loop", (1, 1))
    space.add_blockref("loop", (0, 0))


def on_a_grid(rows, points):
    def draw(document, space):
        document.blocks.new("part").add_lwpolyline([(x, x % 2) for x in range(points)])
        space.add_blockref("part", (0, 0)).grid((rows, rows), (5, 5))

    return dxf(draw)


def with_chunk(png, kind, start, megabytes):
    """With a chunk that unpacks to that many megabytes of zeros."""
    packer = zlib.compressobj(1)
    body = kind + start + b"".join(packer.compress(bytes(2**20)) for _ in range(megabytes)) + packer.flush()
    after_header = 33
    return png[:after_header] + (len(body) - 4).to_bytes(4) + body + zlib.crc32(body).to_bytes(4) + png[after_header:]


@pytest.mark.parametrize(
    ("kind", "start"), [(b"zTXt", b"Comment\0\0"), (b"iTXt", b"XML:com.adobe.xmp\0\1\0\0\0"), (b"iCCP", b"Scanner\0\0")]
)
def test_a_png_with_large_metadata_opens(kind, start):
    assert opened(with_chunk(picture(), kind, start, 2)).backdrop == opened(picture()).backdrop


UNDER_A_CAP = """
import resource, sys
from mofl.files.backdrop.load import InputError, open_backdrop
used = int(next(line for line in open("/proc/self/status") if line.startswith("VmData")).split()[1]) * 1024
resource.setrlimit(resource.RLIMIT_DATA, (used + 200 * 2**20,) * 2)
for file in sys.argv[1:]:
    try:
        print("opened", open_backdrop(file, (1, 1)).backdrop.name)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
def test_drawings_past_a_limit_are_refused_within_200_mb(tmp_path):
    line = b"  0\nLINE\n  8\n0\n 10\n0\n 20\n0\n 11\n1\n 21\n1\n"
    Image.new("1", (9000, 9000)).save(large := io.BytesIO(), "PNG", compress_level=1)
    cases = [
        (nested(MAX_BLOCK_DEPTH), "opened"),
        (nested(MAX_BLOCK_DEPTH + 1), "nested deeper than the limit of 16"),
        (dxf(in_itself), "a block that holds itself"),
        (nested(12, copies=10), "limit of 100,000 entities, with its blocks expanded"),
        (on_a_grid(30_000, 2), "limit of 100,000 entities, with its blocks expanded"),
        (on_a_grid(200, 5000), "limit of 1,000,000 points"),
        (b"  0\nSECTION\n  2\nENTITIES\n" + line * 2 * MAX_ENTITIES, "limit of 100,000 entities"),
        (large.getvalue(), "9,000×9,000 pixels, and the limit is 60 million"),
        (with_chunk(large.getvalue(), b"zTXt", b"Comment\0\0", 2), "9,000×9,000 pixels"),
        (with_chunk(picture(), b"zTXt", b"Comment\0\0", 300), "opened"),
        (b"%PDF-" + bytes(20 * 2**20), "the limit is 20 MB"),
    ]
    for number, (data, _) in enumerate(cases):
        (tmp_path / str(number)).write_bytes(data)
    command = [sys.executable, "-X", "utf8", "-c", UNDER_A_CAP, *(tmp_path / str(each) for each in range(len(cases)))]
    answers = subprocess.check_output(command, cwd=APP_FOLDER, encoding="utf-8").splitlines()
    for answer, (_, expected) in zip(answers, cases, strict=True):
        assert expected in answer


@pytest.mark.parametrize(
    ("data", "name", "words"),
    [
        (b"AC1032\0\0\0", "plan.dxf", "is a DWG.*Save As.*DXF"),
        (b"From,To\n", "plan.csv", "not a DXF, PDF, PNG or JPEG"),
        (b"", "plan.png", "not a DXF, PDF, PNG or JPEG"),
        (picture()[:80], "plan.png", "damaged picture"),
        (b"%PDF-1.7 and no more", "plan.pdf", "damaged PDF"),
        (dxf(lambda *_: None), "plan.dxf", "no plan to show in its model space"),
    ],
    ids=range(6),
)
def test_other_files_get_a_remedy(data, name, words):
    with pytest.raises(InputError, match=f"{name}.*{words}"):
        opened(data, name)


def test_damaged_files_give_a_backdrop_or_an_input_error():
    generator, outcomes = random.Random(0), set()
    for original in (dxf(hall), picture(), picture("JPEG")):
        for _ in range(25):
            data, start = bytearray(original), max(original.find(b"ENTITIES") - 2000, 8)
            for _ in range(generator.randint(1, 4)):
                at = generator.randrange(start, min(start + 5000, len(data)))
                data[at : at + 1] = generator.choice([b"", b"9", b"-", b"\n", b"e308", b"\xff", b"nan"])
            try:
                outcomes.add(opened(bytes(data)).backdrop.drawing.width > 0)
            except InputError:
                outcomes.add(False)
    assert outcomes == {True, False}


def test_a_photograph_is_turned_upright_reduced_and_stripped_of_its_metadata():
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x010F: "Camera maker"})
    backdrop = opened(picture("JPEG", (5000, 500), exif=exif)).backdrop
    shown = pixels(backdrop)
    assert shown.shape == (STORED_SIDE, 400)
    assert (shown[10, -10] < 50, shown[10, 10] > 200) == (True, True)
    assert b"Camera maker" not in backdrop.drawing.image


@pytest.mark.parametrize(("mode", "colour", "grey"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 0x8000, 128), ("1", 0, 0)])
def test_transparency_is_white_and_deep_grey_stays_grey(mode, colour, grey):
    Image.new(mode, (8, 8), colour).save(file := io.BytesIO(), "PNG")
    assert (pixels(opened(file.getvalue()).backdrop) == grey).all()


def test_a_page_of_a_pdf_is_chosen_by_its_number(tmp_path, monkeypatch):
    file = tmp_path / "plans.pdf"
    file.write_bytes(picture("PDF", (400, 40), save_all=True, append_images=[Image.new("L", (40, 400), 128)]))
    first, second = open_backdrop(file, (9, 9)), open_backdrop(f"{file}::2", (9, 9))
    assert first.page_count == 2 and first.notes[0].endswith(f"{file}::2.") and not second.notes
    assert pixels(first.backdrop)[[10, -10], 10] == pytest.approx([0, 255], abs=10)
    assert pixels(second.backdrop).shape == (3600, 360)
    with pytest.raises(InputError, match=r"no page 3\. Choose a page from 1 to 2"):
        open_backdrop(f"{file}::3", (9, 9))
    (writer := PdfWriter(file)).encrypt("secret", algorithm="RC4-128")
    writer.write(locked := io.BytesIO())
    with pytest.raises(InputError, match="needs a password"):
        opened(locked.getvalue())
    monkeypatch.setattr(pdf, "MAX_PDF_SECONDS", 0)
    with pytest.raises(InputError, match="cannot be drawn within the limits"):
        open_backdrop(file, (9, 9))


@pytest.mark.parametrize(
    ("name", "metres_a_unit", "size"),
    [
        ("factory", 0.01, (105.9, 35.9)),
        ("workshop", 0.01, (23.8, 7.4)),
        ("office-lab-floor2", 0.01, (94.9, 59.1)),
        ("lab-skewed", 0.01, (19.9, 10.7)),
        ("school-five-plans", 1, (539.4, 198.1)),
    ],
)
def test_real_drawings_open_whole_whatever_unit_they_claim(reference_data, name, metres_a_unit, size):
    backdrop, notes, _ = open_backdrop(reference_data / "drawings" / f"{name}.dxf", (60, 40))
    assert not notes and not backdrop.to_scale
    assert np.ptp(cad_points(backdrop), axis=0) * metres_a_unit == pytest.approx(size, abs=0.06)
