"""What makes a rulebook unusable: names that lead nowhere, and figures that are none."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from procedures.reading import km
from procedures.reading.conversion import Where
from procedures.reading.text import Unclear, unknown
from procedures.rulebook.checklist import END, Checklist
from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import Meaning
from procedures.rulebook.spelling import km_figure

LINE = r"\w[\w .-]{0,39}"
"""A line's number or name. It also names files."""


class Flaw(NamedTuple):
    where: Where
    text: str


def flaws(book: Rulebook) -> list[Flaw]:
    """The later checks look things up on the track, so they wait until that is sound."""
    return [
        *_head(book),
        *(list(_track(book)) or [*_failure(book), *_staffing(book), *_checklists(book), *_paper(book)]),
    ]


def _known(where: Where, kind: str, names: Iterable[str], choices: Iterable[str]) -> Iterator[Flaw]:
    valid = choices if isinstance(choices, dict) else dict.fromkeys(choices)
    return (Flaw(where, str(unknown(kind, name, valid))) for name in names if name not in valid)


def _once(where: Where, kind: str, names: Iterable[str]) -> Iterator[Flaw]:
    for name, count in Counter(names).items():
        if count > 1:
            yield Flaw(where, f"{kind} „{name}“ steht {count}-mal da. Nur einmal aufführen.")


def _kms(where: Where, figures: Iterable[str]) -> Iterator[Flaw]:
    for figure in figures:
        try:
            km_figure(figure)
        except Unclear as problem:
            yield Flaw(where, str(problem))


def _leg(where: Where, book: Rulebook, start: str, end: str) -> Iterator[Flaw]:
    return _known(where, "Streckengleis", [f"{start}-{end}"], book.legs_by_name)


