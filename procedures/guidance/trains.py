"""The next train, as the next step."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice

from procedures.guidance.instructions import everyday_step
from procedures.guidance.next import Next
from procedures.incident.calls import with_number
from procedures.model.entries import Arrive
from procedures.model.situation import Situation
from procedures.reading.text import folded, listed
from procedures.reading.times import clock
from procedures.timetable.proposals import Proposal, proposals
from procedures.timetable.punctuality import GRACE
from procedures.traffic.fahrwege import can_change_section
from procedures.traffic.places import located, needs_track

LEAD = timedelta(minutes=5)
"""So long before its time, a train comes before the wait for another's arrival."""


def ready_trains(situation: Situation, now: datetime) -> Iterator[Next]:
    """Those that could be sent now. A vehicle on the line that has no destination waits until no train is running."""
    for each in proposals(situation, now):
        is_time = each.why != "due" or each.time - now <= LEAD
        if is_time and not each.obstacles and (each.order.end or not situation.trains):
            yield _step(situation, each, now)


def later_trains(situation: Situation, now: datetime) -> Iterator[Next]:
    return (_step(situation, each, now) for each in proposals(situation, now) if not each.obstacles)


def held_trains(situation: Situation, now: datetime) -> list[str]:
    held = (each for each in proposals(situation, now) if each.obstacles and (each.why != "due" or each.arrived))
    return [
        f"{described(situation, each, now)}: kann noch nicht fahren. {first.text} {first.remedy}".strip()
        for each in held
        for first in each.obstacles[:1]
    ]


def any_train(situation: Situation, now: datetime) -> Next:
    """No known train can go, so the Fdl has to say which is next."""
    held = next(iter(proposals(situation, now)), None)
    before = f"{described(situation, held, now)}: {held.obstacles[0].text} " if held else _passing_on(situation)
    return Next("order", f"{before}Befehl für die nächste Fahrt ausfertigen.")


def _step(situation: Situation, proposal: Proposal, now: datetime) -> Next:
    what = described(situation, proposal, now)
    hint = " Fährt er nicht: „entfällt“." * (proposal.why == "waiting" and now - proposal.time > GRACE)
    if proposal.agree_with:
        partner = with_number(situation.book, proposal.agree_with)
        return Next("agree", f"{what}: mit {partner} vereinbaren.{hint}", proposal.name)
    if before := _earlier_vehicle(situation, proposal):
        hint = f" Fahrzeugwechsel, bisher {before}.{hint}"
    if proposal.why == "stranded":
        hint = " Kann er nicht fahren: „panne“."
    do = "instruct" if proposal.why == "due" and everyday_step(situation) else "order"
    return Next(do, f"{what}: Befehl ausfertigen.{hint}", proposal.name)


def _earlier_vehicle(situation: Situation, proposal: Proposal) -> str:
    """The one that brought the train here, if it goes on with another."""
    order = proposal.order
    recent = islice(reversed(situation.runs.values()), 20)
    run = next((run for run in recent if run.train == order.train and run.last_seen == order.start), None)
    return run.unit if run and run.moves and order.unit and folded(run.unit) != folded(order.unit) else ""


def described(situation: Situation, proposal: Proposal, now: datetime) -> str:
    order = proposal.order
    if not order.end:
        return f"{order.unit} steht {located(order.start)}"
    train = " ".join(filter(None, ("Zug", order.train, order.unit and f"({order.unit})")))
    way = f"nach {order.end}" + f", weiter bis {proposal.final}" * (proposal.final != order.end)
    if proposal.why != "due":
        return f"{train} {'steht' if proposal.why == 'stranded' else 'wartet'} {located(order.start)}, {way}"
    late = (now - proposal.time) // timedelta(minutes=1)
    return f"{train} ab {order.start} {clock(proposal.time, situation.book.tz)}{f' (+{late})' * (late > 0)} {way}"


def _passing_on(situation: Situation) -> str:
    """Where two sections meet, a train that has just arrived goes on with the other section's vehicle."""
    last = situation.last.entry
    if not isinstance(last, Arrive) or not needs_track(situation.plan, last.at):
        return ""
    run = next((run for run in reversed(situation.runs.values()) if folded(run.train) == folded(last.train)), None)
    others = [
        vehicle.name
        for vehicle in situation.vehicles.values()
        if vehicle.at == last.at
        and run
        and vehicle.name != run.unit
        and not can_change_section(situation.plan, vehicle)
    ]
    return f"Fährt Zug {last.train} weiter, geht die Nummer auf {listed(others)} über. " if others else ""
