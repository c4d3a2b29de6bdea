"""The crossings that go on a Befehl, against the register and the opposite direction."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from procedures.reading import km
from procedures.rulebook.checks.finding import Finding, Passage, at
from procedures.rulebook.contradictions import crossing_id
from procedures.rulebook.failure import Failure
from procedures.rulebook.model import Rulebook
from procedures.rulebook.staffing import RunRule
from procedures.rulebook.track import Crossing, Leg

_JUMP = "Springt dort die km-Zählung, den Sprung beim Streckengleis eintragen (jumps)."


def register(book: Rulebook) -> Iterator[Finding]:
    for i, leg in enumerate(book.legs):
        seen: set[int] = set()
        for j, crossing in enumerate(leg.crossings):
            here = at(("legs", i, "crossings", j))
            if leg.km and not 0 <= leg.metres_to(crossing.km) <= leg.length:
                text = f"BÜ km {crossing.km} liegt nicht auf {leg.name} (km {leg.km[0]} bis {leg.km[1]})."
                yield Finding("off-leg", text, f"{_JUMP} Sonst den km oder das Gleis berichtigen.", here)
            if km.metres(crossing.km) in seen:
                text = f"BÜ km {crossing.km} steht auf {leg.name} zweimal."
                yield Finding("twice-in-register", text, "Eine Zeile streichen.", here)
            seen.add(km.metres(crossing.km))


def in_a_failure(book: Rulebook, rulings: Mapping[str, str]) -> Iterator[Finding]:
    if not (failure := book.failure):
        return
    for leg in book.legs:
        ways = (leg, leg.reversed())
        (there, forth), (back, returning) = (_listed(book, failure, way, rulings) for way in ways)
        for way, passage, figures in zip(ways, (there, back), (forth, returning), strict=True):
            places = [way.metres_to(each) if way.km else km.metres(each) for each in _meant(way, figures)]
            # Without the leg's km, its direction is not known: either order will do.
            if not _rising(places) and (way.km or not _rising(places[::-1])):
                yield _out_of_order(passage, follows_the_register=_as_registered(leg, way, figures))
            if figures and leg.km and not leg.crossings:
                lacking = Passage(("legs", book.legs.index(leg)), f"{leg.name}: kein BÜ", leg.source)
                text = f"Der Befehl nennt BÜ auf {way.name}, das Verzeichnis keinen."
                yield Finding("not-in-register", text, "Die BÜ ins Verzeichnis aufnehmen.", (passage, lacking))
        if _disagree(leg, forth, returning):
            yield _directions((there, back) if forth else (back, there))
        if leg.ends & failure.areas.keys():
            for j, crossing in enumerate(leg.crossings):
                if crossing.signal_monitored and not any(km.names(f, crossing.km) for f in (*forth, *returning)):
                    yield _left_off(book, leg, j, "bei einem Ausfall", there)
                elif crossing.is_in_doubt and not any(km.names(f, crossing.km) for f in (*forth, *returning)):
                    yield _in_doubt(book, leg, j)


def while_unstaffed(book: Rulebook) -> Iterator[Finding]:
    seen: dict[tuple[str, str], tuple[RunRule, Passage]] = {}
    for i, case in enumerate(book.unstaffed):
        for j, run in enumerate(case.runs):
            passage = Passage(("unstaffed", i, "runs", j), _worded(run.start, run.end, run.crossings), case.source)
            wanted = [km.metres(each) for each in run.crossings]
            met = []
            for leg in book.route(run.start, run.end).legs:
                for k, crossing in sorted(enumerate(leg.crossings), key=lambda each: leg.metres_to(each[1].km)):
                    if km.metres(crossing.km) in wanted:
                        met.append(km.metres(crossing.km))
                    elif crossing.signal_monitored and _inside(leg, crossing, case.station):
                        written = book.legs_by_name[leg.name]
                        yield _left_off(book, written, k, f"bei unbesetztem {case.station}", passage)
            if met != wanted:
                yield _out_of_order(passage)
            seen[case.station, f"{run.start}-{run.end}"] = run, passage
            opposite = seen.get((case.station, f"{run.end}-{run.start}"))
            if opposite and set(wanted) != set(map(km.metres, opposite[0].crossings)):
                yield _directions((passage, opposite[1]))


def _listed(book: Rulebook, failure: Failure, way: Leg, rulings: Mapping[str, str]) -> tuple[Passage, list[str]]:
    """What the annex says of one direction, and its km as ruled."""
    for i, each in enumerate(failure.securing):
        if (each.start, each.end) == (way.start, way.end):
            passage = Passage(("failure", "securing", i), _worded(way.start, way.end, each.crossings), each.source)
            return passage, [rulings.get(crossing_id(book, way, figure), figure) for figure in each.crossings]
    return Passage(("failure", "securing"), _worded(way.start, way.end, ())), []


def _worded(start: str, end: str, figures: Sequence[str]) -> str:
    return f"{start} → {end}: " + (f"km {'; '.join(figures)}" if figures else "kein BÜ genannt")


def _meant(leg: Leg, figures: Sequence[str]) -> Iterator[str]:
    """The register's km, where a figure names exactly one."""
    for figure in figures:
        fitting = [each.km for each in leg.crossings if each.signal_monitored and km.names(figure, each.km)]
        yield fitting[0] if len(fitting) == 1 else figure


