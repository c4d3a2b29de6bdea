"""An emergency waits for no incident and no disk, and what still stands passes to the next incident."""

from assistant.journal.errors import JournalError
from tests.support import rules


def test_an_emergency_before_any_incident_is_kept_until_the_line_is_named(shift):
    assert shift.do("emergency", reason="Notruf").result == "alarm"
    shift.restart()
    shift.open(subject="Unfall")
    assert shift.situation.book.line == "112" and rules(shift.order()) == ["emergency"]


def test_on_a_desk_that_is_set_up_it_opens_an_incident_on_that_line(shift):
    shift.desk.home = ("301", "KDA")
    shift.do("emergency", reason="Notruf", at="OLB")
    assert (shift.situation.book.line, shift.situation.desk, shift.situation.title) == ("301", "KDA", "Notfall")


def test_after_a_close_it_opens_one_on_the_last_line(shift):
    shift.open(subject="Störung")
    shift.must("close")
    assert shift.do("emergency", reason="Notruf").record.incident == 2 and shift.situation.book.line == "112"


def test_one_that_cannot_be_written_is_stored_before_anything_else(shift, monkeypatch):
    shift.open(subject="Störung")

    def full(row):
        raise JournalError("Der Datenträger ist voll.")

    with monkeypatch.context() as patch:
        patch.setattr(shift.desk.journal, "append", full)
        assert shift.do("emergency", reason="Notruf").result == "invalid"
        pressed = shift.now
    assert rules(shift.order()) == ["emergency"]
    assert [said.time for _, said in shift.situation.emergencies.values()] == [pressed]


def test_a_restriction_gangs_and_an_attendant_outlast_the_close(shift):
    shift.open(subject="Störung")
    slow = shift.must("restrict", leg="SOH-BHR", speed=20, reason="Bruch", by="Bauleiter").record.number
    for holder in ("Rotte 1", "Rotte 2"):
        shift.must("block", leg="LAU-ETL", reason="Bau", holder=holder)
    shift.must("defect", crossing="33,335", by="Tf")
    shift.must("attend", crossing="33,335", by="Posten")
    shift.must("close")
    assert [holder for holder, _ in shift.situation.holders["LAU-ETL"]] == ["Rotte 1", "Rotte 2"]
    assert shift.situation.attendants and "20 km/h" in shift.order().message
    shift.must("lift", entry=slow, by="Bauleiter")


def test_the_key_cabinet_stays_as_it_is_for_the_next_incident(shift):
    shift.open("4751", "TRUO", subject="Störung")
    shift.must("keys", value="1356", by="Tf")
    shift.must("close")
    shift.open("4751", "TRUO", subject="Störung")
    assert rules(shift.order("1", "VT 1", "TRUO", "WELZ")) == ["keys"]


def test_an_incident_that_only_the_key_opened_gives_way_to_a_proper_one(shift):
    shift.desk.home = ("112", "SOH")
    shift.do("emergency", reason="Pkw", at="LAU-ETL")
    shift.open(failed=["NHS"])
    assert [place for place, _ in shift.situation.emergencies.values()] == ["LAU-ETL"]
    assert shift.do("open", line="112", desk="SOH", fdl="B", subject="Störung").result == "refused"
