import pytest

from procedures.reading.text import Unclear
from tests.forms.stories import AWKWARD, eventful, printed


def test_a_draft_is_marked_as_not_valid_on_each_sheet(shift):
    shift.prepare(failed=["BHR", "LAU"]).order()
    assert ["ENTWURF" in page and "NICHT GÜLTIG" in page for page in printed(shift.situation, "befehl")] == [True] * 2


def test_sheets_are_numbered_in_running_order_and_the_last_has_the_foot(shift):
    shift.prepare(failed=["BHR", "LAU"]).send()
    first, second = printed(shift.situation, "befehl")
    assert "Vordruck 1 von 2" in first and "Asig 4N2 Blechhammer" in first and "km 28,0 km 28,2" in first
    assert "Vordruck 2 von 2" in second and "Esig 5A Lauscha" in second
    assert "Datum 02.03.2026" in second and "Fdl A" in second and "diktiert und wiederholt" in second
    assert "GÜLTIG" not in first + second


def test_a_revoked_befehl_is_not_valid(working):
    working.order()
    working.must("transmit", train="80501", driver="Tf")
    working.must("revoke", train="80501", driver="Tf 2")
    (page,) = printed(working.situation, "befehl")
    assert "WIDERRUFEN" in page and "bestätigt von Tf 2" in page and "NICHT GÜLTIG" in page


def test_a_voided_befehl_is_not_valid(working):
    working.do("void", entry=working.order().record.number, reason="Irrtum")
    assert "GESTRICHEN" in printed(working.situation, "befehl")[0]


def test_a_befehl_whose_run_has_ended_cannot_be_taken_for_a_new_one(working):
    working.run()
    assert "ERLEDIGT" in printed(working.situation, "befehl", number=1)[0]


def test_a_befehl_that_has_lost_its_footing_says_so(working):
    working.send()
    working.do("unlock", point="401", by="Sm 1")
    assert "ALARM: Weiche 401" in printed(working.situation, "befehl")[0]


def test_a_deviation_stands_out(shift):
    first, *_ = printed(eventful(shift).situation, "befehl")
    assert "ABWEICHUNG auf Weisung von EBL: Hilfslok" in first and "auf Sicht" in first


def test_free_text_comes_out_whole(working):
    working.order(text="\n".join(f"{AWKWARD} {n}." for n in range(100)))
    assert " ".join(printed(working.situation, "befehl")).count(AWKWARD) == 100


@pytest.mark.parametrize("number", [0, 2])
def test_an_unknown_number_gets_the_choices(working, number):
    working.order()
    with pytest.raises(Unclear, match="1 bis 1"):
        printed(working.situation, "befehl", number=number)
