"""What stands: alarms, standing notes, and everything that is open."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice
from typing import get_args

from procedures.befehl.dangers import endangered, gravest, standing_overlaps, stop_call
from procedures.befehl.pending import pending
from procedures.incident.calls import calls_due
from procedures.model import entries as e
from procedures.model.entries import Lock
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import listed, shortened
from procedures.reading.times import clock
from procedures.rulebook.operating import Occasion
from procedures.traffic.cabinet import keys_out, position_words
from procedures.traffic.closures import lacks_consent
from procedures.traffic.overlaps import is_sent_toward
from procedures.traffic.places import Whereabouts, last_known, located
from procedures.traffic.restrictions import restriction_words
from procedures.traffic.vehicles import withdrawn
from procedures.traffic.zones import vehicles_in


def wrong_locks(situation: Situation) -> list[str]:
    """Points whose latest report does not count, and points locked where nothing has failed."""
    leaving = situation.dismantling
    return [
        name
        for name in situation.fitted
        if not situation.is_locked(name) and situation.book.points[name].area not in leaving
    ]


def alarms(situation: Situation) -> list[str]:
    """Each stands for as long as its cause does. The most urgent comes first."""
    return list(_alarms(situation))


def _alarms(situation: Situation) -> Iterator[str]:
    for place, said in situation.emergencies.values():
        yield f"NOTFALL{f' {located(place)}' * bool(place)} seit {clock(said.time, situation.book.tz)}: {said.value}"
    for number, found in endangered(situation).items():
        yield f"{stop_call(situation.runs[number])} {' '.join(map(str, gravest(found)))}"
    yield from map(str, standing_overlaps(situation))
    for run in situation.open_runs:
        if run.state == "running" and not situation.is_cleared(run) and not run.stand:
            yield f"{run} ist ohne gültigen Befehl unterwegs: sofort anhalten!"
        last = situation.records[run.last].verdict
        if run.state == "running" and last.result == "alarm":
            doubts = (each.text for each in last.objections if each.rule in ("incomplete", "too-soon", "other-way"))
            yield from (f"{text} Neu melden („an“), oder Eintrag {run.last} „streichen“." for text in doubts)
    for name in wrong_locks(situation):
        point, report = situation.plan.locks.get(name), situation.report_on(name)
        if not point:
            yield f"Weiche {name} ist verschlossen, ihr Bereich aber nicht ausgefallen. Abnehmen lassen."
        elif not point.position:
            yield f"Weiche {name}: Die Meldung zählt nicht, die Lage ist nicht entschieden."
        elif report and isinstance(report.entry, Lock):
            yield f"{point.noun} {name} muss {point.position} liegen, {point.means}. Neu melden lassen."
    for section in situation.plan.sections:
        names = [vehicle.name for vehicle in vehicles_in(situation, section)]
        unexpected = [name for name in names if not any(is_sent_toward(situation, name, other) for other in names)]
        if len(unexpected) > 1:
            yield f"Im Abschnitt {section.name} sind mehrere Fahrzeuge: {listed(names)}."


def overdue(situation: Situation, now: datetime) -> list[str]:
    return [
        f"Überfällig seit {clock(due, situation.book.tz)}: {progress}."
        for progress in situation.checklists.values()
        if progress.step.within and now > (due := progress.since.time + timedelta(minutes=progress.step.within))
    ]


def standing_notes(situation: Situation) -> list[str]:
    zone = situation.book.tz
    notes = [f"{fault} gestört seit {clock(s.time, zone)} ({s.by})." for fault, s in situation.faults.items()]
    notes += [f"Posten am {crossing}: {said.by}. Jeden Zug melden." for crossing, said in situation.attendants.items()]
    for leg, holders in situation.holders.items():
        notes += [
            f"Gleis {leg} gesperrt seit {clock(s.time, zone)}{f' für {who}' * bool(who)}: {s.value}"
            for who, s in holders
        ]
        notes += [
            f"Zur Sperrung {leg} fehlt die Zustimmung von {who}." for who in [lacks_consent(situation, leg)] if who
        ]
    notes += [f"Langsamfahrstelle: {restriction_words(each)}." for each in situation.restrictions.values()]
    notes += [f"Weiche {name} auf {leg} ist aufgeschlossen." for name, (leg, _) in situation.sidings.items()]
    notes += [f"{name} rangiert in {station}." for name, station, _ in situation.shunting.values()]
    notes += [effect.text for effect in keys_out(situation)]
    return notes + [step.text for progress in situation.checklists.values() for step in progress.restrictions]


def state_of(situation: Situation, run: Run) -> str:
    issued = situation.befehle.get(run.order)
    mark = ", ABWEICHUNG" if issued and issued.befehl.deviation else ""
    if run.stand:
        return f"{last_known(situation, run)}{mark}"
    if run.halted:
        return f"angehalten, braucht neuen Befehl{mark}"
    if run.state == "running":
        if not run.moves or run.doubted:
            return f"unterwegs{mark}"
        move = run.moves[-1]
        return f"{move} {clock(move.time, situation.book.tz)}{mark}"
    if not issued:
        return f"vereinbart mit {run.agreed_with}" if run.agreed_with else "Vereinbarung gestrichen"
    if issued.voided:
        return "Befehl gestrichen"
    if not issued.befehl.items:
        return f"darf fahren, ohne Befehl{mark}"
    return f"Befehl {'gültig' if issued.valid else 'im Entwurf'}{mark}"


def open_items(situation: Situation) -> list[str]:
    """What whoever takes over the desk has to know."""
    plan = situation.plan
    guarded = [f"{n} ({p.guard})" for n, p in plan.locks.items() if p.lock == "guard" and situation.is_fitted(n)]
    cranking = [f"{name} {crank.position}" for name, crank in situation.cranks.items() if not crank.answered]
    idle = [vehicle for vehicle in situation.vehicles.values() if not situation.run_with(vehicle.name)]
    lists = (
        ("Ausgefallen", list(situation.failed)),
        ("Wieder in Ordnung, noch verschlossen", list(situation.restored)),
        ("Nicht besetzt", list(situation.unstaffed)),
        ("Es fehlt", ["die Zustimmung"] if plan.areas and not situation.consent else []),
        ("Standorte nicht erfasst", [section.name for section in situation.unsurveyed]),
        ("Nicht gemeldete Weichen", situation.missing_locks),
        ("Es fehlt", ["der Vollzug"] if situation.failed and not situation.completion else []),
        ("Gesicherte Weichen", situation.fitted),
        ("Bewachte Weichen", guarded),
        ("Angefordert, nicht zurückgemeldet: Weiche", cranking),
        ("Fahrzeuge", [f"{each} {Whereabouts(each.at, each.track, each.km)}" for each in idle]),
        ("Abgestellt", _stabled(situation)),
        (
            "Zuletzt gekurbelt: Weiche",
            [f"{name} {crank.position}" for name, crank in situation.cranks.items() if crank.answered],
        ),
        (
            "Noch zu verständigen",
            [each.who for occasion in get_args(Occasion) for each in calls_due(situation, occasion)],
        ),
        ("Meldungen zur Übernahme", [str(relayed.number) for relayed in situation.waiting]),
    )
    return [
        *(f"ALARM: {alarm}" for alarm in alarms(situation)),
        *(f"{run} {run.route}: {state_of(situation, run)}." for run in situation.open_runs),
        *(f"Befehl für Zug {each.befehl.train}: noch nicht übermittelt." for each in pending(situation)),
        *(f"{what}{'' if ':' in what else ':'} {listed(names)}." for what, names in lists if names),
        *(f"Entscheid offen: {contradiction.question}" for contradiction in plan.open_rulings),
        *(situation.records[given[-1].number].verdict.summary for given in situation.rulings.values() if given),
        *filter(None, [position_words(situation)]),
        *standing_notes(situation),
        *(f"Checkliste offen: {progress}." for progress in situation.checklists.values()),
        *(
            f"Vermerk {clock(record.time, situation.book.tz)}: {shortened(text, 200)}"
            for record, text in _notes(situation)
        ),
    ]


def _stabled(situation: Situation) -> list[str]:
    return [f"{each} (zuletzt {Whereabouts(each.at, each.track, each.km)})" for each in withdrawn(situation)]


def _notes(situation: Situation) -> list[tuple[Record, str]]:
    """The newest five. The journal has the rest."""
    standing = (record for record in situation.newest_first() if record.number not in situation.voided)
    return list(islice(((each, each.entry.text) for each in standing if isinstance(each.entry, e.Note)), 5))[::-1]
