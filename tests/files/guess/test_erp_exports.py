"""Known plants, written as an ERP would: each is read right or asked about, and never wrongly."""

import functools

import pytest

from mofl.files.load import load_problem
from mofl.files.tables import Choices
from mofl.model.checks import InputError
from tests.files.guess.erp_exports import random_export
from tests.files.reading import entries, guessed

SEEDS = range(1000, 1120)
ONCE_MISREAD = [150, 441, 1073, 2042, 2086, 2562, 2744, 6186]
"""Remarks may pass for departments, a record for headings, work centres for step numbers, and minutes for a pair."""


@functools.cache
def read_unasked(seed):
    """The flows, or None where the reader asks. Most are given with no flag, as on the Data page."""
    source, has_flag = random_export(seed).source, seed % 3 == 1
    try:
        return entries(load_problem(flow=source) if has_flag else load_problem(source))
    except InputError:
        return None


def offered(seed):
    reader, choices = guessed(random_export(seed).source)
    readings = [reading for table in choices.tables for reading in table.readings if reading.role]
    return [entries(reader.build(Choices((reading,))).problem) for reading in readings]


@pytest.mark.parametrize("seed", [*SEEDS, *ONCE_MISREAD])
def test_none_is_read_wrongly(seed):
    assert read_unasked(seed) in (None, random_export(seed).flows)


@pytest.mark.parametrize("language", ["english", "german", "spanish"])
def test_nine_in_ten_need_no_question(language):
    seeds = [seed for seed in SEEDS if random_export(seed).language == language]
    assert sum(read_unasked(seed) is not None for seed in seeds) >= 0.9 * len(seeds) > 10


def test_a_question_mostly_offers_the_right_reading():
    asked = [seed for seed in SEEDS if read_unasked(seed) is None]
    assert sum(random_export(seed).flows in offered(seed) for seed in asked) >= 0.8 * len(asked) > 5
