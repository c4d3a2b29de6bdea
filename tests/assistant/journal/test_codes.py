"""An Übermittlungscode is new in the whole journal, and finding that out does not read the whole journal."""

import pytest

from assistant.journal.codes import EARLIER


@pytest.mark.parametrize(("first", "again"), [("SOH 7a", "soh7A"), ("SÖM ü1", "söm Ü 1"), ("Ä" * 40, "Ä" * 40)])
def test_a_code_of_an_earlier_incident_is_refused_in_any_spelling(shift, first, again):
    shift.prepare(failed=["BHR"]).order()
    used = shift.must("transmit", train="80501", driver="Tf", code=first).record.number
    shift.must("depart", train="80501")
    shift.must("arrive", train="80501", at="LAU", complete=True)
    shift.wind_up()
    shift.prepare(failed=["BHR"]).order()
    assert f"schon in Eintrag {used}" in shift.do("transmit", train="80501", driver="Tf", code=again).message
    shift.must("transmit", train="80501", driver="Tf", code="SOH 7b")


def test_it_is_looked_up_in_the_index(working):
    plan = working.desk.journal.connection.execute(f"EXPLAIN QUERY PLAN {EARLIER}", ("[]", 2)).fetchall()
    assert [step[-1] for step in plan if "entries" in step[-1]] == ["SEARCH entries USING INDEX codes (<expr>=?)"]
