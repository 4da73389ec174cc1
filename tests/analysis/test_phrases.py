import math

import pytest
from scipy.stats import norm

from mofl.analysis import phrases


@pytest.mark.parametrize("z", [-0.6, -3, -8, -29.9, -30.1, -80])
def test_rarity_follows_the_normal_tail(z):
    count = phrases.large(-norm.logcdf(z) / math.log(10))
    assert phrases.rarity(z, math.inf) == f"better than all but about 1 in {count} layouts"


def test_rarity_is_never_more_than_there_are_layouts():
    assert phrases.rarity(-9, math.log10(720)) == "better than all but about 1 in 720 layouts"


@pytest.mark.parametrize(
    ("phrase", "value", "text"),
    [
        (phrases.probability, 1.0, "> 0.9999999"),
        (phrases.probability, 0.99999822, "0.9999982"),
        (phrases.probability, 0.99996, "0.999960"),
        (phrases.percent, 0.9996, "over 99.9%"),
        (phrases.percent, -0.192, "19%"),
        (phrases.number, 27280.0, "27,280"),
        (phrases.number, -0.03125, "−0.03125"),
        (phrases.roughly, 31_420, "31,000"),
        (phrases.score, -1e-9, "0.0000"),
        (phrases.large, 6.08, "1.2 million"),
        (phrases.large, 400, "10⁴⁰⁰"),
        (phrases.duration, 0.6, "7 months"),
        (phrases.duration, 3.26, "3.3 years"),
    ],
)
def test_wording(phrase, value, text):
    assert phrase(value) == text
