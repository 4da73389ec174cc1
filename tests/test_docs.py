import doctest
import re
import shlex
import shutil

import pytest

import mofl
from mofl.cli import main
from mofl.files.samples import APP_FOLDER

PAGES = [APP_FOLDER / "README.md", *sorted((APP_FOLDER / "docs").glob("*.md"))]


def text(path):
    return path.read_text(encoding="utf-8")


COMMANDS = [
    line
    for page in (PAGES[0], APP_FOLDER / "docs" / "command-line.md")
    for block in re.findall(r"(?s)```sh\n(.*?)```", text(page))
    for line in re.findall(r"(?m)^mofl (?!app).*", block)
]


@pytest.fixture(autouse=True)
def beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(APP_FOLDER / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", COMMANDS)
def test_command_examples(command):
    assert main(shlex.split(command, comments=True)[1:]) == 0


def test_python_examples():
    sources = [text(APP_FOLDER / "docs" / "api.md"), *(getattr(mofl, name).__doc__ for name in mofl.__all__)]
    runner = doctest.DocTestRunner()
    for source in sources:
        runner.run(doctest.DocTestParser().get_doctest(source, {}, "example", None, 0))
    assert (runner.failures, runner.tries > 10) == (0, True)


@pytest.mark.parametrize("page", ["input-formats.md", "project-file.md"])
def test_file_examples(page, tmp_path):
    examples = re.findall(r"(?s)```(csv|json)\n(.*?)```", text(APP_FOLDER / "docs" / page))
    for ending, content in examples:
        (file := tmp_path / f"example.{ending}").write_text(content, encoding="utf-8")
        assert mofl.load(file).departments == ("Dock", "Saw", "Paint")
    assert examples


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", text(page))
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text(target))
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
