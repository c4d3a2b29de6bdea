"""Getting a Befehl to its driver, by dictation, by hand or on his phone; and revoking it."""

from functools import partial

from msgspec.structs import replace

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Page, Script, Submit, if_accepted, picked, yes_no
from assistant.tui.dialogues.additions import signal_names
from assistant.tui.dialogues.dictation import departure, dictate, notes_on, place_heard, while_unchanged
from assistant.tui.state import UiState
from assistant.tui.views.befehl import befehl_page
from assistant.tui.views.text import MARKED, paragraph, stacked
from procedures.befehl.going_out import stands_at_the_desk
from procedures.befehl.pending import befehl_of, instructions, pending
from procedures.befehl.phone import CODE_LASTS, stage
from procedures.befehl.revocation import is_with_the_driver, revocation
from procedures.model import entries as e
from procedures.model.issued import Issued
from procedures.model.record import Record
from procedures.reading.spoken import spoken
from procedures.reading.text import Unclear, folded
from procedures.reading.times import clock
from procedures.traffic.places import located

BY_HAND, BY_PHONE = "p", "h"


def ways(ui: UiState) -> dict[str, str]:
    """Those beside dictation, by their keys."""
    has_page = ui.settings.driver_page and not ui.situation.drill
    return {BY_HAND: "drucken und aushändigen"} | ({BY_PHONE: "aufs Handy"} if has_page else {})


def _chosen(ui: UiState, train: str, prompt: str, without_run: list[Issued]) -> Asking[Issued]:
    situation = ui.situation
    if issued := befehl_of(situation, train):
        return issued
    with_run = [situation.befehle[run.order] for run in situation.open_runs if run.order]
    trains = {each.befehl.train: each for each in (*without_run, *with_run)}
    if train or not trains:
        raise Unclear(
            f"{f'Für Zug {train} ist' if train else 'Es ist'} kein Befehl ausgefertigt. Strg+B fertigt einen aus."
        )
    choices = [Choice(name, f"{each.befehl.start} → {each.befehl.end}", name) for name, each in trains.items()]
    ask = ui.ask_train(prompt)

    def read(typed: str) -> str:
        return str(picked(typed if typed in trains else ask.read(typed), choices))

    return trains[(yield replace(ask, read=read, choices=choices))]


