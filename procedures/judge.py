"""The verdict on an entry."""

from collections.abc import Callable, Iterator
from typing import Any

from msgspec import structs

from procedures.fold.entries import apply
from procedures.guards import checklists, failure, incident, movements, orders, track, transmission
from procedures.guards.dangers import dangers, stop_call
from procedures.guards.objections import objection
from procedures.model import entries as e
from procedures.model.record import Objection, Record, Verdict, When
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear, listed
from procedures.remarks import remarks
from procedures.summaries import summary

GUARDS: dict[type, Callable[[Situation, Any, When], Iterator[Objection]]] = {
    e.Open: incident.open_,
    e.Close: incident.close,
    e.Acknowledge: incident.acknowledge,
    e.Void: incident.void,
    e.Staffed: incident.staffed,
    e.Defect: track.defect,
    e.Repaired: track.repaired,
    e.Block: track.block,
    e.Reopen: track.reopen,
    e.Uninvite: incident.uninvite,
    e.Consent: failure.consent,
    e.Lock: failure.lock,
    e.Unlock: failure.unlock,
    e.Completion: failure.completion,
    e.Extend: failure.extend,
    e.Restore: failure.restore,
    e.Crank: failure.crank,
    e.Cranked: failure.cranked,
    e.Agree: orders.agree,
    e.Transmit: transmission.transmit,
    e.Revoke: transmission.revoke,
    e.Units: movements.units,
    e.Withdraw: movements.withdraw,
    e.Depart: movements.depart,
    e.Arrive: movements.arrive,
    e.Terminate: movements.terminate,
    e.Begin: checklists.begin,
    e.Step: checklists.step,
}


def judge(situation: Situation, entry: e.AnyEntry, when: When) -> Verdict:
    """For an entry that `reading.resolved` has passed. Raises `Unclear` if it makes no sense here."""
    verdict = _plain(situation, entry, when)
    if verdict.result != "refused" and situation.opened:
        return _with_consequences(situation, entry, when, verdict)
    return verdict


def _plain(situation: Situation, entry: e.AnyEntry, when: When) -> Verdict:
    match entry:
        case e.Order():
            return orders.order(situation, entry, summary(situation, entry))
        case e.Relay():
            return _relayed(situation, entry, when)
        case e.Take():
            relayed = situation.relays.get(entry.entry)
            if not relayed or relayed.state != "waiting":
                waiting = listed(str(each.number) for each in situation.waiting) or "keine"
                raise Unclear(f"Meldung {entry.entry} wartet nicht auf Übernahme. Es warten: {waiting}.")
            verdict = _plain(situation, relayed.report, situation.arrival_of(relayed))
            return structs.replace(verdict, summary=f"Meldung {entry.entry} übernommen: {verdict.summary}")
    guard = GUARDS.get(type(entry))
    found = tuple(guard(situation, entry, when)) if guard else ()
    if found and entry.permission:
        return Verdict("refused", summary(situation, entry), found)
    verdict = Verdict("alarm" if found else "accepted", summary(situation, entry), found)
    if isinstance(entry, e.Unlock) or (isinstance(entry, e.Lock) and found):
        when = when.at_the_latest()
    return structs.replace(verdict, remarks=tuple(remarks(situation, entry, when))) if verdict.has_effect else verdict


def _relayed(situation: Situation, entry: e.Relay, when: When) -> Verdict:
    """What permits something waits for the Fdl, and is judged when taken. What warns does not wait."""
    if any((each.invitation, each.nonce) == (entry.invitation, entry.nonce) for each in situation.relays.values()):
        raise Unclear("Diese Meldung ist schon gespeichert.")
    verdict = _plain(situation, entry.report, when)
    if isinstance(entry.report, e.Unlock) or (isinstance(entry.report, e.Lock) and verdict.objections):
        return structs.replace(verdict, summary=f"Von draußen: {verdict.summary}")
    return Verdict("accepted", f"Von draußen: {verdict.summary}", remarks=("Zählt erst nach der Übernahme.",))


def _with_consequences(situation: Situation, entry: e.AnyEntry, when: When, verdict: Verdict) -> Verdict:
    """Tries the entry on a copy, and names each train that loses its footing by it."""
    after = situation.copy()
    number = situation.last.number + 1
    apply(after, Record(number, situation.incident, when.time, when.time, when.stated, "", entry, verdict))
    # A departure's own guard has already said all that there is to say about that train.
    own = after.run_of(entry.train) if isinstance(entry, e.Depart) else None
    calls = [call for run in after.open_runs if run != own for call in _stop_calls(situation, after, run)]
    lapsed = situation.completion and not after.completion and after.plan.areas
    return structs.replace(
        verdict,
        result="alarm" if calls else verdict.result,
        objections=(*calls, *verdict.objections),
        remarks=(*verdict.remarks, *(["Der Vollzug ist erloschen."] if lapsed else [])),
    )


def _stop_calls(before: Situation, after: Situation, run: Run) -> Iterator[Objection]:
    if not (found := _reasons_to_stop(after, run)):
        return
    earlier = [each for each in before.open_runs if each.number == run.number]
    known = {reason.key for each in earlier for reason in _reasons_to_stop(before, each)}
    if new := [each for each in found if each.key not in known]:
        yield Objection("stop", f"{stop_call(run)} {new[0].text}", new[0].source, run.train)


def _reasons_to_stop(situation: Situation, run: Run) -> list[Objection]:
    found = dangers(situation, run)
    if run.state == "running" and not situation.is_cleared(run):
        found.append(objection(situation, "no-befehl", "Er hat keinen gültigen Befehl."))
    return found
