"""What a drill adds to the screen."""

from zoneinfo import ZoneInfo

from rich.text import Text

from assistant.drill.call import STOP
from assistant.drill.course import Course
from assistant.drill.exercise import Exercise
from assistant.tui.views.text import ALARM, DONE, KEY, MARKED, QUIET, Keys, cut, key_bar, paragraph, plain, stacked
from forms.heads import DRILL
from forms.training import PHASE_HEADINGS, Debrief
from procedures.reading.times import clock

DEBRIEF = "Auswertung"


def header(title: str, width: int) -> Text:
    return cut(plain(f"{DRILL} · {title}", "bold"), width)


def welcome_page(exercise: Exercise, width: int) -> Text:
    hints = "Was zu tippen ist, steht jeweils darunter." if exercise.guided else "Strg+G gibt einen Tipp."
    return stacked(
        [
            Text(),
            paragraph(
                f"Sie sind {exercise.role}. Alles ist wie im Ernstfall, aber nichts davon ist echt.",
                width,
                style="bold",
            ),
            Text(),
            paragraph(f"Unter der Linie sprechen die Anrufer. Tragen Sie ein, was sie sagen. {hints}", width, "· "),
            paragraph("Anrufer irren sich. Merken Sie es, widersprechen Sie mit Strg+R.", width, "· "),
            paragraph("Strg+Q unterbricht; „behelf drill“ bietet dann das Fortsetzen an.", width, "· "),
        ]
    )


def rule(keys: Keys, more: bool, width: int) -> Text:
    """The line between the panel and the callers."""
    left = plain(f"─ {DRILL} ", MARKED) + (plain("─ ", MARKED) + key_bar(keys) + plain(" ") if keys else Text())
    right = plain(" mehr: Bild↓ ─" * more)
    return left + plain("─" * max(width - len(left) - len(right), 0), MARKED) + right


def calls(course: Course, zone: ZoneInfo, hint: tuple[str, str] | None, width: int) -> Text:
    call = course.call
    rows, words = [], call.text
    if course.reply and course.reply[0] == call.speaker:
        words = f"{course.reply[1]} – {words}"
    elif course.reply:
        rows.append(paragraph("{}: „{}“".format(*course.reply), width, " " * 6, QUIET))
    rows.append(paragraph(f"{call.speaker}: „{words}“", width, f"{clock(course.now, zone)} ", "bold"))
    rows[-1].highlight_words([f"{call.speaker}:"], ALARM if call.command == STOP else MARKED)
    if hint:
        why, what = hint
        if len(f"Tipp  {why} {what}") <= width:
            rows.append(plain("Tipp  ", DONE) + plain(f"{why} ".lstrip()) + plain(what, KEY))
        else:
            rows += [paragraph(why, width, "Tipp  "), paragraph(what, width, "      ", KEY)]
            rows[-2].stylize(DONE, 0, 4)
    return stacked(rows)


def debrief_page(debrief: Debrief, width: int) -> Text:
    rows = [paragraph(debrief.result, width, style="bold")]
    for part, style in zip(debrief.parts, (DONE, MARKED, ALARM, ALARM), strict=True):
        if part.findings:
            rows.append(plain(part.heading, style))
            rows += [paragraph(text, width, f" {time} ") for time, text in part.findings]
    rows.append(Text())
    for index, (phase, simulated, real) in enumerate((PHASE_HEADINGS, *debrief.phases)):
        rows.append(plain(f"{phase:<14}{simulated:>10}{real:>13}", "" if index else "bold"))
    rows.append(Text())
    rows += [paragraph(text, width, f"{label:<11}", QUIET) for label, text in debrief.particulars]
    return stacked(rows)
