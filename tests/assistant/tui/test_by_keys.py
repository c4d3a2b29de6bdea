"""Whole incidents through Textual at 80x24, by keys alone."""

from datetime import timedelta

from pypdf import PdfReader

from assistant.desk import Desk
from assistant.journal.store import PATIENCE, Journal
from assistant.paper.printer import Outcome
from assistant.tui.app import POLL
from procedures.model import entries as e
from tests.assistant.tui.keyboard import at_keyboard

LOCKS = (
    "103 l v1|104 l v1|105 l k0|106 l e1|107 r d0|108 r v1|148 l|158 r|159 r v1|201 l c0|301 r h1|401 r v1|402 l n0|"
    "502 r i1|507 r v1|508 l m1|509 r h0|510 l b2|514 l c0|617 r\nWp|621 l v1|622 l a1|623 l t0|701 l v1|702 r"
)
FURTHER_RUNS = (
    ("^b80501\ne\n\nr\n\nr\n", "l 80501 5p1 40 392 6a 40 447 Tf2", "80501\ne\nj\n"),
    ("^b80501\nnh\n\nl\n", "e 80501 6p3 40 236 7a 40 ", "80501\nnh\nj\n"),
    ("^b80502\ne\n\n\nl\n", "nh 80502 7p2 6b 40 236 ", "80502\ne\nj\n"),
    ("^b80502\nl\n\nr\n", "e 80502 6p3 40 447 5f 40 392 ", "80502\nl\nj\n"),
    ("^b80502\ns\n\n", "l 80502 5p2 4f 40 282 280 4p2 1f 40 ", "80502\ns\nj\n"),
    ("^b80503\nl\n\n", "s 80503 1n3 4a 4n2 40 280 282 5a 40 ", "80503\nl\nj\n"),
)
"""Up to the draft, the read-back with a blank for each Enter, and the arrival."""


def results(shift):
    return {record.verdict.result for record in shift.situation.records.values()}


def test_a_total_failure_from_the_first_call_to_the_last_lock_within_the_key_budget(shift):
    async def story(keys):
        await keys.type("Fdl A\n112\n1\np\n")
        assert "Gesamtausfall (Anh. 1, 2)" in keys.screen
        await keys.type("j\n\nSm 1\n\nVT 1\nsoh\n\nVT 2\nlau\n501\n\n\n")
        assert "Weiche 107: rechts" in keys.screen
        assert "Weiche 107: links" in keys.screen
        await keys.type("r\nEBL\n\nl\n\n")
        for report in LOCKS.split("|"):
            assert await keys.type(report + "\n") <= 12
        await keys.type("\n\n\n23,6\n\n^b80501\nl\n1N3\n\ns\n80501\n1n3\n4a\n4n2\n40\n28,0\n28,2\n5a\n40\nTf 1\n")
        assert shift.situation.befehle[1].valid
        assert keys.count <= 450

        await keys.type("j\n")
        shift.now += timedelta(minutes=30)
        await keys.type("80501\nl\nj\n")
        assert "geht die Nummer auf VT 2 über" in keys.screen
        for until_draft, read_back, arrival in FURTHER_RUNS:
            used = await keys.type(until_draft)
            await keys.type(read_back.replace(" ", "\n") + "\n")
            used += await keys.type("j\n")
            shift.now += timedelta(minutes=30)
            assert used + await keys.type(arrival) <= 30
            assert not shift.situation.trains, keys.screen

        await keys.type("rückkehr alle\n\n")
        await keys.type("".join(f"{report[:3]} ab\n" for report in LOCKS.split("|")) + "\nj\n")
        assert "Abgeschlossen" in keys.screen

    at_keyboard(shift, story)
    assert shift.situation.closed
    assert [run.state for run in shift.situation.runs.values()] == ["ended"] * 7
    assert results(shift) == {"accepted"}


def test_a_station_on_the_way_takes_thirteen_keys_for_both_its_times(working):
    working.send()
    working.now += timedelta(minutes=15)

    async def story(keys):
        assert await keys.type("80501\nb\nj\n\nj\n") <= 13

    at_keyboard(working, story)
    assert list(map(str, working.situation.run_of("80501").moves)) == ["ab SOH", "an BHR", "ab BHR"]


def test_a_partial_failure_with_a_wrong_report_and_a_wrong_read_back(shift):
    async def story(keys):
        await keys.type("Fdl A\n112\n1\nbhr\nj\n\nSm 1\n\nVT 1\nsoh\n\nW401 links V1\n")
        assert "Teilausfall BHR" in keys.screen
        assert "ALARM" in keys.screen
        assert "LINKS v1" in keys.screen
        await keys.type("499 l\n")
        assert "Am ähnlichsten" in keys.screen
        assert keys.app.input.value == "499 l"
        await keys.type("\x1b401 r v1\n301 r h1\n402 l n0\n\n\n^b80501\nlau\n\ns\n80501\n4a\n4n2\n40\n28,0\n28,3\n")
        assert "Falsch wiederholt" in keys.screen
        await keys.type("28,2\nTf\nj\n")
        assert "80501▶" in keys.screen
        shift.now += timedelta(minutes=30)
        await keys.type("an 80501 lau j\nrückkehr bhr\n\n301 ab\n401 ab\n402 ab\n\nj\n")

    at_keyboard(shift, story)
    assert shift.situation.closed
    assert results(shift) == {"accepted", "alarm", "refused"}


