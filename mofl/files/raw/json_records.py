"""A JSON list of records as sheets: a column for each key, and a row for each of the innermost records."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from mofl.files.raw.json_values import MOST_DEPTH, too_deep
from mofl.files.raw.sheets import Sheet, Stored, shortened
from mofl.files.raw.sources import MAX_CHARTS, MAX_FILE_CELLS
from mofl.model.checks import InputError, clean_text

JSON = "json"
"""The `separator` of a sheet that comes from JSON."""
_MOST_KEYS = 600
_LIST_WRAPPERS = ("results", "items", "edges", "nodes", "node", "data", "value", "records", "rows", "fields")
Keys = tuple[str, ...]
"""The keys that lead from a record to a value."""


def too_large(source: str) -> InputError:
    return InputError(
        f"{source} is too large: the limits are {MAX_FILE_CELLS:,} cells, {_MOST_KEYS} keys in a list and "
        f"{MAX_CHARTS} tables. Export only the fields that are needed."
    )


def is_bookkeeping(key: str) -> bool:
    """Whether a key is a web service's own, such as @odata.etag or __metadata."""
    return key.startswith("__") or "@odata" in key


def is_record_list(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


class CellWriter(dict[str, str]):
    """Turns values into cells, and cleans each distinct text once."""

    def __missing__(self, text: str) -> str:
        self[text] = clean_text(text)
        return self[text]

    def cell(self, value: Any) -> str:
        if isinstance(value, str):
            return value if isinstance(value, Stored) else self[value]
        if isinstance(value, list):
            items = [self.cell(item) if not isinstance(item, list | dict) else "…" for item in value]
            is_reference = len(items) == 2 and items[0].isdigit() and not items[1].isdigit()  # as [7, "Saw"]
            return items[1] if is_reference else " > ".join(items)
        return "" if value is None else "…" if isinstance(value, dict) else str(value).lower()


class _Record(NamedTuple):
    """`lists` are the records inside it. `number` counts from 1 in its own list."""

    number: int
    cells: dict[Keys, str]
    lists: dict[Keys, list["_Record"]]


class _RecordReader:
    def __init__(self, source: str) -> None:
        self.source, self.writer = source, CellWriter()
        self.lists: dict[Keys, dict[Keys, None]] = {}
        """The keys of each list's records, in the order in which they were met."""

    def _take(self, record: _Record, value: dict[str, Any], keys: Keys, own_list: Keys) -> None:
        if len(keys) > MOST_DEPTH:
            raise too_deep(self.source)
        for key, item in value.items():
            path = (*keys, key)
            if is_bookkeeping(key) or item == []:
                continue
            if isinstance(item, dict):
                self._take(record, item, path, own_list)
            elif is_record_list(item):
                record.lists[path] = self.records(item, path)
            else:
                record.cells[path] = self.writer.cell(item)
                self.lists[own_list][path] = None

    def records(self, values: list[Any], keys: Keys) -> list[_Record]:
        self.lists.setdefault(keys, {})
        records = []
        for number, value in enumerate(values, 1):
            if value is None:
                continue
            if not isinstance(value, dict):
                inside = f' of "{keys[-1]}"' if keys else ""
                raise InputError(
                    f'{self.source}: item {number}{inside} is "{shortened(self.writer.cell(value))}", and the '
                    "others are records in braces. Write it as they are, or remove it."
                )
            records.append(record := _Record(number, {}, {}))
            self._take(record, value, keys, keys)
        if len(self.lists[keys]) > _MOST_KEYS or len(self.lists) > MAX_CHARTS:
            raise too_large(self.source)
        return records


def _leads_to(outer: Keys, inner: Keys) -> bool:
    return inner[: len(outer)] == outer


def _chains(records: list[_Record], innermost: Keys, outer: tuple[_Record, ...] = ()) -> Iterator[tuple[_Record, ...]]:
    """Each innermost record, with those that hold it."""
    for record in records:
        inner = next((own for keys, own in record.lists.items() if _leads_to(keys, innermost)), None)
        if inner:
            yield from _chains(inner, innermost, (*outer, record))
        else:
            yield (*outer, record)


def _label(keys: Keys) -> str:
    return clean_text(" ".join([key for key in keys[:-1] if key not in _LIST_WRAPPERS] + list(keys[-1:])))


def _list_name(keys: Keys) -> str:
    return clean_text(next((key for key in reversed(keys) if key not in _LIST_WRAPPERS), "".join(keys[-1:])))


def _headings(columns: Sequence[tuple[Keys, Keys]]) -> list[str]:
    """For each column's list and keys: the keys inside that list, or all of them where those are taken already."""
    headings: list[str] = []
    for own_list, keys in columns:
        short = _label(keys[len(own_list) :])
        headings.append(_label(keys) if short in headings else short)
    return headings


def _sheet(reader: _RecordReader, records: list[_Record], innermost: Keys, name: str) -> Sheet:
    levels = sorted((keys for keys in reader.lists if _leads_to(keys, innermost)), key=len)
    columns = [(own_list, keys) for own_list in levels for keys in reader.lists[own_list]]
    headings = _headings(columns)
    rows = [headings]
    numbers: list[tuple[int, ...]] = [()]
    for chain in _chains(records, innermost):
        cells = {keys: cell for record in chain for keys, cell in record.cells.items()}
        rows.append([cells.get(keys, "") for _, keys in columns])
        numbers.append(tuple(record.number for record in chain))
        if len(rows) * len(columns) > MAX_FILE_CELLS:
            raise too_large(reader.source)

    def place(row: int, column: int | None) -> str:
        steps = zip(levels, numbers[row] if row < len(numbers) else (), strict=False)
        return "".join(
            f', item {number} of "{_list_name(keys)}"' if keys else f", record {number}" for keys, number in steps
        )

    return Sheet(reader.source, name, rows, JSON, place=place)


def record_sheets(values: list[Any], source: str, name: str) -> Iterator[Sheet]:
    """A sheet for each kind of innermost record, so that a part's operations are not multiplied by its components."""
    reader = _RecordReader(source)
    records = reader.records(values, ())
    lists = list(reader.lists)
    innermost = [keys for keys in lists if not any(other != keys and _leads_to(keys, other) for other in lists)]
    for keys in innermost:
        yield _sheet(reader, records, keys, name if len(innermost) == 1 else f"{name} {_list_name(keys)}".strip())
