"""Short ways to hand text and workbooks to the readers, and to compare what comes back by name."""

import io
import json
from pathlib import Path

import openpyxl

from mofl.files.load import Source

INPUTS = Path(__file__).parent / "inputs"
CASES = json.loads((INPUTS / "cases.json").read_text(encoding="utf-8"))


def text(content, name="chart.csv"):
    return Source(name, content.encode())


def workbook(name="book.xlsx", **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book, name)


def saved(book, name="book.xlsx"):
    book.save(data := io.BytesIO())
    return Source(name, data.getvalue())


def pairs(names, matrix):
    return {(a, b): matrix[i][k] for i, a in enumerate(names) for k, b in enumerate(names) if matrix[i][k]}


def entries(problem, objective=0):
    """The nonzero entries of a chart, by the names of their row and column."""
    return pairs(problem.departments, problem.objectives[objective].matrix.tolist())


def notes(problem):
    return " ".join(problem.notes)
