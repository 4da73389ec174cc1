"""Which columns of a list count. Every other column that holds something gets a note."""

import itertools
from collections.abc import Iterable

from mofl.files.blocks import Table
from mofl.files.cell_values import has_letters, is_number, is_prose, is_whole
from mofl.files.sheets import shortened
from mofl.files.vocabulary import CHART_ROLES, is_total, words

_SAMPLE = 50
_ONE_TRIP = ("trip", "move", "movement", "flow", "load", "transfer", "journey")


def unread_notes(table: Table, used: Iterable[int | None]) -> list[str]:
    """Remarks and reference numbers need none."""
    quiet = {*used, *table.all_columns("aside", "code")}
    unread = (k for k in range(len(table.headings)) if k not in quiet and any(each[k] for each in table.records))
    return [f'the column "{shortened(table.headings[k])}" was not read.' for k in unread]


def size_columns(table: Table) -> list[int]:
    """The columns of units per load. One that holds words, such as Pallet or Tote, is a description."""
    sample = table.records[:_SAMPLE]
    wordy = [k for k in table.all_columns("per_load") if 2 * sum(is_prose(each[k]) for each in sample) > len(sample)]
    return [k for k in table.all_columns("per_load") if k not in wordy]


def unknown_numbers(table: Table) -> list[int]:
    """The columns that hold numbers under a heading that we do not know."""
    return [k for k in table.all_columns("") if any(is_number(each[k]) for each in table.records[:_SAMPLE])]


def _numbers_the_rows(table: Table, k: int) -> bool:
    """A leading column such as Trip, with 1, 2, 3… under it."""
    cells = [record[k] for record in table.records[:_SAMPLE]]
    if words(table.headings[k]) not in _ONE_TRIP or k > table.all_columns("from")[0] or len(cells) < 3:
        return False
    return all(map(is_whole, cells)) and all(int(b) == int(a) + 1 for a, b in itertools.pairwise(cells))


def amount_columns(table: Table) -> list[int]:
    """The columns of a list of pairs that are each a chart."""
    sample = table.records[:_SAMPLE]
    columns = [k for k in table.all_columns(*CHART_ROLES) if not _numbers_the_rows(table, k)]
    # Beside loads and distances, a column such as "Load × distance" is worked out from them.
    if not {"flow", "distance"} <= {table.meanings[k] for k in columns}:
        columns = sorted(columns + table.all_columns("unclear"))
    if "closeness" not in table.meanings:
        columns += [k for k in table.all_columns("", "aside", "code") if has_letters(each[k] for each in sample)][:1]
    unknown = unknown_numbers(table)
    totals = [k for k in unknown if is_total(table.headings[k])]
    unreadable = [k for k in table.all_columns("") if not all(is_prose(each[k]) for each in sample)]
    counts = [k for k in table.all_columns("aside", "code") if words(table.headings[k]) in ("count", "number")]
    counts = [k for k in counts if k > table.all_columns("to")[0] and "flow" not in table.meanings]
    return counts[:1] + columns or totals[-1:] or unknown or unreadable[:1]
