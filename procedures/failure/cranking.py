"""A point that is cranked for each run: the Fdl's request, and the answer."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from msgspec import structs

from procedures.failure.leads import cranked_for, learn, positions_needed
from procedures.failure.locks import point_called
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import annex_source, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Cranking, Run
from procedures.reading.text import listed
from procedures.traffic.claims import in_the_way, reasons
from procedures.traffic.spots import Spot


def point_is_cranked(situation: Situation, run: Run) -> Iterator[Objection]:
    """Each run over a cranked point needs a request and an answer of its own, in the position of its Fahrweg."""
    for point in cranked_for(situation.plan, run):
        station, crank = situation.plan.points[point].area, situation.cranks.get(point)
        needed, source = positions_needed(situation, run, point), annex_source(situation, "crank", station)
        if len(needed) > 1:
            remedy = (
                f"Die Fahrt in {station} enden lassen („befehl“)."
                if station in run.route.passed
                else "Das Gleis nennen („standorte“)."
            )
            yield Objection(
                "fahrweg", f"Weiche {point} müsste für diese Fahrt in beiden Lagen liegen. {remedy}", source, point
            )
        elif not (crank and crank.answered and crank.used_by == (0 if run.state == "agreed" else run.number)):
            text = f"Weiche {point} ist für diese Fahrt nicht angefordert und zurückgemeldet."
            text += f" Anfordern („kurbel“){''.join(f': {each}' for each in needed)}."
            yield Objection("crank", text, source, point)
        elif needed and crank.position not in needed:
            text = f"Weiche {point} liegt {crank.position}; die Fahrt {run.route} braucht sie {listed(needed)}."
            unsure = " Stimmt das nicht: „entscheid“." * any(point == name for name, _ in situation.leads)
            yield Objection("crank", f"{text} Neu anfordern („kurbel“).{unsure}", source, point)


def use_cranks(situation: Situation, run: Run, number: int) -> None:
    for point in cranked_for(situation.plan, run) if situation.cranks else ():
        if (crank := situation.cranks.get(point)) and not crank.used_by:
            situation.cranks[point] = structs.replace(crank, used_by=number)


def spend_cranks(situation: Situation, run: Run, said: Said) -> None:
    """The train has moved. A point that was cranked after its Befehl is spent by it, but was not set for it."""
    if not situation.cranks:
        return
    for point in cranked_for(situation.plan, run):
        if (crank := situation.cranks.get(point)) and crank.answered and crank.used_by == run.number:
            learn(situation, run, point, crank.position)
    use_cranks(situation, run, said.number if run.order else run.number)


def _names(situation: Situation, entry: e.Crank | e.Cranked) -> dict[str, Any]:
    return {"point": point_called(situation, entry.point, cranked=True)}


def point_may_be_moved(situation: Situation, entry: e.Crank, when: When) -> Iterator[Objection]:
    if entry.point not in situation.plan.points:
        yield objection(situation, "crank", f"Der Bereich von Weiche {entry.point} ist nicht ausgefallen.")
    for run in situation.open_runs:
        if entry.point in cranked_for(situation.plan, run):
            text = f"Weiche {entry.point} bleibt liegen, solange die Fahrt von {run} offen ist („an“, „widerruf“)."
            yield objection(situation, "crank", text, run.train)
    yield from _nobody_is_on_it(situation, entry)
    if (last := situation.cranks.get(entry.point)) and when.precedes(_in_use_until(situation, last)):
        text = f"Zu Weiche {entry.point} liegt eine neuere Anforderung, Meldung oder Fahrt vor; sie gilt."
        yield objection(situation, "late", text)


def _nobody_is_on_it(situation: Situation, entry: e.Crank) -> Iterator[Objection]:
    """In an emergency a point is moved only for a run that has been asked for, and so is about to go on instruction."""
    if not any(f"crank {entry.point}" in keys for keys in situation.shown.values()):
        met = in_the_way(situation, [Spot(situation.book.points[entry.point].area)])
        yield from reasons(claim for claim in met if claim.objection.rule == "emergency")


def _in_use_until(situation: Situation, crank: Cranking) -> datetime:
    run = situation.runs.get(crank.used_by)
    return run.moves[-1].time if run and run.moves else (crank.answered or crank.asked).time


def _request(situation: Situation, entry: e.Crank, said: Said) -> None:
    situation.cranks[entry.point] = Cranking(entry.position, said)


def answer_fits_the_request(situation: Situation, entry: e.Cranked, when: When) -> Iterator[Objection]:
    asked = situation.cranks.get(entry.point)
    if asked and when.precedes((asked.answered or asked.asked).time):
        text = f"Zu Weiche {entry.point} liegt eine neuere Anforderung oder Meldung vor; sie gilt."
        yield objection(situation, "late", text, firm=True)
    elif not asked or asked.answered:
        text = f"Weiche {entry.point} ist nicht angefordert. Neu anfordern und zurückmelden lassen."
        yield objection(situation, "crank", text)
    elif asked.position != entry.position:
        text = f"Weiche {entry.point} ist {asked.position} angefordert. Umkurbeln und neu melden lassen."
        yield objection(situation, "crank", text)


def _answer(situation: Situation, entry: e.Cranked, said: Said) -> None:
    """A wrong answer leaves the request open. One that nobody asked for leaves the position unknown."""
    asked = situation.cranks.get(entry.point)
    if asked and situation.last.verdict.is_believed:
        situation.cranks[entry.point] = structs.replace(asked, answered=said)
    elif asked and asked.answered:
        del situation.cranks[entry.point]


def _take_back(situation: Situation, entry: e.Crank | e.Cranked, number: int, said: Said) -> None:
    crank = situation.cranks.get(entry.point)
    if crank and crank.asked.number == number:
        del situation.cranks[entry.point]
    elif crank and crank.answered and crank.answered.number == number:
        situation.cranks[entry.point] = structs.replace(crank, answered=None)


KINDS: Kinds = {
    e.Crank: Kind(
        names=_names,
        words=lambda _, entry: f"Anforderung: Weiche {entry.point} nach {entry.position}.",
        guard=point_may_be_moved,
        fold=_request,
        void=_take_back,
    ),
    e.Cranked: Kind(
        names=_names,
        words=lambda _, entry: f"{entry.by} meldet Weiche {entry.point} gekurbelt nach {entry.position}.",
        guard=answer_fits_the_request,
        fold=_answer,
        void=_take_back,
    ),
}
