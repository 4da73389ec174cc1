"""Answers as text for a terminal."""

from collections.abc import Sequence
from typing import Any

from mofl.analysis import phrases, tables
from mofl.analysis.describe import cost_meaning, cost_title, facts
from mofl.analysis.front import Front
from mofl.analysis.proposal.assumptions import limit_text
from mofl.analysis.proposal.drawbacks import drawbacks
from mofl.analysis.proposal.headline import headline
from mofl.analysis.proposal.savings import savings
from mofl.analysis.result import Result
from mofl.model.objective import Objective
from mofl.model.problem import Problem
from mofl.model.routes import first_routes, routes_title
from mofl.scoring.models import DEFAULT_MODEL, MODELS

_MOST_DEPARTMENTS_CHARTED = 30


def _aligned(rows: Sequence[Sequence[Any]]) -> str:
    """Columns of numbers go to the right, and the rest to the left."""
    cells = [["" if v is None else v if isinstance(v, str) else phrases.number(v, 7) for v in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    numeric = [any(isinstance(v, int | float) for v in column) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in zip(row, widths, numeric, strict=True))
        for row in cells
    )
    return "\n".join(line.rstrip() for line in lines)


def _table(table: tables.Table) -> str:
    def cell(heading: str, value: Any) -> Any:
        if heading in ("FLS", "DI"):
            return phrases.score(value).rjust(8)
        return (
            round(value, 1 if heading.endswith(")") else 4) if isinstance(value, float) and abs(value) > 0.01 else value
        )

    return _aligned([list(table[0]), *([cell(*each) for each in row.items()] for row in table)])


def notes(every: Sequence[str]) -> str:
    return "\n".join(f"Note: {note}" for note in every)


def routes(read: Problem) -> str:
    """The first routes behind each chart, by which a wrong reading of routings shows at once."""
    found = ((chart, first_routes(chart.parts, read.departments)) for chart in read.objectives)
    return "\n\n".join("\n  ".join([f"{routes_title(chart)}:", *lines]) for chart, lines in found if lines)


def _total(chart: Objective) -> str:
    entries, total = int((chart.matrix != 0).sum()), phrases.number(chart.matrix.sum(), 7)
    return f"{chart.name}: {entries:,} entries that sum to {total}"


def _chart(read: Problem, chart: Objective) -> str:
    rows = ([name, *row] for name, row in zip(read.departments, chart.matrix.tolist(), strict=True))
    return _aligned([[chart.name, *read.departments], *rows])


def problem(read: Problem, remarks: Sequence[str]) -> str:
    """The charts come last, as they may be long."""
    totals = "\n".join(map(_total, read.objectives))
    charts = [_chart(read, chart) for chart in read.objectives if len(read.departments) <= _MOST_DEPARTMENTS_CHARTED]
    parts = [f"{facts(read)}: {', '.join(read.departments)}", routes(read), totals, notes(remarks), *charts]
    return "\n\n".join(filter(None, parts))


def _grid(rows: Sequence[Sequence[str | None]]) -> str:
    return _aligned([[name or "·" for name in row] for row in rows])


def _places(found: Result) -> str:
    if found.storeys:
        return "\n\n".join(f"Storey {number}\n{_grid(rows)}" for number, rows in enumerate(found.storeys, 1))
    if found.layout:
        return _grid(found.layout)
    floor, doors = found.problem.floor, found.doors
    headings = ["Department", *(each if len(each) == 1 else each.capitalize() for each in floor.place_fields)]
    rows: list[list[Any]] = [[*headings, *(["Door x", "Door y"] if doors else [])]]
    for name, place in zip(found.problem.departments, found.places, strict=True):
        values = [*floor.place_values(place), *(doors.get(name, (None, None)) if doors else ())]
        rows.append([name, *(round(each, 3) if isinstance(each, float) else each for each in values)])
    return _aligned(rows)


def result(found: Result) -> str:
    estimate = " An estimate, from a sample of plans." if found.estimated else ""
    rows = [
        [
            cost_title(each),
            phrases.number(found.costs[each.name], 10),
            f"Weight {weight:.4g}. {cost_meaning(found.problem, each)}",
        ]
        for each, weight in zip(found.problem.objectives, found.weights, strict=True)
    ]
    corrected = f" With the costs' correlation: {phrases.probability(found.dp_corrected)}." if len(rows) > 1 else ""
    rows += [
        ["Overall score (FLS)", phrases.score(found.fls), f"0 is an average layout; lower is better.{estimate}"],
        ["Score to beat (DI)", phrases.score(found.di), f"By the paper's normal curve, at {found.confidence:.10g}."],
        ["Share it beats (Dp)", phrases.probability(found.dp), f"By the same curve.{corrected}"],
    ]
    bound = f"FLS {phrases.score(found.lower_bound)}"
    if found.model != DEFAULT_MODEL:
        rows.append([f"Score of {MODELS[found.model]}", phrases.number(found.model_score, 7), ""])
        bound = phrases.number(found.lower_bound, 7)
    elif found.cost_bound is not None:
        bound += f", a cost of {phrases.number(found.cost_bound, 7)}"
    lines = [f"It is {found.standing}."]
    if found.method != "given":
        among = f" Only a layout that {limit} was allowed." if (limit := limit_text(found)) else ""
        lines.insert(0, f"{found.status.capitalize()} in {found.seconds:.2f} s. Lower bound: {bound}.{among}")
        lines += [headline(found)] if found.problem.baseline else []
    return "\n\n".join([_places(found), _aligned(rows), "\n".join(lines)])


def sweep(results: Sequence[Result]) -> str:
    return _table(tables.sweep_table(results))


def front(found: Front) -> str:
    rows = tables.front_table(found)
    if tables.layout_text(found.at()) and len(found.problem.departments) <= tables.MOST_DEPARTMENTS_IN_A_LINE:
        rows = [
            row | {tables.ROW_BY_ROW: tables.layout_text(each)} for row, each in zip(rows, found.results, strict=True)
        ]
    status = "It is proven that there are no others." if found.complete else "They are the best found."
    count = phrases.counted(len(found), "efficient layout")
    return f"{_table(rows)}\n\n{count} in {found.seconds:.2f} s. {status}"


def moves(curve: Sequence[Result]) -> str:
    parts = [_table(tables.moves_curve_table(curve))]
    for found in {each.places: each for each in curve}.values():
        if (saved := savings(found.problem, found.places)) and saved.moves:
            steps = "; ".join(f"{each.department} to {each.destination}" for each in saved.moves)
            parts.append(f"{phrases.counted(len(saved.moves), 'move')}: {steps}")
            parts[-1] = "\n".join([parts[-1], *(f"  Drawback: {each}" for each in drawbacks(found))])
    return "\n\n".join(parts)