def _disagree(leg: Leg, forth: Sequence[str], back: Sequence[str]) -> bool:
    one_way = {each.km for each in leg.crossings if each.toward}
    one, other = (
        [km.metres(each) for each in _meant(leg, figures) if each not in one_way] for figures in (forth, back)
    )
    # With the leg's km, a wrong order is a finding of its own.
    return set(one) != set(other) if leg.km else one != other[::-1]


def _rising(places: Sequence[int]) -> bool:
    return all(first < second for first, second in pairwise(places))


def _inside(leg: Leg, crossing: Crossing, station: str) -> bool:
    """Whether it lies between the station and its entry signal, whose aspect then depends on it."""
    inward = leg if leg.end == station else leg.reversed()
    entries = [s.km for s in leg.signals if s.kind == "Esig" and s.station == station and s.km]
    return any(inward.metres_to(crossing.km) >= inward.metres_to(entry) for entry in entries)


def _as_registered(leg: Leg, way: Leg, figures: Sequence[str]) -> bool:
    """Two tables that agree on an order in which the km do not rise point to a jump, not to a slip."""
    register = [each.km for each in (leg.crossings if way is leg else leg.crossings[::-1])]
    meant = list(_meant(way, figures))
    return meant == [figure for figure in register if figure in meant]


def _in_doubt(book: Rulebook, leg: Leg, index: int) -> Finding:
    crossing = leg.crossings[index]
    return Finding(
        "in-doubt",
        f"„{crossing.protection}“ lässt offen, ob der BÜ km {crossing.km} auf {leg.name} mit dem Stellwerk ausfällt. "
        "Er stünde auf keinem Befehl.",
        "Beim BÜ angeben, ob er stellwerksabhängig ist (interlocked).",
        at(("legs", book.legs.index(leg), "crossings", index)),
    )


def _out_of_order(passage: Passage, follows_the_register: bool = False) -> Finding:
    if follows_the_register:
        return Finding(
            "km-jump", "Liste und Verzeichnis nennen die BÜ in einer Folge, in der die km springen.", _JUMP, (passage,)
        )
    text = "Die BÜ stehen nicht in der Folge, in der der Zug sie erreicht, oder einer steht zweimal da."
    return Finding("running-order", text, f"Mit der Vorschrift vergleichen. {_JUMP}", (passage,))


def _directions(passages: tuple[Passage, Passage]) -> Finding:
    text = "Richtung und Gegenrichtung nennen nicht dieselben BÜ in umgekehrter Folge."
    remedy = "Mit der Vorschrift vergleichen. Gilt ein BÜ dort nur in einer Richtung, sie beim BÜ angeben (toward)."
    return Finding("directions", text, remedy, passages)


def _left_off(book: Rulebook, leg: Leg, index: int, when: str, listed: Passage) -> Finding:
    crossing, where = leg.crossings[index], ("legs", book.legs.index(leg), "crossings", index)
    return Finding(
        "left-off",
        f"Der signalüberwachte BÜ km {crossing.km} auf {leg.name} stünde {when} auf keinem Befehl.",
        "Mit der Vorschrift vergleichen: Er gehört in die Liste, oder er ist nicht stellwerksabhängig (interlocked).",
        (Passage(where, f"BÜ km {crossing.km}: {crossing.protection}", leg.source), listed),
    )