def test_users_text_is_never_markup(working):
    text = "[/] [alt] [ESTW] :train: [@click=quit]x \x1b[31m"
    working.must("note", text=text)
    working.must("units", units=[{"unit": "[/]", "at": "NHS"}])

    async def story(keys):
        await keys.type("^t")
        assert "[/] [alt] [ESTW] :train: [@click=quit]x \ufffd[31m" in keys.screen
        await keys.type("\x1bheraus\n")
        assert "[/]" in keys.screen

    at_keyboard(working, story)


def test_a_key_pressed_twice_opens_one_dialogue(working):
    async def story(keys):
        await keys.type("^b^b^a^a\x1b\x1b")
        assert not keys.app.workplace.dialogues

    at_keyboard(working, story)


def test_the_keys_and_the_next_step_fit_80_columns(working):
    async def story(keys):
        assert keys.screen.splitlines()[-1].rstrip().endswith("^Q Ende")
        for opened in ("", "?", "\x1b^t", "\x1b^a", "\x1b^b"):
            await keys.type(opened)
            assert "▸ Befehl für die nächste Fahrt" in keys.screen

    at_keyboard(working, story)


def test_a_large_terminal_shows_every_station_and_the_journal(shift):
    shift.open(console=True)

    async def story(keys):
        assert all(f" {point} " in keys.screen for point in shift.situation.plan.points)
        assert "Eröffnet von Fdl A" in keys.screen

    at_keyboard(shift, story, size=(160, 50))


def test_the_mouse_presses_keys_and_picks_choices(working):
    async def story(keys):
        await keys.pilot.click("#keys", offset=(14, 0))
        await keys.pilot.pause()
        await keys.pilot.click("#panel", offset=(3, 1))
        assert keys.app.workplace.dialogues[-1].title == "Befehl ausfertigen"

    at_keyboard(working, story)


def test_what_a_second_ui_writes_shows_without_disturbing_the_typing(working):
    other = Desk(Journal(working.path), clock=lambda: working.now)

    async def story(keys):
        await keys.type("^b805")
        other.submit(e.Lock("401", "links", "Sm 2", "v1"))
        other.submit(e.Note("gleich danach"))
        keys.app.poll()
        await keys.type("01")
        assert "ALARM: Sm 2 meldet Weiche 401 links" in keys.screen
        assert keys.app.input.value == "80501"

    at_keyboard(working, story)
    other.journal.close()


def test_an_alarm_from_elsewhere_is_told_even_if_the_fdl_enters_something_in_the_same_moment(working):
    other = Desk(Journal(working.path), clock=lambda: working.now)

    async def story(keys):
        other.submit(e.Arrive("80599", "BHR", True))
        keys.app.workplace.enter("vermerk gleichzeitig")
        keys.app.poll()
        assert "ALARM: Zug 80599 vollständig in BHR" in keys.app.workplace.message.text
        other.submit(e.Note("danach"))
        keys.app.poll()
        await keys.type("")
        assert "ALARM: Zug 80599" in keys.screen
        assert keys.app.workplace.message.text.endswith("Vermerk: danach")

    at_keyboard(working, story)
    other.journal.close()


def test_a_journal_that_stays_locked_is_a_standing_warning_until_it_is_free(working):
    other = Journal(working.path)

    async def story(keys):
        other.connection.execute("BEGIN EXCLUSIVE")
        for _ in range(int(PATIENCE / POLL) + 1):
            keys.app.poll()
        assert "! Das Tagebuch" in keys.app.panes["notices"].shown.plain
        other.connection.rollback()
        keys.app.poll()
        assert "Das Tagebuch" not in keys.app.panes["notices"].shown.plain

    at_keyboard(working, story)
    other.close()


def test_a_fault_in_a_dialogue_does_not_end_the_ui(working, monkeypatch):
    monkeypatch.delenv("BEHELF_DEBUG")
    monkeypatch.setattr("assistant.tui.dialogues.orders.wanted", None)

    async def story(keys):
        await keys.type("^b")
        assert "Programmfehler" in keys.screen
        await keys.type("^nweiter\n")
        assert "✓ Vermerk: weiter" in keys.screen

    at_keyboard(working, story)


def test_one_key_prints_anlage_1_and_then_the_befehl(working, monkeypatch):
    monkeypatch.setattr(
        "assistant.paper.printer.deliver", lambda path, printer: Outcome(True, f"Gedruckt: {path.name}")
    )

    async def printed(keys):
        await keys.type("^p")
        for _ in range(600):
            if keys.app.workplace.message.text.startswith("Gedruckt"):
                break
            await keys.pilot.pause(0.1)
        path = next(working.path.parent.rglob(keys.app.workplace.message.text.split()[-1]))
        return PdfReader(path).pages[0].extract_text()

    async def story(keys):
        assert "Meldungen über angebrachte Verschlüsse" in await printed(keys)
        await keys.type("^b80501\nlau\n\n")
        assert "80501" in await printed(keys)
        assert keys.app.workplace.dialogues[-1].topic == "transmit"

    at_keyboard(working, story)
