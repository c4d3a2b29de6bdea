"""What stands while trains are running: runs, vehicles, faults, checklists and the line's rules."""

from rich.text import Text

from assistant.tui.views.journal import latest
from assistant.tui.views.text import ALARM, MARKED, QUIET, bullets, paragraph, plain, stacked
from procedures.failure.planning import consequences
from procedures.incident.standing import alarms, standing_notes, state_of
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.traffic.places import located


def working_page(situation: Situation, width: int, recent: int) -> Text:
    plan = situation.plan
    parts = [paragraph(alarm, width, "! ", ALARM) for alarm in alarms(situation)[1:]]
    parts += [
        paragraph(f"{run} {run.route}: {state_of(situation, run)}", width, "▸ ", "bold") for run in situation.open_runs
    ]
    standing = [
        f"{vehicle.name} {located(vehicle.at)}" + (f" Gleis {vehicle.track}" if vehicle.track else "")
        for vehicle in situation.vehicles.values()
        if not situation.run_with(vehicle.name)
        and (plan.areas or vehicle.at in (*plan.unstaffed, *plan.book.legs_by_name))
    ]
    if standing:
        parts.append(paragraph(f"Es stehen: {', '.join(standing)}", width, "· "))
    parts += [paragraph(note, width, "! ", MARKED) for note in standing_notes(situation)]
    parts += [paragraph(f"Checkliste offen: {progress}", width, "☐ ") for progress in situation.checklists.values()]
    rules = [*consequences(Plan(plan.book, desk=plan.desk, unstaffed=plan.unstaffed)), *map(str, plan.book.notes)]
    if rules and not situation.closed:
        parts.append(bullets(rules, width))
    if situation.failed:
        parts.append(
            paragraph("Arbeitet ein Bereich wieder: „rückkehr“. Fällt mehr aus: „ausfall“.", width, "· ", QUIET)
        )
    if recent:
        parts += [*([Text()] if parts else []), plain("Zuletzt", QUIET), latest(situation, recent, width)]
    return stacked(parts)
