import csv
import doctest

import numpy as np
import pytest

from mofl.files import load, reader, tables
from mofl.files.cells import ordering
from mofl.files.load import load_problem
from mofl.model.checks import InputError
from tests.files.reading import CASES, INPUTS, entries, notes, pairs


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_case_gives_its_reading_or_message(case):
    files = {(case["flag"] or "file").lstrip("-"): INPUTS / case["file"]}
    if "error" in case:
        with pytest.raises(InputError) as caught:
            load_problem(**files)
        assert all(word.lower() in str(caught.value).lower() for word in [*case["error"], case["file"]])
        return
    problem = load_problem(**files)
    assert sorted(problem.departments) == sorted(case["departments"])
    assert [each.name for each in problem.objectives] == list(case["objectives"])
    for at, matrix in enumerate(case["objectives"].values()):
        assert entries(problem, at) == pairs(case["departments"], matrix)
    assert all(word in notes(problem) for word in case.get("note", []))


@pytest.mark.parametrize("module", [load, ordering, reader, tables])
def test_the_examples_in_the_docstrings_run(module):
    failed, tried = doctest.testmod(module)
    assert not failed and tried


def test_every_reference_chart_reads_as_a_plain_reader_reads_it(reference_data):
    scale = {"A": 4, "E": 3, "I": 2, "O": 1, "U": 0, "X": -1, "-": 0}
    checked = 0
    for path in reference_data.rglob("*.csv"):
        role = path.stem.rpartition("_")[2].rstrip("123")
        if role in ("flow", "closeness", "distance"):
            names, *rows = (row[1:] for row in csv.reader(path.read_text().splitlines()))
            expected = np.array([[float(scale.get(cell, cell)) for cell in row] for row in rows])
            np.fill_diagonal(expected, 0)
            problem = load_problem(**{"flow": path} if role == "distance" else {}, **{role: path})
            assert problem.departments == tuple(names)
            read = problem.floor.distances if role == "distance" else problem.objectives[0].matrix
            assert np.array_equal(read, expected), path
            checked += 1
    assert checked > 30


def test_every_reference_list_of_areas_reads(reference_data):
    folder = reference_data / "unequal"
    for case in csv.DictReader((folder / "best_known.csv").read_text().splitlines()):
        areas, site = folder / f"{case['name']}_areas.csv", f"{case['width']}x{case['height']}"
        problem = load_problem(flow=folder / f"{case['name']}_flow.csv", areas=areas, site=site)
        for row in csv.DictReader(areas.read_text().splitlines()):
            space = problem.spaces[problem.index(row.pop("department"))]
            assert {column: getattr(space, column) for column in row} == {k: float(v) for k, v in row.items()}


def test_qaplib_files_keep_the_cost_of_every_layout(reference_data):
    for path in (reference_data / "qaplib").glob("*.dat"):
        size, *numbers = map(int, path.read_text().split())
        first, second = np.reshape(numbers, (2, size, size))
        problem = load_problem(path)
        order = np.random.default_rng(0).permutation(size)
        flow, distance = problem.objectives[0].matrix, problem.floor.distances
        if not np.array_equal(distance, second):
            assert problem.floor.is_grid
            flow, distance = distance, flow
        assert (flow * distance[np.ix_(order, order)]).sum() == (first * second[np.ix_(order, order)]).sum()
        assert problem.floor.is_grid or not path.stem.startswith(("sko", "tho", "wil"))
        assert problem.departments == problem.floor.places == tuple(str(i + 1) for i in range(size))
