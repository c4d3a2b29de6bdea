"""A morning in the words of an Fdl who has not read the manual."""

from datetime import timedelta

import pytest

from assistant.tui.dialogues.additions import signal_name
from assistant.tui.message import Mark, Message
from assistant.tui.notices import told
from procedures.model import entries as e
from procedures.reading.text import Unclear
from tests.assistant.tui.keyboard import Fdl
from tests.procedures.timetable.plans import TWO_VEHICLES


@pytest.fixture
def holding(working):
    """Train 80501 holds on its way, with a valid Befehl."""
    working.must("order", train="80501", unit="VT 1", start="SOH", end="LAU")
    working.must("transmit", train="80501", driver="Frau Roth")
    working.must("depart", train="80501")
    working.must("arrive", train="80501", at="BHR", complete=True, after=20)
    return working


@pytest.mark.parametrize(
    "inputs",
    [
        ("weiter", "80501", "j"),
        ("Weiterfahrt 80501", "ist raus"),
        ("80501 weiter", "j"),
        ("80501 weiter ab Blechhammer",),
    ],
)
def test_a_train_that_nobody_has_stopped_goes_on_with_its_befehl(holding, inputs):
    fdl = Fdl(holding)
    fdl(*inputs)
    assert isinstance(fdl.last.entry, e.Depart) and fdl.last.verdict.result == "accepted"


def test_a_train_that_has_been_stopped_is_told_that_its_run_ends(holding):
    holding.must("depart", train="80501")
    holding.do("stopped", train="80501", at="BHR-LAU", km="37,0", by="Tf")
    assert "nur mit neuem Befehl" in Fdl(holding)("weiter 80501")


def test_a_driver_is_known_by_the_surname_alone(holding):
    holding.must("depart", train="80501")
    fdl = Fdl(holding)
    fdl(20, "hier Roth, bin mit 80501 in Lauscha, Zug ist vollständig")
    assert not holding.situation.trains


def test_a_typed_time_counts_in_the_minute_of_the_report_before_it(working):
    working.send()
    working.now += timedelta(seconds=40)
    minute = working.must("arrive", train="80501", at="BHR", complete=True).record.time.replace(second=0)
    assert working.do("depart", train="80501", time=minute - timedelta(minutes=1)).result == "alarm"
    working.must("depart", train="80501", time=minute)
    times = [move.time for move in working.situation.run_of("80501").moves]
    assert len(times) == 3 and times == sorted(times)


@pytest.mark.parametrize("typed", ["weiß nicht", "keine Ahnung", "muss ich fragen", "unbekannt", "N1 oder so", "N1?"])
def test_not_knowing_is_no_name_for_a_signal(typed):
    with pytest.raises(Unclear, match="Bezeichnung des Signals"):
        signal_name(typed)


@pytest.mark.parametrize("typed", ["1N1", "4 F", "a", "aa", "AA", "N III"])
def test_a_signals_name_stays_as_typed(typed):
    assert signal_name(typed) == typed


@pytest.mark.parametrize("typed", ["sonst keins", "nein", "das sind alle", "das wars"])
def test_the_list_of_vehicles_ends_in_words_too(working, typed):
    fdl = Fdl(working)
    fdl("standorte", "VT 2", "Neuhaus", typed)
    assert [each.unit for each in fdl.last.entry.units] == ["VT 2"]


def test_two_lock_reports_need_no_comma_between_them(working):
    Fdl(working)("401 rechts v1 402 links n0")
    assert [record.entry.point for record in list(working.situation.records.values())[-2:]] == ["401", "402"]


def test_a_handover_that_is_struck_out_has_given_nobody_the_desk_to_hand_on(working):
    wrong = working.must("relieve", fdl="Fdl X").record.number
    working.do("void", entry=wrong, reason="falscher Name")
    assert "Fdl A übergibt an Fdl B." in working.must("relieve", fdl="Fdl B").message
    fdl = Fdl(working)
    fdl("", "gelesen")
    assert not working.situation.handover
    assert "Fdl B übergibt an Fdl C." in working.must("relieve", fdl="Fdl C").message


def test_an_action_that_is_open_already_says_so(working):
    assert "ist schon begonnen" in Fdl(working)("abschluss", "abschluss")


