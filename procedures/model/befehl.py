"""A Befehl as it is stored. `procedures.model.sheets` puts it into the words of its form."""

from msgspec import Struct

from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import Meaning

BLANK = "________"

_BRIEFLY = {"enter": "Einfahrt", "leave": "Ausfahrt", "wrong_line": "Gegengleis", "shunt": "Rangieren über die Grenze"}


class Item(Struct, frozen=True, omit_defaults=True):
    meaning: Meaning
    value: str = ""
    """A signal's name (empty: to be filled in by hand), a km, a speed, the end of running on sight, or text."""
    at: str = ""
    """A signal's station, or a crossing's leg. Of any other item, the station or leg that it concerns."""
    detail: str = ""
    """A signal's kind, or the number of the reason for a speed."""
    track: str = ""
    """Of a signal that only trains from this track meet."""
    span: tuple[str, str] | None = None
    """Of a speed or running on sight that holds on the leg `at` only: from km and to km, in running order."""
    reason: str = ""
    """Why the track is restricted there."""
    field: str = ""
    """The field of the form that it goes into, if not that of its meaning."""
    blanks: tuple[tuple[str, str], ...] = ()
    """What the Fdl has written into that field's own blanks."""


class Deviation(Struct, frozen=True):
    by: str
    reason: str
    waived: tuple[str, ...]
    """The keys of the objections that were shown. It covers no other."""
    vehicles: tuple[str, ...] = ()
    """Those in the way, toward which the train runs on sight."""


class Befehl(Struct, frozen=True, omit_defaults=True):
    number: int
    train: str
    unit: str
    start: str
    end: str
    items: tuple[Item, ...] = ()
    """In running order."""
    sperrfahrt: bool = False
    issued_by: str = ""
    signal_number: str = ""
    """Where a ruling gives signals another number than the form does."""
    deviation: Deviation | None = None
    tracks: tuple[tuple[str, str], ...] = ()
    """Station and track, wherever the run's track is settled."""
    standing: str = ""
    """The km at which the train stands, if it starts out on a leg."""
    shunting: bool = False
    """For a shunting move; `train` is then the vehicle's name."""
    way: tuple[str, ...] = ()
    """Both ends of each of its legs, in running order."""
    restricts: bool = False
    """It only restricts a train that runs on signals, and belongs to no run."""

    @property
    def kind(self) -> str:
        return "Rangierfahrt" if self.shunting else "Sperrfahrt" if self.sperrfahrt else "Zug"

    @property
    def crossings(self) -> list[str]:
        return [item.value for item in self.items if item.meaning == "crossing"]

    @property
    def signals(self) -> list[str]:
        return [item.value for item in self.items if item.meaning == "signal" and item.value]


def worded(item: Item, book: Rulebook) -> str:
    """An item in a few words, for a message. Station names are written out."""
    place = book.names.get(item.at, item.at)
    if item.meaning == "crossing":
        return f"km {item.value}"
    if item.meaning in _BRIEFLY:
        return f"{_BRIEFLY[item.meaning]} {place}"
    if item.meaning in ("speed", "sight"):
        span = f"km {item.span[0]} bis {item.span[1]}" if item.span else ""
        return " ".join(filter(None, (f"{item.value} km/h" if item.meaning == "speed" else "auf Sicht", place, span)))
    if item.meaning != "signal":
        return item.value
    track = f" (aus Gleis {item.track})" if item.track else ""
    return f"{item.detail or 'Signal'} {item.value or BLANK} {place}".strip() + track
