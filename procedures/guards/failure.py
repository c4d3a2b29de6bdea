"""Guards on the reports and requests of an ESTW failure."""

from collections.abc import Iterator
from datetime import datetime

from procedures.guards.objections import objection
from procedures.model import entries as e
from procedures.model.record import Objection, When
from procedures.model.situation import Situation
from procedures.model.state import Cranking
from procedures.reading.text import folded, listed


def lock(situation: Situation, entry: e.Lock, when: When) -> Iterator[Objection]:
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
        text = f"Weiche {name} muss {point.position} liegen. Umstellen und neu melden lassen."
        yield Objection("position", text, ruled + source)
    if point.key and folded(point.key) != entry.key:
        heard = f"nicht {entry.key}" if entry.key else "sie ist nicht genannt"
        text = f"Weiche {name} braucht Schlüsselform {point.key}, {heard}. Prüfen und neu melden lassen."
        yield Objection("key", text, source)
    if not entry.secured and point.lock != "none":
        yield Objection("secured", f"Weiche {name} ist nicht gesichert. Sichern und neu melden lassen.", source)


def unlock(situation: Situation, entry: e.Unlock, when: When) -> Iterator[Objection]:
    """Also under a Befehl that is only drafted: its run needs the lock."""
    point = situation.plan.locks.get(entry.point)
    if not point or situation.newer_reports(entry.point, when.at_the_latest()):
        return
    for run in situation.open_runs:
        if point.area in run.route.touched or (point.area in situation.failed and situation.plan.governs(run.route)):
            yield objection(situation, "lock", f"{run} braucht den Verschluss der Weiche {entry.point}.", run.train)


def completion(situation: Situation, entry: e.Completion, when: When) -> Iterator[Objection]:
    if not situation.plan.areas:
        yield objection(situation, "completion", "Es ist kein Bereich ausgefallen.", firm=True)
    elif missing := situation.missing_locks:
        text = f"Es fehlt die richtige Meldung für Weiche {listed(missing)}. Melden lassen, dann neuer Vollzug."
        yield objection(situation, "lock", text, firm=True)
    elif (lapsed := situation.lapsed) and when.is_behind(lapsed.number, lapsed.time):
        text = f"Dieser Vollzug ist älter als Eintrag {lapsed.number}, der ihn aufhebt. Neu melden lassen."
        yield objection(situation, "late", text, firm=True)
    elif missing := [point for point in situation.plan.locks if _was_missing(situation, point, when)]:
        text = f"Dieser Vollzug ist älter als die Meldung zu Weiche {listed(missing)}. Neu melden lassen."
        yield objection(situation, "late", text, firm=True)


def _was_missing(situation: Situation, point: str, when: When) -> bool:
    """Locked now, but not yet at that time."""
    if not (newer := situation.newer_reports(point, when)):
        return False
    earlier = situation.reports[point][:-newer]
    return situation.is_locked(point) and not (
        earlier and earlier[-1].accepted and isinstance(earlier[-1].entry, e.Lock)
    )


def consent(situation: Situation, entry: e.Consent, when: When) -> Iterator[Objection]:
    if not situation.plan.areas:
        yield objection(situation, "consent", "Es ist kein Bereich ausgefallen.", firm=True)


def restore(situation: Situation, entry: e.Restore, when: When) -> Iterator[Objection]:
    if not situation.plan.areas.intersection(entry.areas):
        text = f"{listed(entry.areas)} ist nicht ausgefallen. Ausgefallen: {listed(situation.failed) or 'nichts'}."
        yield objection(situation, "restore", text, firm=True)
    for area in entry.areas:
        if area in situation.failed and situation.is_overtaken(("area", area), when):
            yield objection(situation, "late", f"{area} ist erst danach ausgefallen. Uhrzeit prüfen.", firm=True)


def extend(situation: Situation, entry: e.Extend, when: When) -> Iterator[Objection]:
    areas = situation.book.areas if entry.console else entry.failed
    current = [area for area in areas if not situation.is_overtaken(("area", area), when)]
    if not current and not entry.unstaffed and not situation.failed.keys() >= set(areas):
        yield objection(situation, "late", f"Zu {listed(areas)} liegt eine neuere Meldung vor; sie gilt.", firm=True)
    new = {*current, *entry.unstaffed} - {*situation.failed, *situation.unstaffed}
    for run in situation.open_runs:
        if touched := [station for station in run.route.touched if station in new]:
            text = f"Die offene Fahrt von {run} berührt {listed(touched)}. Tf verständigen."
            yield objection(situation, "spread", text, run.train)


def crank(situation: Situation, entry: e.Crank, when: When) -> Iterator[Objection]:
    if entry.point not in situation.plan.points:
        yield objection(situation, "crank", f"Der Bereich von Weiche {entry.point} ist nicht ausgefallen.")
    for run in situation.open_runs:
        if entry.point in situation.plan.cranked_on(run.route):
            text = f"Weiche {entry.point} bleibt liegen, solange die Fahrt von {run} offen ist."
            yield objection(situation, "crank", text, run.train)
    if (last := situation.cranks.get(entry.point)) and when.precedes(_in_use_until(situation, last)):
        text = f"Zu Weiche {entry.point} liegt eine neuere Anforderung, Meldung oder Fahrt vor; sie gilt."
        yield objection(situation, "late", text)


def _in_use_until(situation: Situation, crank: Cranking) -> datetime:
    run = situation.runs.get(crank.used_by)
    return run.moves[-1].time if run and run.moves else (crank.answered or crank.asked).time


def cranked(situation: Situation, entry: e.Cranked, when: When) -> Iterator[Objection]:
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
