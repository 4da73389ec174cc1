"""What every report says, whatever its format."""

from dataclasses import dataclass
from typing import NamedTuple

from mofl.analysis import phrases
from mofl.analysis.describe import facts
from mofl.analysis.explain import wishes
from mofl.analysis.front import Front
from mofl.analysis.result import Result
from mofl.analysis.savings import money_text, savings, travel
from mofl.analysis.summary import Summary
from mofl.analysis.tables import Table, moves_table
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.scoring.models import DEFAULT_MODEL, MODELS
from mofl.search.methods import METHODS


@dataclass(frozen=True)
class Report:
    """What has already been computed. `curve` is the moves curve, where moves can be counted."""

    project: Project
    summary: Summary
    front: Front
    curve: list[Result] | None


class Figure(NamedTuple):
    label: str
    value: str
    detail: str


def title(problem: Problem) -> str:
    return problem.name or "Facility layout"


def subtitle(problem: Problem) -> str:
    return f"Layout proposal for {facts(problem)}"


def figures(result: Result) -> list[Figure]:
    """The few numbers that a decision rests on. Each is there only if its data were given."""
    problem, found = result.problem, []
    saved, total = savings(problem, result.places), travel(problem, result.places)
    if saved and (share := saved.travel_share) is not None:
        change = phrases.percent(share)
        sign, word = ("−", "less") if share > 0 else ("+", "more")
        change = "same" if not share else sign + change if change[0].isdigit() else f"{change} {word}"
        before, after = (phrases.number(each or 0) for each in (saved.travel_today, total))
        found.append(Figure("Travel", change, f"{before} to {after}"))
    elif total is not None:
        found.append(Figure("Travel", phrases.number(total), "loads × distance"))
    if saved:
        if saved.per_year is not None:
            label = "Saving" if saved.per_year >= 0 else "Added cost"
            found.append(Figure(label, money_text(problem, abs(saved.per_year), rough=True), "a year"))
        found.append(Figure("Moves", str(len(saved.moves)), f"of {len(result.places)} departments"))
        if saved.move_cost is not None and saved.moves:
            cost = money_text(problem, saved.move_cost)
            if saved.per_year is None:
                found.append(Figure("Cost of moving", cost, "once"))
            else:
                years = saved.payback_years
                payback = "never" if years is None else phrases.duration(years) if years else "at once"
                found.append(Figure("Payback", payback, f"on {cost} to move"))
    if every := wishes(problem, result.places):
        today = problem.baseline and f"{sum(each.met for each in wishes(problem, problem.baseline))} today"
        met = f"{sum(each.met for each in every)} of {len(every)}"
        found.append(Figure("Wishes met", met, today or "to be close or apart"))
    return found


def assumptions(report: Report) -> list[str]:
    """The summary's, and what a forwarded file must add: a method or model that is not the usual one."""
    proposal, said = report.summary.proposal, list(report.summary.assumptions)
    if proposal.method not in ("auto", "given"):
        said.append(f"The proposal was found by {METHODS[proposal.method]}.")
    if proposal.model != DEFAULT_MODEL:
        said.append(
            f"The proposal is judged by the model of {MODELS[proposal.model]}, "
            f"and the other layouts by that of {MODELS[DEFAULT_MODEL]}."
        )
    return said


def move_list(summary: Summary) -> Table:
    """The moves, with their costs in money."""
    table = moves_table(summary.savings.moves if summary.savings else ())
    for row in table:
        if "Cost of moving" in row:
            row["Cost of moving"] = money_text(summary.proposal.problem, row["Cost of moving"])
    return table


def is_amount(heading: str) -> bool:
    """Whether a column of `move_list` lines up on the right."""
    return heading == "Cost of moving"
