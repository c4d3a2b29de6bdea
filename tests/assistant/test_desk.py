"""What the desk does at and after a close."""

from procedures.model.entries import Resume
from procedures.rulebook.load import BUNDLED
from tests.support import Shift, behelf, rules


def with_a_fault(shift):
    shift.open(subject="Signal")
    shift.must("defect", signal="5A", by="Tf")
    return shift


def test_a_vehicle_on_the_line_passes_to_the_new_incident_with_the_fault(shift):
    with_a_fault(shift).must("units", units=[{"unit": "VT 4", "at": "BHR-LAU"}])
    assert "Auf BHR-LAU steht noch VT 4" in shift.must("close").message
    assert shift.situation.incident == 2
    assert rules(shift.order(start="BHR", end="LAU")) == ["leg-held"]


def test_closing_is_no_way_round_a_handover_that_is_not_acknowledged(shift):
    with_a_fault(shift).must("relieve", fdl="Fdl B")
    assert rules(shift.do("close")) == ["handover"]
    shift.must("repaired", signal="5A", by="Sm 1")
    shift.must("close")


def test_closing_is_no_way_round_confirming_the_vehicles_on_a_copy(shift):
    shift.open(subject="Zugfunk")
    shift.desk.submit(Resume("Spiegel"))
    assert rules(shift.do("close")) == ["resumed"]
    shift.must("units", units=[])
    shift.must("close")


def test_the_new_incident_has_the_rulings_made_meanwhile(tmp_path):
    shift = with_a_fault(Shift(tmp_path / "journal.db", [tmp_path]))
    settle = ("settle", "112", "point:107", "rechts", "--by", "EBL", "--reason", "geprüft")
    assert behelf("--rulebooks", tmp_path, *settle).returncode == 0
    shift.must("close")
    assert shift.situation.book.rulings == {"point:107": "rechts"}
    shift.desk.journal.close()


def test_the_new_incident_keeps_the_old_edition_if_the_new_one_lacks_what_is_faulty(tmp_path):
    shift = with_a_fault(Shift(tmp_path / "journal.db", [tmp_path]))
    (tmp_path / "112.toml").write_text((BUNDLED / "112.toml").read_text("utf-8").replace('"5A"', '"5X"'), "utf-8")
    shift.must("close")
    assert list(map(str, shift.situation.faults)) == ["Signal 5A in LAU"]
    shift.desk.journal.close()


def test_after_the_close_a_finding_can_be_struck_out_but_nothing_that_was_done(working):
    closing = working.wind_up().record.number
    finding = working.must("finding", topic="cause", text="Blitz", by="Sm 1").record.number
    working.must("void", entry=finding, reason="Irrtum")
    assert [working.do("void", entry=n, reason="Irrtum").result for n in (2, closing, 999)] == ["invalid"] * 3
    assert list(working.situation.voided) == [finding]
