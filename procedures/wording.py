"""An entry in the words of the journal, and what the Fdl should know after it."""

from collections.abc import Iterable, Iterator

from procedures import entries as e
from procedures.faults import crossing_fault, find_fault
from procedures.fold.voids import can_step_back
from procedures.guards.checklists import is_yes, progress_of
from procedures.guidance.items import open_items
from procedures.plan import Plan
from procedures.record import When
from procedures.route import Route, find_route
from procedures.rulebook.base import DERIVED
from procedures.rulebook.checklist import END
from procedures.situation import Situation
from procedures.state import Fault
from procedures.text import folded, listed, shortened
from procedures.times import clock

TOPICS = {"cause": "Ursache", "consequence": "Folgen", "measure": "Maßnahme"}

_STAYS = {
    e.Extend: "Der Ausfall gilt weiter, bis sein Ende gemeldet ist.",
    e.Units: "Die Fahrzeuge belegen ihre Abschnitte weiter, bis sie herausgenommen sind.",
    e.Order: "Der Fahrweg bleibt belegt, bis der Befehl widerrufen oder die Fahrt beendet ist.",
    e.Agree: "Die Strecke bleibt belegt, bis die Fahrt beendet ist.",
    e.Depart: "Der Fahrweg bleibt belegt.",
    e.Defect: "Die Störung gilt weiter, bis sie behoben gemeldet ist.",
    e.Block: "Die Sperrung gilt weiter, bis sie aufgehoben ist.",
    e.Begin: "Die Checkliste bleibt offen, bis sie beendet oder abgebrochen ist.",
    e.Relieve: "Den richtigen Namen mit einer neuen Übergabe eintragen.",
}


def summary(situation: Situation, entry: e.AnyEntry) -> str:
    return _of_failure(entry) or _of_runs(situation, entry) or _of_desk(situation, entry)


def _trouble(entry: e.Open | e.Extend) -> str:
    parts = (
        entry.console and "Bedienplatz ausgefallen",
        entry.failed and f"{listed(entry.failed)} ausgefallen",
        entry.unstaffed and f"{listed(entry.unstaffed)} nicht besetzt",
        getattr(entry, "subject", ""),
    )
    return "; ".join(part for part in parts if isinstance(part, str) and part)


def _of_failure(entry: e.AnyEntry) -> str:
    match entry:
        case e.Open():
            return f"Eröffnet von {entry.fdl}, Strecke {entry.line}, Arbeitsplatz {entry.desk}: {_trouble(entry)}."
        case e.Extend():
            return f"Ausweitung: {_trouble(entry)}."
        case e.Restore():
            return f"{entry.by} meldet {listed(entry.areas)} wieder in Ordnung."
        case e.Consent():
            return f"{entry.by} stimmt dem Behelfsbetrieb zu."
        case e.Ruling():
            kind, _, name = entry.on.partition(":")
            what = {"point": "Weiche", "crossing": "BÜ km", "befehl": "Befehl"}[kind]
            return f"Entscheid von {entry.by} zu {what} {name}: {entry.value}."
        case e.Lock():
            how = (f", Schlüssel {entry.key}" if entry.key else "") + ("" if entry.secured else ", nicht gesichert")
            return f"{entry.by} meldet Weiche {entry.point} {entry.position}{how}."
        case e.Unlock():
            return f"{entry.by} meldet die Sicherung der Weiche {entry.point} aufgehoben."
        case e.Completion():
            return f"{entry.by} meldet Vollzug."
        case e.Crank():
            return f"Anforderung: Weiche {entry.point} nach {entry.position}."
        case e.Cranked():
            return f"{entry.by} meldet Weiche {entry.point} gekurbelt nach {entry.position}."
    return ""


