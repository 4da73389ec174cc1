"""Fronts: the exact ones, hypervolume beside pymoo's NSGA-II, large problems, and the curve of moves."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem as PymooProblem
from pymoo.indicators.hv import HV
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

import mofl
from benchmarks.common import print_table, run_parts, verdict
from benchmarks.instances import dense_problem, multi_objective, paper_answers, paper_problem
from mofl.analysis.sweep import SWEEP
from mofl.model.checks import Array
from mofl.model.generate import random_problem

SECONDS, RIVALS_FACTOR = 1, 20
PROBLEMS = 3


def _known_fronts(data: Path) -> Iterator[tuple[str, mofl.Problem, list[list[float]]]]:
    for name in ("sample6", "ht8", "example12", "ht12"):
        yield name, paper_problem(data, name), paper_answers(data)[name]["front"]
    for path in sorted((data / "mqap").glob("KC10*_front.csv")):
        name = path.name.removesuffix("_front.csv")
        yield (name, multi_objective(data, name), sorted(np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2).tolist()))


def exact(data: Path) -> None:
    def row(name: str, problem: mofl.Problem, known: list[list[float]]) -> tuple[object, ...]:
        found = mofl.front(problem)
        same = found.costs.tolist() == known
        met = same and found.seconds <= 2
        return name, len(known), same, found.complete, f"{found.seconds:.2f} s", verdict(met)

    header = "Instance", "Points", "Same front", "Proven complete", "Time (target 2 s)", ""
    print_table("Exact fronts", header, (row(*each) for each in _known_fronts(data)))


def _nsga2(problem: mofl.Problem, seconds: float) -> Array:
    """With pymoo's own operators for permutations, and costs worked out for a whole population at once."""
    assert isinstance(problem.floor, mofl.DistanceChart)
    charts, distances = np.array([each.matrix for each in problem.objectives]), problem.floor.distances

    class Layouts(PymooProblem):
        def _evaluate(self, rows: Array, out: dict[str, Array], *_: object, **__: object) -> None:
            out["F"] = np.tensordot(distances[rows[:, :, None], rows[:, None]], charts, ((1, 2), (1, 2)))

    operators = {"crossover": OrderCrossover(), "mutation": InversionMutation()}
    algorithm = NSGA2(pop_size=100, sampling=PermutationRandomSampling(), **operators)
    layouts = Layouts(n_var=len(distances), n_obj=len(charts), xl=0, xu=len(distances) - 1, vtype=int)
    return minimize(layouts, algorithm, TimeBasedTermination(seconds), seed=0).F


def hypervolume(data: Path) -> None:
    def row(name: str) -> tuple[object, ...]:
        problem = multi_objective(data, name)
        fronts = (mofl.front(problem, seconds=SECONDS, threads=1).costs, _nsga2(problem, SECONDS * RIVALS_FACTOR))
        both = np.vstack(fronts)
        measure = HV(ref_point=np.full(both.shape[1], 1.1))
        ours, theirs = (measure((each - both.min(axis=0)) / np.ptp(both, axis=0)) for each in fronts)
        return name, f"{ours:.4f}", f"{theirs:.4f}", *map(len, fronts), verdict(ours > theirs)

    print_table(
        "Hypervolume on one thread, with costs scaled to 0…1 and the reference point at 1.1",
        ("Instance", f"mofl, {SECONDS} s", f"NSGA-II, {SECONDS * RIVALS_FACTOR} s", "Our points", "Theirs", ""),
        map(row, ("KC20-2fl-1uni", "KC20-2fl-3uni", "KC30-3fl-1rl")),
    )


def _losses(problem: mofl.Problem) -> tuple[float, Array, Array]:
    """The front's time; and at each weight, what its pick and another seed's search lose to a dedicated search."""
    found = mofl.front(problem)
    dedicated, again = (np.array([mofl.solve(problem, w1=w1, seed=seed).fls for w1 in SWEEP]) for seed in (0, 1))
    return found.seconds, [found.at(w1).fls for w1 in SWEEP] - dedicated, again - dedicated


def large(_: Path) -> None:
    def row(count: int, kind: str, target: float) -> tuple[object, ...]:
        make = dense_problem if kind == "dense" else random_problem
        times, losses, chance = zip(*(_losses(make(count, seed)) for seed in range(PROBLEMS)), strict=True)
        figures = (f"{round(each, 3) + 0.0:+.3f}" for each in (np.max(chance), np.mean(losses), np.max(losses)))
        met = max(times) <= target and np.max(losses) <= 0.02
        return count, kind, f"{max(times):.1f} s", f"{target} s", *figures, verdict(met)

    header = "Departments", "Charts", "Longest time", "Target", "Another seed's worst loss", "Mean loss"
    print_table(
        f"Fronts of {PROBLEMS} random problems, against a dedicated search at each weight",
        (*header, "Worst loss (target 0.02)", ""),
        (row(count, kind, target) for count, target in ((30, 3), (100, 15)) for kind in ("sparse", "dense")),
    )


def moves(_: Path) -> None:
    def row(kind: str) -> tuple[object, ...]:
        problem = (dense_problem if kind == "dense" else random_problem)(30, 0)
        assert isinstance(problem.floor, mofl.Grid)
        problem = problem.replace(today=problem.floor.places[:30])
        curve, longer = mofl.moves(problem), mofl.moves(problem, seconds=15, seed=1)
        loss = max(ours.fls - other.fls for ours, other in zip(curve, longer, strict=True))
        seconds = curve[0].seconds
        proven = sum(each.proven_optimal for each in curve) - 1
        return kind, f"{seconds:.1f} s", proven, f"{loss:+.4f}", verdict(seconds <= 5)

    header = "Charts", "Time (target 5 s)", "Proven up to k", "Worst loss in FLS against 15 s", ""
    print_table("The curve of moves, 30 departments", header, map(row, ("sparse", "dense")))


if __name__ == "__main__":
    run_parts(__doc__, {each.__name__: each for each in (exact, hypervolume, large, moves)})
