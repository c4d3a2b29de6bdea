"""The dialogues of an ESTW failure: consent, rulings, locks, Vollzug and the way back."""

import re
from contextlib import suppress
from functools import partial

from msgspec.structs import replace
from rich.text import Text

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import (
    Ask,
    Asking,
    Choice,
    Outcome,
    Script,
    Submit,
    if_accepted,
    numbered,
    only_or_ask,
    some_of,
)
from assistant.tui.grammar import readers
from assistant.tui.grammar.line import Doubt
from assistant.tui.grammar.points import key_form
from assistant.tui.grammar.report import Report
from assistant.tui.grammar.sentence import report
from assistant.tui.state import UiState
from assistant.tui.views.points import points_page
from assistant.tui.views.text import MARKED, paragraph, stacked
from procedures.failure.leads import lead_questions
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, folded, listed
from procedures.reading.times import from_typed
from procedures.rulebook.contradictions import Contradiction

_WHAT_IS_RULED = re.compile(r"(?i)^(befehl|nr\.?|nummer|km|schlüssel|\s)+(?=\S)")


def consent(ui: UiState, said: Report | None = None) -> Asking[Outcome]:
    if not ui.situation.lacking_consent:
        raise Unclear("Es fehlt keine Zustimmung.")
    annex, several = ui.situation.lacking_consent[0], len(ui.situation.book.annexes) > 1
    prompt = f"Wer stimmt{f' für Strecke {annex.line}' * several} zu ({annex.consent_by})?"
    by = (said and not several and said.by) or (yield Ask(prompt, default=(said and said.by) or None))
    return Submit(e.Consent(by, annex.line * several))


def completion(ui: UiState, said: Report | None = None) -> Asking[Outcome]:
    page = partial(points_page, ui.situation)
    by = (said and said.by) or (yield Ask("Wer meldet den Vollzug?", default=ui.reporter or None, page=page))
    return Submit(e.Completion(by))


def _passages(contradiction: Contradiction, width: int) -> Text:
    parts = [paragraph("Das Regelwerk widerspricht sich. behelf wählt nicht selbst.", width), Text()]
    for passage in contradiction.passages:
        parts += [paragraph(passage.source, width, style="bold"), paragraph(passage.text, width, "   ", MARKED)]
    return stacked([*parts, Text(), paragraph(contradiction.question, width, style="bold")])


def ruling(ui: UiState, subject: str = "") -> Asking[Outcome]:
    plan = ui.situation.plan
    questions = {each.id: each.question for each in plan.contradictions_met}
    for on, (point, neighbour) in lead_questions(plan).items():
        questions[on] = f"In welcher Lage führt Weiche {point} nach {plan.book.names[neighbour]}?"
    options = numbered([(f"{question} [{plan.rulings.get(on, 'offen')}]", on) for on, question in questions.items()])
    on = (
        subject if subject in (*questions, *plan.contradictions) else (yield from only_or_ask("Welche Frage?", options))
    )
    if contradiction := plan.contradictions.get(on):
        page = partial(_passages, contradiction)
        prompt = f"Entscheid ({' oder '.join(contradiction.choices)})?"
        value = yield Ask(prompt, lambda typed: contradiction.answer(_WHAT_IS_RULED.sub("", typed)), page=page)
    else:
        page = partial(paragraph, f"{questions[on]} Das Regelwerk sagt es nicht.")
        value = yield Ask("Entscheid (links oder rechts)?", readers.position, page=page)
    last = [said.by for given in ui.situation.rulings.values() for said in given]
    by = yield Ask("Wer hat entschieden?", default=last[-1] if last else None, page=page)
    return Submit(e.Ruling(on, value, by))


def on_point(ui: UiState, said: Report) -> Asking[Outcome]:
    """Position and key are asked for without the table on screen: they are to be heard, not copied."""
    name = said.points[0]
    point = ui.situation.book.points[name]
    position = said.position or (yield Ask(f"{point.noun} {name}: Welche Lage wird gemeldet?", readers.position))
    if point.lock == "crank":
        return Submit(e.Cranked(name, position, (yield from _who_reports(ui, said, name))))
    key = said.key
    if key is None and point.key and said.secured and position == _required(ui.situation, name):
        prompt = f"{point.noun} {name} {position}: Welche Schlüsselform wird gemeldet? („ohne“: keine)"
        key = yield Ask(prompt, partial(key_form, ui.situation.book))
    return Submit(e.Lock(name, position, (yield from _who_reports(ui, said, name)), key or None, said.secured))


def on_points(ui: UiState, reports: list[Report]) -> Asking[Outcome]:
    """Told in one call, so whoever is asked for is asked for once."""
    entries: list[e.AnyEntry] = []
    named: dict[str, str] = {}
    for said in reports:
        guard = ui.situation.book.points[said.points[0]].guard
        named[guard] = named.get(guard) or (yield from _who_reports(ui, said, said.points[0]))
        outcome = yield from on_point(ui, said._replace(by=named[guard]))
        assert isinstance(outcome, Submit)
        entries.append(outcome.entry)
    return Submit(entries[0], further=tuple(entries[1:]))


def _required(situation: Situation, name: str) -> str | None:
    """A wrong position raises its alarm at once, whatever the key."""
    point = situation.plan.locks.get(name)
    return point.position if point else None


