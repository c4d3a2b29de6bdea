"""The dialogues of an ESTW failure: consent, rulings, locks, Vollzug and the way back."""

from functools import partial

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
from assistant.tui.state import UiState
from assistant.tui.typed import TypedReport
from assistant.tui.views.points import points_page
from assistant.tui.views.text import MARKED, paragraph, stacked
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, listed
from procedures.rulebook.contradictions import Contradiction
from procedures.rulebook.spelling import position


def consent(ui: UiState) -> Asking[Outcome]:
    failure = ui.situation.book.failure
    assert failure
    return Submit(e.Consent((yield Ask(f"Wer von der {failure.consent_by} stimmt zu?"))))


def completion(ui: UiState) -> Asking[Outcome]:
    page = partial(points_page, ui.situation)
    return Submit(e.Completion((yield Ask("Wer meldet den Vollzug?", default=ui.reporter or None, page=page))))


def _passages(contradiction: Contradiction, width: int) -> Text:
    parts = [paragraph("Das Regelwerk widerspricht sich. behelf wählt nicht selbst.", width), Text()]
    for passage in contradiction.passages:
        parts += [paragraph(passage.source, width, style="bold"), paragraph(passage.text, width, "   ", MARKED)]
    return stacked([*parts, Text(), paragraph(contradiction.question, width, style="bold")])


def ruling(ui: UiState, subject: str = "") -> Asking[Outcome]:
    plan = ui.situation.plan
    options = [(f"{q.question} [{plan.rulings.get(q.id, 'offen')}]", q) for q in plan.contradictions_met]
    contradiction = plan.contradictions.get(subject) or (yield from only_or_ask("Welche Frage?", numbered(options)))
    page = partial(_passages, contradiction)
    value = yield Ask(f"Entscheid ({' oder '.join(contradiction.choices)})?", contradiction.answer, page=page)
    last = [said.by for given in ui.situation.rulings.values() for said in given]
    return Submit(
        e.Ruling(
            contradiction.id, value, (yield Ask("Wer hat entschieden?", default=last[-1] if last else None, page=page))
        )
    )


def report(ui: UiState, said: TypedReport) -> Asking[Outcome]:
    point = ui.situation.book.points[said.point]
    by = said.by or ui.reporter_of(point)
    if not by:
        page = partial(points_page, ui.situation, first=point.area)
        by = yield Ask(f"Wer meldet{f' als {point.guard}' if point.guard else ''} Weiche {said.point}?", page=page)
    if not said.position:
        return Submit(e.Unlock(said.point, by))
    if point.lock == "crank":
        return Submit(e.Cranked(said.point, said.position, by))
    return Submit(e.Lock(said.point, said.position, by, said.key, said.secured))


def reporter(ui: UiState) -> Asking[Outcome]:
    name = yield Ask("Wer meldet ab jetzt die Weichen?")
    return partial(setattr, ui, "speaker", name)


def _cranked_point(ui: UiState, subject: str) -> Asking[str]:
    names = [name for name, point in ui.situation.plan.points.items() if point.lock == "crank"]
    return subject or (yield from only_or_ask("Welche Weiche?", [Choice(name, "", name) for name in names]))


def crank(ui: UiState, subject: str = "", then: Script | None = None) -> Asking[Outcome]:
    name = yield from _cranked_point(ui, subject)
    why = f"Weiche {name} wird für jede Fahrt gekurbelt. Welche Lage wohin führt, sagt das Regelwerk nicht."
    wanted = yield Ask(f"Weiche {name} anfordern, in welche Lage? (l/r)", position, page=partial(paragraph, why))
    return Submit(e.Crank(name, wanted), if_accepted(partial(cranked, ui, name, then)))


def cranked(ui: UiState, subject: str = "", then: Script | None = None) -> Asking[Outcome]:
    name = yield from _cranked_point(ui, subject)
    asked = ui.situation.cranks.get(name)
    words = f"„Weiche {name} nach {asked.position} kurbeln und die Lage melden.“" if asked else ""
    page = partial(paragraph, words, mark="» " * bool(asked))
    reported = yield Ask(f"Welche Lage wird für Weiche {name} gemeldet? (l/r)", position, page=page)
    outcome = yield from report(ui, TypedReport(name, reported, None, True, ""))
    assert isinstance(outcome, Submit)
    # A wrong answer leaves the request open, and the Befehl that waits for it.
    again = partial(cranked, ui, name, then) if asked and not asked.answered else None
    return Submit(outcome.entry, lambda record: then if record.verdict.result == "accepted" else again)


def restore(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation
    if not situation.failed:
        raise Unclear("Es ist kein Bereich ausgefallen.")
    choices = [Choice(code, situation.book.names[code], code) for code in situation.failed]
    chosen = yield some_of(
        "Was arbeitet wieder? Mehrere mit Leerzeichen:", [*choices, Choice("alle", listed(situation.failed), "")]
    )
    by = yield Ask("Wer meldet das?", default=ui.reporter or None)
    return Submit(e.Restore(tuple(situation.failed if "" in chosen else chosen), by))


def points(ui: UiState) -> Asking[Outcome]:
    yield from ()
    return partial(setattr, ui, "page", ("Weichen", partial(points_page, ui.situation)))


def _has_cranks(situation: Situation) -> bool:
    return any(point.lock == "crank" for point in situation.plan.points.values())


ACTIONS = (
    Action("zustimmung", "Zustimmung der Sm", consent, while_open(lambda s: s.plan.areas and not s.consent), "consent"),
    Action("entscheid", "Widerspruch klären", ruling, while_open(lambda s: s.plan.contradictions_met), "ruling", True),
    Action("weichen", "Weichen zeigen", points, while_open(lambda s: s.plan.areas)),
    Action("melder", "Meldenden wechseln", reporter, while_open(lambda s: s.plan.areas)),
    Action("vollzug", "Vollzug", completion, while_open(lambda s: s.plan.areas), "completion"),
    Action("kurbel", "Weiche anfordern", crank, while_open(_has_cranks), "crank", True),
    Action("gekurbelt", "Lage zurückgemeldet", cranked, while_open(_has_cranks), "cranked", True),
    Action("rückkehr", "Bereich geht wieder", restore, while_open(lambda s: s.failed)),
)
