"""What a new Fdl types at the workplace, in his own words."""

import pytest

from assistant.tui.actions import ACTIONS
from procedures.model import entries as e
from tests.assistant.tui.keyboard import Fdl, at_keyboard
from tests.support import Shift


def test_a_line_that_begins_with_zug_is_about_a_train(working):
    working.send()
    fdl = Fdl(working)
    assert "Ist Zug 80501 vollständig in LAU?" in fdl(40, "Zug 80501 in Lauscha")
    fdl("jo")
    assert (fdl.last.entry, working.situation.invitations) == (e.Arrive("80501", "LAU", True), {})


def test_a_whole_report_is_stored_at_once_and_echoed_with_its_time(working):
    working.send()
    assert "✓ 06:45 Zug 80501 vollständig in LAU" in Fdl(working)(60, "Zug 80501 6.45 Uhr in Lauscha, vollständig")
    assert not working.situation.trains


def test_a_train_is_found_as_the_screen_shows_it(working):
    working.send(train="RB 8449")
    Fdl(working)(40, "RB 8449", "Lauscha", "vollständig")
    assert not working.situation.trains


def test_a_missing_key_is_asked_for_and_never_offered(shift):
    shift.open(console=True)
    fdl = Fdl(shift)
    fdl("105 links")
    assert "Schlüsselform" in fdl.workplace.ask.prompt
    assert (fdl.workplace.ask.default, fdl.workplace.ask.choices, fdl.workplace.ask.page) == (None, (), None)
    assert "Name gefragt" in fdl("k0", "rechts")
    fdl.clear()("Sm 1")
    assert shift.situation.is_locked("105")
    assert "ALARM" in fdl("106", "links", "ohne")


def test_several_locks_come_off_in_one_line_and_an_alarm_among_them_is_shown(working):
    fdl = Fdl(working)
    working.send()
    assert "ALARM" in fdl("401 402 ab")
    assert working.situation.fitted == ["301"]


def test_vehicles_are_recorded_by_the_names_of_their_places(shift):
    shift.open(console=True)
    fdl = Fdl(shift)
    fdl("standorte", "VT 301", "Lauscha, Gleis 501", "VT 2", "km 31,2", "Blechhammer", "")
    assert fdl.last.entry.units == (e.Standing("VT 301", "LAU", "501"), e.Standing("VT 2", "BHR-LAU", km="31,2"))
    fdl("abstellen 301", "Tf")
    assert fdl.last.entry == e.Withdraw("VT 301", "Tf")


def test_a_sentence_may_begin_with_its_vehicle_or_train(working):
    fdl = Fdl(working)
    fdl("VT 2 steht in Neuhaus", "", "VT 2 ist abgestellt", "Tf")
    assert fdl.last.entry == e.Withdraw("VT 2", "Tf")
    working.send()
    fdl.workplace.refresh()
    fdl("Zug 80501 steht in km 33,0", "")
    assert fdl.last.entry == e.Stopped("80501", "Tf", "BHR-LAU", "33,0")


def test_the_answer_to_where_a_train_stands_is_not_taken_for_a_train_that_has_stopped(working):
    fdl = Fdl(working)
    fdl("befehl 80501 lau", "", "Zug 80501 steht in Sonneberg")
    assert [each.topic for each in fdl.workplace.dialogues] == ["transmit"]


@pytest.mark.parametrize("name", ["Posten Weiß", "Posten", "Bahnhof Lauscha"])
def test_a_name_may_begin_like_an_action(working, name):
    working.must("defect", crossing="33,335", by="Tf")
    fdl = Fdl(working)
    fdl("posten", name)
    assert fdl.last.entry.by == name


def test_several_locks_go_in_one_line_or_none_of_them_does(shift):
    shift.open(console=True)
    fdl = Fdl(shift)
    fdl("104 l v1, 105 l k0, 106 l e1 nicht")
    assert not shift.situation.fitted
    fdl.clear()("104 l v1, 105 links und Weiche 106 l e1", "Sm 1", "k0")
    assert [name for name in shift.situation.plan.locks if shift.situation.is_locked(name)] == ["104", "105", "106"]


def test_a_yes_may_bring_its_time(working):
    working.order()
    working.must("transmit", train="80501", driver="Tf")
    fdl = Fdl(working)
    fdl(30, "", "ja, ab 6:20")
    assert (fdl.last.entry, f"{fdl.last.time:%H:%M}") == (e.Depart("80501"), "06:20")


