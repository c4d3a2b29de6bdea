"""Flaws in the checklists and the key cabinet."""

from collections.abc import Iterator
from itertools import pairwise

from procedures.reading.conversion import Where
from procedures.rulebook.checklist import END, Cabinet, Checklist
from procedures.rulebook.flaws.flaw import Flaw, known, known_leg, once, once_each
from procedures.rulebook.model import Rulebook


def flaws(book: Rulebook) -> Iterator[Flaw]:
    yield from once_each(("checklists",), "Checkliste", (f"{c.id} {c.desk}".strip() for c in book.checklists))
    for i, checklist in enumerate(book.checklists):
        desks = (desk.code for desk in book.desks)
        yield from known(("checklists", i), "Arbeitsplatz", filter(None, [checklist.desk]), desks)
        yield from once(("checklists", i), "Schritt", [END, *(step.id for step in checklist.steps)])
        if not checklist.steps:
            yield Flaw(
                ("checklists", i), f"Checkliste „{checklist.id}“ hat keine Schritte. Schritte (steps) eintragen."
            )
        for each in checklist.departures:
            yield from known_leg(("checklists", i, "departures"), book, each.start, each.end)
        yield from _steps(("checklists", i, "steps"), book, checklist)
    if book.cabinet:
        yield from _cabinet(book, book.cabinet)


def _steps(where: Where, book: Rulebook, checklist: Checklist) -> Iterator[Flaw]:
    targets = [END, *(step.id for step in checklist.steps)]
    signals = [f"{signal.station} {signal.name}" for leg in book.legs for signal in leg.signals]
    crossings = [f"{leg.name} {crossing.km}" for leg in book.legs for crossing in leg.crossings]
    neighbours = [case.station for case in book.unstaffed if case.desk == checklist.desk]
    for j, step in enumerate(checklist.steps):
        here = (*where, j)
        yield from known(here, "Schritt", filter(None, [step.next, step.no]), targets)
        yield from known(here, "Signal", filter(None, [step.signal]), signals)
        yield from known(here, "BÜ", filter(None, [step.crossing]), crossings)
        yield from known(here, "Nachbar", filter(None, [step.unstaffed]), neighbours)
        if step.kind == "keys":
            yield from known(here, "Stellung", [step.expect], book.cabinet.positions if book.cabinet else ())
        if step.kind == "befehl" and not checklist.per_train:
            yield Flaw(here, "Ein Befehl gilt einem Zug. Die Checkliste „je Zug“ (per_train) führen.")


def _cabinet(book: Rulebook, cabinet: Cabinet) -> Iterator[Flaw]:
    locks = [str(number) for number in cabinet.locks]
    yield from known(("cabinet",), "Schloss", (str(n) for keys in cabinet.positions.values() for n in keys), locks)
    for i, effect in enumerate(cabinet.effects):
        yield from known(("cabinet", "effects", i), "Schloss", map(str, effect.out), locks)
        for start, end in pairwise(effect.stations):
            yield from known_leg(("cabinet", "effects", i), book, start, end)
