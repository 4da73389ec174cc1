"""Problems small enough for a blackboard, each of which makes one point."""

import numpy as np

from mofl.files.samples import sample
from mofl.model.floors import Grid
from mofl.model.objective import ALDEP_SCALE, Objective
from mofl.model.problem import Problem


def sample_on_aldep_scale() -> Problem:
    """The paper's Figures 1–3. The ratings have a negative sum, which reverses Harmonosky & Tothero's
    model."""
    return sample("sample6").replace(scale=ALDEP_SCALE, name="Chen & Sha's sample on ALDEP's scale")


def four_in_a_row() -> Problem:
    """The textbook case for pairwise exchange. Each pair's flow is entered once."""
    flow = np.array([[0, 10, 15, 20], [0, 0, 10, 5], [0, 0, 0, 5], [0, 0, 0, 0]])
    floor = Grid(1, 4)
    return Problem(list("1234"), [Objective("flow", flow)], floor, today=floor.places, name="Four in a row")


def corner_puzzle() -> Problem:
    """Today's layout meets every rating if corners count as adjacent, and no layout does if they do not."""
    chart = Objective.from_ratings("closeness", ["-AAXUU", "A-UUUA", "AU-XAX", "XUX-UA", "UUAU-A", "UAXAA-"])
    floor = Grid(2, 3)
    today = dict(zip("126354", floor.places, strict=True))
    return Problem(list("123456"), [chart], floor, today=today, name="Do corners count?")