def _head(book: Rulebook) -> Iterator[Flaw]:
    if not re.fullmatch(LINE, book.line):
        yield Flaw(("line",), "line nennt die Strecke in Buchstaben und Ziffern, wie der Name der Datei.")
    for name in ("name", "document", "edition"):
        if not getattr(book, name):
            yield Flaw((name,), f"{name} ist leer. Es steht auf jedem Vordruck; bitte angeben.")
    if book.settled:
        yield Flaw(("settled",), "Entscheide stehen nicht im Regelwerk. Sie mit „behelf settle“ festhalten.")
    try:
        ZoneInfo(book.zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        yield Flaw(("zone",), f"Zeitzone „{book.zone}“ ist nicht bekannt. Beispiel: Europe/Berlin.")


def _track(book: Rulebook) -> Iterator[Flaw]:
    codes = dict.fromkeys(station.code for station in book.stations)
    if not codes:
        yield Flaw(("stations",), "Es fehlen die Betriebsstellen. Eintragen oder mit „behelf import“ einlesen.")
    if not book.desks:
        yield Flaw(("desks",), "Es fehlt ein Arbeitsplatz. Unter desks eintragen.")
    yield from _once(("stations",), "Betriebsstelle", (station.code for station in book.stations))
    yield from _once(("legs",), "Streckengleis", ("-".join(sorted(leg.ends)) for leg in book.legs))
    for i, station in enumerate(book.stations):
        yield from _kms(("stations", i), filter(None, [station.km]))
        if not station.code.isalnum():
            yield Flaw(("stations", i), f"Kürzel „{station.code}“: nur Buchstaben und Ziffern verwenden.")
    for i, desk in enumerate(book.desks):
        yield from _known(("desks", i), "Betriebsstelle", desk.stations, codes)
    for i, leg in enumerate(book.legs):
        yield from _known(("legs", i), "Betriebsstelle", (leg.start, leg.end), codes)
        yield from _kms(("legs", i, "km"), leg.km or ())
        if leg.start == leg.end:
            yield Flaw(("legs", i), f"{leg.name} führt nirgends hin. Zwei verschiedene Betriebsstellen nennen.")
        if leg.crossings and not leg.km:
            yield Flaw(("legs", i), f"{leg.name} hat BÜ, aber keine km. Anfang und Ende unter km angeben.")
        for j, crossing in enumerate(leg.crossings):
            yield from _kms(("legs", i, "crossings", j), [crossing.km, *filter(None, [crossing.same_as])])
        for j, signal in enumerate(leg.signals):
            yield from _known(("legs", i, "signals", j), "Betriebsstelle", [signal.station], sorted(leg.ends))
            yield from _kms(("legs", i, "signals", j), filter(None, [signal.km]))


def _failure(book: Rulebook) -> Iterator[Flaw]:
    if not (failure := book.failure):
        return
    codes = [station.code for station in book.stations]
    if not failure.consent_by:
        yield Flaw(("failure", "consent_by"), "consent_by ist leer. Angeben, wer dem Behelfsbetrieb zustimmt.")
    if not failure.total:
        yield Flaw(("failure", "total"), "total ist leer. Die Bereiche nennen, deren Ausfall ein Gesamtausfall ist.")
    yield from _once(("failure", "securing"), "Richtung", (f"{s.start} → {s.end}" for s in failure.securing))
    yield from _known(("failure", "total"), "Bereich", failure.total, failure.areas)
    for code, area in failure.areas.items():
        where = ("failure", "areas", code)
        yield from _known(where, "Betriebsstelle", [code, *area.tracks], codes)
        yield from _once(where, "Weiche", (point.point for point in area.points))
        for j, point in enumerate(area.points):
            if not point.position and point.lock != "crank":
                yield Flaw((*where, "points", j), f"Weiche {point.point} hat keine Lage. position angeben.")
    for i, section in enumerate(failure.sections):
        if len(section.stations) < 2:
            yield Flaw(("failure", "sections", i), "Ein Abschnitt braucht zwei Betriebsstellen oder mehr.")
        for start, end in zip(section.stations, section.stations[1:], strict=False):
            yield from _leg(("failure", "sections", i), book, start, end)
    for i, securing in enumerate(failure.securing):
        yield from _leg(("failure", "securing", i), book, securing.start, securing.end)
        yield from _kms(("failure", "securing", i), securing.crossings)
    for i, row in enumerate(failure.form.rows if failure.form else ()):
        if not failure.name_of(row):
            yield Flaw(("failure", "form", "rows", i), str(unknown("Weiche", row.point, failure.points)))


def _staffing(book: Rulebook) -> Iterator[Flaw]:
    for i, case in enumerate(book.unstaffed):
        yield from _known(("unstaffed", i), "Arbeitsplatz", [case.desk], (desk.code for desk in book.desks))
        yield from _known(("unstaffed", i), "Betriebsstelle", [case.station], (s.code for s in book.stations))
        for j, ban in enumerate(case.forbidden):
            yield from _leg(("unstaffed", i, "forbidden", j), book, ban.start, ban.end)
        for j, run in enumerate(case.runs):
            where = ("unstaffed", i, "runs", j)
            yield from _known(where, "Betriebsstelle", (run.start, run.end), (s.code for s in book.stations))
            try:
                route = book.route(run.start, run.end)
                register = [km.written(crossing.km) for leg in route.legs for crossing in leg.crossings]
                yield from _known(where, "BÜ km", map(km.written, run.crossings), register)
            except Unclear as problem:
                yield Flaw(where, str(problem))
                continue
            signals = [s.name for leg in route.legs for s in leg.facing() if s.station == case.station]
            yield from _known(where, "Signal", run.signals, signals)


def _checklists(book: Rulebook) -> Iterator[Flaw]:
    yield from _once(("checklists",), "Checkliste", (f"{c.id} {c.desk}".strip() for c in book.checklists))
    for i, checklist in enumerate(book.checklists):
        desks = (desk.code for desk in book.desks)
        yield from _known(("checklists", i), "Arbeitsplatz", filter(None, [checklist.desk]), desks)
        yield from _once(("checklists", i), "Schritt", [END, *(step.id for step in checklist.steps)])
        if not checklist.steps:
            yield Flaw(("checklists", i), f"Checkliste „{checklist.id}“ hat keine Schritte. steps angeben.")
        yield from _steps(("checklists", i, "steps"), book, checklist)


def _steps(where: Where, book: Rulebook, checklist: Checklist) -> Iterator[Flaw]:
    targets = [END, *(step.id for step in checklist.steps)]
    signals = [f"{signal.station} {signal.name}" for leg in book.legs for signal in leg.signals]
    crossings = [f"{leg.name} {crossing.km}" for leg in book.legs for crossing in leg.crossings]
    neighbours = [case.station for case in book.unstaffed if case.desk == checklist.desk]
    for j, step in enumerate(checklist.steps):
        here = (*where, j)
        yield from _known(here, "Schritt", filter(None, [step.next, step.no]), targets)
        yield from _known(here, "Signal", filter(None, [step.signal]), signals)
        yield from _known(here, "BÜ", filter(None, [step.crossing]), crossings)
        yield from _known(here, "Nachbar", filter(None, [step.unstaffed]), neighbours)
        if step.kind == "keys":
            yield from _known(here, "Stellung", [step.expect], book.cabinet.positions if book.cabinet else ())
        if step.kind == "befehl" and not checklist.per_train:
            yield Flaw(here, "Ein Befehl gilt einem Zug. In der Checkliste per_train = true setzen.")


def _paper(book: Rulebook) -> Iterator[Flaw]:
    for meaning in get_args(Meaning):
        if not isinstance(book.befehl, str) and meaning not in book.befehl.fields:
            yield Flaw(("befehl",), f"Dem Befehlsvordruck fehlt [fields.{meaning}]. Dort ergänzen.")
    for i, each in enumerate(book.books):
        yield from _known(("books", i), "Ort", filter(None, (c.at for c in each.columns)), book.names)
    if book.cabinet:
        numbers = (str(number) for keys in book.cabinet.positions.values() for number in keys)
        yield from _known(("cabinet",), "Schloss", numbers, map(str, book.cabinet.locks))
