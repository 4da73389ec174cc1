import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

import mofl

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_data():
    """The public benchmark instances, which the project may not ship."""
    folder = Path(os.environ.get("MOFL_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("No reference data: set MOFL_DATA to the folder that docs/benchmarks.md describes.")
    return folder


@pytest.fixture(scope="session")
def paper_problem(reference_data):
    """One of the paper's problems by name, with its right answers."""
    folder = reference_data / "paper"
    expected = json.loads((folder / "expected.json").read_text())

    def load(name):
        charts = {kind: folder / f"{name}_{kind}.csv" for kind in ("flow", "closeness")}
        return mofl.load(**charts, grid=expected[name]["grid"]), expected[name]

    return load
