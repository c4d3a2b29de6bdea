"""Everyday sentences that are no report, but point to an action. They are rewritten, and count after another Enter."""

import re
from collections.abc import Mapping

from assistant.tui.grammar import figures, places
from assistant.tui.grammar.line import Found, Line, Slot, after, any_of, plain, readings
from assistant.tui.grammar.people import People
from assistant.tui.grammar.words import ROLES
from procedures.model.situation import Situation
from procedures.reading.text import Unclear


def rewritten(situation: Situation, text: str) -> tuple[str, str] | None:
    """The action's word, and its first answers."""
    book, line = situation.book, Line(text)
    station, train = places.station(book), figures.train(run.train for run in situation.open_runs)

    def only(slots: Mapping[str, Slot], needs: tuple[str, ...], fillers: tuple[str, ...]) -> Found:
        found = [each for each in readings(line, slots, fillers)[0] if each.keys() >= set(needs)]
        meant = {frozenset((name, value) for name, value in each.items() if name != "who") for each in found}
        return max(found, key=lambda each: len(each.get("who", ""))) if len(meant) == 1 else {}

    def code(found: Found, slot: str) -> str:
        return places.the_station(book, found[slot]).code if slot in found else ""

    way = {"train": train, "start": after(any_of(("von",)), station), "end": after(any_of(("nach", "bis")), station)}
    if found := only(way, ("train", "end"), ("will", "soll", "moechte", "weiter", "fahren")):
        start = f" von {code(found, 'start')}" if "start" in found else ""
        return "befehl", f"{found['train']}{start} nach {code(found, 'end')}"
    ready = any_of(("abfahrbereit", "fahrbereit", "fertig", "bereit"))
    if found := only({"train": train, "leg": places.leg(book), "go": ready}, ("train", "leg"), ()):
        first, last = (places.the_station(book, codes).code for codes in found["leg"])
        if not situation.run_of(found["train"]):
            return "befehl", f"{found['train']} von {first} nach {last}"
    if found := only({"train": train, "go": ready, "station": station}, ("train", "go"), ("in", "steht", "meldet")):
        return "befehl", found["train"]
    again = any_of(("geht wieder", "arbeitet wieder", "läuft wieder", "wieder in ordnung", "wieder da"))
    what = any_of((book.terms.interlocking, book.terms.area, "stellwerk", "alles"))
    found = only({"again": again, "what": what, "station": station}, ("again",), ("in",))
    if found and situation.failed and code(found, "station") in ("", *situation.failed):
        return "rückkehr", code(found, "station")
    there = any_of(("besetzt", "da", "meldet sich", "sich gemeldet"))
    who = People(situation).slot
    found = only({"there": there, "who": who, "station": station}, ("there", "station"), ("wieder", "in", *ROLES))
    if found and code(found, "station") in situation.unstaffed:
        name = "" if plain(found.get("who", "")) in ROLES else found.get("who", "")
        return "besetzt", f"{code(found, 'station') * (len(situation.unstaffed) > 1)} {name}".strip()
    offer = {"offers": any_of(("bietet",)), "train": train, "station": station}
    if found := only(offer, ("offers", "train"), ("an", *ROLES)):
        return "vereinbaren", found["train"]
    if struck := re.fullmatch(r"(?i)\s*(?:eintrag|nr\.?)\s*(\d+)\W+streichen\W*", text):
        return "streichen", struck[1]
    if book.points and re.search(r"(?i)\balle\b.*\b(ab|abgenommen|verschlossen)\b", text):
        raise Unclear("Jede Weiche wird einzeln gemeldet. Mehrere Nummern gehen in einer Zeile, dann „ab“.")
    return None
