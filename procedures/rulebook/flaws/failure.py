"""Flaws in the annex on an ESTW failure."""

from collections.abc import Iterator

from procedures.reading.text import unknown
from procedures.rulebook.flaws.flaw import Flaw, kms, known, known_leg, once
from procedures.rulebook.model import Rulebook


def flaws(book: Rulebook) -> Iterator[Flaw]:
    if not (failure := book.failure):
        return
    codes = [station.code for station in book.stations]
    if not failure.consent_by:
        yield Flaw(("failure", "consent_by"), "consent_by ist leer. Angeben, wer dem Behelfsbetrieb zustimmt.")
    if failure.annexes and not book.joins:
        yield Flaw(("failure", "annexes"), "annexes entsteht beim Laden. Die andere Strecke unter joins nennen.")
    if not failure.total:
        yield Flaw(("failure", "total"), "total ist leer. Die Bereiche nennen, deren Ausfall ein Gesamtausfall ist.")
    yield from once(("failure", "securing"), "Richtung", (f"{s.start} → {s.end}" for s in failure.securing))
    yield from known(("failure", "total"), "Bereich", failure.total, failure.areas)
    for code, area in failure.areas.items():
        where = ("failure", "areas", code)
        yield from known(where, "Betriebsstelle", [code, *area.tracks], codes)
        if code in codes and (tracks := book.layout.stations[code].tracks):
            yield from known(where, "Gleis", area.tracks.values(), tracks)
        yield from once(where, "Weiche", (point.point for point in area.points))
        for j, point in enumerate(area.points):
            if not point.position and point.lock != "crank":
                yield Flaw((*where, "points", j), f"Weiche {point.point} hat keine Lage. position angeben.")
    for i, section in enumerate(failure.sections):
        if len(section.stations) < 2:
            yield Flaw(("failure", "sections", i), "Ein Abschnitt braucht zwei Betriebsstellen oder mehr.")
        for start, end in zip(section.stations, section.stations[1:], strict=False):
            yield from known_leg(("failure", "sections", i), book, start, end)
    for i, securing in enumerate(failure.securing):
        yield from known_leg(("failure", "securing", i), book, securing.start, securing.end)
        yield from kms(("failure", "securing", i), securing.crossings)
    for i, row in enumerate(failure.form.rows if failure.form else ()):
        if not failure.name_of(row):
            yield Flaw(("failure", "form", "rows", i), str(unknown("Weiche", row.point, failure.points)))
