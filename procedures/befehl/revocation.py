"""Revoking a Befehl, or throwing its draft away."""

from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.codes import next_code
from procedures.befehl.pending import befehl_of
from procedures.model import entries as e
from procedures.model.issued import Issued
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import no_run, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.reading.times import stamp
from procedures.rulebook.wording import filled, sentence
from procedures.traffic.runs import change, open_run, step_back
from procedures.traffic.whereabouts import release, settle


def is_with_the_driver(situation: Situation, issued: Issued) -> bool:
    """He may act on it: it was transmitted, even if that is struck out; its sheet has gone out; or he has moved."""
    run = situation.run_of(issued.befehl.train)
    has_moved = run and run.order == issued.befehl.number and run.moves
    return bool(issued.transmitted or issued.codes or issued.handed or has_moved)


def _code_of(situation: Situation, issued: Issued) -> str:
    if not issued.transmitted:
        return issued.codes[-1] if issued.codes else next_code(situation, issued) if issued.handed else ""
    return issued.code or f"vom {stamp(issued.transmitted.time, situation.book.tz)}"


def revocation(situation: Situation, issued: Issued) -> str:
    """The words to dictate, under their number on the form."""
    form, values = situation.book.form_at(issued.befehl.start), {"train": issued.befehl.train}
    own = form.fields.get("revoke")
    words = own.wording if own else "Befehl {code} ist widerrufen."
    text = sentence(filled(words, values | {"code": _code_of(situation, issued)}))
    return f"Befehl {(own or form.fields['text']).number}: {text}"


def _names(situation: Situation, entry: e.Revoke) -> dict[str, object]:
    """Where no run says which Befehl was meant, the entry has to."""
    issued = befehl_of(situation, entry.train, entry.order)
    return {"order": entry.order or issued.befehl.number} if issued and issued.befehl.restricts else {}


def _words(situation: Situation, entry: e.Revoke) -> str:
    issued = befehl_of(situation, entry.train, entry.order)
    code = _code_of(situation, issued) if issued else ""
    to = entry.driver and f"an {entry.driver}"
    return " ".join(filter(None, ("Widerruf des Befehls", code, f"für Zug {entry.train}", to))) + "."


def train_stands_for_the_revocation(situation: Situation, entry: e.Revoke, when: When) -> Iterator[Objection]:
    run, issued = situation.run_of(entry.train), befehl_of(situation, entry.train, entry.order)
    if not issued:
        text = f"{run} hat keinen Befehl. Die Fahrt stattdessen „beenden“."
        yield objection(situation, "no-befehl", text) if run else no_run(situation, entry.train)
    elif entry.order not in (None, issued.befehl.number):
        yield objection(situation, "no-befehl", f"Zug {entry.train} hat inzwischen einen anderen Befehl.")
    elif run and not issued.befehl.restricts and run.standing_at is None:
        text = f"{run} ist unterwegs. Anhalten lassen und die Fahrt dort „beenden“, wo er steht."
        if run.stand:
            text = f"{run} ist angehalten. Einen neuen Befehl gibt „weiter“."
        yield objection(situation, "standstill", text)
    elif is_with_the_driver(situation, issued) and not entry.driver:
        how = "ist übermittelt" if issued.transmitted else "kann schon beim Tf sein"
        raise Unclear(f"Der Befehl {how}. Den Tf nennen, der den Widerruf bestätigt (driver).")


def _revoke(situation: Situation, entry: e.Revoke, said: Said) -> None:
    issued = befehl_of(situation, entry.train, entry.order)
    assert issued, "a revocation that takes effect has its Befehl"
    if not issued.befehl.restricts:
        _end_the_run(situation, entry.train, said)
    situation.befehle[issued.befehl.number] = structs.replace(issued, revoked=structs.replace(said, value=entry.driver))


def _end_the_run(situation: Situation, train: str, said: Said) -> None:
    """An agreement with the other desk outlasts the Befehl."""
    run = open_run(situation, train)
    if run.agreed_with and not run.moves:
        change(situation, run, said, state="agreed", order=0, unit="")
    else:
        change(situation, run, said, state="ended" if run.moves else "revoked")
    if run.moves:
        settle(situation, run, run.last_seen, said)
    else:
        release(situation, run)


def _take_back(situation: Situation, entry: e.Revoke, number: int, said: Said) -> None:
    step_back(situation, entry, number, said)
    for issued in list(situation.befehle.values()):
        if issued.befehl.restricts and issued.revoked and issued.revoked.number == number:
            situation.befehle[issued.befehl.number] = structs.replace(issued, revoked=None)


KINDS: Kinds = {
    e.Revoke: Kind(names=_names, words=_words, guard=train_stands_for_the_revocation, fold=_revoke, void=_take_back)
}
