"""Transmitting a Befehl, which makes it valid, and revoking it."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.befehl.conditions import against
from procedures.model import entries as e
from procedures.model.befehl import Befehl
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, no_run, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading import km
from procedures.reading.text import Unclear, folded
from procedures.traffic.runs import change, open_run, step_back, store
from procedures.traffic.whereabouts import release, settle


def _transmit_names(situation: Situation, entry: e.Transmit) -> dict[str, Any]:
    if not (heard := entry.heard):
        return {}
    return {"heard": structs.replace(heard, crossings=tuple(map(km.written, heard.crossings)))}


def _transmit_words(situation: Situation, entry: e.Transmit) -> str:
    run = situation.run_of(entry.train)
    if run and run.order and (issuer := situation.befehle[run.order].befehl.issued_by):
        return f"Befehl für Zug {entry.train} von {issuer} erteilt, bestätigt von {entry.driver}."
    how = "Aushändigung" if entry.in_person else "Übermittlung"
    return f"{how} des Befehls für Zug {entry.train} an {entry.driver}."


def befehl_may_become_valid(situation: Situation, entry: e.Transmit, when: When) -> Iterator[Objection]:
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
        return
    issued = situation.befehle.get(run.order)
    if not issued or issued.voided:
        yield objection(situation, "no-befehl", f"Für {run} ist kein Befehl ausgefertigt, oder er ist gestrichen.")
        return
    if entry.order not in (None, run.order):
        yield objection(situation, "no-befehl", f"Für {run} ist inzwischen ein anderer Befehl ausgefertigt.")
    elif issued.valid:
        yield objection(situation, "no-befehl", f"Der Befehl für {run} ist schon gültig.")
    elif run.standing_at is None:
        yield Objection("standstill", f"{run} muss für den Befehl stehen.", situation.book.form.source)
    yield from desk_is_ready(situation)
    yield from against(situation, run)
    if entry.heard:
        yield from read_back_is_right(situation, issued.befehl, entry.heard)


def read_back_is_right(situation: Situation, befehl: Befehl, heard: e.Heard) -> Iterator[Objection]:
    pairs = [("Zug", [befehl.train], [heard.train]), ("km", befehl.crossings, list(heard.crossings))]
    if heard.signals is not None:
        pairs.append(("Signal", befehl.signals, list(heard.signals)))
    for what, written, said in pairs:
        if list(map(folded, written)) != list(map(folded, said)):
            text = (
                f"Falsch wiederholt: {what} {'; '.join(said) or 'fehlt'} statt {'; '.join(written) or 'nichts'}. "
                "Neu diktieren und wiederholen lassen."
            )
            yield Objection("read-back", text, situation.book.form.source, what)


def _transmit(situation: Situation, entry: e.Transmit, said: Said) -> None:
    run = open_run(situation, entry.train)
    change(situation, run, said, state="running" if run.state == "running" else "valid")
    situation.befehle[run.order] = structs.replace(
        situation.befehle[run.order],
        transmitted=structs.replace(said, value=entry.driver),
        manner="in_person" if entry.in_person else "dictated",
    )


def _take_back(situation: Situation, entry: e.Transmit, number: int, said: Said) -> None:
    if not (earlier := situation.before(number).run):
        return
    situation.befehle[earlier.order] = structs.replace(situation.befehle[earlier.order], transmitted=None)
    run = situation.runs[earlier.number]
    if run.state == "valid" and run.order == earlier.order:
        store(situation, structs.replace(run, state="drafted"))


def _revoke_words(situation: Situation, entry: e.Revoke) -> str:
    return f"Widerruf des Befehls für Zug {entry.train}" + (f" an {entry.driver}." if entry.driver else ".")


def train_stands_for_the_revocation(situation: Situation, entry: e.Revoke, when: When) -> Iterator[Objection]:
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
    elif not run.order:
        yield objection(situation, "no-befehl", f"{run} hat keinen Befehl. Die Fahrt stattdessen beenden.")
    elif run.standing_at is None:
        text = f"{run} ist unterwegs. Anhalten lassen und die Fahrt dort beenden, wo er steht."
        yield objection(situation, "standstill", text)
    elif situation.befehle[run.order].transmitted and not entry.driver:
        raise Unclear("Der Befehl ist übermittelt. Den Tf nennen, der den Widerruf bestätigt (driver).")


def _revoke(situation: Situation, entry: e.Revoke, said: Said) -> None:
    """An agreement with the other desk outlasts the Befehl."""
    run = open_run(situation, entry.train)
    if run.agreed_with and not run.moves:
        change(situation, run, said, state="agreed", order=0, unit="")
    else:
        change(situation, run, said, state="ended" if run.moves else "revoked")
    if run.moves:
        settle(situation, run, run.last_seen, said)
    else:
        release(situation, run)
    revoked = structs.replace(said, value=entry.driver)
    situation.befehle[run.order] = structs.replace(situation.befehle[run.order], revoked=revoked)


KINDS: Kinds = {
    e.Transmit: Kind(
        names=_transmit_names, words=_transmit_words, guard=befehl_may_become_valid, fold=_transmit, void=_take_back
    ),
    e.Revoke: Kind(words=_revoke_words, guard=train_stands_for_the_revocation, fold=_revoke, void=step_back),
}
