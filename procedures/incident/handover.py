"""Another Fdl takes the desk, or work goes on from a copy of the journal."""

from collections.abc import Iterator

from msgspec import structs

from procedures.incident.standing import open_items
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, Record, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced
from procedures.reading.text import folded
from procedures.traffic.reminders import reminded


def giver(situation: Situation, handover: Record | None = None) -> str:
    """Of that handover, else of the next. Whoever had the desk only by one that is struck out never had it."""
    name = handover.author if handover else situation.fdl
    for record in situation.newest_first():
        if isinstance(record.entry, e.Relieve) and not (handover and record.number >= handover.number):
            if record.number not in situation.voided:
                break
            name = record.author
    return name


def _relieve(situation: Situation, entry: e.Relieve, said: Said) -> None:
    situation.fdl, situation.handover = entry.fdl, structs.replace(said, by=entry.fdl)
    situation.shown = {}


def the_relief_confirms(situation: Situation, entry: e.Acknowledge, when: When) -> Iterator[Objection]:
    if not situation.handover:
        yield objection(situation, "handover", "Es ist keine Übergabe offen.")
    elif folded(entry.fdl) != folded(situation.fdl):
        yield objection(situation, "handover", f"Bestätigen muss, wer übernommen hat: {situation.fdl}.")


def _acknowledge(situation: Situation, entry: e.Acknowledge, said: Said) -> None:
    situation.replaced[said.number], situation.handover = Replaced(since=situation.handover), None


def _take_back(situation: Situation, entry: e.Acknowledge, number: int, said: Said) -> None:
    since = situation.before(number).since
    if since and folded(since.by) == folded(situation.fdl):
        situation.handover = since


def _resume(situation: Situation, entry: e.Resume, said: Said) -> None:
    situation.resumed = said


KINDS: Kinds = {
    e.Relieve: Kind(
        words=lambda situation, entry: f"{giver(situation)} übergibt an {entry.fdl}.",
        remarks=lambda situation, entry, when: [
            f"Offen: {' '.join(open_items(situation)) or 'nichts.'}",
            *reminded(situation.book, "handover", situation.desk),
        ],
        fold=_relieve,
        stays="Den richtigen Namen mit einer neuen Übergabe eintragen.",
    ),
    e.Acknowledge: Kind(
        words=lambda _, entry: f"{entry.fdl} bestätigt die offenen Punkte.",
        guard=the_relief_confirms,
        fold=_acknowledge,
        void=_take_back,
    ),
    e.Resume: Kind(
        words=lambda _, entry: f"Fortsetzung aus einer Kopie des Tagebuchs: {entry.reason}",
        fold=_resume,
        stays="Die Standorte sind trotzdem zu bestätigen, wenn das noch aussteht.",
    ),
}
