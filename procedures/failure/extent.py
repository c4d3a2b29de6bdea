"""More has failed, or an area works again."""

from collections.abc import Iterator
from typing import Any

from procedures.failure.planning import consequences, replan, spread
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.plan import Plan
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced
from procedures.reading.text import Unclear, listed
from procedures.traffic.reminders import reminded


def trouble_names(situation: Situation, entry: e.Open | e.Extend, desk: str) -> dict[str, Any]:
    book = situation.book
    if not (entry.failed or entry.console or entry.unstaffed or (isinstance(entry, e.Open) and entry.subject)):
        other = ", oder subject für alles andere" if isinstance(entry, e.Open) else ""
        raise Unclear(f"Es fehlt, was gestört ist. failed, console oder unstaffed angeben{other}.")
    if entry.console and not book.failure:
        raise Unclear(f"Strecke {book.line} hat keine Regeln für einen ESTW-Ausfall.")
    return {
        "failed": tuple(dict.fromkeys(map(book.area, entry.failed))),
        "unstaffed": tuple(dict.fromkeys(book.case(desk, typed).station for typed in entry.unstaffed)),
    }


def trouble_words(entry: e.Open | e.Extend) -> str:
    parts = (
        entry.console and "Bedienplatz ausgefallen",
        entry.failed and f"{listed(entry.failed)} ausgefallen",
        entry.unstaffed and f"{listed(entry.unstaffed)} nicht besetzt",
        getattr(entry, "subject", ""),
    )
    return "; ".join(part for part in parts if isinstance(part, str) and part)


def trouble_remarks(situation: Situation, entry: e.Open | e.Extend, when: When) -> Iterator[str]:
    areas = situation.plan.areas.union(entry.failed, situation.book.areas if entry.console else ())
    desk = situation.desk or getattr(entry, "desk", "")
    yield from consequences(Plan(situation.book, areas, desk, situation.plan.unstaffed.union(entry.unstaffed)))
    if areas - situation.plan.areas:
        yield from reminded(situation.book, "failure", *areas)


def no_run_is_caught(situation: Situation, entry: e.Extend, when: When) -> Iterator[Objection]:
    areas = situation.book.areas if entry.console else entry.failed
    current = [area for area in areas if not situation.is_overtaken(("area", area), when)]
    if not current and not entry.unstaffed and not situation.failed.keys() >= set(areas):
        yield objection(situation, "late", f"Zu {listed(areas)} liegt eine neuere Meldung vor; sie gilt.", firm=True)
    new = {*current, *entry.unstaffed} - {*situation.failed, *situation.unstaffed}
    for run in situation.open_runs:
        if touched := [station for station in run.route.touched if station in new]:
            text = f"Die offene Fahrt von {run} berührt {listed(touched)}. Tf verständigen."
            yield objection(situation, "spread", text, run.train)


def area_has_failed(situation: Situation, entry: e.Restore, when: When) -> Iterator[Objection]:
    if not situation.plan.areas.intersection(entry.areas):
        text = f"{listed(entry.areas)} ist nicht ausgefallen. Ausgefallen: {listed(situation.failed) or 'nichts'}."
        yield objection(situation, "restore", text, firm=True)
    for area in entry.areas:
        if area in situation.failed and situation.is_overtaken(("area", area), when):
            yield objection(situation, "late", f"{area} ist erst danach ausgefallen. Uhrzeit prüfen.", firm=True)


def _locks_left(situation: Situation, entry: e.Restore, when: When) -> Iterator[str]:
    if left := listed(name for name in situation.fitted if situation.book.points[name].area in entry.areas):
        yield f"Noch abzunehmen: Weiche {left}. Vom ersten bis zum letzten Verschluss fährt dort kein Zug."
    yield from reminded(situation.book, "restored", *entry.areas)


def _restore(situation: Situation, entry: e.Restore, said: Said) -> None:
    back = {area: situation.failed.pop(area) for area in entry.areas if area in situation.failed}
    situation.replaced[said.number] = Replaced(areas=tuple(back.items()))
    situation.restored |= dict.fromkeys(back, said)
    situation.latest |= {("area", area): said for area in back}
    replan(situation)


def _fail_again(situation: Situation, entry: e.Restore, number: int, said: Said) -> None:
    """Whatever time the void is given. Where the vehicles stood, and since when each area has failed, is kept."""
    areas = dict(situation.before(number).areas)
    vehicles, latest = dict(situation.vehicles), situation.latest
    situation.latest = {}
    spread(situation, e.Extend(tuple(areas)), said)
    situation.vehicles, situation.latest = vehicles, latest
    for area, since in areas.items():
        latest.setdefault(("area", area), since)


KINDS: Kinds = {
    e.Extend: Kind(
        names=lambda situation, entry: trouble_names(situation, entry, situation.desk),
        words=lambda _, entry: f"Ausweitung: {trouble_words(entry)}.",
        guard=no_run_is_caught,
        remarks=trouble_remarks,
        fold=spread,
        stays="Der Ausfall gilt weiter, bis sein Ende gemeldet ist.",
    ),
    e.Restore: Kind(
        names=lambda situation, entry: {"areas": tuple(dict.fromkeys(map(situation.book.area, entry.areas)))},
        words=lambda _, entry: f"{entry.by} meldet {listed(entry.areas)} wieder in Ordnung.",
        guard=area_has_failed,
        remarks=_locks_left,
        fold=_restore,
        void=_fail_again,
    ),
}
