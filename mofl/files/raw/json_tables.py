"""The tables in a JSON file that is no project, by the shapes in which programs write them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from mofl.files.raw.json_records import JSON, CellWriter, is_bookkeeping, is_record_list, record_sheets, too_large
from mofl.files.raw.json_values import MOST_DEPTH, json_values, too_deep
from mofl.files.raw.sheets import Sheet, Stored, shortened
from mofl.files.raw.sources import MAX_CHARTS, MAX_FILE_CELLS
from mofl.model.checks import InputError, clean_text

_KEY = "key"
"""The heading over an object's keys, where they name its records."""
_HEADING_KEYS = ("columns", "headers", "header", "fields")
_ORIGIN_KEYS = ("from", "source", "origin")
Object = dict[str, Any]


class JsonTable(NamedTuple):
    """`is_list` says that the first row is known to be headings, and all the others records."""

    sheet: Sheet
    is_list: bool


def _is_plain(value: Any) -> bool:
    return not isinstance(value, list | dict)


def _is_number(value: Any) -> bool:
    return isinstance(value, Stored) or (isinstance(value, str) and value.lstrip("-").isdigit())


def _is_plain_list(value: Any) -> bool:
    return isinstance(value, list) and all(map(_is_plain, value))


def _is_grid(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, list) for row in value)


def _is_flat_object(value: Any) -> bool:
    return isinstance(value, dict) and all(map(_is_plain, value.values()))


def _is_chart(rows: Object) -> bool:
    """Whether the inner keys are the outer ones again, as in {"Dock": {"Saw": 12}, "Saw": {"Paint": 8}}."""
    return all(map(_is_flat_object, rows.values())) and any(key in rows for row in rows.values() for key in row)


def _are_numbered_columns(columns: Object) -> bool:
    """Whether each value is an object from the rows' numbers to cells, as pandas writes a table."""
    first = next(iter(columns.values()))
    counted = [str(i) for i in range(len(first))] if isinstance(first, dict) else []
    return bool(counted) and all(_is_flat_object(cells) and list(cells) == counted for cells in columns.values())


def _are_columns(lists: Object) -> bool:
    """Whether lists of plain values are the columns of one table, and not each a route or a chart's row."""
    kinds = {all(map(_is_number, cells)) for cells in lists.values()}
    is_headed = len(kinds) > 1 or any(key.lower() in _ORIGIN_KEYS for key in lists)
    return is_headed and len(set(map(len, lists.values()))) == 1


def _are_keyed_records(records: Object) -> bool:
    """Whether the values are records or lists of records of one kind, such as each part's operations."""
    firsts = [value[0] if is_record_list(value) else value for value in records.values()]
    if len(firsts) < 2 or not all(isinstance(first, dict) and first for first in firsts):
        return False
    shared = set.intersection(*map(set, firsts))
    are_flows = any(key.lower() in _ORIGIN_KEYS for key in shared) and isinstance(next(iter(records.values())), list)
    are_charts = any(_is_chart(first) for first in firsts)
    return 2 * len(shared) > min(map(len, firsts)) and not are_flows and not are_charts


