"""A proposal in a manager's words: what to move, what it saves, the other choices and the assumptions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mofl.analysis import phrases
from mofl.analysis.describe import CLOSENESS_MEASURES, DISTANCES, UNIT_NAMES
from mofl.analysis.explain import wishes
from mofl.analysis.front import Front
from mofl.analysis.result import Result, score
from mofl.analysis.savings import Savings, money_text, saved_share, savings, travel
from mofl.model.checks import listed
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import moved
from mofl.model.site import Site

_MOST_ALTERNATIVES = 3
_WORTHWHILE_SHARE = 0.5
"""The alternative with the fewest moves still brings this share of the most that can be gained."""


class Alternative(NamedTuple):
    """`trade` says what it gains and gives up against the proposal."""

    title: str
    result: Result
    outcome: str
    trade: str


@dataclass(frozen=True)
class Summary:
    """All text is plain, and may hold users' names. `today` and `savings` are None without today's layout."""

    headline: str
    proposal: Result
    today: Result | None
    savings: Savings | None
    wishes: str
    alternatives: tuple[Alternative, ...]
    assumptions: tuple[str, ...]


def _wishes_met(result: Result) -> tuple[int, int]:
    every = wishes(result.problem, result.places)
    return sum(each.met for each in every), len(every)


def headline(result: Result) -> str:
    """Claims a saving only against today's layout, and money only where costs were given."""
    problem, (met, wished) = result.problem, _wishes_met(result)
    count, saved = len(problem.departments), savings(problem, result.places)
    meets = f"meets {met} of {wished} closeness wishes" if wished else ""
    if saved is None:
        total = travel(problem, result.places)
        travels = f"has a total travel of {phrases.number(total)} (loads × distance)" if total else ""
        said = " and ".join(filter(None, [travels, meets])) or f"is {result.standing}"
        return f"This layout of {count} departments {said}."
    if not saved.moves:
        return "Keep today's layout: this proposal moves nothing."
    moving = f"Moving {'all' if len(saved.moves) == count else f'{len(saved.moves)} of'} {count} departments"
    if not (share := saved.travel_share):
        same = "leaves travel as it is" if share == 0 else ""
        return f"{moving} {' and '.join(filter(None, [same, meets])) or 'changes the layout'}."
    sentence = f"{moving} {'cuts' if share > 0 else 'raises'} travel by {phrases.percent(share)}"
    if saved.per_year:
        sentence += f", about {money_text(problem, abs(saved.per_year), rough=True)} a year"
    if saved.payback_years:
        return f"{sentence}, and pays back in {phrases.duration(saved.payback_years)}."
    return f"{sentence}, and {meets}." if share < 0 and meets else f"{sentence}."


def _wishes_sentence(proposal: Result, today: Result | None) -> str:
    met, wished = _wishes_met(proposal)
    if not wished:
        return ""
    against = f" Today's layout meets {_wishes_met(today)[0]}." if today else ""
    if wished == 1:
        return f"The proposal {'meets' if met else 'misses'} the one strong closeness wish.{against}"
    return f"The proposal meets {met} of the {wished} strongest closeness wishes.{against}"


def _trade(other: Result, proposal: Result) -> str:
    problem, gains, losses = proposal.problem, list[str](), list[str]()
    flow = problem.first("flow")
    for each in problem.objectives:
        before, after = proposal.costs[each.name], other.costs[each.name]
        if (share := saved_share(before, after)) == 0:
            continue
        if each is flow and share:
            text = f"{phrases.percent(share)} {'less' if share > 0 else 'more'} travel"
        elif each.kind == "closeness":
            text = f"a {'better' if after < before else 'worse'} fit to the {each.name} ratings"
        else:
            text = f"a {'lower' if after < before else 'higher'} {each.name} cost"
        (gains if after < before else losses).append(text)
    if more := _wishes_met(other)[0] - _wishes_met(proposal)[0]:
        wish = "wish" if abs(more) == 1 else "wishes"
        (gains if more > 0 else losses).append(f"{abs(more)} {'more' if more > 0 else 'fewer'} {wish} met")
    if more := len(other.moved or ()) - len(proposal.moved or ()):
        (losses if more > 0 else gains).append(phrases.counted(abs(more), f"{'more' if more > 0 else 'fewer'} move"))
    titled = ("Gains over the proposal", gains), ("The price" if gains else "Loses to the proposal", losses)
    sides = [f"{side}: {listed(items)}." for side, items in titled if items]
    return " ".join(sides) or "It scores the same as the proposal."


def _fewest_moves(curve: Sequence[Result]) -> Result | None:
    feasible = [each for each in curve if each.method != "given"]
    today, best = curve[0].fls, feasible[-1].fls
    enough = today - _WORTHWHILE_SHARE * max(today - best, 0) if best < today else best
    return next((each for each in feasible if each.fls <= enough + 1e-9 and each.moved), None)


