"""Small charts and lists of pairs as they come out of a PDF, a web page, a homework sheet or research code."""

import itertools
import random
from collections.abc import Iterator
from typing import NamedTuple

NAMES = {
    "numbers": list("123456"),
    "letters": list("ABCDEF"),
    "words": ["Dock", "Saw", "Lathe", "Paint", "Weld", "Pack"],
    "phrases": ["Goods in", "Saw", "Press brake", "Powder coat line", "Weld", "Final assembly"],
    "numbered": [f"Shop {number}" for number in range(1, 7)],
    "spanish": ["Recepción", "Corte", "Sala de pintura", "Montaje", "Almacén", "Envío"],
}
TITLES = (
    [],
    ["Visits between Desks"],
    ["Table 4.2 Trips between the 6 work areas", ""],
    ["Aufgabe 3", "Ein Betrieb hat folgende Abteilungen, die neu geordnet werden sollen."],
    ["# Instance 7, from the thesis", "# Line one: how many rooms there are", "#"],
    ["% data for the model", "% made on 6 May"],
    ["// one row for each room"],
)
FOOTERS = ([], [], ["", "Source: own survey of the plant"], ["# end of data"])
RATING_VALUES = {"A": 4, "E": 3, "I": 2, "O": 1, "U": 0, "X": -1}


class Pasted(NamedTuple):
    text: str
    role: str
    names: list[str]
    entries: dict[tuple[str, str], float]


def _values(chance: random.Random, pairs: list[tuple[str, str]], role: str) -> dict[tuple[str, str], str]:
    return {pair: chance.choice("AEIOUUX") if role == "closeness" else str(chance.randint(1, 99)) for pair in pairs}


def _pasted(chance: random.Random, lines: list[str], role: str, names: list[str], values: dict) -> Pasted:
    entries = {pair: RATING_VALUES[value] if role == "closeness" else int(value) for pair, value in values.items()}
    if role == "closeness":
        entries |= {(b, a): value for (a, b), value in entries.items()}
    if chance.random() < 0.1:
        lines.insert(-2, "# checked up to here")
    text = "\n".join([*chance.choice(TITLES), *lines, *chance.choice(FOOTERS)])
    return Pasted(text, role, names, {pair: value for pair, value in entries.items() if value})


def _headings(chance: random.Random, names: list[str], separator: str) -> list[str]:
    above, corner = chance.choice([([], ""), ([], "Dept"), (["To"], "From"), (["nach"], "von"), ([], "From/To")])
    return [*above, separator.join([corner, *names]).strip(" ")]


def chart(seed: int, naming: str, shape: str) -> Pasted:
    """`shape` is "upper", "lower" or "square". `naming` is a key of NAMES, or "none"."""
    chance = random.Random(f"{seed} {naming} {shape}")
    names = NAMES.get(naming, NAMES["numbers"])[: chance.randint(4, 6)]
    role, separator = chance.choice(["flow", "closeness"]), chance.choice("   \t")
    role = "flow" if shape == "square" else role
    diagonal = chance.choice(["-", "0" if role == "flow" else "–", *["", ""] * (shape != "square")])
    pairs = list(itertools.permutations(names, 2) if shape == "square" else itertools.combinations(names, 2))
    values = _values(chance, [pair[::-1] for pair in pairs] if shape == "lower" else pairs, role)
    rows = {a: [cell for b in names if (cell := diagonal if a == b else values.get((a, b)))] for a in names}
    is_headed = naming != "none" and chance.random() < 0.6
    columns = names
    if not diagonal and chance.random() < 0.5:
        columns = names[1:] if shape == "upper" else names[:-1]
    if (is_headed or naming in ("none", "numbers", "letters")) and chance.random() < 0.5:
        rows = {name: cells for name, cells in rows.items() if cells}
    lines = [separator.join(cells if naming == "none" else [name, *cells]) for name, cells in rows.items()]
    return _pasted(chance, [*(_headings(chance, columns, separator) if is_headed else []), *lines], role, names, values)


def pair_list(seed: int, naming: str, link: str) -> Pasted:
    """`link` is as "{} - {}"."""
    chance = random.Random(f"{seed} {naming} {link}")
    names, role = NAMES[naming], chance.choice(["flow", "flow", "closeness"])
    pairs = [pair for k, pair in enumerate(itertools.combinations(names, 2)) if k < 5 or chance.random() < 0.6]
    values = _values(chance, pairs, role)
    ranked = chance.sample(pairs, 3) if chance.random() < 0.5 else []
    ranks = {pair: f" {rank}" for rank, pair in enumerate(ranked, 1)}
    lines = [f"{link.format(*pair)} {value}{ranks.get(pair, '')}" for pair, value in values.items()]
    heading = chance.choice(["", "Pair of rooms Walks per day", "Abteilungspaar Wert", "pares de salas y su valor"])
    headings = [heading + (" Rank" if ranked else "")] if heading else []
    return _pasted(chance, [*headings, *lines], role, names, values)


LINKS = ("{}, {}", "{} - {}", "{}-{}", "({}, {})", "{} – {}", "{} → {}", "{} to {}", "{} & {}")


def all_forms(seeds: range) -> Iterator[tuple[str, Pasted]]:
    for seed in seeds:
        for naming, shape in itertools.product([*NAMES, "none"], ("upper", "lower", "square")):
            yield f"{naming} {shape}", chart(seed, naming, shape)
        for naming, link in itertools.product(NAMES, LINKS):
            yield f"pairs {link}", pair_list(seed, naming, link)
