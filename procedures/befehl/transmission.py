"""Transmitting a Befehl, which makes it valid."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.befehl import going_out, instructions, phone, revocation
from procedures.befehl.additions import named
from procedures.befehl.codes import is_taken, next_code
from procedures.befehl.going_out import befehl_may_go_out, sheet_can_reach_the_train
from procedures.befehl.pending import befehl_of, place_of
from procedures.befehl.read_back import place_named, read_back_is_right
from procedures.model import entries as e
from procedures.model.issued import Issued, Manner
from procedures.model.kind import Kind, Kinds
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading import km
from procedures.reading.text import Unclear, folded
from procedures.rulebook.base import DERIVED
from procedures.traffic.fahrwege import tracks_of
from procedures.traffic.places import track_at
from procedures.traffic.runs import change, open_run, store
from procedures.traffic.spots import track_on


def _names(situation: Situation, entry: e.Transmit) -> dict[str, Any]:
    if entry.phone and (entry.in_person or entry.carrier):
        raise Unclear("Ein Befehl geht aufs Handy (phone) oder wird ausgehändigt (in_person). Nur eines angeben.")
    names: dict[str, Any] = {"in_person": entry.in_person or bool(entry.carrier)}
    if heard := entry.heard:
        place = heard.place and place_named(situation.book, heard.place)
        names["heard"] = structs.replace(heard, crossings=tuple(map(km.written, heard.crossings)), place=place)
    if issued := befehl_of(situation, entry.train, entry.order):
        if heard and heard.track:
            at = place if place in situation.book.names else place_of(situation, issued) or issued.befehl.start
            names["heard"] = structs.replace(names["heard"], track=track_at(situation.book, at, heard.track))
        names["code"] = entry.code or next_code(situation, issued)
        if issued.befehl.restricts:  # No run says which Befehl was meant, so the entry has to.
            names["order"] = entry.order or issued.befehl.number
        if entry.in_person and issued.handed:
            names["carrier"] = entry.carrier or issued.handed.value
    return names


def _words(situation: Situation, entry: e.Transmit) -> str:
    issued = befehl_of(situation, entry.train, entry.order)
    if issued and (issuer := issued.befehl.issued_by):
        return f"Befehl für Zug {entry.train} von {issuer} erteilt, bestätigt von {entry.driver}."
    what = "Aushändigung" if entry.in_person else "Übermittlung"
    how = " aufs Handy" if entry.phone else f" durch {entry.carrier}" if entry.carrier else ""
    return f"{what} des Befehls für Zug {entry.train} an {entry.driver}{how}."


def befehl_may_become_valid(situation: Situation, entry: e.Transmit, when: When) -> Iterator[Objection]:
    yield from befehl_may_go_out(situation, entry.train, entry.order)
    issued = befehl_of(situation, entry.train, entry.order)
    if not issued or issued.voided:
        return
    if is_taken(situation, entry.code):
        text = f"Der Übermittlungscode {entry.code} ist schon vergeben. Einen anderen angeben, oder keinen."
        yield Objection("code", text, situation.book.form.source)
    if entry.in_person and not issued.befehl.issued_by:
        yield from sheet_can_reach_the_train(situation, issued, entry.carrier)
    acknowledged = issued.offered and issued.offered.acknowledged
    if entry.phone and not (acknowledged and folded(acknowledged.by) == folded(entry.driver)):
        yield Objection("phone", f"{entry.driver} hat den Befehl nicht am Handy bestätigt. Diktieren.", DERIVED)
    befehl = named(issued.befehl, entry.name_signals)
    if entry.heard:
        yield from read_back_is_right(befehl, situation.book, place_of(situation, issued) or "", entry.heard)
        yield from track_is_the_befehls(situation, issued, entry.heard.track)


def track_is_the_befehls(situation: Situation, issued: Issued, track: str) -> Iterator[Objection]:
    """Its exit signal and the points are those of one track, so the driver must not stand on another."""
    book, run, place = situation.book, situation.run_of(issued.befehl.train), place_of(situation, issued)
    if not (track and place and run) or issued.befehl.restricts:
        return
    on_a_leg = place in book.legs_by_name
    meant = [track_on(situation, run, run.route.legs[0])] if on_a_leg else tracks_of(situation.plan, run, place)
    if any(meant) and folded(track) not in map(folded, meant):
        text = (
            f"Der Tf nennt Gleis {track}, der Befehl gilt ab Gleis {' oder '.join(meant)}. "
            "Nachfragen; steht er wirklich dort: „widerruf“, dann „standorte“."
        )
        yield Objection("read-back", text, DERIVED, "Gleis")


def _transmit(situation: Situation, entry: e.Transmit, said: Said) -> None:
    issued = befehl_of(situation, entry.train, entry.order)
    assert issued, "a transmission that takes effect has its Befehl"
    if issued.befehl.restricts:
        instructions.spend_confirmations(situation, entry.train)
    else:
        run = open_run(situation, entry.train)
        change(situation, run, said, state="running" if run.state == "running" else "valid")
    manner: Manner = "phone" if entry.phone else "in_person" if entry.in_person else "dictated"
    situation.befehle[issued.befehl.number] = structs.replace(
        issued,
        befehl=named(issued.befehl, entry.name_signals),
        transmitted=structs.replace(said, value=entry.driver),
        manner=manner,
        codes=(*issued.codes, entry.code),
    )


def _take_back(situation: Situation, entry: e.Transmit, number: int, said: Said) -> None:
    for issued in list(situation.befehle.values()):
        if issued.transmitted and issued.transmitted.number == number:
            situation.befehle[issued.befehl.number] = structs.replace(issued, transmitted=None, offered=None)
    if earlier := situation.before(number).run:
        run = situation.runs[earlier.number]
        if run.state == "valid" and run.order == earlier.order:
            store(situation, structs.replace(run, state="drafted"))


KINDS: Kinds = {
    e.Transmit: Kind(
        names=_names,
        words=_words,
        guard=befehl_may_become_valid,
        remarks=lambda situation, entry, when: [f"Übermittlungscode {entry.code}."],
        fold=_transmit,
        void=_take_back,
    ),
    **going_out.KINDS,
    **instructions.KINDS,
    **phone.KINDS,
    **revocation.KINDS,
}
