"""Which doubts must be settled before a problem can be built. The other doubtful tables are left out."""

from collections.abc import Iterable, Sequence

from mofl.files.tables import Table


def has_flow(tables: Iterable[Table]) -> bool:
    return any(table.role in ("flow", "routings") for table in tables)


def is_only_demand(table: Table) -> bool:
    """Whether a list is demand however it is read. Without routings, it is of no use."""
    return all(reading.role == "demand" for reading in table.readings or (table,))


def needed_doubts(tables: Sequence[Table], others: Sequence[Table] = (), has_problem: bool = False) -> list[Table]:
    """The doubtful lists among `tables` that the user must choose a reading for, the likeliest first.

    A list that surely holds flows is needed unless its own file has others. One that may be anything is needed only
    if there is nothing else to lay out by: no flows, no ratings, and no problem that the files add to. Demand is needed
    by routings that have no volumes.
    """
    every = [*tables, *others]
    has_chart = has_flow(every) or any(table.role == "closeness" for table in every)
    updates = has_problem and any(table.role for table in every)

    def is_needed(doubtful: Table) -> bool:
        if is_only_demand(doubtful):
            return any(table.role == "routings" and "amount" not in table.columns for table in every)
        if doubtful.assumed:
            return not (has_chart or updates)
        return not has_flow(table for table in every if table.file == doubtful.file)

    return sorted((table for table in tables if table.is_doubtful and is_needed(table)), key=lambda one: one.assumed)
