"""What real exports hold besides their flows, and lists that hold no flows at all. All of the data are invented."""

import random
import shlex
from itertools import pairwise

import pytest

from mofl.files.load import load_problem
from mofl.model.checks import InputError
from tests.files.reading import entries, guessed, notes, run, text, workbook

ROUTES = {"Shaft": ["Saw", "Lathe", "Wash"], "Gear": ["Saw", "Mill", "Wash"], "Pin": ["Lathe", "Grind", "Mill", "Wash"]}
VOLUMES = {"Shaft": 120, "Gear": 45, "Pin": 700}
ONCE = dict.fromkeys(ROUTES, 1)
PEOPLE = ["Dana Fox", "Eli Roth", "Bob King", "Ana Ruiz"]


def flows(volumes):
    legs = {}
    for part, route in ROUTES.items():
        for leg in pairwise(route):
            legs[leg] = legs.get(leg, 0) + volumes[part]
    return legs


def steps(headings, line, *more):
    rows = [
        line.format(part=part, op=10 * step, at=place, qty=VOLUMES[part], who=PEOPLE[(step * len(part)) % 4], hour=step)
        for part, route in ROUTES.items()
        for step, place in enumerate(route, 1)
    ]
    return text("\n".join([headings, *rows, *more]), "steps.csv")


def sheet(source):
    return [line.split(",") for line in source.data.decode().splitlines()]


def random_rows(headings, row, count=40):
    rng = random.Random(1)
    return text("\n".join([headings, *(row(number, rng) for number in range(count))]))


PLAIN = steps("Part,Op,Work centre", "{part},{op},{at}")
READ = {
    "RunQty is no duration": (steps("PartNum,OprSeq,ResourceGrpID,RunQty", "{part},{op},{at},{qty}"), VOLUMES),
    "Qty Due is no date": (steps("Part,Oper,WC_Vendor,Qty Due", "{part},{op},{at},{qty}"), VOLUMES),
    "an alternative machine": (steps("Item,Op,WC,Alternate", "{part},{op},{at},N", "Pin,40,Old wash,Y"), ONCE),
    "an old revision": (
        steps("Item,Status,Op,WC", "{part},Active,{op},{at}", "Pin,Obsolete,10,Forge", "Pin,Obsolete,20,Saw"),
        ONCE,
    ),
    "one that is not approved": (
        steps("Item,Op,WC,Approved", "{part},{op},{at},True", "Pin,10,Forge,False", "Pin,20,Saw,False"),
        ONCE,
    ),
    "people as resources": (
        steps("org:resource,concept:name,time:timestamp,case:concept:name", "{who},{at},2031-03-04 0{hour}:00,{part}"),
        ONCE,
    ),
    "remarks of many lines": (steps("Part,Op,WC,Notes", '{part},{op},{at},"Check\n\n1\n2\n3\n4\nthe gap"'), ONCE),
    "a stock list beside": (workbook(Steps=sheet(PLAIN), Stock=[["Part", "On hand"], *VOLUMES.items()]), ONCE),
    "a bill of materials beside": (
        workbook(Steps=sheet(PLAIN), BOM=[["Parent", "Component", "Qty per"], *(["Pump", part, 3] for part in ROUTES)]),
        ONCE,
    ),
    "its components beside": (
        workbook(
            Steps=sheet(PLAIN),
            Sheet2=[["Item", "Component", "Quantity"], *([part, one, 4] for part in ROUTES for one in ("Nut", "Bolt"))],
        ),
        ONCE,
    ),
    "dates with spaces, in an unknown language": (
        steps("Order;Werkplek;Tijd", "{part};{at};1{hour} kov 2031 12:37"),
        ONCE,
    ),
    "pieces for each container": (
        steps("Pieza,Paso,Sección,Demanda,Piezas por contenedor", "{part},{op},{at},{qty}0,10"),
        VOLUMES,
    ),
    "a forecast by month": (
        workbook(
            Steps=sheet(PLAIN), Plan=[["Part", "Jan", "Feb"], *([one, 5, all - 5] for one, all in VOLUMES.items())]
        ),
        VOLUMES,
    ),
}


