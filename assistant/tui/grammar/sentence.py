"""A whole report in one line: `Weiche 104 in Linkslage verschlossen, Schlüssel v1`."""

import re
from difflib import get_close_matches

from assistant.tui.grammar import faults, points, trains
from assistant.tui.grammar.line import LONGEST_LINE, Doubt, Line, plain, readings
from assistant.tui.grammar.people import People
from assistant.tui.grammar.report import Report
from assistant.tui.grammar.words import CATEGORIES, DOUBTS, OF_REPORTS
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, shortened, unknown

_NEXT_POINT = r"(?i)(?:[,;]| und) +(?=(?:w|weiche)? ?\d+\b(?![:.]))|(?<=[a-z]\d) +(?=\d+ +(?:l|r|li|re|links|rechts)\b)"
_OFTEN_MISTYPED = ("links", "rechts", "verschlossen", "vollständig", "abgefahren", "angekommen", "gestört")
_CALLED = {
    "point": "Lage einer Weiche",
    "removal": "abgenommener Verschluss",
    "consent": "Zustimmung",
    "completion": "Vollzug",
    "departure": "Abfahrt",
    "arrival": "Ankunft",
    "crossing": "BÜ-Störung",
    "signal": "Signalstörung",
}


class NoReport(Unclear):
    """The line does not even begin like one."""


def report(situation: Situation, typed: str) -> Report:
    """The one thing that the line can mean. Every form is tried, so that no reading wins by being the first."""
    line, book, by = Line(typed), situation.book, People(situation).slot
    meant: set[Report] = set()
    problems: list[Unclear] = []
    examples: dict[int, list[str]] = {}
    for form in (*points.forms(book), *trains.forms(situation), *faults.forms(book)):
        found, reached = readings(line, {**form.slots, "by": by}, (*form.fillers, "meldet"))
        examples.setdefault(reached, []).append(form.example)
        for each in found:
            try:
                if said := form.meaning(each):
                    meant.add(said._replace(by=each.get("by", ""), time=each.get("time", "")))
            except Unclear as problem:
                problems.append(problem)
    if len(meant) == 1 and not problems:
        said = meant.pop()
        return said._replace(here=said.kind == "arrival" and not said.spot and "hier" in (w.key for w in line.words))
    if meant and not problems:
        kinds = " oder ".join(sorted({_CALLED[each.kind] for each in meant}))
        remedy = "Mit „Zug“, „Weiche“ oder „Schlüssel“ sagen, was die Angabe ist."
        raise Unclear(f"„{shortened(typed)}“ lässt sich verschieden lesen ({kinds}). {remedy}")
    raise problems[0] if problems else _why_not(situation, line, max(examples), examples[max(examples)])


def several_points(situation: Situation, typed: str) -> list[Report]:
    """`104 l v1, 105 l k0`. Empty unless each part is a report on a point with its position, and one person's."""
    try:
        said = [report(situation, part) for part in re.split(_NEXT_POINT, typed[: LONGEST_LINE + 1])]
    except Unclear:
        return []
    *before, last = said
    if not last.key and all(each.kind == "point" and each.terse for each in before):
        # `104 und 105 links verschlossen`: each has its own key, which is asked for.
        said = [last._replace(points=each.points) for each in said]
    people, times = ({value for each in said if (value := getattr(each, name))} for name in ("by", "time"))
    if len(typed) > LONGEST_LINE or len(people) > 1 or len(times) > 1 or not all(each.position for each in said):
        return []
    return [each._replace(by="".join(people), time="".join(times)) for each in said]


def _why_not(situation: Situation, line: Line, reached: int, examples: list[str]) -> Unclear:
    """The examples are of the forms that got as far as the word `reached`."""
    book, first = situation.book, line.key(0)
    at = int(first in points.NOUNS)
    if book.points and line.key(at).isdigit() and reached <= at:
        return Doubt(str(unknown("Weiche", line.typed(at), book.points)), line.typed(at))
    if reached == len(line.words):
        return Unclear(f"„{shortened(line.text)}“ ist noch keine Meldung. Es fehlt, worum es geht, oder was geschah.")
    if not reached and not (first[:1].isdigit() or first in OF_REPORTS | DOUBTS | CATEGORIES):
        return NoReport(f"„{shortened(line.text)}“ ist keine Meldung.")
    names = {plain(word): word for each in book.places for word in each.name.split()}
    names |= {plain(word): word for word in _OFTEN_MISTYPED}
    if line.key(reached) not in names and (near := get_close_matches(line.key(reached), names, 1, 0.8)):
        return line.doubt(reached, f"Gemeint: {names[near[0]]}?")
    return line.doubt(reached, f"Form: {examples[0]}." if len(examples) < 3 else "Strg+A zeigt alle Aktionen.")
