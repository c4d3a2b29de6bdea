from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st
from msgspec import structs

from forms.geometry.axis import axis
from forms.geometry.strands import strands
from forms.geometry.strokes import Call, strokes
from procedures.rulebook.track import Leg, Station
from tests.forms.lines import JUNCTION, TRIANGLE, invented
from tests.procedures.bench import book
from tests.support import START

CODES = "ABCDEFG"


@given(st.sets(st.sampled_from(list(combinations(CODES, 2)))), st.sets(st.sampled_from(CODES)))
def test_the_strands_of_any_railway_hold_each_leg_once_and_no_other(pairs, branches):
    stations = tuple(Station(code, code, branch=code in branches) for code in CODES)
    found = strands(structs.replace(book("301"), stations=stations, legs=tuple(Leg(*pair) for pair in sorted(pairs))))
    assert sorted(tuple(sorted(pair)) for strand in found for pair in pairwise(strand)) == sorted(pairs)
    assert {code for strand in found for code in strand} == set(CODES)


def test_a_joined_line_branches_off_the_desks_own():
    own, *others = strands(book("112"))
    assert own == ("SOH", "BHR", "LAU", "ETL", "NHS")
    assert [(strand[0], strand[-1]) for strand in others] == [("SOH", "NNU"), ("SOH", "UED")]


def test_a_short_leg_keeps_room_for_its_stations_names(tmp_path):
    line = invented(tmp_path, JUNCTION.replace('["4,0", "9,0"]', '["4,0", "4,1"]').replace('km = "9,0"', 'km = "4,1"'))
    places = [x for _, x in axis(line, strands(line), 0, 100, gap=10, least=10).stations]
    assert round(places[-1]) == 100 and min(round(b - a) for a, b in pairwise(places)) == 10


def test_on_a_triangle_a_run_is_drawn_the_way_it_was_given(tmp_path):
    line = invented(tmp_path, TRIANGLE)
    calls = [Call("BH", START), Call("DT", START)]
    assert [each.start.leg for each in strokes(line, calls, line.route("BH", "DT", ["CB"]).legs)] == ["BH-CB", "CB-DT"]
    assert [each.start.leg for each in strokes(line, calls, line.route("BH", "DT").legs)] == ["BH-DT"]
