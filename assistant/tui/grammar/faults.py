"""Reports on a single crossing or signal: it is out of order, or works again."""

from collections.abc import Sequence
from functools import partial

from assistant.tui.grammar import figures, places
from assistant.tui.grammar.line import Doubt, Found, Slot, Which, any_of, either, key_of, named, the_reading
from assistant.tui.grammar.report import Form, Report
from assistant.tui.grammar.words import FAULTY
from assistant.tui.memory import unless_unchanged
from procedures.model.state import Fault
from procedures.reading import km
from procedures.reading.text import Unclear, listed, nearest
from procedures.rulebook.model import Rulebook
from procedures.traffic.register import crossing_fault, crossings_called

_FILLING = ("in", "im", "am", "an", "auf", "strecke")
_KINDS = {"signal": "", "sig": "", "esig": "Esig", "einfahrsignal": "Esig", "asig": "Asig", "ausfahrsignal": "Asig"}


def _crossing_slots(book: Rulebook, bare: str = r"\d{1,4}[.,]\d{1,3}") -> dict[str, Slot]:
    roads = {key_of(each.road) for leg in book.legs for each in leg.crossings if each.road}
    return {
        "crossing": any_of(("bue", "bahnuebergang", "uebergang")),
        "km": figures.km(bare),
        "road": named({road: road for road in roads}),
        "leg": places.leg(book),
    }


def _signal_slots(book: Rulebook) -> dict[str, Slot]:
    signals = [each for leg in book.legs for each in leg.signals if each.name]
    return {
        "signal": named(_KINDS | {each.called: "" for each in signals if each.called}),
        "name": named({each.name: key_of(each.name) for each in signals}),
        "station": places.station(book, beginnings=False),
    }


def _crossing(book: Rulebook, found: Found, at: str = "") -> Fault | None:
    at = places.the_leg(book, found["leg"]) if "leg" in found else at
    if "km" not in found and "road" not in found:
        return Fault("crossing", "", at) if at else None
    register = [(leg, each) for leg in book.legs if at in ("", leg.name) for each in leg.crossings]
    faults = [crossing_fault(book, leg, c) for leg, c in register if found.get("road") in (None, key_of(c.road))]
    if "km" in found:
        try:
            faults = [each for each in crossings_called(book, found["km"], at) if each in faults]
        except Unclear as problem:
            raise Doubt(str(problem), found["km"]) from None
    if not faults:
        raise Unclear("Straße und Ort gehören nicht zum selben BÜ. Nachfragen.")
    return _the_one(book, list(dict.fromkeys(faults)))


def _signal(book: Rulebook, found: Found, at: str = "") -> Fault | None:
    station = places.the_station(book, found["station"]).code if "station" in found else at
    if "name" not in found:
        return Fault("signal", "", station) if station else None
    register = [each for leg in book.legs for each in leg.signals if each.name and station in ("", each.station)]
    register = [each for each in register if found.get("signal", "") in ("", each.kind)]
    faults = [Fault("signal", each.name, each.station) for each in register if key_of(each.name) == found["name"]]
    if not faults:
        choices = listed(nearest(found["name"], (each.name for each in register))) or "keines"
        raise Doubt(f"Ein solches Signal ist dort nicht verzeichnet. Möglich: {choices}.", found["name"])
    return _the_one(book, list(dict.fromkeys(faults)))


def _the_one(book: Rulebook, faults: Sequence[Fault]) -> Fault:
    if len({each.at for each in faults}) > 1:
        raise Which("Das gibt es mehrmals. Wo?", {each.at: book.names[each.at] for each in faults})
    if len(faults) > 1:
        message = f"Dort liegen mehrere BÜ: {listed(each.name for each in faults)}. Den km genau eingeben."
        raise Doubt(message, km.cut(faults[0].name))
    return faults[0]


def crossing(book: Rulebook, typed: str, at: str = "") -> Fault | None:
    """The answer to which crossing. Its name is empty if only its leg was said."""
    remedy = "Den km des BÜ eingeben, oder sein Streckengleis."
    slots = _crossing_slots(book, bare=r"\d{1,4}(?:[.,]\d{1,3})?")
    return _crossing(book, the_reading(typed, slots, remedy, (*_FILLING, *FAULTY)), at)


def signal(book: Rulebook, typed: str, at: str = "") -> Fault | None:
    """The answer to which signal. Its name is empty if only its station was said."""
    slots = _signal_slots(book)
    names = (each.name for leg in book.legs for each in leg.signals if each.name)
    return _signal(
        book, the_reading(typed, slots, f"Möglich: {listed(nearest(typed, names))}.", (*_FILLING, *FAULTY)), at
    )


def _of_crossing(book: Rulebook, found: Found) -> Report | None:
    if "works" not in found or not found.keys() & {"crossing", "km"}:
        return None
    return Report("crossing", fault=_crossing(book, found), repaired=found["works"])


def _of_signal(book: Rulebook, found: Found) -> Report | None:
    if "works" not in found or not found.keys() & {"signal", "name"}:
        return None
    return Report("signal", fault=_signal(book, found), repaired=found["works"])


@unless_unchanged
def forms(book: Rulebook) -> list[Form]:
    works = either(
        any_of(FAULTY, False),
        any_of(("wieder in ordnung", "entstoert", "behoben", "stoerung behoben", "geht wieder", "wieder in betrieb")),
    )
    shared = {"works": works, "time": figures.time(bare=":")}
    return [
        Form(_crossing_slots(book) | shared, _FILLING, partial(_of_crossing, book), "BÜ, km, gestört"),
        Form(_signal_slots(book) | shared, _FILLING, partial(_of_signal, book), "Signal, Name, gestört"),
    ]