def test_a_no_at_the_opening_keeps_name_line_and_desk_and_offers_whoever_was_named(shift):
    fdl = Fdl(shift)
    assert "Was ist los?" in fdl("Fdl A", "301", "KDA", "Buttstädt ist nicht besetzt", "", "n")
    fdl("Sömmerda ist noch nicht besetzt", "", "j")
    assert (shift.situation.fdl, list(shift.situation.unstaffed)) == ("Fdl A", ["SDU"])


def test_the_late_fdl_is_named_once_and_learns_what_was_stabled_with_him(shift):
    shift.open("301", "KDA", unstaffed=["SDU"])
    shift.must("units", units=[{"unit": "VT 641", "at": "SDU"}])
    shift.must("withdraw", unit="VT 641", by="Tf")
    fdl = Fdl(shift)
    fdl("Sömmerda ist jetzt besetzt, Fdl Hartmann")
    fdl.workplace.enter(fdl.typed)
    assert fdl.last.entry == e.Staffed("SDU", "Fdl Hartmann")
    assert "Dort herausgenommen: VT 641." in fdl.last.verdict.message


def test_another_sections_vehicle_is_not_offered_and_the_way_out_is_named(shift):
    shift.prepare([{"unit": "VT 1", "at": "SOH"}], console=True)
    shift.must("journey", train="80507", start="SOH", end="NHS")
    shift.run("80507")
    screen = Fdl(shift)("befehl 80507", "")
    assert "Enter: VT 1" not in screen and "Dort ist keines erfasst („standorte“)" in screen


def test_an_earlier_incident_is_not_hidden_by_the_opening_of_the_next(working):
    working.wind_up()
    screen = Fdl(working)("vorfälle", "1")
    assert "Ihr Name?" not in screen and "Vorfall 1" in screen


@pytest.fixture
def in_lauscha(shift):
    """VT 1 has come in on track 502, and has a Befehl back."""
    shift.prepare(TWO_VEHICLES, failed=["LAU"]).run()
    shift.must("order", train="80502", unit="VT 1", start="LAU", end="SOH")
    return shift


def test_a_driver_on_another_track_than_his_befehls_is_refused_and_asked_again(in_lauscha):
    fdl = Fdl(in_lauscha)
    screen = fdl("diktat 80502", "Lauscha Gleis 501")
    assert fdl.last.verdict.result == "refused" and fdl.last.entry.heard.track == "501"
    assert "Gleis 501, der Befehl gilt ab Gleis 502" in screen and "Wo steht der Zug" in screen
    assert "Welche Zugnummer" in fdl("steht in Lauscha Gleis 502")


def test_a_script_has_the_drivers_track_compared_too(in_lauscha):
    befehl = in_lauscha.situation.last.verdict.befehl

    def transmit(track):
        heard = {"train": "80502", "crossings": befehl.crossings, "track": track}
        return in_lauscha.do("transmit", train="80502", driver="Tf", heard=heard).result

    assert [transmit("501"), transmit("Gleis 502")] == ["refused", "accepted"]


def test_a_track_is_not_dropped_from_a_destination_in_silence(working):
    fdl = Fdl(working)
    assert "Gleis 501 wird so nicht eingetragen" in fdl("befehl 80501", "Lauscha Gleis 501")


def test_a_train_that_ran_through_too_soon_has_still_run_through_once_that_is_confirmed(working):
    working.send()
    fdl = Fdl(working)
    fdl("80501 Blechhammer durch, vollständig", "ja sicher")
    assert [str(move) for move in working.situation.run_of("80501").moves] == ["ab SOH", "an BHR", "ab BHR"]


def test_two_vehicles_on_one_track_come_before_the_next_befehl(shift):
    shift.prepare(TWO_VEHICLES, failed=["LAU"]).send()
    shift.do("arrive", train="80501", at="LAU", track="501", complete=True)
    assert Fdl(shift).workplace.next.do == "units"


@pytest.mark.parametrize("width", range(30, 45))
def test_a_message_is_never_cut_inside_a_number(width):
    [line] = told(Message(Mark.ALARM, "Neu melden, oder den Eintrag 11999 streichen, und zwar noch heute"), width, 1)
    assert line.plain.endswith(" …") and len(line.plain) <= width


def test_the_track_from_which_a_train_sets_back_is_stored(working):
    working.send()
    Fdl(working)(20, "zurück 80501", "Blechhammer Gleis 401", "j", "", "")
    assert working.situation.vehicle("VT 1").track == "401"
