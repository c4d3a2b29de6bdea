"""Every rule names its section, or says that it is derived."""

from collections.abc import Iterator
from typing import get_args

from procedures.reading.conversion import Where
from procedures.reading.text import shortened, unknown
from procedures.rulebook.base import DERIVED, Note, Rule
from procedures.rulebook.checks.finding import Finding, at
from procedures.rulebook.model import Rulebook

Cited = tuple[Where, str, str]
"""Its place, its name and its source."""


def findings(book: Rulebook) -> Iterator[Finding]:
    remedy = f"Unter source den Abschnitt der Vorschrift nennen, oder „{DERIVED}“."
    for where, name, source in (*_general(book), *_failure(book), *_staffing(book)):
        if not source:
            yield Finding("no-source", f"{name} nennt keine Quelle.", remedy, at(where))
    for rule in (rule for rule in book.sources if rule not in get_args(Rule)):
        remedy = "Den Namen berichtigen. Bis dahin heißt die gemeinte Regel in den Meldungen abgeleitet."
        yield Finding("unknown-rule", str(unknown("Regel", rule, get_args(Rule))), remedy, at(("sources", rule)))


def _notes(where: Where, notes: tuple[Note, ...]) -> Iterator[Cited]:
    return (((*where, i), f"Der Hinweis „{shortened(note.text)}“", note.source) for i, note in enumerate(notes))


def _general(book: Rulebook) -> Iterator[Cited]:
    yield from ((("sources", rule), f"Die Regel „{rule}“", source) for rule, source in book.sources.items())
    yield from _notes(("notes",), book.notes)
    if book.no_following:
        yield ("no_following",), "Das Verbot des Nachfahrens", book.no_following.source
    if book.cabinet:
        yield ("cabinet",), f"Das Schlüsselwerk „{book.cabinet.name}“", book.cabinet.source
    for i, leg in enumerate(book.legs):
        if leg.crossings:
            yield ("legs", i), f"Das BÜ-Verzeichnis von {leg.name}", leg.source
        yield from _notes(("legs", i, "reminders"), leg.reminders)
        for j, crossing in enumerate(leg.crossings):
            if crossing.stop:
                yield ("legs", i, "crossings", j), f"Der Halt vor BÜ km {crossing.km}", crossing.stop.source
    for i, checklist in enumerate(book.checklists):
        if not all(step.source for step in checklist.steps):
            yield ("checklists", i), f"Die Checkliste „{checklist.title}“", checklist.source
    yield from ((("books", i), f"Das Buch „{each.title}“", each.source) for i, each in enumerate(book.books))


def _failure(book: Rulebook) -> Iterator[Cited]:
    if not (failure := book.failure):
        return
    for code, area in failure.areas.items():
        yield ("failure", "areas", code), f"Der Bereich {code}", area.source
    for i, section in enumerate(failure.sections):
        yield ("failure", "sections", i), f"Der Abschnitt {'–'.join(section.stations)}", section.source
    for i, each in enumerate(failure.securing):
        yield ("failure", "securing", i), f"Die Liste der BÜ für {each.start} → {each.end}", each.source
    if failure.form:
        yield ("failure", "form"), failure.form.name, failure.form.source


def _staffing(book: Rulebook) -> Iterator[Cited]:
    for i, case in enumerate(book.unstaffed):
        yield ("unstaffed", i), f"Die Regel für {case.desk} bei unbesetztem {case.station}", case.source
        yield from _notes(("unstaffed", i, "notes"), case.notes)
        for j, run in enumerate(case.runs):
            yield from _notes(("unstaffed", i, "runs", j, "reminders"), run.reminders)
