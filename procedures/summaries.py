"""An entry in the words of the journal."""

from procedures.faults import find_fault
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.places import located
from procedures.reading.text import listed, shortened

TOPICS = {"cause": "Ursache", "consequence": "Folgen", "measure": "Maßnahme"}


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
            places = (f"{u.unit} {located(u.at)}" + (f" Gleis {u.track}" if u.track else "") for u in entry.units)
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
            if run and run.order and (issuer := situation.befehle[run.order].befehl.issued_by):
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
            return f"Zug {entry.train} {whole} {located(entry.at)}{', auf Nachfrage bestätigt' * entry.confirmed}."
        case e.Terminate():
            whole = "vollständig" if entry.complete else "unvollständig"
            return f"{entry.by} meldet: Zug {entry.train} endet {whole} {located(entry.at)}."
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
            progress = situation.progress_of(entry)
            text = progress.step.for_train(progress.step.text, progress.train)
            return f"{progress}: {text} – {entry.value or 'erledigt'}."
        case e.Abandon():
            return f"Checkliste „{situation.progress_of(entry)}“ abgebrochen: {entry.reason}"
        case e.Invite():
            return f"Zugang zur Meldeseite für {entry.name}."
        case e.Uninvite():
            return f"Zugang aus Eintrag {entry.entry} zurückgezogen."
    return ""