def test_a_refused_line_can_also_be_typed_anew(working):
    async def story(keys):
        await keys.type("Weiche 401 rinks v1\n402 links n0")
        assert keys.app.input.value == "402 links n0"
        await keys.type(" xyz\n^u")
        assert keys.app.input.value == ""

    at_keyboard(working, story)


def test_a_train_that_runs_through_arrives_and_leaves(working):
    working.send()
    fdl = Fdl(working)
    assert "vor seinem Ziel" in fdl(15, "80501 in Lauscha durch")
    fdl.clear()("80501 in Blechhammer durch", "j")
    assert list(map(str, working.situation.run_of("80501").moves)) == ["ab SOH", "an BHR", "ab BHR"]


def test_who_wants_something_undone_is_told_how(working):
    fdl = Fdl(working)
    assert "„streichen“" in fdl("falsch, das war Weiche 402")
    assert "Nummer des Eintrags" in fdl.clear()("rückgängig")
    assert "mit v und j" in fdl("\x1b", "^e", "\x1b", "war ein Versehen")


@pytest.mark.parametrize("sentence", ["620 liegt links", "Lehmann meldet: Weiche 620 nach links gekurbelt"])
def test_a_sentence_that_answers_the_open_question_answers_it(shift, sentence):
    shift.prepare(units=[{"unit": "VT 2", "at": "NHS"}], failed=["ETL"])
    fdl = Fdl(shift)
    fdl("befehl 80502 etl", "", "l", "", sentence)
    assert shift.situation.run_of("80502")
    assert [each.topic for each in fdl.workplace.dialogues] == ["transmit"]
    assert shift.situation.cranks["620"].answered.by == ("Lehmann" if "Lehmann" in sentence else "Sm 1")


def test_a_whole_arrival_leaves_no_question_about_it_open(working):
    working.send()
    fdl = Fdl(working)
    fdl(40, "an", "80501", "Zug 80501 vollständig in Lauscha")
    assert (working.situation.trains, fdl.workplace.dialogues) == ({}, [])


def test_an_unknown_name_behind_an_action_counts_after_one_more_enter(working):
    fdl = Fdl(working)
    fdl("Übergabe an Wolf")
    assert (fdl.typed, working.situation.fdl) == ("Wolf", "Fdl A")
    fdl.clear()("Wolf")
    assert working.situation.fdl == "Wolf"


def test_an_actions_word_further_back_is_pointed_out(working):
    assert "mit „sperren“ beginnen" in Fdl(working)("Lauscha-Ernstthal ist gesperrt")


def test_a_crossing_needs_no_leg_where_its_km_is_found_once(working):
    fdl = Fdl(working)
    fdl("bü", "33,335", "Tf")
    assert fdl.last.entry == e.Defect("Tf", "33,335", at="BHR-LAU")


def test_a_signal_that_two_stations_have_is_asked_about(shift):
    shift.open("301", "SDU", unstaffed=["KDA"])
    fdl = Fdl(shift)
    assert "Wo?" in fdl("Tf meldet Signal F gestört")
    fdl("Kölleda")
    assert fdl.last.entry == e.Defect("Tf", signal="F", at="KDA")


def test_a_destination_is_taken_by_its_name(shift):
    shift.open("301", "SDU", unstaffed=["KDA"])
    fdl = Fdl(shift)
    fdl("vereinbaren", "RB 80601", "Olbersleben", "")
    assert (fdl.last.entry.train, fdl.last.entry.end) == ("80601", "OLB")


@pytest.mark.parametrize(
    "typed",
    [
        "an 80501 lau j nicht",
        "beenden 80501 bhr j nicht",
        "vollzug steht aus",
        "vollzug fehlt",
        "zustimmung verweigert",
        "rückkehr bhr demnächst",
        "sperren soh-mrh oder bhr-lau",
        "abschluss nicht",
        "Sperrung aufheben",
        "Vollzug von morgen",
        "signal 4A nicht gestört",
    ],
)
def test_words_behind_an_action_store_nothing_unless_all_are_understood(working, typed):
    working.send()
    fdl = Fdl(working)
    before = fdl.last
    fdl(40, typed)
    assert fdl.last == before
    assert fdl.typed
    assert typed.endswith(fdl.typed)


