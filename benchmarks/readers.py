"""Reading files of a quarter of the largest size and of the largest, to see time and memory grow in step."""

import argparse
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

import mofl
from benchmarks.common import hardware, print_table
from mofl.files.load import Source
from mofl.files.project.input_sheets import template_workbook
from mofl.model.generate import random_problem

_RUNS = 3
_TIMED = """
import sys, time
from mofl import load
started = time.perf_counter()
load(sys.argv[1])
print(time.perf_counter() - started)
"""


def routings(rows: int) -> Source:
    lines = (f"Part {i},{i % 97 + 1},D{i % 500} > D{i * 7 % 499} > D{i * 13 % 491}" for i in range(rows))
    return Source("routings.csv", "\n".join(["Part,Volume,Route", *lines]).encode())


def steps(rows: int) -> Source:
    """Routings with a row for each step."""
    lines = (f"Part {i // 5},{10 * (i % 5 + 1)},WC {i * 7 % 199},{i // 5 % 97 + 1}" for i in range(rows))
    return Source("steps.csv", "\n".join(["Part,Op,Work centre,Volume", *lines]).encode())


def log(rows: int) -> Source:
    """In the order of time, with a hundred orders on the floor at once."""
    start = datetime(2030, 1, 1)
    lines = (
        f"WO{i // 800 * 100 + i % 100},Task {i * 7 % 23},Machine {i * 7 % 199},{start + timedelta(minutes=i)},U{i % 31}"
        for i in range(rows)
    )
    return Source("log.csv", "\n".join(["Work order,Activity,Resource,Start,Worker", *lines]).encode())


def chart(count: int) -> Source:
    rows = [["", *(f"D{k}" for k in range(count))]]
    rows += [[f"D{i}", *(str((i * 31 + k * 17) % 1000 * (i != k)) for k in range(count))] for i in range(count)]
    return Source("flow.csv", "\n".join(map(",".join, rows)).encode())


def workbook(count: int) -> Source:
    return Source("plant.xlsx", template_workbook(random_problem(count)))


def _seconds(path: Path, checkout: Path) -> float | None:
    """In a new process, so that no cache helps. None if the checkout refuses the file."""
    done = subprocess.run([sys.executable, "-c", _TIMED, path], cwd=checkout, capture_output=True, check=False)
    return None if done.returncode else float(done.stdout)


def _best_times(source: Source, checkouts: list[Path]) -> list[str]:
    """The checkouts take turns, so that a busy spell slows them alike."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, source.name)).write_bytes(source.data)
        runs = [[_seconds(path, checkout) for checkout in checkouts] for _ in range(_RUNS)]
    return ["refused" if None in times else f"{min(times):.2f} s" for times in zip(*runs, strict=True)]


def _row(make: Callable[[int], Source], size: int, unit: str, checkouts: list[Path]) -> tuple[str, ...]:
    source = make(size)
    tracemalloc.start()
    mofl.load(source)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    sizes = f"{size:,} {unit}", f"{len(source.data) / 1e6:.1f} MB", f"{peak / 1e6:.0f} MB"
    return source.name, *sizes, *_best_times(source, checkouts)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="also time another version of mofl")
    checkouts = [Path(__file__).parents[1], *filter(None, [parser.parse_args().beside])]
    print(f"Hardware: {hardware()}")
    kinds: list[tuple[Callable[[int], Source], tuple[int, int], str]]
    kinds = [(make, (50_000, 200_000), "rows") for make in (routings, steps, log)]
    kinds += [(make, (250, 500), "departments") for make in (chart, workbook)]
    rows = (_row(make, size, unit, checkouts) for make, sizes, unit in kinds for size in sizes)
    print_table(
        "Reading", ("File", "Holds", "Size", "Peak of Python's memory", "Time", "Beside")[: 4 + len(checkouts)], rows
    )