def _of_runs(situation: Situation, entry: e.AnyEntry) -> str:
    match entry:
        case e.Units():
            places = (f"{u.unit} in {u.at}" + (f" Gleis {u.track}" if u.track else "") for u in entry.units)
            return f"Standorte: {listed(places) or 'kein weiteres Fahrzeug'}."
        case e.Withdraw():
            return f"{entry.by} meldet {entry.unit} aus dem Abschnitt genommen oder abgestellt."
        case e.Agree():
            return f"Vereinbarung mit {entry.by}: Zug {entry.train} {entry.start} → {entry.end}."
        case e.Order():
            kind = "Sperrfahrt" if entry.sperrfahrt else "Zug"
            what = "Befehl auf Papier" if entry.paper else "Befehl"
            return f"{what} für {kind} {entry.train} ({entry.unit}) {entry.start} → {entry.end}."
        case e.Transmit():
            run = situation.run_of(entry.train)
            if run and run.order and (issuer := situation.orders[run.order].befehl.issued_by):
                return f"Befehl für Zug {entry.train} von {issuer} erteilt, bestätigt von {entry.driver}."
            how = "Aushändigung" if entry.in_person else "Übermittlung"
            return f"{how} des Befehls für Zug {entry.train} an {entry.driver}."
        case e.Revoke():
            return f"Widerruf des Befehls für Zug {entry.train}" + (f" an {entry.driver}." if entry.driver else ".")
        case e.Depart():
            run = situation.run_of(entry.train)
            place = entry.start or (run and run.standing_at)
            return f"Zug {entry.train} ab{f' {place}' if place else 'gefahren'}."
        case e.Arrive():
            whole = "vollständig" if entry.complete else "unvollständig"
            return f"Zug {entry.train} {whole} in {entry.at}{', auf Nachfrage bestätigt' * entry.confirmed}."
        case e.Terminate():
            whole = "vollständig" if entry.complete else "unvollständig"
            return f"{entry.by} meldet: Zug {entry.train} endet {whole} in {entry.at}."
        case e.Staffed():
            return f"Übernahme von {entry.station} durch {entry.by}."
    return ""


def _of_desk(situation: Situation, entry: e.AnyEntry) -> str:
    match entry:
        case e.Close():
            return "Abschluss des Vorfalls."
        case e.Relieve():
            return f"{situation.fdl} übergibt an {entry.fdl}."
        case e.Acknowledge():
            return f"{entry.fdl} bestätigt die offenen Punkte."
        case e.Resume():
            return f"Fortsetzung aus einer Kopie des Tagebuchs: {entry.reason}"
        case e.Void():
            struck = shortened(situation.records[entry.entry].verdict.summary, 70)
            return f"Streichung von Eintrag {entry.entry} („{struck}“): {entry.reason}"
        case e.Note():
            return f"Vermerk: {entry.text}"
        case e.Finding():
            return f"{TOPICS[entry.topic]} ({entry.by}): {entry.text}"
        case e.Defect() | e.Repaired():
            state = "gestört" if isinstance(entry, e.Defect) else "wieder in Ordnung"
            return f"{entry.by} meldet {find_fault(situation.book, entry)} {state}."
        case e.Block():
            return f"Sperrung von Gleis {entry.leg}: {entry.reason}"
        case e.Reopen():
            return f"Aufhebung der Sperrung {entry.leg}; {entry.by} meldet das Gleis frei und befahrbar."
        case e.Begin():
            title = situation.book.checklists_at(situation.desk)[entry.checklist].title
            return f"Checkliste begonnen: {title}{f', Zug {entry.train}' * bool(entry.train)}."
        case e.Step():
            progress = progress_of(situation, entry)
            text = progress.step.for_train(progress.step.text, progress.train)
            return f"{progress}: {text} – {entry.value or 'erledigt'}."
        case e.Abandon():
            return f"Checkliste „{progress_of(situation, entry)}“ abgebrochen: {entry.reason}"
        case e.Invite():
            return f"Zugang zur Meldeseite für {entry.name}."
        case e.Uninvite():
            return f"Zugang aus Eintrag {entry.entry} zurückgezogen."
    return ""


