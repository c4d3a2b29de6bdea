"""Hints, and the moves of a drill that plays itself."""

import tomllib
from functools import cache
from pathlib import Path

from assistant.drill.call import STOP
from assistant.drill.course import Course
from assistant.drill.typist import ANY_POSITION, ESCAPE, inputs
from assistant.tui.workplace import PROTEST_KEY, STOP_KEYS, Workplace
from procedures.model import entries as e

PROTEST = "\x12"
"""Stands for Ctrl+R, as `ESCAPE` does for its key."""
KEYS = {ESCAPE: "escape", PROTEST: PROTEST_KEY, STOP: STOP_KEYS[0]}
"""The moves that are a key and not a text."""


@cache
def _reasons() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("hints.toml").read_text(encoding="utf-8"))


def _shows_protesting(course: Course) -> bool:
    """Every second mistake is protested against and the others are left to the guards, so that both are seen."""
    return bool(course.call.mistake) and len(course.mistakes) % 2 == 1


def moves(course: Course, workplace: Workplace) -> list[str]:
    return [PROTEST] if _shows_protesting(course) else inputs(course.call, workplace)


def hint(course: Course, workplace: Workplace) -> tuple[str, str]:
    """Why, and what to do. Only a guided drill gives a mistake away."""
    call = course.call
    why = _reasons().get("deviation" if call.refused else call.entry.do, "")
    if course.exercise.guided and call.mistake:
        if _shows_protesting(course):
            return f"Aufgepasst! {call.mistake.what}", "Mit Strg+R widersprechen"
        why = "Ein Fehler! Diesmal eingeben und sehen, was behelf tut."
    text = inputs(call, workplace)[0]
    if text == STOP:
        return "Erst anhalten, dann fragen.", "Strg+E drücken"
    if text == ESCAPE:
        return "Das führt nicht zum Anruf.", "Esc drücken"
    if isinstance(call.entry, e.Open) and text == call.entry.fdl:
        return why, "Ihren Namen tippen, Enter"
    if isinstance(call.entry, e.Order) and text == ANY_POSITION:
        return "Die Lage nennen Sie; die Übung nimmt jede.", "Tippen: l oder r"
    return why, f"Tippen: {text}" if text else "Nur Enter drücken"
