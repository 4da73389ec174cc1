"""mofl installed outside the checkout. Its dependencies are those of the running tests."""

import json
import os
import subprocess
import sys

import pytest

from mofl.files.samples import APP_FOLDER
from tests.browser.driving import free_port, serving

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
ALONE = ["--no-deps", "--no-build-isolation", "--no-index"]
OPEN_EXPLORE = """
from streamlit.testing.v1 import AppTest
from mofl.files.samples import APP_FOLDER
app = AppTest.from_file(str(APP_FOLDER / "app.py"), default_timeout=300).run()
print(APP_FOLDER.name, len(app.exception), len(app.get("plotly_chart")))
"""


def installed(source, folder):
    subprocess.run([*PIP, "install", *ALONE, "--target", folder / "site", source], check=True)
    return {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder / "site")}}


def output(place, *arguments):
    return subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.PIPE, text=True, **place).stdout


def test_a_wheel_works_with_nowhere_to_write(tmp_path):
    subprocess.run([*PIP, "wheel", *ALONE, "--wheel-dir", tmp_path, APP_FOLDER], check=True)
    place = installed(next(tmp_path.glob("*.whl")), tmp_path)
    # Permissions do not bind root, but nobody can make a folder where a file is.
    for cache in list((tmp_path / "site").rglob("__pycache__")):
        cache.rename(cache.with_name("unused"))
        cache.touch()
    (tmp_path / ".cache").touch()
    place["env"] |= {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / ".cache")}
    assert output(place, "-c", OPEN_EXPLORE).split() == ["_app", "0", "2"]
    port = free_port()
    with serving(port, [sys.executable, "-m", "mofl", "app", "--no-browser", f"--port={port}"], **place) as (_, server):
        assert server.poll() is None


@pytest.mark.skipif(not (APP_FOLDER / ".git").exists(), reason="not a git checkout")
def test_a_git_url_brings_the_command_and_the_samples(tmp_path):
    place = installed(f"git+{APP_FOLDER.as_uri()}", tmp_path)
    assert list((tmp_path / "site").glob("*/mofl*"))
    solved = output(place, "-m", "mofl", "solve", "--sample=clinic", "--method=craft", "--json")
    assert json.loads(solved)["layout"][4][4] == "Entrance"
