"""Routings and logs as an ERP system writes them, each with the rows that its headings and records stand in."""

import csv
import io
import random
from typing import NamedTuple

from mofl.files.load import Source

# Part, step, operation, work centre, minutes, time, worker, remark.
HEADINGS = {
    "english": ("Part", "Step", "Operation", "Work centre", "Minutes", "Started", "Worker", "Remark"),
    "snake_case": ("item_id", "seq_no", "op_text", "wc_id", "run_time", "ts_start", "emp", "memo"),
    "slashes": (
        "Routing",
        *(f"Operations/{word}" for word in ("Seq", "Name", "Work Center", "Duration", "At", "By", "Note")),
    ),
    "colons": (
        "case:concept:name",
        "event:index",
        "concept:name",
        "org:resource",
        "cost:total",
        "time:timestamp",
        "org:role",
        "meta:text",
    ),
    "sap": ("MATNR", "VORNR", "LTXA1", "ARBPL", "VGW01", "ISDD", "PERNR", "KTEXT"),
    "finnish": ("Nimike", "Vaihe", "Työ", "Kuormitusryhmä", "Kesto", "Aloitus", "Tekijä", "Huomautus"),
    "japanese": ("品目", "工順", "作業", "設備", "工数", "開始", "担当", "備考"),
    "none": (),
}
OPERATIONS = {
    "Saw": "Cut to length",
    "Lathe": "Turn outside",
    "Mill": "Mill the slot",
    "Drill": "Drill holes",
    "Grinder": "Grind face",
    "Wash": "Degrease",
    "Paint": "Spray two coats",
    "Packing": "Box and label",
}
PARTS = ("Shaft", "Flange", "Bracket", "Cover", "Hub", "Lever", "Bush", "Pulley", "Spindle", "Guard", "Yoke", "Cam")
GROUPINGS = ("every row", "first row only", "line above")
_REMARK = 7


class Export(NamedTuple):
    source: Source
    first: int
    bottom: int
    width: int
    is_headed: bool


def _further_cell(kind: str, chance: random.Random) -> str:
    if kind == "sparse":
        return chance.choice(["rework", "7"]) if chance.random() < 0.05 else ""
    choices = {
        "text": ("open", "closed", "held"),
        "constant": ("PCS",),
        "empty": ("",),
        "flag": ("Y", "N"),
        "code": [f"K-{number}" for number in range(1000, 1999)],
        "number": ("0", "0", "1", "12", "2.5", "140"),
    }
    return chance.choice(choices[kind])


def export(seed: int, language: str, grouping: str) -> Export:
    chance = random.Random(seed)
    is_all_text = chance.random() < 0.25
    fields = [0, 2, 3, 6, _REMARK] if is_all_text else [0, *sorted([3, *chance.sample([1, 2, 4, 5, 6, _REMARK], 3)])]
    kinds = ["text", "constant", "empty", "flag", "code", "sparse", *["number"] * (0 if is_all_text else 3)]
    columns: list[int | str] = [*fields]
    for _ in range(chance.choice([0, 0, 1, 3, 10, 35])):
        columns.insert(chance.randint(1, len(columns)), chance.choice(kinds))
    if not HEADINGS[language]:  # without headings, a last column that is nearly empty shows no edge
        columns.append("constant")
    headings = [
        HEADINGS[language][column] if isinstance(column, int) else f"zz{'abcdefg'[at % 7]}_{'uvwxyz'[at // 7]}"
        for at, column in enumerate(columns if HEADINGS[language] else ())
    ]
    if chance.random() < 0.2:
        columns.insert(spacer := chance.randint(2, len(columns) - 1), "empty")
        headings[spacer:spacer] = [""] if headings else []
    titles = chance.choice([[], [], [["Routing list"], []], [["Acme Works"], ["Printed", "2031-05-06"], []]])
    if headings and chance.random() < 0.2:
        titles = [["Routing list", "", "Page 1"]]
    has_gaps, has_pages = chance.random() < 0.3, bool(headings) and chance.random() < 0.3
    rows = [*titles, *([headings] if headings else [])]
    first = len(rows)
    for number, part in enumerate(PARTS[: chance.choice([3, 6, 12])]):
        if number and has_gaps:
            rows.append([])
        if number and has_pages and number % 2 == 0:
            rows += [*([[], [f"Page {number // 2 + 1}"], *titles] if seed % 2 else []), headings]
        if grouping == "line above":
            rows.append([part])
        for step, centre in enumerate(chance.sample(sorted(OPERATIONS), chance.randint(3, 6))):
            has_part = grouping == "every row" or (grouping == "first row only" and not step)
            values = (
                part if has_part else "",
                str(10 * step + 10),
                OPERATIONS[centre],
                centre,
                str(chance.randint(1, 90)),
                f"2031-05-{number + 1:02} {step + 7:02}:{chance.randint(10, 59)}",
                chance.choice(["Ames", "Brook", "Cole", "Dunn"]),
                "check the burr" if chance.random() < 0.1 else "",
            )
            rows.append([values[each] if isinstance(each, int) else _further_cell(each, chance) for each in columns])
    if seed % 3:
        rows = [row + [""] * (len(columns) - len(row)) for row in rows]
    csv.writer(text := io.StringIO(), delimiter=chance.choice(",;\t")).writerows(rows)
    return Export(Source("export.csv", text.getvalue().encode()), first, len(rows) - 1, len(columns), bool(headings))