class _Finder:
    def __init__(self, source: str) -> None:
        self.source, self.writer = source, CellWriter()
        self.notes: list[str] = []

    def _grid(self, name: str, rows: list[list[Any]], labels: list[str]) -> Sheet:
        """`labels` words each row's place."""
        if len(rows) * max(map(len, rows)) > MAX_FILE_CELLS:
            raise too_large(self.source)

        def place(row: int, column: int | None) -> str:
            return f", {labels[row]}" if row < len(labels) and labels[row] else ""

        return Sheet(self.source, name, [list(map(self.writer.cell, row)) for row in rows], JSON, place=place)

    def _keyed_grid(self, name: str, headings: list[str], rows: dict[str, list[Any]]) -> Sheet:
        labels = [f'key "{shortened(clean_text(key))}"' for key in rows]
        return self._grid(name, [headings, *([key, *row] for key, row in rows.items())], ["", *labels])

    def _chart(self, name: str, rows: Object) -> Sheet:
        names = list(dict.fromkeys([*rows, *(key for row in rows.values() for key in row)]))
        if len(names) ** 2 > MAX_FILE_CELLS:
            raise too_large(self.source)
        sheet = self._keyed_grid(name, ["", *names], {a: [rows.get(a, {}).get(b) for b in names] for a in names})
        self.notes.append(f"{sheet.where()}: the outer keys were read as From, and the inner ones as To.")
        return sheet

    def _list_of_lists(self, name: str, rows: list[list[Any]], beside: Object) -> JsonTable:
        """Headings or the departments' names may stand under another key `beside` it."""
        labels = [f"list {number}" for number in range(1, len(rows) + 1)]
        lists = {key: value for key, value in beside.items() if _is_plain_list(value) and len(value) == len(rows[0])}
        headings = next((lists[key] for key in _HEADING_KEYS if key in lists), None)
        texts = [value for value in lists.values() if not any(map(_is_number, value))]
        is_square = len(rows) == len(rows[0]) and all(
            _is_number(cell) or len(cell or "") < 2 for cell in map(self.writer.cell, rows[0])
        )
        if (
            is_square
            and (names := headings or (texts[0] if len(texts) == 1 else None))
            and lists.get("index", names) == names
        ):
            named = [[own, *row] for own, row in zip(names, rows, strict=True)]
            return JsonTable(self._grid(name, [["", *names], *named], ["", *labels]), False)
        if headings:
            return JsonTable(self._grid(name, [headings, *rows], ["", *labels]), True)
        return JsonTable(self._grid(name, rows, labels), False)

    def _object_of_lists(self, name: str, lists: Object) -> JsonTable:
        if _are_columns(lists):
            rows = list(map(list, zip(*lists.values(), strict=True)))
            labels = [f"item {number} of the lists" for number in range(1, len(rows) + 1)]
            return JsonTable(self._grid(name, [list(lists), *rows], ["", *labels]), True)
        if all(len(row) == len(lists) and all(map(_is_number, row)) for row in lists.values()):
            return JsonTable(self._keyed_grid(name, ["", *lists], lists), False)
        if all(_is_number(cell) for row in lists.values() for cell in row):
            return JsonTable(self._keyed_grid(name, [], lists), False)
        routes = {key: [" > ".join(map(self.writer.cell, steps))] for key, steps in lists.items()}
        return JsonTable(self._keyed_grid(name, ["part", "route"], routes), True)

    def _records(self, name: str, records: list[Any]) -> list[JsonTable]:
        return [JsonTable(sheet, True) for sheet in record_sheets(records, self.source, name)]

    def _object_as_table(self, name: str, value: Object) -> list[JsonTable]:
        """An object that is one table as a whole, or nothing if it just holds tables."""
        if all(map(_is_number, value.values())):
            return [JsonTable(self._keyed_grid(name, [], {key: [number] for key, number in value.items()}), False)]
        if len(value) < 2:
            return []
        if _is_chart(value):
            return [JsonTable(self._chart(name, value), False)]
        if _are_numbered_columns(value):
            return [self._object_of_lists(name, {key: list(cells.values()) for key, cells in value.items()})]
        if all(map(_is_plain_list, value.values())):
            return [self._object_of_lists(name, value)]
        if _are_keyed_records(value):
            keyed = [{_KEY: key, "items" if isinstance(own, list) else "fields": own} for key, own in value.items()]
            return self._records(name, keyed)
        return []

    def tables(self, value: Any, name: str = "", beside: Object | None = None, depth: int = 0) -> Iterator[JsonTable]:
        if depth > MOST_DEPTH:
            raise too_deep(self.source)
        if is_record_list(value):
            yield from self._records(name, value)
        elif _is_grid(value):
            yield self._list_of_lists(name, value, beside or {})
        elif isinstance(value, dict) and (value := {key: own for key, own in value.items() if not is_bookkeeping(key)}):
            if whole := self._object_as_table(name, value):
                yield from whole
                return
            for key, own in value.items():
                yield from self.tables(own, clean_text(key), value, depth + 1)


def _with_distinct_names(tables: list[JsonTable]) -> list[JsonTable]:
    names: list[str] = []
    for table in tables:
        is_taken = table.sheet.name.casefold() in map(str.casefold, names)
        names.append(f"{table.sheet.name} ({len(names) + 1})" if is_taken else table.sheet.name)
    return [table._replace(sheet=replace(table.sheet, name=name)) for table, name in zip(tables, names, strict=True)]


def read_json(text: str, source: str) -> tuple[list[JsonTable], list[str]]:
    """The tables, each named by the key that holds it, and notes."""
    values, finder = json_values(text, source), _Finder(source)
    tables, cells = [], 0
    for table in finder.tables(values[0] if len(values) == 1 else values):
        tables += [table] if table.sheet.filled else []
        cells += table.sheet.height * table.sheet.width
        if cells > MAX_FILE_CELLS or len(tables) > MAX_CHARTS:
            raise too_large(source)
    if not tables:
        raise InputError(
            f"{source} holds no table, and is not a mofl project. Give a list of records, such as "
            '[{"from": "Dock", "to": "Saw", "amount": 12}], or a project that mofl saved.'
        )
    return _with_distinct_names(tables), finder.notes