def test_the_beginning_of_a_word_never_starts_an_action_that_stores(working):
    working.send()
    fdl = Fdl(working)
    words, before = {word for action in ACTIONS for word in (action.word, *action.also)}, fdl.last
    showing = {action.title for action in ACTIONS if action.only_shows}
    for beginning in {word[:size] for word in words for size in range(1, len(word))} - words:
        for menu in ([], ["ctrl+a"]):
            fdl.workplace.dialogues = []
            for key in menu:
                fdl.workplace.press(key)
            fdl.workplace.enter(beginning)
            assert {each.title for each in fdl.workplace.dialogues} <= {"Aktionen", *showing}, beginning
    assert fdl.last == before


def test_the_beginning_of_a_word_is_completed(working):
    fdl = Fdl(working)
    fdl("verm")
    assert fdl.typed == "vermerk"
    fdl.clear()("Zug 80501 nach Lauscha")
    assert (fdl.typed, working.situation.trains) == ("befehl 80501 nach LAU", {})


def test_several_answers_go_in_one_line(working):
    working.send()
    fdl = Fdl(working)
    fdl(40, "80501", "Lauscha vollständig")
    assert not working.situation.trains


def test_an_interruption_loses_no_letter(working):
    async def story(keys):
        await keys.type("^b805^nAnruf\n03")
        assert keys.app.input.value == "80503"
        await keys.type("^avermerk noch einer\n")
        assert (keys.app.input.value, working.situation.last.entry) == ("80503", e.Note("noch einer"))

    at_keyboard(working, story)


def test_the_doubtful_word_is_marked_and_the_next_key_replaces_only_that(working):
    async def story(keys):
        await keys.type("Weiche 401 rinks v1\n")
        assert keys.app.input.selected_text == "rinks"
        await keys.type("rechts\n")
        assert working.situation.last.entry == e.Lock("401", "rechts", "Sm 1", "v1")

    at_keyboard(working, story)


def test_the_key_that_the_drill_teaches_objects_in_a_real_incident_too(working):
    working.send()

    async def story(keys):
        await keys.type("an\n80510\nlau^r")
        assert working.situation.last.entry == e.Note("Einer Meldung widersprochen: „80510 lau“.")
        assert "Welche Zugnummer" in keys.screen
        assert "neu melden" in keys.screen

    at_keyboard(working, story)


ODD_POINTS = {
    "Gs V": ("aufliegend", "k0"),
    "GsI": ("abgelegt", "v1"),
    "Gs2": ("links", "v1"),
    "2": ("rechts", "v1"),
    "64W1": ("links", "v1"),
    "3a/b": ("links", "w1"),
    "19/23": ("links", "v1"),
    "A1": ("links", "a1"),
    "7": ("links", "12"),
    "8": ("links", "ZF 1"),
    "1-3": ("Grundstellung", "HV 73"),
    "9": ("links", "l"),
}


def test_every_name_that_loads_can_be_typed(tmp_path):
    rows = "".join(f'{{ point = "{name}", position = "{p}", key = "{k}" }},\n' for name, (p, k) in ODD_POINTS.items())
    (tmp_path / "900.toml").write_text(
        f"""format = 2
line = "900"
name = "Erfunden"
document = "SbV"
edition = "1"
desks = [{{ code = "AST", role = "Zugleiter" }}]
stations = [{{ code = "AST", name = "Astadt" }}, {{ code = "BDO", name = "Bedorf" }}]
legs = [{{ from = "AST", to = "BDO" }}]
terms = {{ maintainer = "LST" }}
[failure]
consent_by = "LST"
total = ["BDO"]
areas.BDO.points = [{rows}]
""",
        encoding="utf-8",
    )
    shift = Shift(tmp_path / "journal.db", [tmp_path])
    shift.open("900", "AST", failed=["BDO"])
    fdl = Fdl(shift)
    for pattern in ("{} {} {} LST 1", "Weiche {} {} verschlossen, Schlüssel {}"):
        fdl(*(pattern.format(name, *lock) for name, lock in ODD_POINTS.items()))
        assert (shift.situation.missing_locks, fdl.last.entry.by) == ([], "LST 1")
        fdl(", ".join(ODD_POINTS) + " ab")
        assert not shift.situation.fitted
    shift.desk.journal.close()
