"""Reports on a train: it has left, or it has arrived."""

from collections.abc import Iterator
from functools import partial

from assistant.tui.grammar import figures, places
from assistant.tui.grammar.line import Doubt, Found, Line, Slot, after, any_of, either, key_of, named
from assistant.tui.grammar.report import Form, Report
from assistant.tui.grammar.words import ARRIVED, LEFT, NOT_WHOLE, OF_REPORTS, WHOLE
from assistant.tui.memory import unless_unchanged
from procedures.model.situation import Situation
from procedures.rulebook.model import Rulebook


def _short_answer(line: Line, at: int) -> Iterator[tuple[int, bool]]:
    """The `j` of `80501 ast j`. In a longer sentence, „ja“ need not be about the train's being complete."""
    word = line.key(at)
    is_third = line.key(at - 2).isdigit() and line.key(at - 1).isalpha() and line.key(at - 1) not in OF_REPORTS
    if word in ("j", "n") or (word in ("ja", "nein") and is_third):
        yield at + 1, word[0] == "j"


def legs_of(situation: Situation, train: str) -> list[str]:
    run = situation.run_of(train)
    return [situation.book.legs_by_name[leg.name].name for leg in run.route.legs] if run else []


def _check_the_run(situation: Situation, found: Found) -> None:
    """A vehicle or an origin is not stored with the report, so it has to be that of the train's run."""
    run = situation.run_of(found["train"])
    if "unit" in found and not (run and run.unit == found["unit"]):
        raise Doubt(f"Zug {found['train']} ist nicht mit {found['unit']} eingetragen. Nachfragen.", found["unit"])
    origin = places.the_station(situation.book, found["origin"]) if "origin" in found else None
    if origin and not (run and origin.code in (run.route.start, run.last_seen)):
        raise Doubt(f"Zug {found['train']} ist nicht ab {origin.name} eingetragen. Nachfragen.", origin.name)


def _arrived(situation: Situation, found: Found) -> Report | None:
    if "train" not in found:
        return None
    _check_the_run(situation, found)
    spot = places.spot(situation.book, found, legs_of(situation, found["train"]))
    if "track" in found and not spot:
        spot = places.Spot("", found["track"])
    train, run, onward = found["train"], situation.run_of(found["train"]), "through" in found
    if onward and not (run and spot and spot.at in run.stations_ahead):
        raise Doubt(f"Durchfahren kann Zug {train} nur einen Bahnhof vor seinem Ziel. Nachfragen.", "durch")
    terse = not found.keys() & {"arrived", "complete", "through"}
    return Report("arrival", train=train, spot=spot, complete=found.get("complete"), onward=onward, terse=terse)


def _left(situation: Situation, found: Found) -> Report | None:
    if "train" not in found or "left" not in found:
        return None
    _check_the_run(situation, found)
    end = places.spot(situation.book, {"station": found["end"]}) if "end" in found else None
    return Report("departure", train=found["train"], spot=places.spot(situation.book, found), end=end.at if end else "")


@unless_unchanged
def _slots(book: Rulebook) -> tuple[dict[str, Slot], dict[str, Slot], str]:
    """Those of an arrival and of a departure that no entry changes, and a pattern for the points' numbers."""
    where = {**places.slots(book), "km": figures.km(bare=r"\d{1,4},\d{1,3}")}
    complete = either(any_of(WHOLE), any_of(NOT_WHOLE, False), _short_answer)
    arrival = {"arrived": any_of((*ARRIVED, "in", "im")), "complete": complete, **where}
    departure = {"left": any_of(LEFT), "station": where["station"], "leg": where["leg"]}
    departure["end"] = after(any_of(("nach", "richtung")), where["station"])
    arrival["through"] = any_of(("durch", "durchgefahren", "durchfahrt"))
    arrival["origin"] = after(any_of(("aus", "von")), where["station"])
    points = "|".join(each for point in book.points.values() if (each := key_of(point.point)).isdigit()) or "x"
    return arrival, departure, points


def forms(situation: Situation) -> list[Form]:
    book, known = situation.book, [run.train for run in situation.open_runs]
    arrival, departure, points = _slots(book)
    # A short number by itself is more likely a mistyped point than a train that nobody knows of.
    shortest = min([4, *(len(figures.number_of(name)) for name in known)]) if book.points else 1
    units = [run.unit for run in situation.open_runs if run.unit]
    shared = {
        "train": figures.train(known, rf"(?!(?:{points})\b)\d{{{shortest},6}}"),
        "unit": named({spelled: unit for unit in units for spelled in (unit, f"({unit})")}),
        "time": figures.time(),
    }
    return [
        Form(
            shared | arrival,
            ("auf", "strecke", "zug", "ganz", *places.STANDING),
            partial(_arrived, situation),
            "Zugnummer, Ort, vollständig",
        ),
        Form(
            shared | departure,
            ("in", "im", "von", "aus", "auf", "faehrt", "weiter", "ich", "wir", "bin"),
            partial(_left, situation),
            "Zugnummer, ab",
        ),
    ]
