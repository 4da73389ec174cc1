"""JSON that is no project is read as the tables in it."""

import json

import pytest

from mofl.files.load import Source, load_problem
from mofl.files.raw.sources import MAX_FILE_BYTES
from mofl.files.reader import open_book
from mofl.model.checks import InputError
from tests.files.reading import entries, notes, run, text

FLOWS = {("Dock", "Saw"): 12, ("Saw", "Paint"): 8.125, ("Paint", "Dock"): 3, ("Dock", "Paint"): 1}
ROWS = [[a, b, amount] for (a, b), amount in FLOWS.items()]
NAMES = ["Dock", "Saw", "Paint"]
SQUARE = [[FLOWS.get((a, b), 0) for b in NAMES] for a in NAMES]
HEADINGS = ["from", "to", "amount"]


def records(*keys):
    return [dict(zip(keys or HEADINGS, row, strict=True)) for row in ROWS]


SHAPES = {
    "records": records(),
    "unknown keys": records("mistä", "mihin", "määrä"),
    "keys in any order": [dict(sorted(record.items(), reverse=i % 2)) for i, record in enumerate(records())],
    "wrapped": {"count": 4, "next": None, "data": records()},
    "odata": {"@odata.context": "$metadata#Moves", "value": [{"@odata.etag": "W/1", **each} for each in records()]},
    "odata 2": {"d": {"results": [{"__metadata": {"type": "Move"}, **each} for each in records()]}},
    "objects as ends": [{"from": {"name": a}, "to": {"name": b}, "amount": amount} for a, b, amount in ROWS],
    "references as ends": [{"from": [len(a), a], "to": [len(b), b], "amount": amount} for a, b, amount in ROWS],
    "lists": ROWS,
    "lists under headings": [HEADINGS, *ROWS],
    "headings apart": {"columns": HEADINGS, "index": [0, 1, 2, 3], "data": ROWS},
    "columns": dict(zip(HEADINGS, zip(*ROWS, strict=True), strict=True)),
    "numbered columns": {heading: {i: row[k] for i, row in enumerate(ROWS)} for k, heading in enumerate(HEADINGS)},
    "chart": {a: {b: FLOWS[a, b] for b in NAMES if (a, b) in FLOWS} for a in NAMES},
    "chart of lists": dict(zip(NAMES, SQUARE, strict=True)),
    "names beside a square": {"departments": NAMES, "flow": SQUARE},
}


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("name", ["moves.json", "the pasted text"])
@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape, name, indent):
    source = text(json.dumps(SHAPES[shape], indent=indent), name)
    assert entries(load_problem(source)) == entries(load_problem(flow=source)) == FLOWS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_lines_on_the_command_line(encoding, tmp_path):
    (path := tmp_path / "moves.jsonl").write_text("\n".join(map(json.dumps, records())), encoding=encoding)
    status, answer = run("check", path)
    assert (status, answer["departments"]) == (0, NAMES)


ROUTES = {"Shaft": ["Saw", "Lathe", "Wash"], "Pin": ["Saw", "Wash"], "Hub": ["Lathe", "Mill", "Wash"]}
LEGS = {("Saw", "Lathe"): 1, ("Lathe", "Wash"): 1, ("Saw", "Wash"): 1, ("Lathe", "Mill"): 1, ("Mill", "Wash"): 1}


def operations(route):
    return [{"step": 10 * i + 10, "work_centre": centre} for i, centre in enumerate(route)]


@pytest.mark.parametrize(
    "value",
    [
        [{"part": part, "operations": operations(route)} for part, route in ROUTES.items()],
        {"value": [{"part": part, "to_Operation": {"results": operations(route)}} for part, route in ROUTES.items()]},
        [{"part": part, "route": route} for part, route in ROUTES.items()],
        {part: operations(route) for part, route in ROUTES.items()},
        ROUTES,
    ],
)
def test_a_part_with_its_operations(value):
    assert entries(load_problem(text(json.dumps(value), "erp.json"))) == LEGS


def test_two_inner_lists_are_two_sheets_and_equal_keys_get_their_list_s_name():
    part = {"name": "Shaft", "operations": [{"name": "Cut"}, {"name": "Turn"}], "components": [{"code": "Bar"}]}
    sheets = open_book(text(json.dumps([part, {"name": "Pin", "operations": []}]), "erp.json")).sheets
    assert {sheet.name: sheet.rows for sheet in sheets} == {
        "operations": [["name", "operations name"], ["Shaft", "Cut"], ["Shaft", "Turn"], ["Pin", ""]],
        "components": [["name", "code"], ["Shaft", "Bar"], ["Pin", ""]],
    }
    assert sheets[0].where(2, 1) == 'erp.json, "operations", record 1, item 2 of "operations"'


def test_several_tables_in_one_object():
    value = {"flows": records(), "areas": {"Dock": 20, "Saw": 30, "Paint": 12.5}}
    problem = load_problem(text(json.dumps(value), "plant.json"), site="10x10")
    assert entries(problem) == FLOWS
    assert [space.area for space in problem.spaces] == [20, 30, 12.5]


def test_a_chart_says_which_way_it_was_read():
    assert "outer keys were read as From" in notes(load_problem(text(json.dumps(SHAPES["chart"]), "a.json")))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (json.dumps({"data": [*records(), dict(records()[0], amount="many")]}), 'a.json, "data", record 5: .*"many"'),
        ('[{"from": "Dock",\n"to" "Saw"}]', "a.json, line 2, column 6: this is not valid JSON"),
        ('{"data": [{"from": "Do', "a.json, line 1, column 20: this is not valid JSON"),
        ('[{"from": "Dock", "from": "Saw"}]', 'the key "from" stands twice'),
        ('[{"from": "Dock"}, 7]', 'item 2 is "7"'),
        ("[]", "holds no table"),
        ("[" * 100_000, "nested more than"),
        ("[" + '{"a":' * 50 + "1" + "}" * 50 + "]", "nested more than"),
        (json.dumps([{f"key {i}": 1} for i in range(700)]), "600 keys"),
        ("[" + " " * MAX_FILE_BYTES + "]", "the limit is 20 MB"),
        ('{"version": 2, "problem": {"departments": [["A"]]}}', 'lacks "format"'),
        ('{"format": "mofl-project", "version": 2, "scenarios": [{"name": "A"}', "Cannot read a.json as JSON"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        load_problem(Source("a.json", content.encode()))
