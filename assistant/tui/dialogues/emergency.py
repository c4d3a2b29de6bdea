"""An emergency: stopping everything, then trains, place and calls in any order, and the all-clear."""

import re
from contextlib import suppress
from functools import partial

from msgspec.structs import replace

from assistant.journal.errors import JournalError
from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import (
    Ask,
    Asking,
    Choice,
    Outcome,
    Page,
    Script,
    Submit,
    at_once,
    numbered,
    picked,
    yes_no,
)
from assistant.tui.dialogues.opening import open_incident
from assistant.tui.grammar.places import Spot
from assistant.tui.state import UiState
from assistant.tui.views.emergency import emergency_page
from assistant.tui.views.text import paragraph
from procedures.incident.calls import calls, with_number
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.state import Run
from procedures.reading.text import folded
from procedures.rulebook.base import NO_LINE
from procedures.runs.breakdowns import part_of
from procedures.traffic.emergencies import may_be_a_mistake, nothaltauftrag, trains_out

TITLE = "NOTHALT"
WORDS = ("nothalt", "notruf", "unfall")


def stop_everything(ui: UiState) -> None:
    """Asks nothing and never fails: what the journal will not take, the desk keeps and writes first."""
    ui.viewing = None
    with suppress(JournalError):
        ui.current = ui.desk.situation()
    stands = ui.is_open and any(not place for place, _ in ui.situation.emergencies.values())
    if not stands and not ui.desk.unwritten:
        ui.desk.submit(e.Emergency("Nothalt"))
    with suppress(JournalError):
        ui.desk.catch_up()
        ui.current = ui.desk.situation()


def is_conflict(record: Record) -> bool:
    """Whether this alarm puts two trains on one track. A train and its own lost part are not two trains."""
    return record.verdict.result == "alarm" and any(
        each.vehicle not in ("", part_of(each.subject)) and each.rule in ("stop", "leg-held", "track-held")
        for each in record.verdict.objections
    )


def _page(ui: UiState) -> Page:
    return lambda width: emergency_page(
        ui.current, ui.current.desk if ui.current else "", bool(ui.desk.unwritten), width
    )


def screen(ui: UiState) -> Asking[Outcome]:
    """Each thing done leads back here, until Esc or the all-clear."""
    options = _options(ui)
    keys = [f"{each.key} {each.label}" for each in options if not each.key.isdigit()]
    prompt = " · ".join([*(["Nummer: abhaken"] if len(keys) < len(options) else []), *keys, "Esc: Übersicht"])
    script = yield Ask(prompt, partial(_chosen, options), page=_page(ui))
    outcome: Outcome = yield from script()
    if not isinstance(outcome, Submit) or isinstance(outcome.entry, e.AllClear):
        return outcome
    return Submit(outcome.entry, lambda _: partial(screen, ui), outcome.time)


def _chosen(options: list[Choice], typed: str) -> Script:
    """A train is also chosen by its own number."""
    if re.fullmatch(r"(?i)(das )?(war )?(ein |aus )?versehen\W*", typed):
        typed = "versehen"
    by_train = (each.value for each in options if each.key.isdigit() and folded(each.label) == folded(typed))
    script: Script = next(by_train, None) or picked(typed, options)
    return script


def _options(ui: UiState) -> list[Choice]:
    if ui.desk.unwritten or not ui.is_open:
        return [Choice("s", "erneut speichern", partial(at_once, partial(_store_again, ui)))]
    situation = ui.situation
    ticks: list[tuple[str, Script]] = [(run.train, partial(stopped, ui, run.train)) for run in trains_out(situation)]
    ticks += [(each.contact.who, partial(call, ui, each.contact.who)) for each in calls(situation, "emergency")]
    options = numbered(ticks)
    if not situation.emergencies:
        return [*options, Choice("n", "Notfall: alles anhalten", partial(at_once, Submit(e.Emergency("Nothalt"))))]
    if situation.book.line == NO_LINE:
        options.append(Choice("s", "Strecke nennen", partial(open_incident, ui)))
    else:
        options.append(Choice("o", "Ort", partial(narrow, ui)))
    options += [Choice("a", "Anruf", partial(call, ui)), Choice("e", "Entwarnung", partial(all_clear, ui))]
    return options + [Choice("v", "Versehen", partial(_mistake, ui))] * may_be_a_mistake(situation)


