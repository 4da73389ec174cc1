"""Block plans against the best known slicing layouts. Every plan passes the tests' independent checker."""

from pathlib import Path
from statistics import median

import mofl
from benchmarks.common import print_table, run_parts, verdict
from benchmarks.instances import gap, unequal
from tests import plan_checker

SEEDS = 5
_ROUNDING = 0.005
"""The records are given to two decimals."""


def _row(data: Path, name: str, seconds: float, allowed: float) -> tuple[object, ...]:
    problem, record = unequal(data, name)
    plans = [mofl.solve(problem, seed=seed, seconds=seconds, threads=2).places for seed in range(SEEDS)]
    if any(plan_checker.violations(problem, each) for each in plans):
        raise AssertionError(f"A plan for {name} breaks a limit.")
    costs = [plan_checker.cost(problem, each, problem.objectives[0].matrix) for each in plans]
    gaps = (f"{round(gap(pick(costs), record), 2) + 0.0:+.2f}%" for pick in (median, min, max))
    met = gap(median(costs) - _ROUNDING, record) <= allowed
    return name, f"{seconds:g} s", f"{record:,.2f}", *gaps, f"{allowed:g}%", verdict(met)


def _table(data: Path, seconds: float, allowed: dict[str, float]) -> None:
    print_table(
        f"Gap to the best known on two threads, over {SEEDS} seeds",
        ("Instance", "Time", "Best known", "Median", "Best", "Worst", "Target", ""),
        (_row(data, name, seconds, each) for name, each in allowed.items()),
    )


def small(data: Path) -> None:
    _table(data, 5, dict.fromkeys(("vC10Ra", "vC10Rs", "vC10Ea", "MB12"), 0))


def large(data: Path) -> None:
    _table(data, 30, {"Ba12": 1, "AB20-ar05": 1, "Du62": 1, "SC30": 3})


if __name__ == "__main__":
    run_parts(__doc__, {each.__name__: each for each in (small, large)})
