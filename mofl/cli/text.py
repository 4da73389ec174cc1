"""Answers as text for a terminal."""

from collections.abc import Sequence
from typing import Any

from mofl.analysis import phrases, tables
from mofl.analysis.describe import cost_meaning, cost_title, facts
from mofl.analysis.front import Front
from mofl.analysis.result import Result
from mofl.analysis.savings import savings
from mofl.analysis.summary import headline
from mofl.model.problem import Problem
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


def problem(read: Problem) -> str:
    parts = [f"{facts(read)}: {', '.join(read.departments)}"]
    for each in read.objectives:
        entries, total = int((each.matrix != 0).sum()), phrases.number(each.matrix.sum(), 7)
        parts.append(f"{each.name}: {entries:,} entries that sum to {total}")
        if len(read.departments) <= _MOST_DEPARTMENTS_CHARTED:
            rows = ([name, *row] for name, row in zip(read.departments, each.matrix.tolist(), strict=True))
            parts[-1] += "\n" + _aligned([["", *read.departments], *rows])
    return "\n\n".join(parts)


def _places(found: Result) -> str:
    if found.layout:
        return _aligned([[name or "·" for name in row] for row in found.layout])
    if found.rectangles:
        rows = ([name, *(round(each, 3) for each in box)] for name, box in found.rectangles.items())
        return _aligned([["Department", "x", "y", "Width", "Height"], *rows])
    return _aligned([("Department", "Location"), *(found.assignment or {}).items()])


def result(found: Result) -> str:
    estimate = " An estimate, from a sample of plans." * found.estimated
    rows = [
        [
            cost_title(each),
            phrases.number(found.costs[each.name], 10),
            f"Weight {weight:.4g}. {cost_meaning(found.problem, each)}",
        ]
        for each, weight in zip(found.problem.objectives, found.weights, strict=True)
    ]
    corrected = f"Corrected for correlation: {phrases.probability(found.dp_corrected)}." * (len(rows) > 1)
    rows += [
        ["Overall score (FLS)", phrases.score(found.fls), f"0 is an average layout; lower is better.{estimate}"],
        ["Score to beat (DI)", phrases.score(found.di), f"At a confidence of {found.confidence:.10g}."],
        ["Share it beats (Dp)", phrases.probability(found.dp), corrected],
    ]
    bound = f"FLS {phrases.score(found.lower_bound)}"
    if found.model != DEFAULT_MODEL:
        rows.append([f"Score of {MODELS[found.model]}", phrases.number(found.model_score, 7), ""])
        bound = phrases.number(found.lower_bound, 7)
    elif found.cost_bound is not None:
        bound += f", a cost of {phrases.number(found.cost_bound, 7)}"
    lines = [f"It is {found.standing}, as an estimate."]
    if found.method != "given":
        lines.insert(0, f"{found.status.capitalize()} in {found.seconds:.2f} s. Lower bound: {bound}.")
        lines += [headline(found)] if found.problem.baseline else []
    return "\n\n".join([_places(found), _aligned(rows), "\n".join(lines)])


def sweep(results: Sequence[Result]) -> str:
    return _table(tables.sweep_table(results))


def front(found: Front) -> str:
    rows = tables.front_table(found)
    if found.at().layout and len(found.problem.departments) <= tables.MOST_DEPARTMENTS_IN_A_LINE:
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
    return "\n\n".join(parts)