def remarks(situation: Situation, entry: e.AnyEntry, when: When) -> Iterator[str]:
    """For an entry that takes effect."""
    match entry:
        case e.Open() | e.Extend():
            every = situation.book.failure.areas if entry.console and situation.book.failure else ()
            areas = situation.plan.areas.union(entry.failed, every)
            desk = situation.desk or getattr(entry, "desk", "")
            yield from consequences(Plan(situation.book, areas, desk, situation.plan.unstaffed.union(entry.unstaffed)))
        case e.Lock() | e.Unlock() if situation.newer_reports(entry.point, when):
            yield f"Zu Weiche {entry.point} liegt eine neuere Meldung vor; sie gilt weiter."
        case e.Restore():
            left = listed(name for name in situation.fitted if situation.book.points[name].area in entry.areas)
            if left:
                yield f"Noch abzunehmen: Weiche {left}. Vom ersten bis zum letzten Verschluss fährt dort kein Zug."
        case e.Relieve():
            yield f"Offen: {' '.join(open_items(situation)) or 'nichts.'}"
        case e.Void() if stays := _STAYS.get(type(situation.records[entry.entry].entry)):
            yield stays
        case e.Void() if _is_spent(situation, entry.entry):
            yield "Zug oder Fahrzeug sind seither weitergemeldet; an Fahrt und Standort ändert sich nichts."
        case e.Units():
            yield from _overtaken(situation, (each.unit for each in entry.units), when)
        case e.Arrive() | e.Terminate() if run := situation.run_of(entry.train):
            yield from _overtaken(situation, [run.vehicle], when)
            if isinstance(entry, e.Arrive) and run.state != "running" and not situation.is_cleared(run):
                yield f"{run} ist ohne gültigen Befehl gefahren."
        case e.Agree() if not situation.plan.rule_for(entry.start, entry.end):
            if faults := listed(map(str, _faults_on(situation, find_route(situation.book, entry.start, entry.end)))):
                yield f"{entry.by} muss in seinen Befehl aufnehmen: {faults}. ({DERIVED})"
        case e.Staffed():
            yield f"Inzwischen gefahren: {'; '.join(ran_meanwhile(situation, entry.station)) or 'kein Zug'}."
            yield from (f"Im Bahnhof steht {u.name}." for u in situation.units.values() if u.at == entry.station)
        case e.Close() if situation.faults or situation.closures:
            yield "Einzelstörungen und Sperrungen gelten in einem neuen Vorfall weiter."
        case e.Step():
            progress = progress_of(situation, entry)
            yes = progress.step.kind != "question" or is_yes(entry.value)
            if progress.step.unstaffed and not yes:
                yield from consequences(
                    Plan(situation.book, desk=situation.desk, unstaffed=frozenset([progress.step.unstaffed]))
                )
            if progress.checklist.after(progress.step, yes) == END:
                yield "Die Checkliste ist beendet."


def _is_spent(situation: Situation, number: int) -> bool:
    record = situation.records[number]
    ends_run = isinstance(record.entry, e.Arrive | e.Terminate | e.Revoke) and record.verdict.has_effect
    return ends_run and not can_step_back(situation, number)


def _overtaken(situation: Situation, vehicles: Iterable[str], when: When) -> Iterator[str]:
    for name in vehicles:
        if situation.is_overtaken(("unit", folded(name)), when):
            yield f"Über {name} liegt eine neuere Meldung vor; sie gilt weiter."


def _faults_on(situation: Situation, route: Route) -> list[Fault]:
    met = [crossing_fault(situation.book, leg, each) for leg in route.legs for each in leg.crossings]
    met += [Fault("signal", each.name, each.station) for leg in route.legs for each in leg.facing()]
    return [fault for fault in situation.faults if fault in met]


def ran_meanwhile(situation: Situation, station: str) -> list[str]:
    zone, since = situation.book.tz, situation.unstaffed[station].number
    return [
        f"{run} {run.route}, "
        + listed(f"{'ab' if move.kind == 'depart' else 'an'} {move.at} {clock(move.time, zone)}" for move in run.moves)
        for run in situation.runs.values()
        if run.last > since and run.moves and station in run.route.touched
    ]


def consequences(plan: Plan) -> Iterator[str]:
    """What follows from a failure or a missing neighbour, in a few sentences."""
    book = plan.book
    if plan.areas and book.failure:
        yield f"{plan.title} ({book.source(plan.case)})."
        yield f"Nach Zustimmung der {book.failure.consent_by} sind {len(plan.locks)} Weichen zu sichern."
        if plan.sections:
            yield f"Einzugbetrieb auf {listed(section.name for section in plan.sections)}."
    for case in plan.cases:
        yield f"{book.names[case.station]} ist nicht besetzt ({case.source})."
        yield from (f"Verboten: {ban.start} → {ban.end}. {ban.text} ({ban.source})" for ban in case.forbidden)
        for run in case.runs:
            agreed = f"Zugfolge mit {run.agree_with} vereinbaren, " if run.agree_with else ""
            yield f"{run.start} → {run.end}: {agreed}nur mit Befehl, ein Zug zur Zeit."
        yield from map(str, case.notes)