@pytest.mark.parametrize("has_flag", [True, False])
@pytest.mark.parametrize("form", READ)
def test_routings(form, has_flag):
    source, volumes = READ[form]
    problem = load_problem(flow=source) if has_flag else load_problem(source)
    assert (len(problem.objectives), entries(problem)) == (1, flows(volumes))


@pytest.mark.parametrize("repeats_headings", [True, False])
def test_a_report_with_a_line_above_each_part(repeats_headings):
    headings = [["Op", "Work Center", "Run"]]
    rows = [["Routing report"], *headings * (not repeats_headings)]
    for part, route in ROUTES.items():
        rows += [[], ["Part:", part, f"Annual qty: {VOLUMES[part]}"], *headings * repeats_headings]
        rows += [[10 * step, place, 2.5] for step, place in enumerate(route, 1)]
    problem = load_problem(workbook(Report=rows))
    assert (entries(problem), [part.name for part in problem.objectives[0].parts]) == (flows(VOLUMES), list(ROUTES))


@pytest.mark.parametrize(("in_routing", "in_demand"), [("{}", "0000{}"), ("[K{}] Stool", "K{}")])
def test_demand_finds_its_parts_and_outweighs_a_column_of_ones(in_routing, in_demand):
    routings, demand = steps("Part,Op,WC,Quantity", "{part},{op},{at},1").data.decode(), "Part,Qty"
    for number, part in enumerate(ROUTES, 710):
        routings = routings.replace(f"{part},", f"{in_routing.format(number)},")
        demand += f"\n{in_demand.format(number)},{VOLUMES[part]}"
    reader, choices = guessed(text(routings), text(demand, "year.csv"))
    assert entries(reader.build(choices).problem) == flows(VOLUMES)


def test_a_second_list_of_demand_says_what_it_replaces():
    lists = [text(f"Part,Demand\nShaft,{shafts}\nGear,45\nPin,700", f"{shafts}.csv") for shafts in (9, 120)]
    problem = load_problem(flow=[PLAIN, *lists])
    assert (entries(problem), "for 1 of its parts" in notes(problem)) == (flows(VOLUMES), True)


def test_a_typo_under_an_unknown_heading_does_not_drop_the_volumes():
    content = steps("Cikk,Lepes,Hely,Darab", "{part},{op},{at},{qty}").data.decode().replace("Mill,700", "Mill,7OO")
    with pytest.raises(InputError, match=r"Once it is corrected.*part,order,department,amount"):
        load_problem(flow=text(content))


def test_codes_that_differ_by_a_letter_are_not_taken_for_typos():
    reader, choices = guessed(text(PLAIN.data.decode().replace("Saw", "LAS01").replace("Lathe", "LAT01")))
    assert reader.mismatches(choices) == []


TRIPS = [("Saw", "Mill")] * 9 + [("Mill", "Wash")] * 6 + [("Wash", "Saw")] * 2


@pytest.mark.parametrize("headings", ["Time,Truck,Drop Location,Pick Location,Battery", "ts,robot,dropoff,pickup,id"])
def test_a_log_of_trips_runs_from_pick_to_drop(headings):
    rows = (f"2031-03-04 {at:02}:10,F{at % 2},{end},{start},{97 - 3 * at}" for at, (start, end) in enumerate(TRIPS))
    assert entries(load_problem(text("\n".join([headings, *rows])))) == {leg: TRIPS.count(leg) for leg in TRIPS}


def test_unknown_numbers_in_a_log_of_trips_are_asked_about():
    rows = (f"{start},{end},{97 - 3 * at}" for at, (start, end) in enumerate(TRIPS))
    with pytest.raises(InputError, match=r"(?s)(?=.*::from,to,amount)(?=.*::from,to,-)"):
        load_problem(flow=text("\n".join(["From,To,Akku", *rows])))


def test_the_vehicle_of_each_pair_is_no_second_flow():
    legs = list(dict.fromkeys(TRIPS))
    vehicles, trips = [[*leg, "Cart"] for leg in legs], [[*leg, 5] for leg in legs]
    problem = load_problem(workbook(A=[["From", "To", "Vehicle"], *vehicles], B=[["From", "To", "Pallets"], *trips]))
    assert (len(problem.objectives), entries(problem)) == (1, dict.fromkeys(legs, 5))


