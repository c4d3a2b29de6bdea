"""Closed track (Gleissperrung): who holds it, and the only kind of run that it admits."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Run
from procedures.reading.text import Unclear, folded, listed
from procedures.traffic.claims import claims, in_the_way, reasons
from procedures.traffic.reminders import reminded
from procedures.traffic.spots import Spot


def sperrfahrt_has_its_closure(situation: Situation, run: Run) -> Iterator[Objection]:
    """One that begins or ends out on closed track, as a rescue does, is an ordinary run on the rest of its way."""
    ends_on_it = run.route.start in situation.closures or run.route.end in situation.closures
    for leg in run.route.legs if run.sperrfahrt else ():
        name = situation.book.legs_by_name[leg.name].name
        if name not in situation.closures and not ends_on_it:
            text = f"Gleis {name} ist für die Sperrfahrt nicht gesperrt. Erst „sperren“."
            yield objection(situation, "sperrfahrt", text, name)
        elif who := lacks_consent(situation, name):
            text = f"{who} hat der Sperrung von {name} nicht zugestimmt. Einholen und mit „sperren“ eintragen."
            yield objection(situation, "closure-consent", text, name)


def lacks_consent(situation: Situation, leg: str) -> str:
    """Whose consent the closure still needs. A call to him that is on the record since then counts."""
    who, closure = situation.book.legs_by_name[leg].closure_consent, situation.closures.get(leg)
    if not (who and closure):
        return ""
    since = (
        record.entry for n, record in situation.records.items() if n >= closure.number and n not in situation.voided
    )
    given = (
        (entry.leg == leg and entry.consent) if isinstance(entry, e.Block) else folded(entry.who) == folded(who)
        for entry in since
        if isinstance(entry, e.Block | e.Notify)
    )
    return "" if any(given) else who


def _holders(situation: Situation, leg: str) -> dict[str, Said]:
    return dict(situation.holders.get(leg, ()))


def _block_names(situation: Situation, entry: e.Block) -> dict[str, Any]:
    leg = situation.book.leg(entry.leg).name
    known = (holder for holder in _holders(situation, leg) if folded(holder) == folded(entry.holder))
    return {"leg": leg, "holder": next(known, entry.holder)}


def _block_words(situation: Situation, entry: e.Block) -> str:
    holder = f" für {entry.holder}" if entry.holder else ""
    consent = f", mit Zustimmung von {entry.consent}" if entry.consent else ""
    return f"Sperrung von Gleis {entry.leg}{holder}{consent}: {entry.reason}"


def closure_is_new(situation: Situation, entry: e.Block, when: When) -> Iterator[Objection]:
    """Closing makes things safer, so a train on the track does not stand against it: that train is stopped."""
    if entry.holder in _holders(situation, entry.leg) and not (entry.consent and lacks_consent(situation, entry.leg)):
        text = f"Gleis {entry.leg} ist schon gesperrt{f' für {entry.holder}' * bool(entry.holder)}."
        yield objection(situation, "closed", f"{text} Für eine weitere Arbeit deren Verantwortlichen nennen.")


def _block_remarks(situation: Situation, entry: e.Block, when: When) -> Iterator[str]:
    who = situation.book.legs_by_name[entry.leg].closure_consent
    if who and not entry.consent and (entry.leg not in situation.closures or lacks_consent(situation, entry.leg)):
        yield f"Die Sperrung braucht die Zustimmung von {who}. ({situation.book.source('closure-consent')})"
    if inside := occupants(situation, entry.leg):
        yield f"Das Gleis ist nicht frei: {listed(inside)}."
    yield from reminded(situation.book, "block", entry.leg)


def _hold(situation: Situation, leg: str, holder: str, said: Said) -> None:
    situation.closures.setdefault(leg, said)
    situation.holders[leg] = tuple(
        (_holders(situation, leg) | {holder: _holders(situation, leg).get(holder, said)}).items()
    )


def _reopen_names(situation: Situation, entry: e.Reopen) -> dict[str, Any]:
    leg = situation.book.leg(entry.leg).name
    holders = {folded(holder): holder for holder in _holders(situation, leg)}
    meant = folded(entry.holder) or (folded(entry.by) if folded(entry.by) in holders else "")
    if holders and meant not in holders:
        choices = listed(holder or "der Fdl selbst (ohne Namen)" for holder in holders.values())
        who = f"{entry.holder} hält Gleis {leg} nicht." if entry.holder else f"Wer gibt Gleis {leg} zurück?"
        raise Unclear(f"{who} Gesperrt ist es für: {choices}.")
    return {"leg": leg, "holder": holders.get(meant, entry.holder)}


def _others(situation: Situation, entry: e.Reopen) -> list[str]:
    return [holder or said.value for holder, said in _holders(situation, entry.leg).items() if holder != entry.holder]


def _reopen_words(situation: Situation, entry: e.Reopen) -> str:
    if others := _others(situation, entry):
        return f"{entry.by} gibt Gleis {entry.leg} zurück. Es bleibt gesperrt für: {listed(others)}."
    return f"Aufhebung der Sperrung {entry.leg}; {entry.by} meldet das Gleis frei und befahrbar."


def occupants(situation: Situation, leg: str) -> list[str]:
    there = (claim for claim in claims(situation).get(leg, ()) if claim.objection.rule == "leg-held")
    return list(dict.fromkeys(str(situation.runs[each.run]) if each.run else each.objection.vehicle for each in there))


def track_is_clear(situation: Situation, entry: e.Reopen, when: When) -> Iterator[Objection]:
    if not (closure := _holders(situation, entry.leg).get(entry.holder)):
        yield objection(situation, "closed", f"Gleis {entry.leg} ist nicht gesperrt.")
    elif when.precedes(closure.time):
        yield objection(situation, "late", f"Gleis {entry.leg} ist erst danach gesperrt worden.")
    if _others(situation, entry):
        return
    if inside := occupants(situation, entry.leg):
        text = f"Gleis {entry.leg} ist nicht frei: {listed(inside)}. Erst räumen („an“, „befehl“ oder „heraus“)."
        yield objection(situation, "closed", text)
    met = in_the_way(situation, [Spot(entry.leg)])
    yield from reasons(claim for claim in met if claim.objection.rule in ("siding", "emergency"))


def _hand_back(situation: Situation, entry: e.Reopen, said: Said) -> None:
    holders = _holders(situation, entry.leg)
    situation.replaced[said.number] = Replaced(since=holders.pop(entry.holder))
    situation.holders[entry.leg] = tuple(holders.items())
    if not holders:
        del situation.closures[entry.leg], situation.holders[entry.leg]


def _hold_again(situation: Situation, entry: e.Reopen, number: int, said: Said) -> None:
    if since := situation.before(number).since:
        _hold(situation, entry.leg, entry.holder, since)


KINDS: Kinds = {
    e.Block: Kind(
        names=_block_names,
        words=_block_words,
        guard=closure_is_new,
        remarks=_block_remarks,
        fold=lambda situation, entry, said: _hold(
            situation, entry.leg, entry.holder, structs.replace(said, value=entry.reason)
        ),
        stays="Die Sperrung gilt weiter, bis sie aufgehoben ist.",
    ),
    e.Reopen: Kind(
        names=_reopen_names,
        words=_reopen_words,
        guard=track_is_clear,
        remarks=lambda situation, entry, when: reminded(situation.book, "reopen", entry.leg),
        fold=_hand_back,
        void=_hold_again,
    ),
}
