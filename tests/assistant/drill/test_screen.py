"""Drills as they are drawn at 80x24."""

import asyncio
import re
import sys
from contextlib import closing

import pytest

from assistant.drill.app import DrillApp
from assistant.drill.session import Session
from assistant.drill.showing import ShowingApp
from tests.assistant.drill.trainees import begin, trusting
from tests.terminal import BEHELF, Terminal

needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


def on_screen(app, story):
    async def run():
        async with app.run_test(size=(80, 24)) as pilot:
            await pilot.pause()
            await story(pilot)

    asyncio.run(run())


def send(app, text):
    app.input.put(text)
    app.handle("enter", None)


def test_the_first_drill_can_be_done_from_its_hints_alone(settings):
    async def story(pilot):
        for _ in range(70):
            assert app.panes["header"].shown.plain.startswith("ÜBUNG")
            if app.workplace.course.finished:
                return
            hint = app.calls.shown.plain.partition("\nTipp")[2]
            if typed := re.search("Tippen: (.*)", hint):
                send(app, typed[1])
            elif "Strg+R" in hint:
                app.handle("ctrl+r", None)
            else:
                assert "Nur Enter" in hint or "Ihren Namen" in hint
                send(app, "Fdl Z" * ("Namen" in hint))

    with closing(Session(settings, begin(settings, "first"))) as session:
        app = DrillApp(session)
        on_screen(app, story)
    assert session.log.finished and session.log.name == "Fdl Z"
    assert {each.by for each in session.course.mistakes} == {"trainee", "guards"}
    assert not session.course.differences


@pytest.mark.parametrize("kind", ["total", "late", "accident", "keys"])
def test_call_question_and_some_of_the_panel_are_always_in_sight(settings, kind):
    async def story(pilot):
        tallest = 0
        for _ in range(300):
            if app.workplace.course.finished:
                return
            app.handle("ctrl+g", None)
            fixed = [app.calls, *(app.panes[name] for name in ("diagram", "notices", "prompt"))]
            assert all(len(row) <= 78 for pane in fixed for row in pane.shown.plain.split("\n"))
            if (rows := sum(len(pane.shown.plain.splitlines()) for pane in fixed)) > tallest:
                tallest = rows
                await pilot.pause()
                assert app.panes["keys"].region.bottom == 24 and app.calls.region.y > 0
                assert app.scroller.size.height >= 4
            for move in trusting(app.workplace):
                app.workplace.make(move)
        raise AssertionError(f"Stuck at {app.workplace.course.call}")

    with closing(Session(settings, begin(settings, kind))) as session:
        app = DrillApp(session, lambda: "Der ECHTE Vorfall 1 ist offen.")
        on_screen(app, story)


def test_a_drill_shows_itself_to_the_end_and_can_be_paused(settings):
    async def story(pilot):
        await pilot.press("space", "x", "enter")
        assert app.paused and not app.workplace.dialogues[-1].answers[1:]
        app.input.put("")
        assert sum(app.steps()) > 60
        assert "Selbst erkannt" in app.panes["panel"].shown.plain

    with closing(Session(settings, begin(settings, "first"))) as session:
        app = ShowingApp(session)
        on_screen(app, story)


def test_the_emergency_key_stops_a_drill_that_shows_itself_and_it_can_go_on(settings):
    async def story(pilot):
        next(None for _ in app.steps() if session.course.last_entry == 3)
        await pilot.press("ctrl+e")
        assert app.paused and "sofort anhalten" in app.panes["panel"].shown.plain
        assert sum(app.steps()) and session.course.finished

    with closing(Session(settings, begin(settings, "first"))) as session:
        app = ShowingApp(session)
        app.paused = True
        on_screen(app, story)


@needs_pty
def test_a_drill_is_reached_from_the_real_ui_and_survives_a_kill(settings, working):
    with Terminal([*BEHELF, "--journal", settings.journal]) as terminal:
        terminal.shows("Teilausfall")
        terminal.send("übung\r")
        assert "ÜBUNG" in terminal.shows("Welche Übung?")
        terminal.shows("ECHTE Vorfall 1")
        terminal.send("\r")
        screen = terminal.shows("Ihren Namen")
        assert screen.startswith(" ÜBUNG") and "Echte Störung" not in screen
        terminal.shows("ECHTE Vorfall 1")
        terminal.send("Fdl Z\r\r1\rbhr\rj\r\rSm 1\r")
        terminal.shows("VT 1 steht in")
    with Terminal([*BEHELF, "--journal", settings.journal, "drill", "--resume"]) as terminal:
        terminal.shows("VT 1 steht in")
        terminal.send("\x12")
        terminal.shows("Doch, das stimmt")
