"""An Übermittlungscode is new in the whole journal, and finding that out does not read the whole journal."""

from assistant.journal.codes import EARLIER


def test_a_code_of_an_earlier_incident_is_refused_in_any_spelling(shift):
    shift.prepare(failed=["BHR"]).order()
    used = shift.must("transmit", train="80501", driver="Tf", code="SOH 7a").record.number
    shift.must("depart", train="80501")
    shift.must("arrive", train="80501", at="LAU", complete=True)
    shift.wind_up()
    shift.prepare(failed=["BHR"]).order()
    assert f"schon in Eintrag {used}" in shift.do("transmit", train="80501", driver="Tf", code="soh7A").message
    shift.must("transmit", train="80501", driver="Tf", code="SOH 7b")


def test_it_is_looked_up_in_the_index(working):
    plan = working.desk.journal.connection.execute(f"EXPLAIN QUERY PLAN {EARLIER}", ("x", 2)).fetchall()
    assert [step[-1] for step in plan] == ["SEARCH entries USING INDEX codes (<expr>=?)"]
