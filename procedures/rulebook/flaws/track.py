"""Flaws in the places, legs and Fahrwege."""

from collections.abc import Iterator

from procedures.reading.conversion import Where
from procedures.rulebook.flaws.flaw import Flaw, kms, known, known_leg, once, once_each
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg


def flaws(book: Rulebook) -> Iterator[Flaw]:
    codes = dict.fromkeys(station.code for station in book.stations)
    if not codes:
        yield Flaw(("stations",), "Es fehlen die Betriebsstellen. Eintragen oder mit „behelf import“ einlesen.")
    yield from once(("stations",), "Betriebsstelle", (each.code for each in book.places))
    yield from once_each(("legs",), "Streckengleis", ("-".join(sorted(leg.ends)) for leg in book.legs))
    for i, station in enumerate(book.stations):
        yield from kms(("stations", i), filter(None, [station.km]))
        if not station.code.isalnum():
            yield Flaw(("stations", i), f"Kürzel „{station.code}“: nur Buchstaben und Ziffern verwenden.")
    for i, desk in enumerate(book.desks):
        yield from known(("desks", i), "Betriebsstelle", desk.stations, codes)
    for i, leg in enumerate(book.legs):
        yield from known(("legs", i), "Betriebsstelle", (leg.start, leg.end), codes)
        yield from kms(("legs", i, "km"), leg.km or ())
        yield from kms(("legs", i), (figure for jump in leg.jumps for figure in jump))
        if leg.start == leg.end:
            yield Flaw(("legs", i), f"{leg.name} führt nirgends hin. Zwei verschiedene Betriebsstellen nennen.")
        for j, crossing in enumerate(leg.crossings):
            yield from kms(("legs", i, "crossings", j), [crossing.km, *filter(None, [crossing.same_as])])


def along(book: Rulebook) -> Iterator[Flaw]:
    for i, leg in enumerate(book.legs):
        yield from _along(("legs", i), leg)


def _along(where: Where, leg: Leg) -> Iterator[Flaw]:
    if leg.crossings and not leg.km:
        yield Flaw(where, f"{leg.name} hat BÜ, aber keine km. Anfang und Ende unter km angeben.")
    for j, signal in enumerate(leg.signals):
        yield from known((*where, "signals", j), "Betriebsstelle", [signal.station], sorted(leg.ends))
        yield from kms((*where, "signals", j), filter(None, [signal.km]))
    figures = (figure for each in leg.speeds for figure in each.km)
    yield from kms(where, [*figures, *(place.km for place in leg.places if place.km)])
    if leg.jumps and not leg.km:
        yield Flaw(where, f"{leg.name} hat einen km-Sprung, aber keine km. Anfang und Ende unter km angeben.")
    if leg.tracks and leg.tracks[0] == leg.tracks[1]:
        yield Flaw((*where, "tracks"), f"Die zwei Gleise von {leg.name} heißen gleich. Zwei Namen angeben.")
    for j, place in enumerate(leg.places):
        if place.divides_the_line:
            text = f"{place.name} liegt an der freien Strecke. Als Haltepunkt (halt) oder Anschluss (siding) führen."
            yield Flaw((*where, "places", j), text)
    for j, speed in enumerate(leg.speeds):
        yield from known((*where, "speeds", j), "Betriebsstelle", filter(None, [speed.toward]), sorted(leg.ends))
    for j, crossing in enumerate(leg.crossings):
        yield from known((*where, "crossings", j), "Betriebsstelle", filter(None, [crossing.toward]), sorted(leg.ends))
        yield from known((*where, "crossings", j), "Signal", crossing.covered_by, (each.name for each in leg.signals))


def fahrwege(book: Rulebook) -> Iterator[Flaw]:
    for i, station in enumerate(book.stations):
        neighbours = [leg.end for leg in book.layout.leaving[station.code]]
        yield from known(("stations", i), "Nachbar", (each.neighbour for each in station.runs_end), neighbours)
        yield from once(("stations", i), "Gleis", station.tracks)
    ways = (f"{each.station} Gleis {each.track} – {each.neighbour} ({each.use})" for each in book.fahrwege)
    yield from once_each(("fahrwege",), "Fahrweg", ways)
    for i, fahrweg in enumerate(book.fahrwege):
        where = ("fahrwege", i)
        yield from known_leg(where, book, fahrweg.station, fahrweg.neighbour)
        if leg := book.directions.get((fahrweg.station, fahrweg.neighbour)):
            names = (each.name for each in leg.signals if each.station == fahrweg.station and each.name)
            yield from known(where, "Signal", fahrweg.signals or (), names)
            yield from known(where, "Gleis", [fahrweg.track], book.layout.tracks(fahrweg.station))
        for number, position in fahrweg.points.items():
            name = book.failure and book.failure.point_in(fahrweg.station, number)
            locked = book.points[name].position if name else None
            if locked and locked != position and "Grundstellung" in (locked, position):
                yield Flaw(
                    where,
                    f"Weiche {number}: „{position}“ lässt sich mit „{locked}“ in der Tabelle der Weichen nicht "
                    "vergleichen. An beiden Stellen links oder rechts angeben.",
                )
