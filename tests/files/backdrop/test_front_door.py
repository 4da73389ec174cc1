import json

import pypdfium2
import pytest

import mofl
from mofl.cli import main
from mofl.files.samples import sample_path
from tests.drawings import dxf, hall


@pytest.fixture
def drawing(tmp_path):
    (file := tmp_path / "hall.dxf").write_bytes(dxf(hall))
    return file


def test_the_keyword_fits_the_backdrop_to_the_floor_and_changes_no_result(drawing, capsys):
    problem = mofl.load(sample_path("machine-shop"), backdrop=drawing)
    assert problem.backdrop.to_floor(problem.backdrop.outline)[[0, 2]].tolist() == [[0, 0], [60, 30]]
    layouts = []
    for more in ([], ["--backdrop", str(drawing)]):
        assert main(["solve", "--sample", "sample6", "--json", *more]) == 0
        layouts.append(json.loads(capsys.readouterr().out)["layout"])
    assert layouts[0] == layouts[1]


@pytest.mark.parametrize("ending", ["svg", "html", "pdf", "png"])
def test_the_flag_puts_it_in_each_picture(drawing, tmp_path, ending):
    files = [tmp_path / f"{name}.{ending}" for name in ("bare", "over")]
    for file, more in zip(files, ([], ["--backdrop", str(drawing)]), strict=True):
        assert main(["report", "--sample", "sample6", "--output", str(file), *more]) == 0
    bare, over = (each.read_bytes() for each in files)
    if ending == "pdf":
        images = [
            list(pypdfium2.PdfDocument(each)[0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
            for each in (bare, over)
        ]
        assert len(images[1]) > len(images[0])
    elif ending == "png":
        assert bare != over
    else:
        assert over.count(b"data:image/png") > bare.count(b"data:image/png")


def test_a_stray_line_gets_a_note_and_the_plan_fills_the_floor(tmp_path, capsys):
    def draw(document, space):
        hall(document, space)
        space.add_line((0, 0), (1, 1))

    (file := tmp_path / "hall.dxf").write_bytes(dxf(draw))
    assert main(["solve", "--sample", "sample6", "--json", "--backdrop", str(file)]) == 0
    assert "leaving out 1 shape that lies far away" in "".join(capsys.readouterr())
    assert mofl.load(sample_path("machine-shop"), backdrop=file).backdrop.scale == pytest.approx(60 / 4000)
