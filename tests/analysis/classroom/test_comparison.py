import pytest

import mofl
from mofl.analysis.classroom.comparison import compared, improvement, methods_table, models_table, paper_table
from mofl.analysis.classroom.examples import four_in_a_row, sample_on_aldep_scale
from mofl.scoring.models import MODELS
from mofl.search.methods import METHODS


def test_improvement_gives_the_papers_mean(paper_problem):
    printed = paper_problem("ht8")[1]["printed"]
    gains = list(map(improvement, printed["their_layouts"], printed["proposed_layouts"]))
    assert sum(gains) / len(gains) == pytest.approx(printed["mean_improvement_percent"], abs=0.01)
    assert improvement(1, 0) is None


def test_each_model_wins_under_its_own_scoring_and_a_reversal_is_told():
    problem = sample_on_aldep_scale()
    theirs, proposed = mofl.sweep(problem, model="harmonosky-tothero"), mofl.sweep(problem)
    by_fls, by_shares = paper_table(theirs, proposed), paper_table(theirs, proposed, "harmonosky-tothero")
    assert [row["Theirs"] for row in by_fls.rows] == [each.fls for each in theirs]
    assert [row["Theirs"] for row in by_shares.rows] == [each.model_score for each in theirs]
    assert min(row["Improvement (%)"] for row in by_fls.rows) == 0
    assert by_shares.mean_improvement < 0 < by_fls.mean_improvement
    assert (len(by_fls.remarks), len(by_shares.remarks)) == (0, 1)


def test_a_model_that_is_undefined_says_so_and_the_others_go_on():
    entries = compared(four_in_a_row(), vary="model", choices=tuple(MODELS))
    assert [row["Flow cost"] for row in models_table(entries)] == [90, 90, 90]
    assert all("undefined" in each.remarks[0] for each in entries if each.result is None)


def test_only_the_searches_with_a_proof_claim_one():
    rows = methods_table(compared(mofl.sample("sample6"), vary="method", choices=tuple(METHODS)))
    assert [row["Status"] == "proven optimal" for row in rows] == [True] * 2 + [False] * 4
    assert rows[0]["FLS"] == pytest.approx(min(row["FLS"] for row in rows))
