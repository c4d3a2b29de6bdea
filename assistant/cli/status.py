"""`behelf status`: the situation and the next step."""

from datetime import UTC, datetime, timedelta
from typing import Any

import click

from assistant.cli.options import incident_option, json_option
from assistant.cli.output import say, say_json
from assistant.settings import Settings
from procedures.guidance.steps import next_step
from procedures.incident.standing import alarms, open_items
from procedures.model.situation import Situation
from procedures.model.state import Vehicle
from procedures.reading.times import stamp


@click.command()
@json_option
@incident_option
@click.pass_obj
def status(settings: Settings, as_json: bool, incident: int | None) -> None:
    """Zeigt die Lage und den nächsten Schritt."""
    situation = None
    if settings.journal.exists() or incident or settings.incident:
        desk = settings.open_desk(create=False)
        situation = desk.situation(settings.chosen(incident))
        desk.journal.close()
    if as_json:
        idle = {
            "incident": None,
            "open": False,
            "next": {"do": "open", "text": "Kein Vorfall.", "subject": ""},
        }
        say_json(as_data(situation) if situation else idle)
    elif situation and situation.opened:
        say(
            f"Vorfall {situation.incident} · {situation.book.title} · {situation.title}",
            f"Seit {stamp(situation.opened.time, situation.book.tz)} · {situation.fdl}",
            *(f"- {item}" for item in (() if situation.closed else open_items(situation))),
            f"Nächster Schritt: {next_step(situation, _now(situation)).text}",
        )
    else:
        say(f"Kein Vorfall in {settings.journal}. behelf ohne Kommando eröffnet einen.")


def _now(situation: Situation) -> datetime:
    """A script that enters an earlier day is told what was next on that day."""
    last = situation.last
    return last.time if last.recorded - last.time > timedelta(hours=12) else datetime.now(UTC)


def _more(vehicle: Vehicle) -> dict[str, Any]:
    """Only what is known of it."""
    fields = {
        "track": vehicle.track,
        "km": vehicle.km,
        "coupled": list(vehicle.coupled),
        "maybe": sorted(vehicle.maybe),
    }
    return {name: value for name, value in fields.items() if value}


def as_data(situation: Situation) -> dict[str, Any]:
    step = next_step(situation, _now(situation))
    return {
        "incident": situation.incident,
        "open": not situation.closed,
        "line": situation.book.line,
        "desk": situation.desk,
        "fdl": situation.fdl,
        "case": situation.plan.case,
        "failed": list(situation.failed),
        "restored": list(situation.restored),
        "unstaffed": list(situation.unstaffed),
        "consent": bool(situation.consent),
        "completion": bool(situation.completion),
        "rulings": [contradiction.id for contradiction in situation.plan.open_rulings],
        "missing": situation.missing_locks,
        "fitted": situation.fitted,
        "units": [
            {"unit": u.name, "at": u.at, "holds": sorted(u.holds), **_more(u)} for u in situation.vehicles.values()
        ],
        "runs": [
            {
                "train": r.train,
                "unit": r.unit or None,
                "from": r.route.start,
                "to": r.route.end,
                "state": r.state,
                "order": r.order or None,
            }
            for r in situation.open_runs
        ],
        "defects": [{fault.kind: fault.name, "at": fault.at} for fault in situation.faults],
        "blocked": list(situation.closures),
        "restrictions": [
            {"entry": number, "leg": each.leg, "speed": each.speed, "sight": each.sight, "km": each.km}
            for number, each in situation.restrictions.items()
        ],
        "emergencies": [{"at": place or None, "reason": said.value} for place, said in situation.emergencies.values()],
        "shunting": [{"unit": each.unit, "at": each.station} for each in situation.shunting.values()],
        "cabinet": None if situation.keys is None else sorted(situation.keys),
        "checklists": [
            {"checklist": p.checklist.id, "train": p.train, "step": p.at} for p in situation.checklists.values()
        ],
        "alarms": alarms(situation),
        "next": {"do": step.do, "text": step.text, "subject": step.subject},
    }
