import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.intake import read_entry
from procedures.reading.text import Unclear
from tests.procedures.bench import opened, outcome, ready
from tests.procedures.facts import POINTS


@given(
    st.sampled_from(sorted(POINTS["LAU"])), st.sampled_from(["", "W", "w ", "Weiche "]), st.booleans(), st.booleans()
)
def test_a_report_counts_however_it_is_spelt(point, prefix, short, loud):
    position, key = POINTS["LAU"][point]
    spelt = [each.upper() if loud else each for each in (position[0] if short else position, f" {key}")]
    bench = opened(failed=["LAU"])
    assert outcome(bench.lock(prefix + point, *spelt)) == "accepted"
    assert bench.situation.is_locked(point)


@pytest.mark.parametrize(
    ("kind", "fields", "remedy"),
    [
        ("lock", {"point": "499", "position": "links", "by": "Sm 1"}, "Am ähnlichsten"),
        ("lock", {"point": "620", "position": "links", "by": "Sm 1"}, "gekurbelt"),
        ("crank", {"point": "401", "position": "links"}, "nicht gekurbelt"),
        ("order", {"train": "1", "unit": "VT 1", "start": "SOH", "end": "LAX"}, "LAU"),
        ("order", {"train": "1", "unit": "VT 1", "start": "SOH", "end": "SOH"}, "anderes Ziel"),
        ("order", {"train": " ", "unit": "VT 1", "start": "SOH", "end": "LAU"}, "leer"),
        ("extend", {"failed": ["NNU"]}, "NHS"),
        ("extend", {}, "failed"),
        ("ruling", {"on": "point:107", "value": "oben", "by": "EBL"}, "rechts"),
        ("ruling", {"on": "point:401", "value": "links", "by": "EBL"}, "point:107"),
        ("ruling", {"on": "crossing:23,9", "value": "44,7", "by": "EBL"}, "23,6"),
        ("withdraw", {"unit": "VT 9", "by": "Tf"}, "VT 1"),
        ("units", {"units": [{"unit": "VT 2", "at": "SOH"}, {"unit": "vt2", "at": "BHR"}]}, "zwei Orten"),
        ("defect", {"signal": "9Z", "by": "Tf"}, "Am ähnlichsten"),
        ("defect", {"by": "Tf"}, "crossing"),
        ("block", {"leg": "SOH-LAU", "reason": "Baum"}, "SOH-BHR"),
        ("begin", {"checklist": "soh-mrh"}, "Zugnummer"),
        ("void", {"entry": 99, "reason": "Irrtum"}, "1 bis 7"),
        ("note", {"text": "x" * 20_001}, "kürzen"),
        ("consent", {"by": "Sm\x1b[2J"}, "Steuerzeichen"),
    ],
)
def test_what_is_not_understood_names_the_remedy_and_is_not_stored(kind, fields, remedy):
    bench = ready()
    stored = len(bench.situation.records)
    answer = bench.do(kind, **fields)
    assert answer.result == "invalid" and remedy in answer.message
    assert len(bench.situation.records) == stored


@pytest.mark.parametrize("data", [{}, {"do": "lokc"}, {"do": "note", "txt": "x"}, {"do": "note", "text": ["x"]}])
def test_an_unknown_entry_or_field_is_unclear(data):
    with pytest.raises(Unclear):
        read_entry(data)


def test_vehicles_and_stations_are_the_same_whatever_their_spelling():
    assert outcome(ready().order(unit="vt1", start="Sonneberg Hbf", end="lau")) == "accepted"
