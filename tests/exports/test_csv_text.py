import csv
import io

from mofl.exports.csv_text import to_csv


def test_text_cannot_start_a_formula_and_numbers_stay_numbers():
    data = to_csv([{"=name": "=1+1", "Cost": -3.5}, {"=name": 'Café, "倉庫"', "Cost": None}])
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert rows == [["'=name", "Cost"], ["'=1+1", "-3.5"], ['Café, "倉庫"', ""]]