def _cheaper(proposal: Result, curve: Sequence[Result]) -> Result | None:
    """The least travel among layouts that beat the proposal on both travel and moves."""
    if (flow := proposal.problem.first("flow")) is None:
        return None
    fewer = [each for each in curve if each.method != "given" and 0 < len(each.moved or ()) < len(proposal.moved or ())]
    better = [each for each in fewer if each.costs[flow.name] < proposal.costs[flow.name]]
    return min(better, key=lambda each: each.costs[flow.name], default=None)


def _alternatives(proposal: Result, found: Front, curve: Sequence[Result] | None) -> tuple[Alternative, ...]:
    problem, flow = proposal.problem, proposal.problem.first("flow")
    options = {
        "Least travel": found.at(weights=[float(each is flow) for each in problem.objectives]) if flow else None,
        "Balanced": found.at(),
        "Fewest moves": _fewest_moves(curve) if curve else None,
        "Fewer moves, less travel": _cheaper(proposal, curve or ()),
    }
    kept: list[Alternative] = []
    for title, option in options.items():
        if option and all(moved(option.places, each.places) for each in (proposal, *(a.result for a in kept))):
            kept.append(Alternative(title, option, headline(option), _trade(option, proposal)))
    return tuple(kept[:_MOST_ALTERNATIVES])


def _anchor_text(anchor: str | tuple[float, float]) -> str:
    if isinstance(anchor, str):
        return f"the {anchor} {'corner' if '-' in anchor else 'wall'}"
    return f"the point x {anchor[0]:g}, y {anchor[1]:g}"


def _assumptions(proposal: Result) -> tuple[str, ...]:
    problem, floor, money = proposal.problem, proposal.problem.floor, proposal.problem.money
    unit, said = UNIT_NAMES[floor.unit], []
    if isinstance(floor, DistanceChart):
        said.append("Distances come from the chart given, and any department fits any location.")
    else:
        said.append(f"Distance is measured between the departments' centres, {DISTANCES[floor.metric]}.")
    if isinstance(floor, Grid):
        size = f" of {floor.cell_width:g} × {floor.cell_depth:g} {floor.unit}" if floor.unit else ""
        said.append(f"Each department takes one cell{size}, and fits any free cell.")
    if isinstance(floor, Site):
        said.append("Each department keeps its area. One that changes shape or position counts as moved.")
        said.append("A place is a department's top-left corner, x across and y down from the site's, and its size.")
    if flow := problem.first("flow"):
        said.append(f'Travel is loads × distance over all trips in the chart "{flow.name}". Loads stay as they are.')
    if len(problem.objectives) > 1:
        shares = (
            f"{each.name} {weight:.0%}" for each, weight in zip(problem.objectives, proposal.weights, strict=True)
        )
        said.append(f"Priorities: {', '.join(shares)}.")
    if problem.first("closeness"):
        touch = "a wall or a corner" if problem.closeness_by == "adjacency-corners" else "a wall"
        said.append(
            f"A wish to be close is met by sharing {touch}, and a wish to be apart by not doing so. "
            f"The search scores closeness {CLOSENESS_MEASURES[problem.closeness_by]}."
        )
    if isinstance(floor, Site):
        spaces = zip(problem.departments, problem.spaces or (), strict=True)
        if held := [f"{name} to {_anchor_text(each.anchor)}" for name, each in spaces if each.anchor]:
            said.append(f"Held, but free to change shape: {listed(held)}.")
    elif problem.pins:
        said.append(f"Held in place: {listed(list(problem.pins))}.")
    if money.cost_per_distance is not None and problem.baseline:
        said.append(
            f"Moving one load one {unit} costs {money_text(problem, money.cost_per_distance)}, and the loads "
            f"recur {phrases.counted(money.periods_per_year, 'time')} a year."
        )
    if money.move_costs and problem.baseline:
        said.append("Payback is the moving costs given, divided by the yearly saving, without interest or downtime.")
        said.append("The moving costs play no part in choosing the layout.")
    if proposal.proven_optimal:
        said.append("It is proven that no layout serves these priorities better.")
    elif proposal.method == "given":
        said.append("This layout was picked by hand. It may not be the best on these terms.")
    else:
        said.append("This is the best layout found. It is not proven that none is better.")
    return (*said, *proposal.notes)


def summarise(proposal: Result, found: Front, curve: Sequence[Result] | None) -> Summary:
    """`curve` is the moves curve at the proposal's weights, where there is one. Runs no search."""
    problem = proposal.problem
    today = score(problem, weights=proposal.weights, confidence=proposal.confidence) if problem.baseline else None
    return Summary(
        headline(proposal),
        proposal,
        today,
        savings(problem, proposal.places),
        _wishes_sentence(proposal, today),
        _alternatives(proposal, found, curve),
        _assumptions(proposal),
    )