def transmit(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    issued = yield from _chosen(ui, subject, "An welchen Zug?", pending(situation))
    befehl, page = issued.befehl, _page(ui, issued)
    if issued.valid:
        raise Unclear(f"Der Befehl für Zug {befehl.train} ist schon gültig.")
    if befehl.issued_by:
        by = yield while_unchanged(ui, issued, Ask("Wer bestätigt, dass der Zug ihn hat?", page=page))
        return Submit(e.Transmit(befehl.train, by, order=befehl.number))
    if issued.offered and (acknowledged := issued.offered.acknowledged):
        ask = yes_no(f"{acknowledged.by} hat den Befehl am Handy bestätigt. Gültig machen?", page)
        if (yield while_unchanged(ui, issued, ask)):
            entry = e.Transmit(befehl.train, acknowledged.by, order=befehl.number, phone=True)
            return Submit(entry, if_accepted(departure(ui, befehl)))
    if issued.handed and (yield while_unchanged(ui, issued, yes_no("Hat der Tf das Blatt unterschrieben?", page))):
        return (yield from _signature(ui, befehl.number))
    names = yield from signal_names(situation, befehl)
    others = "; ".join(f"{key}: {way}" for key, way in ways(ui).items())

    def read(typed: str) -> tuple[str, tuple[str, str] | None]:
        return (folded(typed), None) if folded(typed) in ways(ui) else ("", place_heard(situation.book, befehl, typed))

    prompt = f"{_on_the_phone(ui, issued)}Diktieren: Wo steht der Zug, nach Angabe des Tf? ({others})"
    way, place = yield while_unchanged(ui, issued, Ask(prompt, read, page=page))
    return (yield from send(ui, befehl.number, way) if way else dictate(ui, befehl.number, names, place=place))


def _page(ui: UiState, issued: Issued) -> Page:
    return partial(befehl_page, issued.befehl, ui.situation.book, notes_on(ui.situation, issued.befehl))


def _on_the_phone(ui: UiState, issued: Issued) -> str:
    said = {"none": "", "expired": "Der Zugangscode ist abgelaufen. ", "locked": "Der Zugang ist gesperrt. "}
    return said.get(stage(ui.situation, issued, ui.desk.clock()), "Am Handy noch nicht bestätigt. ")


def send(ui: UiState, number: int, way: str) -> Asking[Outcome]:
    """By one of the `ways`."""
    issued = ui.situation.befehle[number]
    befehl = issued.befehl
    if way == BY_PHONE:
        from assistant.field import access

        code = access.fresh_code()
        return Submit(e.Offer(befehl.train, access.digest_of(code)), partial(_read_out, ui, befehl.train, code))
    carrier = ""
    if not stands_at_the_desk(ui.situation, issued):
        ask = Ask(f"Der Zug steht {located(befehl.start)}. Wer bringt ihm das Blatt?", page=_page(ui, issued))
        carrier = yield while_unchanged(ui, issued, ask)
    return Submit(e.Handout(befehl.train, carrier), partial(_print, ui, number))


def _print(ui: UiState, number: int, record: Record) -> Script | None:
    if record.verdict.result != "accepted":
        return None
    ui.print_form("befehl", number, "")
    return partial(_signature, ui, number)


def _signature(ui: UiState, number: int) -> Asking[Outcome]:
    """No name is offered: Enter alone must not make a Befehl valid that nobody has signed."""
    issued = ui.situation.befehle[number]
    ask = Ask("Welcher Tf hat unterschrieben? (Esc: später eintragen)", page=_page(ui, issued))
    entry = e.Transmit(issued.befehl.train, (yield while_unchanged(ui, issued, ask)), in_person=True, order=number)
    return Submit(entry, if_accepted(departure(ui, issued.befehl)))


def _read_out(ui: UiState, train: str, code: str, record: Record) -> None:
    from assistant.field import access

    if record.verdict.result != "accepted":
        return
    until = clock(record.time + CODE_LASTS, ui.zone)
    lines = (
        (f"Zug {train}, öffnen Sie {access.address(ui.settings.public_url)}", "» ", ""),
        (f"Zugangscode {code[:3]} {code[3:]}: {spoken(code)}", "» ", MARKED),
        (f"Er gilt einmal, bis {until}, und wird nur jetzt gezeigt.", "· ", ""),
        ("Hat der Tf bestätigt, steht es hier. Gültig machen Sie den Befehl selbst.", "· ", ""),
        ("Diktieren geht jederzeit. Für die Seite muss behelf serve laufen.", "· ", ""),
    )
    ui.page = ("Befehl aufs Handy", lambda width: stacked(paragraph(text, width, *look) for text, *look in lines))


def revoke(ui: UiState, subject: str = "") -> Asking[Outcome]:
    issued = yield from _chosen(ui, subject, "Wessen Befehl wird widerrufen?", instructions(ui.situation))
    train, number = issued.befehl.train, issued.befehl.number
    if is_with_the_driver(ui.situation, issued):
        words = f"Zug {train}, {revocation(ui.situation, issued)}"
        page = partial(paragraph, words + f"\n({spoken(issued.code)})" * bool(issued.code), mark="» ")
        return Submit(e.Revoke(train, (yield Ask("Welcher Tf bestätigt den Widerruf?", page=page)), number))
    return Submit(e.Revoke(train, order=number)) if (yield yes_no(f"Den Entwurf für Zug {train} verwerfen?")) else None


ACTIONS = (
    Action("diktat", "Befehl übermitteln", transmit, while_open(lambda s: s.trains or pending(s)), "transmit", True),
    Action("widerruf", "Befehl widerrufen", revoke, while_open(lambda s: s.trains or instructions(s)), "revoke", True),
)
