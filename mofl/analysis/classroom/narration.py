"""A trace in words."""

import math
from typing import NamedTuple

from mofl.analysis import phrases
from mofl.analysis.classroom.traces import Trace, offered_ratings, strong_tie
from mofl.analysis.result import Result
from mofl.analysis.tables import MOST_DEPARTMENTS_IN_A_LINE, Table, layout_text
from mofl.search.classic.tracing import NOBODY, Step

HEURISTIC = (
    "Read the charts and the weights.",
    "Find each cost's mean and variance.",
    "Work out DI.",
    "Take a starting layout.",
    "Work out its FLS.",
    "Begin a pass: I = 1, J = 2.",
    "Exchange departments I and J.",
    "Work out the new FLS.",
    "If it is no lower, go to 10.",
    "Keep the exchange. Go to 11.",
    "Undo the exchange.",
    "If J < n: next J, and go to 6.",
    "If I < n − 1: next I, J = I + 1, go to 6.",
    "If the pass kept any, go to 5.",
    "If FLS is not below DI, go to 3.",
    "Work out Dp.",
    "Report the layout, FLS and Dp.",
)
"""Chen & Sha's heuristic in our own words, as steps 0 to 16."""
HEURISTIC_STEPS = {
    "start": (3, 4),
    "kept": (6, 7, 8, 9),
    "undone": (6, 7, 8, 10),
    "again": (13,),
    "settled": (13,),
    "passed": (14,),
    "failed": (14,),
    "end": (15, 16),
}


class Telling(NamedTuple):
    headline: str
    detail: str


def stage(traced: Trace, step: Step) -> str:
    """Where in the run a step is."""
    parts = {
        "pairwise": (f"Start {step.attempt} of {traced.attempts}", f"pass {step.iteration}" * bool(step.iteration)),
        "craft": (f"Iteration {step.iteration}",),
        "corelap": (f"{step.iteration} of {traced.qap.frame.n} placed",),
        "aldep": (f"Sweep {step.attempt} of {traced.attempts}", f"{step.iteration} of {traced.qap.frame.n} placed"),
    }
    return ", ".join(filter(None, parts[traced.method]))


def _where(traced: Trace, step: Step) -> str:
    return traced.problem.floor.describe(traced.place(step.place))


def _exchange(traced: Trace, step: Step) -> Telling:
    names, text, title = traced.problem.departments, traced.aim.text, traced.aim.title(traced.problem)
    other = f"the empty {_where(traced, step)}" if step.other == NOBODY else names[step.other]
    pair = f"{names[step.department]} and {other}"
    if step.event == "kept":
        fall = f"{title} falls from {text(step.value - step.amount)} to {text(step.value)}."
        return Telling(f"{pair}: kept" if traced.method == "pairwise" else f"{pair}: the best exchange", fall)
    if abs(step.amount) <= traced.qap.tolerance:
        return Telling(f"{pair}: undone", f"{title} would stay at {text(step.value)}.")
    return Telling(
        f"{pair}: undone", f"{title} would rise from {text(step.value)} to {text(step.value + step.amount)}."
    )


def _placing(traced: Trace, step: Step) -> Telling:
    names, text = traced.problem.departments, traced.aim.text
    if traced.method == "aldep":
        why = "Nobody waiting has a strong tie to the last one placed, so it was drawn at random."
        if step.other != NOBODY:
            why = f"Of those waiting, it has the strongest tie to {names[step.other]}, worth {text(step.amount)}."
        elif step.iteration == 1:
            why = "The first department is drawn at random."
    elif step.other == NOBODY:
        why = "It has the highest total closeness rating (TCR), so it takes the middle."
    else:
        rating = offered_ratings(traced, step)[traced.place(step.place)]
        why = (
            f"Its tie with department {names[step.other]} is worth {text(step.amount)}, and none that is waiting has "
            f"a stronger tie to a placed one. This place has the highest placing rating, {text(rating)}."
        )
    return Telling(f"{names[step.department]} goes to {_where(traced, step)}", why)


def _opening(traced: Trace, step: Step, now: str) -> Telling:
    if traced.method == "corelap":
        return Telling(
            "Add up each department's ties", "That is its total closeness rating (TCR). The highest goes first."
        )
    if traced.method == "aldep":
        strong = strong_tie(traced)
        rule = f"A tie of {traced.aim.text(strong)} or more is strong." if strong < math.inf else "No tie is strong."
        return Telling("A new sweep", f"Departments are laid along the line, each chosen by the one before. {rule}")
    plan = "Try each pair in turn." if traced.method == "pairwise" else "Price every exchange, and make the best."
    return Telling("The starting layout" if step.attempt == 1 else "A new random start", f"{now} {plan}")


def told(traced: Trace, step: Step) -> Telling:
    if step.event in ("kept", "undone"):
        return _exchange(traced, step)
    if step.event == "placed":
        return _placing(traced, step)
    aim = traced.aim
    now = "" if math.isnan(step.value) else f"{aim.title(traced.problem)} is {aim.text(step.value)}."
    if step.event == "start":
        return _opening(traced, step, now)
    mark = f"{'DI, as a cost,' if aim.raw else 'DI'} is {aim.text(aim.target(traced.problem))}"
    attempts = phrases.counted(traced.attempts, "sweep" if traced.method == "aldep" else "start")
    return {
        "again": Telling(
            "The pass changed the layout", f"{now} Pairs that failed before may help now: go round again."
        ),
        "settled": Telling("A local optimum", f"{now} No single exchange lowers it."),
        "passed": Telling("It passes DI", f"{now} {mark}, so the search stops."),
        "failed": Telling("It does not pass DI", f"{now} {mark}, so the search starts again."),
        "scored": Telling("The sweep is complete", f"{now} ALDEP keeps the best of its sweeps."),
        "end": Telling("The result", now + f" That is the best of {attempts}." * (traced.attempts > 1)),
    }[step.event]


def trace_table(traced: Trace) -> Table:
    problem, table = traced.problem, []
    in_a_line = len(problem.departments) <= MOST_DEPARTMENTS_IN_A_LINE
    for number, step in enumerate(traced.steps, 1):
        whole, (headline, detail) = not math.isnan(step.value), told(traced, step)
        row = {"Move": number, "Stage": stage(traced, step)}
        if traced.method == "pairwise":
            row["Step"] = HEURISTIC_STEPS[step.event][-1]
        row |= {"What happens": headline, traced.aim.title(problem): step.value if whole else None, "Why": detail}
        if in_a_line:
            row["Row by row"] = layout_text(Result(problem, traced.layout(step), traced.aim.weights)) if whole else ""
        table.append(row)
    return table
