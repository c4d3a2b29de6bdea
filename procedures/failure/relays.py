"""The maintainers' page: who may use it, and how a report from it comes to count."""

from collections.abc import Iterator
from typing import Any, Literal

from msgspec import structs

from procedures.failure import completion, locks
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds, plain_verdict
from procedures.model.objections import objection
from procedures.model.record import Objection, Verdict, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Relayed
from procedures.reading.text import Unclear, listed

_REPORTS = locks.KINDS | completion.KINDS


def _invite(situation: Situation, entry: e.Invite, said: Said) -> None:
    situation.invitations[said.number] = Said(said.number, said.time, entry.name, entry.digest)


def invitation_stands(situation: Situation, entry: e.Uninvite, when: When) -> Iterator[Objection]:
    if entry.entry not in situation.invitations:
        known = listed(map(str, situation.invitations)) or "keiner"
        yield objection(situation, "invitation", f"Eintrag {entry.entry} ist kein gültiger Zugang. Gültig: {known}.")


def _relay_names(situation: Situation, entry: e.Relay) -> dict[str, Any]:
    if not (invitation := situation.invitations.get(entry.invitation)):
        raise Unclear("Dieser Zugang gilt nicht mehr. Beim Fdl einen neuen erbitten oder anrufen.")
    report = structs.replace(entry.report, by=invitation.by)
    return {"report": structs.replace(report, **_REPORTS[type(report)].names(situation, report))}


def _relay_words(situation: Situation, entry: e.Relay) -> str:
    return f"Von draußen: {_REPORTS[type(entry.report)].words(situation, entry.report)}"


def _relay_verdict(situation: Situation, entry: e.Relay, when: When) -> Verdict:
    """What permits something waits for the Fdl, and is judged when taken. What warns does not wait."""
    if any((each.invitation, each.nonce) == (entry.invitation, entry.nonce) for each in situation.relays.values()):
        raise Unclear("Diese Meldung ist schon gespeichert.")
    verdict = plain_verdict(_REPORTS[type(entry.report)], situation, entry.report, when)
    if isinstance(entry.report, e.Unlock) or (isinstance(entry.report, e.Lock) and verdict.objections):
        return structs.replace(verdict, summary=_relay_words(situation, entry))
    return Verdict("accepted", _relay_words(situation, entry), remarks=("Zählt erst nach der Übernahme.",))


def _arrive(situation: Situation, entry: e.Relay, said: Said) -> None:
    waits = situation.last.verdict.result == "accepted" and not isinstance(entry.report, e.Unlock)
    state: Literal["waiting", "immediate"] = "waiting" if waits else "immediate"
    _keep(situation, Relayed(said.number, said.time, entry.invitation, entry.nonce, entry.report, state))


def _take_words(situation: Situation, entry: e.Take) -> str:
    report = situation.relays[entry.entry].report
    return f"Meldung {entry.entry} übernommen: {_REPORTS[type(report)].words(situation, report)}"


def _take_verdict(situation: Situation, entry: e.Take, when: When) -> Verdict:
    relayed = situation.relays.get(entry.entry)
    if not relayed or relayed.state != "waiting":
        waiting = listed(str(each.number) for each in situation.waiting) or "keine"
        raise Unclear(f"Meldung {entry.entry} wartet nicht auf Übernahme. Es warten: {waiting}.")
    verdict = plain_verdict(_REPORTS[type(relayed.report)], situation, relayed.report, situation.arrival_of(relayed))
    return structs.replace(verdict, summary=_take_words(situation, entry))


def _take(situation: Situation, entry: e.Take, said: Said) -> None:
    _keep(situation, structs.replace(situation.relays[entry.entry], state="taken"))


def _keep(situation: Situation, relayed: Relayed) -> None:
    """Whichever entry makes the report count, it stands under the number and time of its arrival."""
    situation.relays[relayed.number] = relayed
    if relayed.state != "waiting" and situation.last.verdict.has_effect:
        said = Said(relayed.number, relayed.time, relayed.report.by)
        _REPORTS[type(relayed.report)].fold(situation, relayed.report, said)


def _take_back(situation: Situation, entry: e.Relay | e.Take, number: int, said: Said) -> None:
    relayed = situation.relays[entry.entry if isinstance(entry, e.Take) else number]
    situation.relays[relayed.number] = structs.replace(relayed, state="voided")
    _REPORTS[type(relayed.report)].void(situation, relayed.report, relayed.number, said)


KINDS: Kinds = {
    e.Invite: Kind(
        words=lambda _, entry: f"Zugang zur Meldeseite für {entry.name}.",
        fold=_invite,
        void=lambda situation, entry, number, said: situation.invitations.pop(number, None),
    ),
    e.Uninvite: Kind(
        words=lambda _, entry: f"Zugang aus Eintrag {entry.entry} zurückgezogen.",
        guard=invitation_stands,
        fold=lambda situation, entry, said: situation.invitations.pop(entry.entry),
        stays="Der Zugang bleibt zurückgezogen. Einen neuen geben.",
    ),
    e.Relay: Kind(
        names=_relay_names, words=_relay_words, verdict=_relay_verdict, fold=_arrive, attempt=_arrive, void=_take_back
    ),
    e.Take: Kind(words=_take_words, verdict=_take_verdict, fold=_take, attempt=_take, void=_take_back),
}