def _store_again(ui: UiState) -> None:
    ui.desk.catch_up()


def stopped(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    train = subject or (yield ui.ask_train("Welcher Zug steht?"))
    run = situation.run_of(train)
    call_to_it = nothaltauftrag(situation.book, situation.desk, train=train)
    page = partial(paragraph, f"„{call_to_it}“", mark="» ") if situation.emergencies else None
    spot = yield from where_it_stands(ui, f"Wo steht Zug {train}? Bahnhof oder km", run, page, optional=bool(run))
    by = yield Ask("Wer meldet, dass er steht und stehen bleibt?", default=ui.driver_of(run.unit) if run else None)
    return Submit(e.Stopped(train, by, spot.at, spot.km))


def where_it_stands(
    ui: UiState, prompt: str, run: Run | None, page: Page | None = None, optional: bool = False
) -> Asking[Spot]:
    """The place, and on a leg the km if the driver knows it."""
    book = ui.situation.book
    legs = [book.leg(leg.name).name for leg in run.route.legs] if run else []
    ask = ui.ask_spot(f"{prompt}:", page=page, among=legs)
    if run:  # Any place is taken, but only its own way is listed.
        ask = replace(ask, choices=[each for each in ask.choices if each.key in (*legs, *run.route.touched)])
    if optional:
        read = ask.read
        ask = replace(ask, prompt=f"{prompt} (Enter: unbekannt):", default="", read=lambda typed: typed and read(typed))
    spot: Spot = (yield ask) or Spot("")
    if spot.at in book.legs_by_name and not spot.km and book.legs_by_name[spot.at].km:
        return spot._replace(km=(yield ui.ask_km("In welchem km? (Enter: unbekannt)", spot.at, True, page)))
    return spot


def narrow(ui: UiState) -> Asking[Outcome]:
    is_wide = any(not place for place, _ in ui.situation.emergencies.values())
    prompt = (
        "Wo ist die Gefahr? Anderswo darf dann wieder gefahren werden." if is_wide else "Wo besteht außerdem Gefahr?"
    )
    spot = yield ui.ask_spot(prompt)
    reason = yield Ask("Was ist geschehen?", prose=True)
    return Submit(e.Emergency(f"{reason} (km {spot.km})" if spot.km else reason, spot.at, narrows=True))


def call(ui: UiState, subject: str = "") -> Asking[Outcome]:
    book = ui.situation.book
    known = [(with_number(book, each.who), each.who) for each in book.contacts]
    choices = numbered(known)

    def read(typed: str) -> str:
        return str(picked(typed, choices)) if typed.isdigit() else typed

    who = subject or (
        yield Ask(
            "Wer ist verständigt? Nummer der Liste oder Stelle:" if known else "Wer ist verständigt?",
            read,
            choices=choices,
            page=partial(paragraph, "Was ein Anrufer mitteilt, gehört in einen Vermerk (Strg+N)."),
        )
    )
    return Submit(e.Notify(who, (yield Ask(f"{with_number(book, who)}: Mit wem gesprochen?"))))


def all_clear(ui: UiState) -> Asking[Outcome]:
    by = yield Ask("Wer gibt die Entwarnung?", page=_page(ui))
    sure = yield yes_no(f"{by} sagt: Die Gefahr ist vorbei?", _page(ui))
    return Submit(e.AllClear(by)) if sure else None


def _mistake(ui: UiState) -> Asking[Outcome]:
    sure = yield yes_no("Nur die Taste gedrückt, und keinen Nothaltauftrag gesprochen?", _page(ui))
    return Submit(e.AllClear(ui.situation.fdl, mistake=True)) if sure else None


ACTIONS = (
    Action("notlage", TITLE, screen, while_open(lambda s: s.emergencies)),
    Action("steht", "Zug steht, bleibt stehen", stopped, while_open(), "stopped", True),
    Action("anruf", "Anruf festhalten", call, while_open(), "notify", True),
    Action("entwarnung", "Notfall beenden", all_clear, while_open(lambda s: s.emergencies), "all_clear"),
)