def removal(ui: UiState, said: Report) -> Asking[Outcome]:
    entries: list[e.AnyEntry] = []
    named: dict[str, str] = {}
    for name in said.points:
        point = ui.situation.book.points[name]
        if point.lock == "crank":
            raise Doubt(f"{point.noun} {name} wird gekurbelt und hat keinen Verschluss.", point.point)
        by = said.by or ui.reporter_of(point) or named.get(point.guard, "")
        named[point.guard] = by or (yield from _who_reports(ui, said, name))
        entries.append(e.Unlock(name, named[point.guard]))
    return Submit(entries[0], further=tuple(entries[1:]))


def _who_reports(ui: UiState, said: Report, name: str) -> Asking[str]:
    point = ui.situation.book.points[name]
    prompt = f"Wer meldet{f' als {point.guard}' if point.guard else ''} {point.noun} {name}?"
    page = partial(points_page, ui.situation, first=point.area)
    return said.by or ui.reporter_of(point) or (yield Ask(prompt, page=page))


def reporter(ui: UiState) -> Asking[Outcome]:
    name = yield Ask("Wer meldet ab jetzt die Weichen?")
    return partial(setattr, ui, "speaker", name)


def _cranked_point(ui: UiState, subject: str) -> Asking[str]:
    names = [name for name, point in ui.situation.plan.points.items() if point.lock == "crank"]
    return subject or (yield from only_or_ask("Welche Weiche?", [Choice(name, "", name) for name in names]))


def crank(ui: UiState, subject: str = "", then: Script | None = None) -> Asking[Outcome]:
    name = yield from _cranked_point(ui, subject)
    why = f"Weiche {name} wird für jede Fahrt gekurbelt. Welche Lage wohin führt, sagt das Regelwerk nicht."
    wanted = yield Ask(
        f"Weiche {name} anfordern, in welche Lage? (l/r)", readers.position, page=partial(paragraph, why)
    )
    return Submit(e.Crank(name, wanted), if_accepted(partial(cranked, ui, name, then)))


def cranked(ui: UiState, subject: str = "", then: Script | None = None) -> Asking[Outcome]:
    name = yield from _cranked_point(ui, subject)
    asked = ui.situation.cranks.get(name)
    words = f"„Weiche {name} nach {asked.position} kurbeln und die Lage melden.“" if asked else ""
    page = partial(paragraph, words, mark="» " * bool(asked))
    said = yield Ask(f"Welche Lage wird für Weiche {name} gemeldet? (l/r)", partial(_its_position, ui, name), page=page)
    outcome = yield from on_point(ui, said)
    assert isinstance(outcome, Submit)
    # A wrong answer leaves the request open, and the Befehl that waits for it.
    again = partial(cranked, ui, name, then) if asked and not asked.answered else None
    time = from_typed(said.time, ui.desk.clock(), ui.zone) if said.time else None
    return Submit(outcome.entry, lambda record: then if record.verdict.result == "accepted" else again, time)


def _its_position(ui: UiState, name: str, typed: str) -> Report:
    """A whole report on this point answers the question too, so that what waits for it goes on."""
    with suppress(Unclear):
        if (said := report(ui.situation, typed)).points == (name,) and said.position:
            return said
    return Report("point", (name,), readers.position(typed))


def restore(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation
    if not situation.failed:
        raise Unclear("Es ist kein Bereich ausgefallen.")
    choices = [Choice(code, situation.book.names[code], code) for code in situation.failed]
    ask = some_of(
        "Was arbeitet wieder? Mehrere mit Leerzeichen:", [*choices, Choice("alle", listed(situation.failed), "")]
    )
    chosen = yield replace(ask, read=lambda typed: ask.read("alle" if folded(typed) == "alles" else typed))
    by = yield Ask("Wer meldet das?", default=ui.reporter or None)
    return Submit(e.Restore(tuple(situation.failed if "" in chosen else chosen), by))


def points(ui: UiState) -> Asking[Outcome]:
    yield from ()
    return partial(setattr, ui, "page", ("Weichen", partial(points_page, ui.situation)))


def _has_questions(situation: Situation) -> object:
    return situation.plan.contradictions_met or lead_questions(situation.plan)


def _has_cranks(situation: Situation) -> bool:
    return any(point.lock == "crank" for point in situation.plan.points.values())


ACTIONS = (
    Action("zustimmung", "Zustimmung", consent, while_open(lambda s: s.lacking_consent), "consent"),
    Action("entscheid", "Widerspruch klären", ruling, while_open(_has_questions), "ruling", True),
    Action("weichen", "Weichen zeigen", points, while_open(lambda s: s.plan.areas), only_shows=True),
    Action("melder", "Meldenden wechseln", reporter, while_open(lambda s: s.plan.areas)),
    Action("vollzug", "Vollzug", completion, while_open(lambda s: s.plan.areas), "completion"),
    Action("kurbel", "Weiche anfordern", crank, while_open(_has_cranks), "crank", True),
    Action("gekurbelt", "Lage zurückgemeldet", cranked, while_open(_has_cranks), "cranked", True),
    Action("rückkehr", "Bereich geht wieder", restore, while_open(lambda s: s.failed)),
)
