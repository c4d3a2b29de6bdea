"""The maintainer's reports on each point: locked, or unlocked again."""

from collections.abc import Iterator
from typing import Any

from procedures.failure.planning import lapse, recheck
from procedures.failure.sidings import follow_siding, leg_served
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.latest import when_of
from procedures.model.objections import annex_source, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation, remembered
from procedures.model.state import PointReport, Replaced, Run
from procedures.reading.text import Unclear, folded, listed


def points_are_locked(situation: Situation, run: Run) -> Iterator[Objection]:
    yield from _missing(situation) if situation.plan.governs(run.route) else ()


@remembered
def _missing(situation: Situation) -> list[Objection]:
    found: list[Objection] = []
    for name in situation.missing_locks:
        point, report = situation.plan.points[name], situation.report_on(name)
        text = f"{point.noun} {name} ist nicht {'richtig ' if report else ''}verschlossen gemeldet."
        text += " Die Meldungen aufnehmen („weichen“)." * (not found)
        found.append(
            Objection(
                "lock", text, annex_source(situation, "lock", point.area), f"{name} {report.number if report else 0}"
            )
        )
    return found


def no_area_is_half_unlocked(situation: Situation, run: Run) -> Iterator[Objection]:
    for area in situation.dismantling:
        if area in run.route.touched:
            left = listed(name for name in situation.fitted if situation.book.points[name].area == area)
            text = f"In {area} werden die Verschlüsse abgenommen; es fehlt noch Weiche {left} („weichen“)."
            yield objection(situation, "restore", text, f"{area} {left}")


def point_called(situation: Situation, typed: str, cranked: bool) -> str:
    name = situation.book.point(typed)
    if (situation.book.points[name].lock == "crank") != cranked:
        raise Unclear(
            f"Weiche {name} wird nicht gekurbelt. Ihre Lage als Verschluss melden."
            if cranked
            else f"Weiche {name} wird gekurbelt, nicht verschlossen. Vor jeder Fahrt ihre Lage anfordern."
        )
    return name


def _lock_names(situation: Situation, entry: e.Lock) -> dict[str, Any]:
    return {"point": point_called(situation, entry.point, cranked=False), "key": folded(entry.key or "") or None}


def _lock_words(situation: Situation, entry: e.Lock) -> str:
    how = (f", Schlüssel {entry.key}" if entry.key else "") + ("" if entry.secured else ", nicht gesichert")
    return f"{entry.by} meldet {situation.book.points[entry.point].noun} {entry.point} {entry.position}{how}."


def lock_is_as_prescribed(situation: Situation, entry: e.Lock, when: When) -> Iterator[Objection]:
    name = entry.point
    if not (point := situation.plan.locks.get(name)):
        text = f"Weiche {name} ist nicht zu verschließen: Ihr Bereich ist nicht ausgefallen. Abnehmen lassen."
        yield objection(situation, "partial", text)
        return
    source = situation.book.areas[point.area].source
    if point.position is None:
        passages = situation.plan.contradictions[f"point:{name}"].passages
        text = f"Die Lage von Weiche {name} ist nicht entschieden. Erst den Entscheid, dann neu melden lassen."
        yield Objection("ruling", text, " gegen ".join(passage.source for passage in passages))
    elif entry.position != point.position:
        ruled = "Entscheid zu " if f"point:{name}" in situation.plan.contradictions else ""
        text = f"{point.noun} {name} muss {point.position} liegen. Umstellen und neu melden lassen."
        yield Objection("position", text, ruled + source)
    if point.key and folded(point.key) != entry.key:
        heard = f"nicht {entry.key}" if entry.key else "sie ist nicht genannt"
        text = f"{point.noun} {name} braucht Schlüsselform {point.key}, {heard}. Prüfen und neu melden lassen."
        yield Objection("key", text, source)
    if not entry.secured and point.lock not in ("none", "spring"):
        yield Objection("secured", f"Weiche {name} ist nicht gesichert. Sichern und neu melden lassen.", source)


def no_run_needs_the_lock(situation: Situation, entry: e.Unlock, when: When) -> Iterator[Objection]:
    """Also under a Befehl that is only drafted: its run needs the lock."""
    point = situation.plan.locks.get(entry.point)
    if not point or situation.newer_reports(entry.point, when.at_the_latest()) or leg_served(situation, entry.point):
        return
    for run in situation.open_runs:
        if point.area in run.route.touched or (point.area in situation.failed and situation.plan.governs(run.route)):
            yield objection(situation, "lock", f"{run} braucht den Verschluss der Weiche {entry.point}.", run.train)


def _newer_report(situation: Situation, entry: e.Lock | e.Unlock, when: When) -> Iterator[str]:
    warns = isinstance(entry, e.Unlock) or any(lock_is_as_prescribed(situation, entry, when))
    if situation.newer_reports(entry.point, when.at_the_latest() if warns else when):
        yield f"Zu Weiche {entry.point} liegt eine neuere Meldung vor; sie gilt weiter."
    elif isinstance(entry, e.Unlock) and (leg := leg_served(situation, entry.point)):
        source = situation.book.source("siding")
        yield f"Bedienung des Anschlusses: {leg} bleibt gesperrt, bis der Verschluss neu gemeldet ist. ({source})"


def _report(situation: Situation, entry: e.Lock | e.Unlock, said: Said) -> None:
    """A late entry goes in behind the newer reports on its point."""
    reports, when = situation.reports.get(entry.point, ()), when_of(situation, said)
    right = situation.last.verdict.is_believed
    warns = not right or isinstance(entry, e.Unlock)
    index = len(reports) - situation.newer_reports(entry.point, when.at_the_latest() if warns else when)
    situation.replaced[said.number] = Replaced(areas=tuple(situation.restored.items()))
    report = PointReport(said.number, said.time, entry, right)
    if index == len(reports):
        follow_siding(situation, entry, said)
    situation.reports[entry.point] = (*reports[:index], report, *reports[index:])
    recheck(situation, said)
    if index == len(reports) and not situation.is_locked(entry.point) and entry.point in situation.missing_locks:
        lapse(situation, said)


def _take_back(situation: Situation, entry: e.Lock | e.Unlock, number: int, said: Said) -> None:
    """The report before it counts again, but trains run on it only after a new completion."""
    if number not in situation.replaced:
        return  # It came from the maintainers' page, and was still waiting to be taken.
    restored = dict(situation.before(number).areas)
    latest, was_leaving = situation.report_on(entry.point), situation.dismantling
    area = situation.book.points[entry.point].area
    situation.reports[entry.point] = tuple(r for r in situation.reports[entry.point] if r.number != number)
    if latest and latest.number == number:
        situation.sidings.pop(entry.point, None)
    if area in restored and area not in situation.failed:
        situation.restored.setdefault(area, restored[area])
    recheck(situation, said)
    is_needed = area in situation.plan.areas and area not in situation.dismantling
    if is_needed and (area in was_leaving or (latest and latest.number == number)):
        lapse(situation, said)


KINDS: Kinds = {
    e.Lock: Kind(
        names=_lock_names,
        words=_lock_words,
        guard=lock_is_as_prescribed,
        remarks=_newer_report,
        fold=_report,
        void=_take_back,
    ),
    e.Unlock: Kind(
        names=lambda situation, entry: {"point": point_called(situation, entry.point, cranked=False)},
        words=lambda _, entry: f"{entry.by} meldet die Sicherung der Weiche {entry.point} aufgehoben.",
        guard=no_run_needs_the_lock,
        remarks=_newer_report,
        fold=_report,
        void=_take_back,
    ),
}
