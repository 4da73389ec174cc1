"""Exports, logs and pasted tables of the kinds that factories have, through the command line."""

import csv
import json
import shlex
from collections import Counter
from itertools import groupby, pairwise

import pytest

from mofl.cli import main
from tests.files.reading import INPUTS, pairs, run, workbook

EXPORTS = INPUTS / "exports"
CASES = {case["file"]: case for case in json.loads((EXPORTS / "cases.json").read_text(encoding="utf-8"))}
UNHEADED = "Shaft,Cut,SAW\nShaft,Turn,LATHE\nShaft,Clean,WASH\nGear,Cut,SAW\nGear,Hob,MILL\nGear,Clean,WASH\n"
UNHEADED += "Pin,Turn,LATHE\nPin,Hob,MILL\nPin,Clean,WASH\n"


def arguments(case):
    given = [*filter(None, [case["flag"]]), case["file"], *case.get("with", [])]
    return [EXPORTS / word if (EXPORTS / word.partition("::")[0]).exists() else word for word in given]


def is_outcome(status, answer, outcome):
    if "error" in outcome or status:
        return status == 2 and "error" in outcome and all(word in answer.lower() for word in outcome["error"])

    def sides():
        return {name: sorted(round(side, 6) for side in place[2:]) for name, place in answer["rectangles"].items()}

    def charts(read):
        return {name: pairs(read["departments"], matrix) for name, matrix in read["objectives"].items()}

    checks = {
        "departments": lambda names: sorted(names) == sorted(answer["departments"]),
        "objectives": lambda _: charts(answer) == charts(outcome),
        "note": lambda words: any(all(word in note.lower() for word in words) for note in answer["notes"]),
        "areas": lambda areas: {name: a * b for name, (a, b) in sides().items()} == pytest.approx(areas, rel=1e-3),
        "sizes": lambda sizes: sides() == sizes,
    }
    return bool(checks.keys() & outcome.keys()) and all(checks[key](outcome[key]) for key in checks.keys() & outcome)


@pytest.mark.parametrize("name", CASES)
def test_each_case_gives_its_result(name):
    case = CASES[name]
    status, answer = run(case.get("verb", "check"), *arguments(case))
    assert any(is_outcome(status, answer, outcome) for outcome in case.get("either", [case])), answer


@pytest.mark.parametrize("flag", [[], ["--flow"]])
def test_a_real_log_gives_the_moves_of_its_orders(reference_data, flag):
    path = reference_data / "logs" / "production.csv"
    moves, loads = Counter(), Counter()
    with path.open(encoding="utf-8") as file:
        for _, rows in groupby(csv.DictReader(file), lambda row: row["Case ID"]):
            for before, after in pairwise(rows):
                if (leg := (before["Resource"], after["Resource"]))[0] != leg[1]:
                    moves[leg] += 1
                    loads[leg] += int(before["Work Order Qty"])
    assert (moves.total(), len(moves)) == (2297, 208)
    status, answer = run("check", *flag, path)
    assert (status, len(answer["departments"])) == (0, 31)
    assert pairs(answer["departments"], answer["objectives"]["flow"]) == loads


def test_a_real_log_is_solved_with_no_pointing(reference_data):
    status, answer = run("solve", "--flow", reference_data / "logs" / "production.csv", "--seconds", 0.3)
    assert (status, sum(bool(name) for row in answer["layout"] for name in row)) == (0, 31)


@pytest.mark.parametrize("flag", [[], ["--flow"]])
def test_a_doubtful_list_is_refused_with_each_reading_and_a_pointing_that_gives_it(flag, tmp_path):
    (path := tmp_path / "my steps.csv").write_text(UNHEADED)
    status, message = run("check", *flag, path)
    pointings = [line.strip() for line in message.splitlines() if line.strip().startswith("--flow")]
    routes = [run("check", *shlex.split(line.replace("\\", "/")))[1]["routes"][0] for line in pointings]
    assert status == 2
    assert {"Shaft: SAW → LATHE → WASH", "Shaft: Cut → Turn → Clean"} <= set(routes)
    assert all(route in message for route in routes)


@pytest.mark.parametrize("flag", [[], ["--flow"]])
def test_a_doubtful_list_does_not_stop_the_flows_beside_it(flag, tmp_path):
    trips = [["From", "To", "Trips"], ["Dock", "Kiln", 4], ["Kiln", "Store", 7]]
    (path := tmp_path / "book.xlsx").write_bytes(workbook(Other=csv.reader(UNHEADED.splitlines()), Trips=trips).data)
    status, answer = run("check", *flag, path)
    assert (status, answer["departments"]) == (0, ["Dock", "Kiln", "Store"])
    assert "Other" in " ".join(answer["notes"])


def test_check_prints_the_routes_and_notes_before_the_chart(capsys):
    assert main(["check", "--flow", str(EXPORTS / "erp_operations.csv")]) == 0
    printed = capsys.readouterr().out
    parts = ["5 departments", "Stool leg: Panel saw → Lathe → Finishing", "Note:", "Panel saw  Router"]
    assert sorted(parts, key=printed.index) == parts


def test_solve_prints_the_first_routes(capsys):
    assert main(["solve", "--flow", str(EXPORTS / "erp_operations.csv")]) == 0
    assert "Stool leg: Panel saw → Lathe → Finishing" in capsys.readouterr().out
