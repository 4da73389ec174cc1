"""Routing sheets with a row for each step: which rows make one route, and in what order."""

import itertools
import re
from collections.abc import Iterator

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import key
from mofl.model.checks import listed

Route = tuple[int, str, list[str]]
"""The record that holds a route's volume, its part, and its steps."""
_STEP_NUMBER = re.compile(r"(?:op|step|seq)?[ .-]?(\d{1,12}(?:[.,]\d{1,6})?)([a-z]?)\.?", re.IGNORECASE)
_TIME = re.compile(r"(?:(\d{4})-(\d\d)-(\d\d)[ T]?)?(?:(\d\d?):(\d\d)(?::(\d\d))?)?")


def step_number(text: str) -> tuple[float, str] | None:
    """What orders steps such as 10, 10A and OP20, or the times in a log."""
    if found := _STEP_NUMBER.fullmatch(text):
        return float(found[1].replace(",", ".")), found[2].lower()
    time = _TIME.fullmatch(text) if text else None
    return (float("".join((each or "").zfill(2) for each in time.groups())), "") if time else None


class StepRows:
    """A part's name and volume may stand on its first row only."""

    def __init__(self, records: Records, volume: int | None, notes: list[str]) -> None:
        self.list, self.records, self.volume, self.notes = records, records.records, volume, notes
        self.part, self.department = (records.all_columns(each)[0] for each in ("part", "department"))
        self.order, self.variant = records.column("order"), records.column("variant")
        texts = set() if self.order is None else {each[self.order] for each in self.records}
        self.numbers = {each: step_number(each) for each in texts}

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def _split_by(self, rows: list[int], k: int) -> list[list[int]]:
        groups: dict[str, list[int]] = {}
        label = ""
        for at in rows:
            label = self.records[at][k] or label
            groups.setdefault(key(label), []).append(at)
        return list(groups.values())

    def _ordered(self, rows: list[int]) -> list[list[int]]:
        """Some rows as one route, or as several where their numbers start again."""
        if self.order is None:
            return [rows]
        heading = self.list.heading(self.order)
        ranks = {at: rank for at in rows if (rank := self.numbers[self.records[at][self.order]])}
        if len(ranks) < len(rows):
            self._note(f'where "{heading}" is no number, a part\'s steps follow the rows.')
            return [rows]
        routes = [rows]
        if len(set(ranks.values())) < len(rows):
            restarts = [i for i in range(1, len(rows)) if ranks[rows[i]] <= ranks[rows[0]] < ranks[rows[i - 1]]]
            routes = [rows[start:end] for start, end in itertools.pairwise([0, *restarts, len(rows)])]
            if not all(len(each) > 1 for each in routes):
                routes = [rows]
            if len(routes) > 1:
                self._note(f'where a part\'s "{heading}" starts again, another route begins, with its own volume.')
            if any(len({ranks[at] for at in each}) < len(each) for each in routes):
                self._note(f'steps with the same "{heading}" were taken one after the other, in the order of the rows.')
        ordered = [sorted(each, key=ranks.__getitem__) for each in routes]
        if ordered != routes:
            self._note(f'the steps were put in the order of "{heading}".')
        return ordered

    def _check_agreement(self, rows: list[int], name: str) -> None:
        for k in self.list.all_columns("amount", "per_load", "share"):
            if len(given := {self.records[at][k] for at in rows} - {""}) > 1:
                raise self.list.at(rows[0], k).error(
                    f'{name} has several entries under "{self.list.heading(k)}": {listed(sorted(given))}. '
                    "Give a part one, or list its legs under From, To and Loads."
                )

    def routes(self) -> Iterator[Route]:
        name = ""
        for at, record in enumerate(self.records):
            if not (name := record[self.part] or name) or not record[self.department]:
                lacking, column = ("department", self.department) if name else ("part", self.part)
                raise self.list.at(at, column).error(f"this step lacks its {lacking}. Name it.")
        for own in self._split_by(list(range(len(self.records))), self.part):
            name = self.records[own[0]][self.part]
            variants = [own] if self.variant is None else self._split_by(own, self.variant)
            if self.variant is not None and len(variants) > 1:
                heading = self.list.heading(self.variant)
                self._note(f'a part has a route for each entry under "{heading}", each with its own volume.')
            for rows in itertools.chain.from_iterable(map(self._ordered, variants)):
                self._check_agreement(rows, name)
                given = (at for at in (*rows, *own) if self.volume is None or self.records[at][self.volume])
                yield next(given, rows[0]), name, [self.records[at][self.department] for at in rows]