NO_FLOWS = {
    "sales": random_rows(
        "Invoice,Line,Date,Product,Quantity",
        lambda at, rng: (
            f"I{at // 4},{at % 4 + 1},2031-04-{at // 4 + 1:02},{rng.choice([*ROUTES])},{rng.randint(1, 40)}"
        ),
    ),
    "a roster": random_rows(
        "Name,Mon,Tue,Wed,Thu", lambda at, rng: ",".join([f"Ann {at}", *rng.choices(["Early", "Late", "Off"], k=4)])
    ),
    "a ledger": random_rows(
        "Debit account,Credit account,Amount",
        lambda _, rng: ",".join([*rng.sample(["Bank", "Sales", "Wages", "Tax"], 2), f"{rng.uniform(1, 900):.2f}"]),
    ),
    "breakdowns": random_rows(
        "Date,Machine,Reason,Technician",
        lambda at, rng: f"2031-04-{at // 3 + 1:02},{rng.choice(ROUTES['Pin'])},Jam {at % 3},{rng.choice(PEOPLE)}",
    ),
    "skills": random_rows(
        "Operator,Saw,Lathe,Mill,Drill", lambda at, rng: ",".join([f"Ann {at}", *rng.choices("01234", k=4)]), 10
    ),
}


@pytest.mark.parametrize("has_flag", [True, False])
@pytest.mark.parametrize("kind", NO_FLOWS)
def test_a_list_with_no_flows_is_refused_with_no_pointing(kind, has_flag):
    with pytest.raises(InputError) as refusal:
        load_problem(flow=NO_FLOWS[kind]) if has_flag else load_problem(NO_FLOWS[kind])
    assert "--flow" not in str(refusal.value)


def test_pasted_headings_of_several_words():
    pasted = "Product Routing Weekly demand Batch size\n1 A-B-C 800 20\n2 A-C 150 50\n3 B-C 90 10"
    assert entries(load_problem(text(pasted))) == {("A", "B"): 40, ("B", "C"): 49, ("A", "C"): 3}


def test_a_pasted_triangle_with_numbered_names():
    pasted = "Department 1 2 3 4\n1. Dock – 0 25 7\n2. Raw Stores – 40 0\n3. Saw – 80\n4. Paint –"
    expected = {("Dock", "Saw"): 25, ("Dock", "Paint"): 7, ("Raw Stores", "Saw"): 40, ("Saw", "Paint"): 80}
    assert entries(load_problem(flow=text(pasted))) == expected


def test_a_room_programme_with_net_areas():
    rooms = [["Lobby", 9, 40, "Desk, Ward"], ["Desk", 2, 15, "Lobby"], ["Ward", 6, 35, "Lobby"]]
    book = workbook(Rooms=[["Room", "Occupants", "Net area (m²)", "Adjacent to"], *rooms])
    assert [space.area for space in load_problem(book, site="12x10").spaces] == [40, 15, 35]


def test_a_square_machine_part_matrix_is_refused_with_no_pointing():
    with pytest.raises(InputError, match="incidence") as refusal:
        load_problem(flow=text(",Saw,Mill,Drill,Wash\nP,0,1,1,0\nQ,1,0,0,1\nR,1,1,0,1\nS,0,0,1,0"))
    assert "--flow" not in str(refusal.value)


def test_a_refusal_names_the_missing_table_that_the_same_file_holds(tmp_path):
    (path := tmp_path / "rooms.csv").write_text(
        "Local;Surface;Proximité\nHall;40;Bureau, Soins\nBureau;15;Hall\nSoins;35;Hall"
    )
    status, message = run("check", "--areas", path)
    remedy = shlex.split(message.partition("Add: ")[2].replace("\\", "/"))
    assert status == 2
    assert run("check", "--areas", path, "--site", "12x10", *remedy)[1]["objectives"]["closeness"][0] == [0, 4, 4]
