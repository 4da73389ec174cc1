import pytest

import mofl
from mofl.files import typed_rows

WORKS = mofl.sample("furniture-works")


def typed(rows, name, **cells):
    return [row | cells if row["Department"] == name else row for row in rows]


def test_untouched_rows_change_nothing():
    assert typed_rows.with_area_rows(WORKS, typed_rows.area_rows(WORKS)) == WORKS
    assert typed_rows.with_today_rows(WORKS, typed_rows.today_rows(WORKS)) == WORKS
    assert typed_rows.with_move_cost_rows(WORKS, typed_rows.move_cost_rows(WORKS)) == WORKS


def test_a_decimal_comma_and_a_point_to_hold_to():
    cells = {"Area": "99,5", "Held to": "a point", "Point x": "30", "Point y": "0"}
    changed = typed_rows.with_area_rows(WORKS, typed(typed_rows.area_rows(WORKS), "Office", **cells))
    assert changed.spaces[WORKS.index("Office")] == mofl.Space(99.5, max_aspect=3, anchor=(30, 0))


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"Area": "big"}, 'Office, column "Area"'),
        ({"Area": "-1"}, "Office: The area"),
        ({"Held to": "a point"}, "Point x"),
    ],
)
def test_a_bad_cell_is_named(cells, words):
    with pytest.raises(mofl.InputError, match=words):
        typed_rows.with_area_rows(WORKS, typed(typed_rows.area_rows(WORKS), "Office", **cells))
