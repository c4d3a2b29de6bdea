"""A Befehl's way to the driver's phone, up to his acknowledgement. Only `transmit` makes it valid."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Literal

from msgspec import structs

from procedures.befehl.going_out import befehl_may_go_out, signals_are_named
from procedures.befehl.pending import befehl_of, place_of
from procedures.befehl.read_back import checks, is_right, other_place, place_named
from procedures.model import entries as e
from procedures.model.issued import Issued, Offered
from procedures.model.kind import Kind, Kinds
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, shortened
from procedures.rulebook.base import DERIVED

CODE_LASTS = timedelta(minutes=5)
READING_LASTS = timedelta(minutes=10)
"""From the use of the code to the acknowledgement."""
MOST_MISTAKES = 3

Stage = Literal["none", "offered", "opened", "stated", "acknowledged", "expired", "locked", "over"]
"""`over`: the Befehl is no longer a draft."""

_FOLLOWS: dict[str, Stage] = {"guessed": "offered", "opened": "offered", "stated": "opened", "acknowledged": "stated"}


def stage(situation: Situation, issued: Issued, now: datetime) -> Stage:
    if not (offered := issued.offered):
        return "none"
    if not issued.is_draft or issued != befehl_of(situation, issued.befehl.train, issued.befehl.number):
        return "over"
    if len(offered.mistakes) >= MOST_MISTAKES:
        return "locked"
    if offered.acknowledged:
        return "acknowledged"
    since, lasts = (offered.opened, READING_LASTS) if offered.opened else (offered.made, CODE_LASTS)
    # A clock that has been set back does not keep a code alive.
    if abs(now - since.time) > lasts:
        return "expired"
    return "stated" if offered.stated else "opened" if offered.opened else "offered"


def befehl_may_be_offered(situation: Situation, entry: e.Offer, when: When) -> Iterator[Objection]:
    yield from befehl_may_go_out(situation, entry.train)
    if issued := befehl_of(situation, entry.train):
        yield from signals_are_named(situation, issued)


def _offer(situation: Situation, entry: e.Offer, said: Said) -> None:
    """A new code ends the one before, and whatever was done with it."""
    issued = befehl_of(situation, entry.train)
    assert issued, "an offer that takes effect has its Befehl"
    offered = Offered(structs.replace(said, value=entry.digest))
    situation.befehle[issued.befehl.number] = structs.replace(issued, offered=offered)


def _words(situation: Situation, entry: e.Receive) -> str:
    place = situation.book.names.get(entry.place, entry.place)
    what = {
        "guessed": "Ein falscher Zugangscode wurde eingegeben.",
        "opened": "Der Zugangscode ist eingelöst.",
        "stated": f"Der Tf meldet Zug {shortened(entry.train)} stehend, {place}.",
        "acknowledged": f"{entry.by} hat jeden Punkt bestätigt. Gültig erst durch den Fdl.",
    }
    return f"Befehl für Zug {situation.befehle[entry.order].befehl.train} am Handy: {what[entry.step]}"


def driver_is_the_right_one(situation: Situation, entry: e.Receive, when: When) -> Iterator[Objection]:
    issued, book = situation.befehle[entry.order], situation.book
    if not issued.offered or stage(situation, issued, when.time) != _FOLLOWS[entry.step]:
        raise Unclear("Der Zugang zu diesem Befehl gilt nicht mehr. Den Fdl anrufen.")
    befehl, wrong = issued.befehl, []
    if entry.step == "stated":
        place, train = checks(befehl, book, place_of(situation, issued) or "")[:2]
        if not is_right(train, entry.train, befehl, book):
            wrong.append(f"Der Befehl ist für Zug {befehl.train}. Er wurde nicht gezeigt; den Tf anrufen.")
        if not is_right(place, entry.place, befehl, book):
            wrong.append(other_place(befehl, book, place.written, entry.place))
    if (wrong or entry.step == "guessed") and len(issued.offered.mistakes) + 1 >= MOST_MISTAKES:
        wrong.append(f"Nach {MOST_MISTAKES} Fehlversuchen ist der Zugang gesperrt. Diktieren, oder einen neuen geben.")
    yield from (Objection("phone", text, DERIVED) for text in wrong)


def _receive(situation: Situation, entry: e.Receive, said: Said) -> None:
    issued = situation.befehle[entry.order]
    assert issued.offered, "the guard has seen the offer"
    changes: dict[str, object] = {entry.step: structs.replace(said, value=entry.nonce)}
    if entry.step == "guessed" or not situation.last.verdict.is_believed:
        changes = {"mistakes": (*issued.offered.mistakes, entry.nonce)}
    situation.befehle[entry.order] = structs.replace(issued, offered=structs.replace(issued.offered, **changes))


def _withdraw(situation: Situation, entry: e.Offer | e.Receive, number: int, said: Said) -> None:
    """Striking out any step ends the access that it belongs to."""
    train = situation.befehle[entry.order].befehl.train if isinstance(entry, e.Receive) else entry.train
    issued = befehl_of(situation, train)
    if issued and issued.is_draft and issued.offered and issued.offered.made.number <= number:
        situation.befehle[issued.befehl.number] = structs.replace(issued, offered=None)


def _names(situation: Situation, entry: e.Receive) -> dict[str, str]:
    if entry.order not in situation.befehle:
        raise Unclear(f"Befehl {entry.order} gibt es nicht. Den Fdl anrufen.")
    return {"place": place_named(situation.book, entry.place)} if entry.step == "stated" else {}


KINDS: Kinds = {
    e.Offer: Kind(
        words=lambda _, entry: f"Zugangscode zum Befehl für Zug {entry.train} ausgegeben.",
        guard=befehl_may_be_offered,
        fold=_offer,
        void=_withdraw,
    ),
    e.Receive: Kind(names=_names, words=_words, guard=driver_is_the_right_one, fold=_receive, void=_withdraw),
}
