"""What a table gives when it is read by itself, so that a user can choose between readings."""

import contextlib
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mofl.files.assemble.objectives import read_chart
from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import Naming
from mofl.files.parse.charts import Chart
from mofl.files.reader import Reader
from mofl.files.reading_notes import columns_in_words
from mofl.files.tables import CHART_ROLES, ROLES, SKIP, Choices, Table
from mofl.model.checks import InputError, listed
from mofl.model.routes import FIRST_ROUTES, first_routes

_NUMBER_COLUMNS = ("amount", "per_load", "share")
_MOST_NAMES = 6
_HELD = {
    "amount": "the volumes",
    "department": "the departments",
    "part": "the parts",
    "order": "the order of the steps",
}


class Preview(NamedTuple):
    """`examples` are the first routes or pairs. Unless it `is_readable`, some cell must be corrected first."""

    table: Table
    names: list[str]
    examples: list[str]
    columns: str
    is_readable: bool

    @property
    def headline(self) -> str:
        """As in "3 departments: Saw, Lathe and Wash"."""
        role = self.table.role or "flow"
        if not self.names:
            return f"A list of {ROLES[role]}"
        noun = "location" if role == "distance" else "department"
        kind = "" if role in ("flow", "routings") else f" (a list of {ROLES[role]})" * bool(self.table.columns)
        return f"{len(self.names):,} {noun}{'s' * (len(self.names) > 1)}{kind}: {listed(self.names, _MOST_NAMES)}"


def _first_pairs(chart: Chart) -> list[str]:
    has_entry = (np.nan_to_num(chart.values) != 0) | ~np.isin(chart.letters, ("", "U"))
    return [
        f"{chart.names[start]} → {chart.names[end]}: {chart.letters[start, end] or f'{chart.values[start, end]:,g}'}"
        for start, end in np.argwhere(has_entry)[:FIRST_ROUTES]
    ]


def _examples(reader: Reader, table: Table, naming: Naming, read_hidden: bool) -> list[str]:
    """Raises InputError for a table that cannot be read."""
    inputs = reader.inputs(Choices((table,), decimals=((table.file, "."),), read_hidden=read_hidden))
    for fault in (source.block.fault for source in inputs):
        if fault:
            raise fault[0].error(fault[1])
    charts = [read_chart(source, naming, {}).chart for source in inputs if source.role in (*CHART_ROLES, "routings")]
    return (first_routes(charts[0].parts, charts[0].names) or _first_pairs(charts[0])) if charts else []


def preview(reader: Reader, table: Table, naming: Naming | None = None, read_hidden: bool = False) -> Preview:
    table, naming = table if table.role else replace(table, role="flow"), naming or Naming()
    examples, columns, is_readable = list[str](), "", False
    try:
        if isinstance(block := reader.block(table, read_hidden), Records):
            columns = columns_in_words(block)
        examples, is_readable = _examples(reader, table, naming, read_hidden), True
    except InputError:
        with contextlib.suppress(InputError):  # a mistyped volume need not hide the routes
            unweighted = tuple(SKIP if meaning in _NUMBER_COLUMNS else meaning for meaning in table.columns)
            examples = _examples(reader, replace(table, columns=unweighted), naming, read_hidden)
    return Preview(table, reader.names(table), examples, columns, is_readable)


def doubt_in_words(reader: Reader, table: Table) -> str:
    """Why a doubtful list is not read unasked."""
    first, *others = table.readings
    if not others:
        return "too little in this list shows what it holds. Check that this reading is right."
    differing = {
        at for other in others for at, meaning in enumerate(other.columns) if first.columns[at : at + 1] != (meaning,)
    }
    meanings = {meaning for one in table.readings for at, meaning in enumerate(one.columns) if at in differing} - {SKIP}
    headings = [heading for at, heading in enumerate(reader.headings(first)) if at in differing and heading]
    if len(meanings) == 1 and len(headings) == len(differing) > 1 and (what := _HELD.get(meanings.pop())):
        return f"each of the columns {listed(headings)} could hold {what}."
    return "this list can be read in more than one way, and nothing in it shows which is right."
