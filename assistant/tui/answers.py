"""How the desk's answer is shown: in a line or two above the prompt, or on the whole panel."""

from collections.abc import Sequence
from functools import partial

from assistant.tui.dialogue import Page
from assistant.tui.message import Mark, Message
from assistant.tui.views.journal import verdict_page
from assistant.tui.views.text import bullets
from procedures.model import entries as e
from procedures.model.record import Record

FITS_BELOW = 220
"""A longer answer gets the whole panel."""


def shown(records: Sequence[Record], question_follows: bool) -> tuple[Message, tuple[str, Page] | None]:
    """Of the entries that one input has stored. A time that the Fdl has stated is echoed too."""
    first = records[0]
    message, page = _together(records) if records[1:] else _alone(first, question_follows)
    if first.stated and message.mark is Mark.DONE:
        return Message(Mark.DONE, f"{first.time:%H:%M} {message.text}"), page
    return message, page


def _alone(record: Record, question_follows: bool) -> tuple[Message, tuple[str, Page] | None]:
    """A question that follows needs the panel for itself."""
    entry, verdict = record.entry, record.verdict
    mark = Mark.of(verdict)
    if isinstance(entry, e.Open | e.Relieve | e.Emergency) or (question_follows and not verdict.objections):
        return Message(mark, verdict.headline), None
    if mark is Mark.DEVIATION and question_follows:
        # What it sets aside has just been confirmed, and the dictation needs the rows.
        calls = (each for each in verdict.remarks if "stehen bleiben" in each)
        return Message(mark, " ".join((verdict.headline, *calls))), None
    if isinstance(entry, e.Step) and question_follows:
        # The step and its section are on the screen.
        return Message(mark, " ".join(("ALARM:", *(each.text for each in verdict.objections)))), None
    refused_order = isinstance(entry, e.Order) and verdict.result == "refused"
    if question_follows or not (refused_order or len(verdict.message) > FITS_BELOW):
        return Message(mark, verdict.message), None
    waivable = refused_order and not any(each.firm for each in verdict.objections)
    hint = "Nur auf Weisung einer genannten Person: „abweichung“ eingeben." if waivable else ""
    return Message(), (f"Eintrag {record.number}", partial(verdict_page, verdict, hint))


def _together(records: Sequence[Record]) -> tuple[Message, tuple[str, Page] | None]:
    """Several reports from one line. An alarm comes first, so that it is never cut off."""
    verdicts = sorted((record.verdict for record in records), key=lambda verdict: verdict.result == "accepted")
    texts = [verdict.message for verdict in verdicts]
    off = [record.entry for record in records if isinstance(record.entry, e.Unlock)]
    if len(off) == len(records) and verdicts[0].result == "accepted" and len({each.by for each in off}) == 1:
        remarks = dict.fromkeys(remark for verdict in verdicts for remark in verdict.remarks)
        texts = [f"{off[0].by} meldet die Sicherung aufgehoben: {', '.join(each.point for each in off)}.", *remarks]
    if len(text := " ".join(texts)) <= FITS_BELOW:
        return Message(Mark.of(verdicts[0]), text), None
    title = f"Einträge {records[0].number} bis {records[-1].number}"
    lead = f"{len(records)} Meldungen gespeichert." if verdicts[0].result == "accepted" else verdicts[0].headline
    return Message(Mark.of(verdicts[0]), lead), (title, partial(bullets, texts))
