"""Routing sheets with a row for each step: which rows make one route, and in what order."""

import re
from collections.abc import Iterator

from mofl.files.blocks import Table, key
from mofl.files.vocabulary import words
from mofl.model.checks import InputError, listed

_STEP_NUMBER = re.compile(r"(?:op|step|seq)?[ .-]?(\d{1,12}(?:[.,]\d{1,6})?)([a-z]?)\.?", re.IGNORECASE)
_STEP, _OPERATION, _RUN = range(3)
"""What a column's heading says, the surest first. An operation may be a code, and an order may be a work order."""


def _rank(text: str) -> tuple[float, str] | None:
    found = _STEP_NUMBER.fullmatch(text)
    return (float(found[1].replace(",", ".")), found[2].lower()) if found else None


def _kind(heading: str) -> int:
    return _STEP if words(heading).startswith("s") else _OPERATION if words(heading).startswith("op") else _RUN


class StepRows:
    """A part's name and volume may stand on its first row only."""

    def __init__(self, table: Table, volume: int, notes: list[str]) -> None:
        self.table, self.volume, self.notes = table, volume, notes
        if (part := table.column("part")) is None:
            raise InputError(f"{table.where}: the routing sheet has no column of parts. Head one Part.")
        self.part, self.department = part, table.all_columns("department")[0]
        self.kinds = {k: _kind(table.headings[k]) for k in table.all_columns("order")}
        sample = table.records[:50]
        numbered = [k for k in self.kinds if 2 * sum(bool(_rank(each[k])) for each in sample) > len(sample)]
        self.numbered = sorted(numbered, key=self.kinds.__getitem__)
        self.used = {self.department, *numbered}

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def _is_numbered_once(self, rows: list[int]) -> bool:
        columns = ([cell for at in rows if (cell := self.table.records[at][k])] for k in self.numbered)
        return any(len(set(each)) == len(each) > len(rows) / 2 or len(rows) == 1 for each in columns)

    def _split_by(self, rows: list[int], k: int) -> list[list[int]]:
        runs: dict[str, list[int]] = {}
        label = ""
        for at in rows:
            label = self.table.records[at][k] or label
            runs.setdefault(key(label), []).append(at)
        return list(runs.values())

    def _runs(self, rows: list[int], name: str) -> list[list[int]]:
        """A part's rows, split by a column such as Order or Component unless their numbers make them one route."""
        if self._is_numbered_once(rows):
            return [rows]
        table = self.table
        steps = [k for k in self.numbered if self.kinds[k] != _RUN and any(table.records[at][k] for at in rows[1:])]
        labels = table.all_columns("part") + [k for k, kind in self.kinds.items() if kind == _RUN]
        for k in labels + (table.all_columns("code", "") if steps else []):
            runs = self._split_by(rows, k)
            if len(runs) > 1 and all(len(run) > 1 and (not steps or self._is_numbered_once(run)) for run in runs):
                self._note(f'a part has a route for each entry under "{table.headings[k]}", each with its own volume.')
                self.used.add(k)
                return runs
        if steps:
            raise InputError(
                f"{table.at(rows[0], steps[0])}: {name} has a step number twice. Renumber its steps or, if it has "
                "several routes, give each its own name."
            )
        return [rows]

    def _in_order(self, rows: list[int]) -> list[int]:
        orders: dict[int, list[int]] = {}
        for k in self.numbered:
            ranks = {rank: at for at in rows if (rank := _rank(self.table.records[at][k]))}
            if len(ranks) == len(rows):
                orders[k] = [ranks[each] for each in sorted(ranks)]
            elif self.kinds[k] == _STEP:
                self._note(f'where "{self.table.headings[k]}" is no number, a part\'s steps follow the rows.')
        first = next(iter(orders), None)
        if first is None or (self.kinds[first] != _STEP and rows in orders.values()):
            return rows
        if orders[first] != rows:
            self._note(f'the steps were put in the order of "{self.table.headings[first]}".')
        return orders[first]

    def _check_agreement(self, run: list[int], name: str) -> None:
        table = self.table
        for k in [self.volume, *table.all_columns("per_load")]:
            if len(given := {table.records[at][k] for at in run} - {""}) > 1:
                raise InputError(
                    f'{table.at(run[0], k)}: {name} has several entries under "{table.headings[k]}": '
                    f"{listed(sorted(given))}. Give a part one, or list its legs under From, To and Loads."
                )

    def routes(self) -> Iterator[tuple[int, str, list[str]]]:
        """For each route: the record that holds its volume, its part and its steps."""
        records, name = self.table.records, ""
        for at, record in enumerate(records):
            if not (name := record[self.part] or name) or not record[self.department]:
                lacking = "department" if name else "part"
                raise InputError(f"{self.table.at(at, self.part)}: this step lacks its {lacking}. Name it.")
        for rows in self._split_by(list(range(len(records))), self.part):
            name = records[rows[0]][self.part]
            for run in self._runs(rows, name):
                self._check_agreement(run, name)
                holder = next((at for at in run if records[at][self.volume]), run[0])
                yield holder, name, [records[at][self.department] for at in self._in_order(run)]
