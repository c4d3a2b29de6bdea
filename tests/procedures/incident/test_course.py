"""What an incident is about, and what it keeps."""

from datetime import timedelta

import pytest
from msgspec import structs

from procedures.fold import fold
from procedures.incident.standing import open_items
from tests.procedures.bench import Bench, book, late, opened, outcome, ready


def test_the_records_alone_give_the_same_situation_again():
    bench = ready()
    bench.run()
    bench.void(bench.unlock("401"))
    assert fold(bench.situation.book, bench.situation.records.values()) == bench.situation


def test_a_drill_is_known_as_one():
    assert opened(subject="Probe", drill=True).situation.drill and not opened().situation.drill


def test_an_incident_is_called_by_its_subject_until_something_fails():
    bench = opened(subject="Baum im Gleis")
    assert bench.situation.title == "Baum im Gleis"
    bench.must("extend", failed=["BHR"])
    assert bench.situation.title == "Teilausfall BHR"


def test_the_title_follows_the_failure_back_and_ends_as_what_it_had_spread_to():
    bench = opened(failed=["BHR"])
    bench.must("extend", console=True)
    bench.restore("SOH", "BHR", "LAU", "ETL")
    bench.rule()
    assert bench.situation.title == "Teilausfall NHS"
    bench.restore("NHS")
    assert bench.situation.title == "Gesamtausfall"


@pytest.mark.parametrize("again", [["BHR"], ["SOH", "BHR", "LAU", "ETL"]])
def test_a_total_failure_stays_one_on_paper_though_a_part_of_it_fails_again(again):
    bench = opened(failed=["BHR", "LAU", "ETL", "NHS"])
    bench.restore("BHR", "LAU", "ETL", "NHS")
    bench.must("extend", failed=again)
    assert bench.situation.headline == "Gesamtausfall"


def test_an_incident_keeps_its_title_once_the_neighbours_have_come():
    bench = late("KDA", "SDU", "BUT")
    bench.must("staffed", station="BUT", by="Fdl C")
    bench.rule()
    bench.must("staffed", station="SDU", by="Fdl D")
    assert bench.situation.title == "SDU, BUT nicht besetzt"


@pytest.mark.parametrize("end", ["close", "void"])
def test_a_link_reports_nothing_once_it_is_voided_or_the_incident_is_closed(end):
    bench = opened()
    link = bench.must("invite", name="Sm 2", digest="abc")
    bench.must("close") if end == "close" else bench.void(link)
    answer = bench.do("relay", invitation=link.record.number, nonce="1", report={"do": "completion", "by": "?"})
    assert outcome(answer) == "invalid" and "gilt nicht mehr" in answer.message


def test_a_signal_and_a_crossing_out_of_order_are_listed_as_what_they_are():
    bench = opened()
    bench.must("defect", signal="4A", by="Tf")
    bench.must("defect", crossing="22,474", by="Tf")
    assert [item.split(" gestört")[0] for item in open_items(bench.situation)] == [
        "Signal 4A in BHR",
        "BÜ km 22,474 (SOH-BHR)",
    ]


@pytest.mark.parametrize(("seconds", "marked"), [(0, False), (60, False), (61, True)])
def test_an_entry_is_marked_as_late_if_it_is_made_over_a_minute_after_the_event(seconds, marked):
    record = opened().must("note", text="Vermerk").record
    assert structs.replace(record, recorded=record.time + timedelta(seconds=seconds)).late == marked


def test_a_voided_entry_is_known_with_the_reason():
    bench = opened()
    note = bench.must("note", text="Falscher Vermerk")
    bench.void(note)
    assert bench.situation.voided[note.record.number].value == "Irrtum"


def test_a_form_outside_any_incident_has_no_headline():
    assert Bench(book("112")).situation.headline == ""
