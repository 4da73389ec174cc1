import pytest

import mofl
from mofl.analysis.savings import savings
from mofl.analysis.summary import headline, summarise
from tests.examples import in_a_row, rated_row

SWAPPED = [(1, 3), (1, 2), (1, 1), (1, 4)]  # costs 95, against today's 125
RATE = {"cost_per_distance": 2, "periods_per_year": 52}


@pytest.mark.parametrize(
    ("money", "ending"),
    [
        ({}, "24%."),
        ({"move_costs": (1, 1, 1, 1)}, "24%."),
        (RATE, "24%, about 3,100 a year."),
        (
            RATE | {"move_costs": (1000, 9, 820, 9), "currency": "$"},
            "24%, about $3,100 a year, and pays back in 7 months.",
        ),
    ],
)
def test_money_is_claimed_only_from_costs_given(money, ending):
    result = mofl.score(in_a_row(money=mofl.Money(**money)), SWAPPED)
    assert headline(result) == f"Moving 2 of 4 departments cuts travel by {ending}"


def test_no_saving_is_claimed_without_todays_layout():
    result = mofl.score(in_a_row(today=None, money=mofl.Money(**RATE)), SWAPPED)
    assert headline(result) == "This layout of 4 departments has a total travel of 95 (loads × distance)."


def test_more_travel_is_said_plainly_and_never_pays_back():
    problem = in_a_row(today=SWAPPED, money=mofl.Money(**RATE, move_costs=(5,) * 4))
    assert savings(problem, in_a_row().today).payback_years is None
    assert headline(mofl.score(problem, in_a_row().today)).endswith("raises travel by 32%, about 3,100 a year.")


def test_moves_name_who_stands_there_today():
    first, second = savings(in_a_row(), tuple(SWAPPED)).moves
    assert (first, second.replaces) == (("a", "row 1, column 1", "row 1, column 3", "c", None), "a")


def test_alternatives_differ_from_the_proposal_and_say_what_they_give_up():
    problem = mofl.sample()
    found = mofl.front(problem)
    proposal = found.at(0)
    least, balanced, fewest = summarise(proposal, found, mofl.moves(problem, w1=0)).alternatives
    assert (least.title, balanced.title, fewest.title) == ("Least travel", "Balanced", "Fewest moves")
    assert least.result.costs["flow"] == found.costs[:, 0].min()
    assert "less travel" in least.trade.split("The price")[0]
    assert "a worse fit to the closeness ratings" in least.trade.split("The price")[1]
    assert 0 < len(fewest.result.moved) < len(proposal.moved)


def test_a_layout_that_is_already_best_is_kept():
    problem = rated_row(today=mofl.solve(rated_row()).places)
    found = mofl.front(problem)
    summary = summarise(found.at(), found, mofl.moves(problem))
    assert summary.headline.startswith("Keep today's layout")
    assert "Fewest moves" not in [each.title for each in summary.alternatives]


def test_a_layout_with_fewer_moves_and_less_travel_is_offered():
    problem = mofl.sample()
    found = mofl.front(problem)
    summary = summarise(found.at(), found, mofl.moves(problem))
    cheaper = summary.alternatives[-1].result
    assert len(summary.alternatives) == 3
    assert len(cheaper.moved) < len(summary.proposal.moved)
    assert cheaper.costs["flow"] < summary.proposal.costs["flow"]


def test_a_department_held_to_a_wall_is_not_said_to_stay():
    found = mofl.front(mofl.sample("furniture-works"), effort=0.01)
    said = " ".join(summarise(found.at(), found, None).assumptions)
    assert "Receiving to the top-left corner and Shipping to the bottom wall" in said
    assert "Held in place" not in said
