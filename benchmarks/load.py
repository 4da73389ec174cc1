"""A class on one server: thirty visitors at once, and memory over three hundred problems. Loopback only."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import psutil

from benchmarks.common import hardware, print_table, verdict
from benchmarks.visitor import Visitor
from mofl.model.generate import random_problem
from tests.browser.driving import serving

CLASS_SIZE, ROUNDS, MOVES = 30, 10, 10
PAUSE_SECONDS = (1.0, 3.0)
"""Between a repaint and the next slider move."""


def student(address: str, seed: int, moves: int) -> tuple[float, list[float], list[str]]:
    rng = np.random.default_rng(seed)
    with closing(Visitor(address)) as visitor:
        first, slides = visitor.open(random_problem(12 + seed % 9, seed)), []
        for _ in range(moves):
            time.sleep(rng.uniform(*PAUSE_SECONDS))
            slides.append(visitor.slide(round(rng.random(), 2)))
    return first, slides, visitor.errors


def lecture(address: str, round_: int, moves: int) -> tuple[list[float], list[float], list[str]]:
    """Everybody arrives at the same moment, each with a problem that the server has not seen."""
    with ThreadPoolExecutor(CLASS_SIZE) as pool:
        seeds = range(round_ * CLASS_SIZE, (round_ + 1) * CLASS_SIZE)
        visits = list(pool.map(lambda seed: student(address, seed, moves), seeds))
    return ([v[0] for v in visits], [each for v in visits for each in v[1]], [each for v in visits for each in v[2]])


def beside_a_large_search(address: str) -> tuple[float, float]:
    """A small problem's first layout, alone and while somebody else waits for 150 departments."""
    alone = student(address, 9008, 0)[0]
    with closing(Visitor(address)) as large:
        waiting = threading.Thread(target=large.open, args=(random_problem(150),))
        waiting.start()
        time.sleep(1.5)
        beside = student(address, 9017, 0)[0]
        assert waiting.is_alive(), "The large search ended too soon to be in the way."
        waiting.join()
    return alone, beside


def main() -> None:
    print(f"Hardware: {hardware()}")
    with serving() as (address, process):
        server, peak, ended = psutil.Process(process.pid), [0.0], threading.Event()

        def megabytes() -> float:
            peak[0] = max(peak[0], used := server.memory_info().rss / 1e6)
            return used

        def watch() -> None:
            while not ended.wait(0.2):
                megabytes()

        threading.Thread(target=watch, daemon=True).start()
        student(address, 9000, 1)  # the teacher comes first, so the kernels are loaded
        first, slides, errors = lecture(address, 0, MOVES)
        memory = [megabytes()]
        for round_ in range(1, ROUNDS):
            errors += lecture(address, round_, 1)[2]
            memory.append(megabytes())
        alone, beside = beside_a_large_search(address)
        ended.set()
    first_95, slide_95 = (float(np.percentile(each, 95)) for each in (first, slides))
    growth = max(memory[ROUNDS // 2 :]) / memory[ROUNDS // 2 - 1] - 1
    rows = [
        ("Errors", len(errors), "0", verdict(not errors)),
        ("First layout, 95th percentile", f"{first_95:.1f} s", "15 s", verdict(first_95 <= 15)),
        ("Slider move, 95th percentile", f"{slide_95:.2f} s", "1 s", verdict(slide_95 <= 1)),
        ("Peak memory", f"{peak[0]:.0f} MB", "1,500 MB", verdict(peak[0] < 1500)),
        ("Memory growth from 150 problems to 300", f"{growth:.1%}", "5%", verdict(growth < 0.05)),
        ("20 departments alone, and beside a search of 150", f"{alone:.1f} s, {beside:.1f} s", "", ""),
    ]
    print_table(f"{CLASS_SIZE} visitors at once", ("Figure", "Measured", "Target", ""), rows)
    print(
        f"\nMB after each {CLASS_SIZE} problems: {', '.join(f'{each:.0f}' for each in memory)}", *errors[:3], sep="\n"
    )


if __name__ == "__main__":
    main()
