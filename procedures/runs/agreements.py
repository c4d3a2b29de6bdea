"""Agreeing a run through an empty station with the next staffed desk."""

from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.conditions import against
from procedures.befehl.ways import ends_named
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import listed
from procedures.rulebook.base import DERIVED
from procedures.staffing.conditions import run_is_covered, run_is_not_forbidden
from procedures.traffic.claims import way_is_free
from procedures.traffic.faults import faults_on
from procedures.traffic.runs import store, train_and_vehicle_are_idle
from procedures.traffic.stations import named_on_the_way


def run_may_be_agreed(situation: Situation, entry: e.Agree, when: When) -> Iterator[Objection]:
    plan = situation.plan
    run = Run(0, entry.train, "", situation.book.route(entry.start, entry.end), "agreed", entry.by)
    found = against(situation, run, (run_is_not_forbidden, run_is_covered))
    if not found and not (plan.rule_for(entry.start, entry.end) or plan.rule_for(entry.end, entry.start)):
        text = f"Die Fahrt {run.route} führt durch keine unbesetzte Stelle; es ist nichts zu vereinbaren."
        yield objection(situation, "not-covered", text)
    yield from found
    yield from train_and_vehicle_are_idle(situation, run)
    if situation.is_inbound(run):
        # It gets no Befehl from here, so this is the only time that its way is checked.
        yield from (each for each in against(situation, run) if each not in found)
    else:
        # It may yet go as a Sperrfahrt.
        yield from (each for each in way_is_free(situation, run) if each.rule != "closed")


def _remarks(situation: Situation, entry: e.Agree, when: When) -> Iterator[str]:
    """A train from the other side gets its Befehl from the other desk."""
    yield from named_on_the_way(
        situation, Run(0, entry.train, "", situation.book.route(entry.start, entry.end), "agreed")
    )
    faults = listed(map(str, faults_on(situation, situation.book.route(entry.start, entry.end))))
    if faults and not situation.plan.rule_for(entry.start, entry.end):
        yield f"{entry.by} muss in seinen Befehl aufnehmen: {faults}. ({DERIVED})"


def _agree(situation: Situation, entry: e.Agree, said: Said) -> None:
    route = situation.book.route(entry.start, entry.end)
    store(situation, Run(said.number, entry.train, "", route, "agreed", entry.by, last=said.number))


def _take_back(situation: Situation, entry: e.Agree, number: int, said: Said) -> None:
    situation.runs[number] = structs.replace(situation.runs[number], agreed_with="")


KINDS: Kinds = {
    e.Agree: Kind(
        names=ends_named,
        words=lambda _, entry: f"Vereinbarung mit {entry.by}: Zug {entry.train} {entry.start} → {entry.end}.",
        guard=run_may_be_agreed,
        remarks=_remarks,
        fold=_agree,
        void=_take_back,
        stays="Die Strecke bleibt belegt, bis die Fahrt beendet ist.",
    ),
}
