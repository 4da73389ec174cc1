"""A table as CSV that a spreadsheet opens safely."""

import csv
import io
from typing import Any

from mofl.analysis.tables import Table


def _cell(value: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@")) else value


def to_csv(table: Table) -> bytes:
    text = io.StringIO()
    rows = [list(table[0]), *(row.values() for row in table)] if table else []
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    # Excel needs the byte order mark to read UTF-8.
    return text.getvalue().encode("utf-8-sig")
