import json

import numpy as np
import pytest
from scipy.stats import norm

import mofl
from mofl.analysis.scores import fls_criterion
from tests.enumeration import all_values
from tests.examples import flat_problem, in_a_row


def test_the_papers_numerical_example():
    rows = [[4, 9, 10, 12], [2, 8, 11, 1], [5, 3, 6, 7]]
    places = {str(name): (r, c) for r, row in enumerate(rows, 1) for c, name in enumerate(row, 1)}
    result = mofl.score(mofl.sample("example12"), places, w1=0.5)
    assert result.costs == {"flow": 27280, "closeness": 154}
    assert (round(result.fls, 4), round(result.di, 4)) == (-3.2782, -2.1851)
    assert result.dp == pytest.approx(norm.cdf(4.6361), abs=1e-9)
    assert result.layout == [[str(name) for name in row] for row in rows]


def test_the_corrected_dp_uses_the_true_spread_of_all_layouts():
    problem = mofl.sample("sample6")
    result = mofl.score(problem, problem.floor.places, w1=0.3)
    spread = all_values(problem, fls_criterion(problem, (0.3, 0.7))).std()
    assert result.dp_corrected == pytest.approx(norm.sf(result.fls / spread))
    assert result.dp == pytest.approx(norm.sf(result.fls / np.hypot(0.3, 0.7)))


@pytest.mark.parametrize("count", [2, 3, 5])
def test_objectives_that_never_vary_get_a_note_and_no_nan(count):
    result = mofl.solve(flat_problem(count))
    assert (result.fls, result.di, result.dp, result.proven_optimal) == (0, 0, 0.5, True)
    assert [note.split('"')[1] for note in result.notes] == ["flow", "closeness"]
    assert json.loads(json.dumps(mofl.front(flat_problem(count)).to_dict(), allow_nan=False))["complete"]


def test_a_constant_objective_leaves_dp_as_it_was():
    padded = in_a_row(objectives=[*in_a_row().objectives, flat_problem(4).objectives[1]])
    assert mofl.score(padded, w1=0.5).dp == pytest.approx(mofl.score(in_a_row()).dp)


def test_a_given_layout_has_a_bound_in_raw_cost_and_claims_no_proof():
    result = mofl.score(in_a_row())
    assert (result.costs["flow"], result.cost_bound, result.status) == (125, pytest.approx(90), "as given")


def test_scoring_names_what_is_missing_or_unpinned():
    with pytest.raises(mofl.InputError, match="needs today's layout"):
        mofl.score(in_a_row(today=None))
    with pytest.raises(mofl.InputError, match="no place for b, c and d"):
        mofl.score(in_a_row(today={"a": (1, 1)}))
    assert "a is pinned to row 1, column 4" in mofl.score(in_a_row(pins={"a": (1, 4)})).notes[0]


def test_each_kind_of_floor_has_its_own_key():
    chart = mofl.DistanceChart(tuple("WXYZ"), np.arange(16).reshape(4, 4))
    on_chart = mofl.score(in_a_row(floor=chart, today=list("ZYXW"))).to_dict()
    assert on_chart["assignment"] == dict(zip("abcd", "ZYXW", strict=True))
    assert "layout" not in on_chart
    assert mofl.score(in_a_row(floor=mofl.Grid(1, 5))).to_dict()["layout"] == [[*"abcd", None]]
    plan = mofl.score(mofl.sample("furniture-works")).to_dict()
    assert (plan["rectangles"]["Receiving"], plan["estimated"]) == ([0, 0, 10, 14], True)
