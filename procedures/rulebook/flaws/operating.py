"""Flaws in the rulebook's head, and in its rules for everyday working."""

import re
from collections.abc import Iterator
from itertools import pairwise
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from procedures.rulebook.flaws.flaw import Flaw, kms, known, known_leg
from procedures.rulebook.model import Rulebook

LINE = r"\w[\w .-]{0,39}"
"""A line's number or name. It also names files."""


def head(book: Rulebook) -> Iterator[Flaw]:
    if not re.fullmatch(LINE, book.line):
        yield Flaw(("line",), "line nennt die Strecke in Buchstaben und Ziffern, wie der Name der Datei.")
    for name in ("name", "document", "edition"):
        if not getattr(book, name):
            yield Flaw((name,), f"{name} ist leer. Es steht auf jedem Vordruck; bitte angeben.")
    if not book.desks:
        yield Flaw(("desks",), "Es fehlt ein Arbeitsplatz (desks). Eintragen, wo der Fdl sitzt.")
    if book.settled:
        yield Flaw(("settled",), "Entscheide stehen nicht im Regelwerk. Sie mit „behelf settle“ festhalten.")
    try:
        ZoneInfo(book.zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        yield Flaw(("zone",), f"Zeitzone „{book.zone}“ ist nicht bekannt. Beispiel: Europe/Berlin.")


def flaws(book: Rulebook) -> Iterator[Flaw]:
    places = [*book.layout.stations, *book.legs_by_name]
    for i, reminder in enumerate(book.reminders):
        yield from known(("reminders", i), "Ort", filter(None, [reminder.at, reminder.toward]), places)
        yield from kms(("reminders", i), filter(None, [reminder.crossing]))
    for i, special in enumerate(book.specials):
        for start, end in pairwise(special.stations):
            yield from known_leg(("specials", i), book, start, end)
