"""Finding a single crossing or signal in the line's register."""

from procedures.model.entries import Defect, Repaired
from procedures.model.situation import Situation
from procedures.model.state import Fault
from procedures.reading import km
from procedures.reading.text import Unclear, folded, listed, unknown
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Crossing, Leg


def crossing_fault(book: Rulebook, leg: Leg, crossing: Crossing) -> Fault:
    """A crossing that stands on two legs is one crossing, known by the first of them."""
    for other in book.legs if crossing.same_as else ():
        for twin in other.crossings:
            if twin == crossing or (twin.km, twin.same_as) == (crossing.same_as, crossing.km):
                return Fault("crossing", twin.km, other.name)
    return Fault("crossing", crossing.km, book.legs_by_name[leg.name].name)


def has_failed(situation: Situation, leg: Leg, crossing: Crossing) -> bool:
    """By itself, or with another that shares its equipment."""
    alike = [each for each in leg.crossings if crossing.installation and each.installation == crossing.installation]
    return bool(situation.faults) and any(
        crossing_fault(situation.book, leg, each) in situation.faults for each in alike or [crossing]
    )


def find_fault(book: Rulebook, entry: Defect | Repaired) -> Fault:
    if bool(entry.crossing) == bool(entry.signal):
        raise Unclear("Entweder crossing (km des BÜ) oder signal (Name) angeben.")
    found = crossings_called(book, entry.crossing, entry.at) if entry.crossing else signals_called(book, entry)
    if len(found) > 1:
        raise Unclear(f"Das gibt es mehrmals: {listed(map(str, found))}. Genauer angeben, mit dem Ort (at).")
    return found[0]


def crossings_called(book: Rulebook, typed: str, at: str = "") -> list[Fault]:
    register = [(leg, each) for leg in ([book.leg(at)] if at else book.legs) for each in leg.crossings]
    found = [crossing_fault(book, leg, each) for leg, each in register if km.names(typed, each.km)]
    if at:
        # Else a crossing that the register gives with few decimals could never be told from its neighbour.
        found = [crossing_fault(book, leg, each) for leg, each in register if each.km == typed] or found
    if not found:
        near = sorted(register, key=lambda pair: abs(km.metres(pair[1].km) - km.metres(typed)))[:5]
        choices = listed(f"{each.km} ({leg.name})" for leg, each in near) or "keiner"
        raise Unclear(f"In km {km.written(typed)} ist kein BÜ verzeichnet. Am nächsten: {choices}.")
    return list(dict.fromkeys(found))


def signals_called(book: Rulebook, entry: Defect | Repaired) -> list[Fault]:
    station = book.station(entry.at) if entry.at else ""
    register = [s for leg in book.legs for s in leg.signals if s.name and station in ("", s.station)]
    found = [Fault("signal", s.name, s.station) for s in register if folded(s.name) == folded(entry.signal)]
    if not found:
        raise unknown("Signal", entry.signal, (signal.name for signal in register))
    return list(dict.fromkeys(found))
