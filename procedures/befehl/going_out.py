"""What has to hold for a Befehl to go out to its driver, and handing out its sheet to be signed."""

from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.conditions import against
from procedures.befehl.instructions import against_instruction
from procedures.befehl.pending import befehl_of, place_of
from procedures.model import entries as e
from procedures.model.issued import Issued
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, no_run, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.rulebook.base import DERIVED
from procedures.traffic.places import located


def befehl_may_go_out(situation: Situation, train: str, number: int | None = None) -> Iterator[Objection]:
    """Whichever way it takes to the driver."""
    run, issued = situation.run_of(train), befehl_of(situation, train, number)
    if not (run or issued):
        yield no_run(situation, train)
        return
    who = run or f"Zug {train}"
    if not issued or issued.voided:
        yield objection(
            situation, "no-befehl", f"Für {who} ist kein Befehl ausgefertigt, oder er ist gestrichen („befehl“)."
        )
        return
    if number not in (None, issued.befehl.number):
        yield objection(situation, "no-befehl", f"Für {who} ist inzwischen ein anderer Befehl ausgefertigt („diktat“).")
    elif issued.valid:
        yield objection(situation, "no-befehl", f"Der Befehl für {who} ist schon gültig.")
    elif place_of(situation, issued) is None:
        yield Objection("standstill", f"{who} muss für den Befehl stehen („weiter“).", situation.book.form.source)
    yield from desk_is_ready(situation)
    if issued.befehl.restricts:
        yield from against_instruction(situation, issued.befehl)
    elif run:
        yield from against(situation, run)


def signals_are_named(situation: Situation, issued: Issued) -> Iterator[Objection]:
    """For a Befehl that reaches the driver as it stands."""
    for item in issued.befehl.items:
        if item.meaning == "signal" and not item.value:
            text = f"Das {item.detail} in {situation.book.names[item.at]} hat keinen Namen. Den Befehl diktieren."
            yield Objection("nameless", text, DERIVED, item.at)


def stands_at_the_desk(situation: Situation, issued: Issued) -> bool:
    return place_of(situation, issued) == situation.desk


def sheet_can_reach_the_train(situation: Situation, issued: Issued, carrier: str) -> Iterator[Objection]:
    place = place_of(situation, issued)
    if place and not carrier and not stands_at_the_desk(situation, issued):
        text = (
            f"Zug {issued.befehl.train} steht {located(place)}, nicht am Arbeitsplatz. "
            "Den Befehl diktieren, oder nennen, wer ihn überbringt (carrier)."
        )
        yield Objection("carrier", text, DERIVED)


def _handout_words(situation: Situation, entry: e.Handout) -> str:
    return f"Befehl für Zug {entry.train} geht zur Unterschrift" + (
        f" durch {entry.carrier}." if entry.carrier else "."
    )


def sheet_may_go_out(situation: Situation, entry: e.Handout, when: When) -> Iterator[Objection]:
    yield from befehl_may_go_out(situation, entry.train)
    if issued := befehl_of(situation, entry.train):
        yield from signals_are_named(situation, issued)
        yield from sheet_can_reach_the_train(situation, issued, entry.carrier)


def _hand_out(situation: Situation, entry: e.Handout, said: Said) -> None:
    issued = befehl_of(situation, entry.train)
    assert issued, "a handout that takes effect has its Befehl"
    situation.befehle[issued.befehl.number] = structs.replace(issued, handed=structs.replace(said, value=entry.carrier))


KINDS: Kinds = {
    e.Handout: Kind(
        words=_handout_words,
        guard=sheet_may_go_out,
        remarks=lambda *_: ["Gültig erst, wenn die Unterschrift des Tf eingetragen ist."],
        fold=_hand_out,
        stays="Das Blatt kann beim Tf sein. Soll es nicht gelten, den Befehl widerrufen.",
    ),
}
