"""Flaws in the rules for a missing neighbour."""

from collections.abc import Iterator

from procedures.reading import km
from procedures.reading.text import Unclear
from procedures.rulebook.flaws.flaw import Flaw, known, known_leg
from procedures.rulebook.model import Rulebook


def flaws(book: Rulebook) -> Iterator[Flaw]:
    for i, case in enumerate(book.unstaffed):
        yield from known(("unstaffed", i), "Arbeitsplatz", [case.desk], (desk.code for desk in book.desks))
        yield from known(("unstaffed", i), "Betriebsstelle", [case.station], (s.code for s in book.stations))
        for j, ban in enumerate(case.forbidden):
            yield from known_leg(("unstaffed", i, "forbidden", j), book, ban.start, ban.end)
        for j, run in enumerate(case.runs):
            where = ("unstaffed", i, "runs", j)
            yield from known(where, "Betriebsstelle", (run.start, run.end), (s.code for s in book.stations))
            try:
                route = book.route(run.start, run.end)
                register = [km.written(crossing.km) for leg in route.legs for crossing in leg.crossings]
                yield from known(where, "BÜ km", map(km.written, run.crossings), register)
            except Unclear as problem:
                yield Flaw(where, str(problem))
                continue
            signals = [s.name for leg in route.legs for s in leg.facing() if s.station == case.station]
            # A signal that is filed under a wrong station is a flaw of its leg, not of this run as well.
            signals += (s.name for leg in route.legs for s in leg.signals if s.station not in leg.ends)
            yield from known(where, "Signal", run.signals, signals)
