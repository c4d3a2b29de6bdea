"""Closing an incident, and what it passes on to a new one."""

from collections.abc import Iterator
from datetime import datetime

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Vehicle
from procedures.reading.text import listed
from procedures.rulebook.model import Rulebook
from procedures.traffic.cabinet import keys_out
from procedures.traffic.closures import lacks_consent
from procedures.traffic.places import is_open_line, located


def nothing_is_open(situation: Situation, entry: e.Close, when: When) -> Iterator[Objection]:
    """Single faults, closed track and restrictions do not hold it up: they pass to a new incident."""
    if situation.resumed or _goes_on(situation):
        # Else closing would be a way round what holds back the next Befehl.
        yield from desk_is_ready(situation)
    for what, names, word in (
        ("Noch keine Entwarnung", [said.value for _, said in situation.emergencies.values()], "entwarnung"),
        ("Noch ausgefallen", list(situation.failed), "rückkehr"),
        ("Noch nicht besetzt", list(situation.unstaffed), "besetzt"),
        ("Noch nicht abgenommen: Weiche", situation.fitted, "weichen"),
        ("Noch offen", [str(run) for run in situation.open_runs], "beenden"),
        ("Rangiert noch", [each.unit for each in situation.shunting.values()], "rangiert"),
        ("Noch auf der Strecke", [u.name for u in situation.vehicles.values() if u.at in situation.closures], "heraus"),
        ("Checkliste noch offen", [str(progress) for progress in situation.checklists.values()], "checkliste"),
        ("Noch nicht übernommen: Meldung", [str(relayed.number) for relayed in situation.waiting], "übernehmen"),
    ):
        if names:
            yield objection(
                situation, "close", f"{what}{'' if ':' in what else ':'} {listed(names)}. Erst „{word}“.", what
            )


def _goes_on(situation: Situation) -> bool:
    return bool(situation.faults or situation.closures or situation.restrictions)


def _remarks(situation: Situation, entry: e.Close, when: When) -> Iterator[str]:
    if _goes_on(situation):
        yield "Einzelstörungen, Sperrungen und Langsamfahrstellen gelten in einem neuen Vorfall weiter."
    yield from (f"Auf {each.at} steht noch {each.name}." for each in on_the_line(situation))
    yield from (
        f"Zug {each.train} wartet noch {located(each.start)}, nach {each.end}." for each in situation.wishes.values()
    )


def _close(situation: Situation, entry: e.Close, said: Said) -> None:
    situation.closed, situation.invitations = said, {}


def on_the_line(situation: Situation) -> list[Vehicle]:
    return [each for each in situation.vehicles.values() if is_open_line(situation.book, each.at)]


def passed_on(closed: Situation, closing: datetime) -> list[tuple[e.AnyEntry, datetime]]:
    """The new incident's entries with their times. None, unless a fault, a closure or a restriction still stands."""
    if not _goes_on(closed):
        return []
    subject = f"Fortbestehende Störungen aus Vorfall {closed.incident}"
    opening = e.Open(closed.book.line, closed.desk, closed.fdl, subject=subject, drill=closed.drill)
    held = (said for holders in closed.holders.values() for _, said in holders)
    records = [closed.records[said.number] for said in (*closed.faults.values(), *closed.attendants.values(), *held)]
    restrictions = (
        (structs.replace(each, continues=each.continues or number), closed.records[number].time)
        for number, each in closed.restrictions.items()
    )
    standing = (
        (e.Standing(each.name, each.at, each.track or None, each.km, each.coupled), each.time)
        for each in on_the_line(closed)
    )
    return [
        (opening, closing),
        *((_with_consent(closed, record.entry), record.time) for record in records),
        *restrictions,
        *((e.Units((each,)), time) for each, time in standing),
    ]


def _with_consent(closed: Situation, entry: e.AnyEntry) -> e.AnyEntry:
    """It may have been recorded after the closure."""
    if isinstance(entry, e.Block) and not entry.consent and not lacks_consent(closed, entry.leg):
        return structs.replace(entry, consent=closed.book.legs_by_name[entry.leg].closure_consent)
    return entry


def inherited(earlier: Situation, book: Rulebook) -> list[e.AnyEntry]:
    """What any next incident takes over: the key cabinet stays as it is, and an emergency goes on."""
    found: list[e.AnyEntry] = [
        # Those with a place come first, or they might narrow the others.
        e.Emergency(said.value, place if book.line == earlier.book.line else "")
        for place, said in sorted(earlier.emergencies.values(), key=lambda each: not each.place)
    ]
    if earlier.keys and book.cabinet == earlier.book.cabinet and keys_out(earlier):
        found.append(e.Keys(" ".join(map(str, sorted(earlier.keys))), f"Vorfall {earlier.incident}"))
    return found


KINDS: Kinds = {
    e.Close: Kind(words=lambda *_: "Abschluss des Vorfalls.", guard=nothing_is_open, remarks=_remarks, fold=_close),
}
