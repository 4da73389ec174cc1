"""Each list is claimed by one recogniser at most, so the order in which they are tried cannot matter."""

import pytest

from mofl.files.guess.columns import Context, columns_of
from mofl.files.guess.size_lists import building_list, department_list, rule_list, settings_list

KNOWN = Context(frozenset({"dock", "saw", "paint"}))


@pytest.mark.parametrize(
    ("content", "roles"),
    [
        ("Setting,Value\nSite width,30\nSite height,20", ["settings"]),
        ("Kind,Name,x,y,Width,Length\nblocked,Pit,1,2,3,4\naisle,Main,0,9,30,2", ["building"]),
        ("Rule,Department,Other,Clearance\napart,Dock,Saw,3\ntouch,Saw,Paint,1", ["rules"]),
        ("Department,Location,Area\nDock,Saw,3\nSaw,Paint,4\nPaint,Dock,5", ["areas"]),
        ("Machine,Type,x,y,Width,Length\nDock,store,0,0,3,4\nSaw,work,3,0,2,2", ["areas"]),
        ("From,To,Width\nDock,Saw,3\nSaw,Paint,4\nPaint,Dock,5", []),
        (",,\nDock,Saw,3\nSaw,Paint,4\nPaint,Dock,7", []),
    ],
)
def test_one_recogniser_claims_a_list(content, roles):
    headings, *rows = (line.split(",") for line in content.splitlines())
    recognisers = department_list, rule_list, building_list, settings_list
    guesses = [recogniser(columns_of(headings, rows), KNOWN) for recogniser in recognisers]
    assert [guess.role for guess in guesses if guess] == roles
