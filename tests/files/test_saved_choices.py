"""Remembered choices in a later export: the user's corrections hold, and nothing is read worse than by a guess."""

import json
from dataclasses import replace

import pytest

from mofl.files.raw.sources import open_source
from mofl.files.reader import Reader, open_book
from mofl.files.tables import Choices, Range
from tests.files.reading import entries, guessed, text, workbook

OCTOBER = ["Dock", "Saw", "Mill", "Weld", "Paint"]
NOVEMBER = ["Dock", "Saw", "Mill", "Grind", "Weld", "Paint"]
RELEASED = """{"tables":[
{"file":"october.xlsx","sheet":"Plant","cells":"A3:G9","role":"flow","columns":[],"name":"",
"headings":["from \\\\ to","dock","saw","mill","weld","paint","total"],"block":0,"rows_after":0},
{"file":"october.xlsx","sheet":"Plant","cells":"I4:J9","role":"areas","columns":["department","area"],"name":"",
"headings":["department","area"],"block":0,"rows_after":0}],"matches":[],"decimals":[],"read_hidden":false}"""
"""What version 1.1.0 saved for October."""


def month(names, name, totals=True, spacer=None, below=()):
    """A chart with its totals, and a list of areas beside it."""
    flows = [[10 + i if k == i + 1 else None for k in range(len(names))] for i in range(len(names))]
    rows = [[a, *row, sum(filter(None, row)), None, a, 20 + len(a)] for a, row in zip(names, flows, strict=True)]
    sums = [sum(filter(None, column)) for column in zip(*flows, strict=True)]
    rows += [["Total", *sums, sum(sums), None, "Total", sum(row[-1] for row in rows)]] if totals else []
    if spacer:
        rows.insert(spacer, [])
    headings = ["From \\ To", *names, "Total", None, "Department", "Area"]
    return workbook(name, Plant=[["Material flow"], [], headings, *rows, *below, [], ["Pallets a week"]])


def reader_for(source, known):
    return Reader([open_book(open_source(source))], known)


@pytest.mark.parametrize("is_released", [False, True])
@pytest.mark.parametrize(
    "change",
    [
        {},
        {"below": [["Grind opened on 3 November"]]},
        {"below": [[*[None] * 9, "Measured in November by Ann"]]},
        {"spacer": 3},
        {"spacer": 4, "below": [["See the drawing"], ["Revised"]]},
        {"totals": False},
    ],
)
def test_remarks_and_empty_rows_are_read_as_a_fresh_guess_reads_them(change, is_released):
    earlier, choices = guessed(month(OCTOBER, "october.xlsx"))
    saved = RELEASED if is_released else earlier.remember(choices)
    reader = reader_for(month(NOVEMBER, "november.xlsx", **change), OCTOBER)
    recalled, fresh = (reader.build(own, site="20x20").problem for own in (reader.recall(saved), reader.guess()))
    assert list(recalled.departments) == NOVEMBER
    assert recalled.without_metadata == fresh.without_metadata


def as_released(saved):
    choices = json.loads(saved)
    for table in choices["tables"]:
        del table["left_out"]
    return json.dumps(choices)


TRIPS = "From,To,Trips\nDock,Saw,3\nSaw,Mill,4\nMill,Dock,5\n"
LATER_FLOW = {("Dock", "Saw"): 3, ("Saw", "Mill"): 4, ("Mill", "Dock"): 5, ("Mill", "Paint"): 6}


@pytest.mark.parametrize("version", [str, as_released])
@pytest.mark.parametrize(
    "ending",
    [
        "Mill,Paint,6\nAny,Every,18",
        "\nMill,Paint,6\nAny,Every,18",
        "Mill,Paint,6",
        "Mill,Paint,6\nAny,Every,18\n\nCall Ann",
    ],
)
def test_a_row_that_the_user_left_out_stays_out_and_no_other_takes_its_place(ending, version):
    earlier, choices = guessed(text(TRIPS + "Any,Every,12", "trips.csv"))
    saved = earlier.remember(Choices((replace(choices.tables[0], cells=Range.parse("A2:C4")),)))
    reader = reader_for(text(TRIPS + ending, "trips.csv"), ["Dock", "Saw", "Mill"])
    assert entries(reader.build(reader.recall(version(saved))).problem) == LATER_FLOW


@pytest.mark.parametrize("version", [str, as_released])
def test_a_department_that_the_user_cut_off_a_chart_stays_off(version):
    earlier, _ = guessed(text(",Dock,Saw,Mill,Misc\nDock,0,1,0,1\nSaw,0,0,2,0\nMill,3,0,0,0\nMisc,0,1,0,0"))
    saved = earlier.remember(Choices((earlier.point("chart.csv", "", Range.parse("A1:D4"), "flow"),)))
    later = ",Dock,Saw,Mill,Weld,Misc\nDock,0,1,0,0,1\nSaw,0,0,2,0,0\nMill,3,0,0,4,0\nWeld,0,0,0,0,0\nMisc,0,1,0,0,0"
    reader = reader_for(text(later), ["Dock", "Saw", "Mill"])
    assert reader.build(reader.recall(version(saved))).problem.departments == ("Dock", "Saw", "Mill", "Weld")


@pytest.mark.parametrize("rows", ["Ward,Lab,5\nLab,Xray,7\nXray,Ward,9", "Ward,Lab,5\nLab,Xray,7\nXray,Dock,9"])
def test_the_same_headings_over_other_departments_recall_nothing(rows):
    earlier, choices = guessed(text(TRIPS, "trips.csv"))
    reader = reader_for(text("From,To,Trips\n" + rows, "trips.csv"), ["Dock", "Saw", "Mill"])
    assert reader.recall(earlier.remember(choices)) is None


def test_a_chart_with_no_names_is_recalled_for_named_departments():
    earlier, choices = guessed(text("0,1,2\n3,0,4\n5,6,0"))
    reader = reader_for(text("0,9,2\n3,0,4\n5,6,0"), ["Dock", "Saw", "Mill"])
    assert reader.recall(earlier.remember(choices)) == choices
