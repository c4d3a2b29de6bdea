"""A speed or running on sight between two km. It goes on every Befehl over it until it is lifted."""

from collections.abc import Iterator
from typing import Any

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.traffic.places import km_on


def _names(situation: Situation, entry: e.Restrict) -> dict[str, Any]:
    leg = situation.book.leg(entry.leg)
    if not entry.speed and not entry.sight:
        raise Unclear("Es fehlt, was dort gilt. Eine Geschwindigkeit (speed) oder auf Sicht (sight) angeben.")
    if entry.speed and entry.speed > (limit := leg.speed or situation.book.speed or entry.speed):
        raise Unclear(f"{entry.speed} km/h liegt über der Strecke. Höchstens {limit} angeben.")
    span = entry.km and tuple(sorted((km_on(leg, figure) for figure in entry.km), key=leg.metres_to))
    return {"leg": leg.name, "km": span}


def restriction_words(entry: e.Restrict) -> str:
    what = " und ".join(filter(None, (f"{entry.speed} km/h" * bool(entry.speed), "auf Sicht" * entry.sight)))
    return f"{what} auf {entry.leg}{f' von km {entry.km[0]} bis {entry.km[1]}' if entry.km else ''} ({entry.reason})"


def _restrict(situation: Situation, entry: e.Restrict, said: Said) -> None:
    situation.restrictions[said.number] = entry


def _lift_names(situation: Situation, entry: e.Lift) -> dict[str, Any]:
    """It keeps answering to its first number after it has passed to a new incident."""
    for number, each in situation.restrictions.items():
        if entry.entry in (number, each.continues):
            return {"entry": number}
    standing = "; ".join(f"{number}: {restriction_words(each)}" for number, each in situation.restrictions.items())
    raise Unclear(f"Eintrag {entry.entry} ist keine geltende Langsamfahrstelle. Es gelten: {standing or 'keine'}.")


def lifting_follows_the_restriction(situation: Situation, entry: e.Lift, when: When) -> Iterator[Objection]:
    if when.precedes(situation.records[entry.entry].time):
        yield objection(situation, "late", "Die Langsamfahrstelle ist erst danach gemeldet worden. Uhrzeit prüfen.")


def _restrict_again(situation: Situation, entry: e.Lift, number: int, said: Said) -> None:
    lifted = situation.records[entry.entry].entry
    assert isinstance(lifted, e.Restrict)
    situation.restrictions[entry.entry] = lifted


KINDS: Kinds = {
    e.Restrict: Kind(
        names=_names,
        words=lambda _, entry: f"{entry.by} ordnet an: {restriction_words(entry)}.",
        fold=_restrict,
        stays="Die Langsamfahrstelle gilt weiter, bis sie aufgehoben ist („freigabe“).",
    ),
    e.Lift: Kind(
        names=_lift_names,
        words=lambda situation, entry: (
            f"{entry.by} hebt auf: {restriction_words(situation.restrictions[entry.entry])}."
        ),
        guard=lifting_follows_the_restriction,
        fold=lambda situation, entry, said: situation.restrictions.pop(entry.entry),
        void=_restrict_again,
    ),
}
