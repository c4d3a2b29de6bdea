"""What stands while trains are running: runs, vehicles, faults, checklists and the line's rules."""

from rich.text import Text

from assistant.tui.views.glance import Glance
from assistant.tui.views.text import ALARM, DONE, MARKED, QUIET, bullets, paragraph, stacked
from procedures.befehl.pending import pending
from procedures.failure.planning import consequences
from procedures.incident.standing import state_of
from procedures.model.plan import Plan
from procedures.model.situation import Situation


def working_page(situation: Situation, glance: Glance, width: int) -> Text:
    plan = situation.plan
    parts = [paragraph(alarm, width, "! ", ALARM) for alarm in (*glance.alarms[1:], *glance.overdue[1:])]
    parts += [
        paragraph(f"{run} {run.route}: {state_of(situation, run)}", width, "▸ ", "bold") for run in situation.open_runs
    ]
    parts += [
        paragraph(
            f"Befehl für Zug {each.befehl.train}, der auf Signal fährt: noch nicht übermittelt", width, "▸ ", "bold"
        )
        for each in pending(situation)
    ]
    parts += [paragraph(train, width, "· ", "bold") for train in glance.held]
    if situation.is_back_to_normal:
        parts.append(
            paragraph("Der Ausfall ist beendet, kein Verschluss liegt mehr an: Regelbetrieb.", width, "✓ ", DONE)
        )
    if standing := [str(each) for each in glance.present if not each.train]:
        parts.append(paragraph(f"Es stehen: {', '.join(standing)}", width, "· "))
    parts += [paragraph(note, width, "! ", MARKED) for note in glance.notes]
    parts += [paragraph(f"Checkliste offen: {progress}", width, "☐ ") for progress in situation.checklists.values()]
    rules = [*consequences(Plan(plan.book, desk=plan.desk, unstaffed=plan.unstaffed)), *map(str, plan.book.notes)]
    if rules and not situation.closed:
        parts.append(bullets(rules, width))
    if situation.failed:
        parts.append(
            paragraph("Arbeitet ein Bereich wieder: „rückkehr“. Fällt mehr aus: „ausfall“.", width, "· ", QUIET)
        )
    return stacked(parts)
