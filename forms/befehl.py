"""A Befehl on its numbered sheets: as issued, prepared for a run, or empty."""

from collections.abc import Iterator, Sequence

from forms.befehl_sheet import head_frame, item_frames
from forms.blocks import BOX, Block, Fields, Form, NewPage, Notice, Text
from forms.heads import form_of
from procedures.befehl.codes import next_code
from procedures.befehl.dangers import endangered
from procedures.befehl.drafting import reminders
from procedures.befehl.going_out import befehl_may_go_out
from procedures.model.befehl import Befehl
from procedures.model.issued import Issued
from procedures.model.sheets import Clause, foot, head, rank, route_of, sheets, unconfirmed
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, listed
from procedures.reading.times import clock, day, stamp
from procedures.rulebook import wording
from procedures.rulebook.paper import BefehlForm

MANNERS = {
    "dictated": "diktiert und wiederholt",
    "in_person": "ausgehändigt",
    "phone": "am Handy bestätigt",
    "paper": "auf Papier, nachgetragen",
}
COPIES = ("Ausfertigung für den Tf", "Doppel für den Fdl")


def issued_befehl(situation: Situation, number: int | None) -> Form:
    """The latest, if no number is given. A draft that may go out is ready to sign, and comes twice."""
    if not situation.befehle:
        raise Unclear(f"In Vorfall {situation.incident} gibt es noch keinen Befehl.")
    if not (issued := situation.befehle.get(len(situation.befehle) if number is None else number)):
        raise Unclear(f"Befehl {number} gibt es nicht. Möglich: 1 bis {len(situation.befehle)}.")
    befehl, book = issued.befehl, situation.book
    word, notice = _invalidity(situation, issued)
    notices = [notice] if notice else []
    if (run := situation.run_of(befehl.train)) and run.order == befehl.number:
        notices += [f"ALARM: {each}" for each in endangered(situation).get(run.number, ())][:1]
    if befehl.deviation:
        notices.append(f"ABWEICHUNG auf Weisung von {befehl.deviation.by}: {befehl.deviation.reason}")
    is_to_sign = issued.is_draft and befehl.items and not word
    # One that was stored without its way was given without the reminders.
    route = route_of(befehl, book) if befehl.way else None
    ending: list[Block] = [*_foot(situation, befehl, issued, with_code=bool(is_to_sign))]
    ending += (Text(f"Hinweis: {text}") for text in (reminders(situation, route) if route else ()))
    blocks: list[Block] = []
    for copy in COPIES if is_to_sign else ("",):
        blocks += [NewPage()] if blocks else []
        caption = [Text(f"{copy}. Gültig erst mit den Unterschriften, Datum und Uhrzeit im Fuß.")] if copy else []
        blocks += _sheets(situation, befehl, [*caption, *map(Notice, notices)], ending)
    return form_of(situation, f"{book.form_at(befehl.start).name} für {befehl.kind} {befehl.train}", blocks, word)


def prepared_befehl(situation: Situation, befehl: Befehl, title: str, notes: Sequence[Block]) -> Form:
    """For the binder: train and foot are written in by hand."""
    notice = Notice("Vorbereitet. Gültig erst, wenn Kopf und Fuß vollständig ausgefüllt sind.")
    return form_of(situation, title, _sheets(situation, befehl, [notice], [*_foot(situation, befehl), *notes]))


def empty_befehl(situation: Situation, notes: Sequence[Block], form: BefehlForm | None = None) -> Form:
    """Every field of the edition, with nothing struck out."""
    form = form or situation.book.form
    blocks: list[Block] = [*head_frame([wording.unfilled(line) for line in form.head.lines])]
    clauses: dict[tuple[str, str], Clause] = {}
    for key, field in sorted(form.fields.items(), key=lambda pair: rank(pair[1].number)):
        parts = wording.unfilled(field.wording, form.format > 1)
        is_listed = key in ("signal", "crossing", "text") and not (field.columns or wording.blanks(field.wording))
        rows = [[""] * len(field.columns)] * 2 * bool(field.columns)
        clause = Clause(field.number, form, field, parts, (), rows, [""] * 3 * is_listed)
        # A set sentence of the free text is written into that field's lines.
        if key == "text" or field.number.partition(".")[0] != form.fields["text"].number:
            clauses.setdefault((field.number, field.wording), clause)
    blocks += (frame for clause in clauses.values() for frame in item_frames(clause, ticked=False))
    blocks += (*_boxes(dict.fromkeys(form.foot.boxes, "")), *_signatures(""), *notes)
    title = form.name if form == situation.book.form else f"{form.name} ({form.edition})"
    return form_of(situation, title, [*blocks, *_edition(form, list(clauses.values()), True)])


def _invalidity(situation: Situation, issued: Issued) -> tuple[str, str]:
    """The word across the page, and the sentence that explains it."""
    befehl = issued.befehl
    if issued.voided:
        return "NICHT GÜLTIG", "GESTRICHEN – nicht gültig."
    if revoked := issued.revoked:
        confirmed = f", bestätigt von {revoked.value}" if revoked.value else ""
        return "NICHT GÜLTIG", f"WIDERRUFEN am {stamp(revoked.time, situation.book.tz)}{confirmed} – nicht gültig."
    if not issued.transmitted and befehl.items:
        against = next(befehl_may_go_out(situation, befehl.train, befehl.number), None)
        return ("NICHT GÜLTIG", f"ENTWURF – darf so nicht hinausgehen: {against.text}") if against else ("", "")
    if not befehl.restricts and all(run.order != befehl.number for run in situation.open_runs):
        return "ERLEDIGT", "ERLEDIGT – die Fahrt ist beendet. Dieses Blatt ist nur noch Nachweis."
    return "", ""


def _sheets(situation: Situation, befehl: Befehl, above: list[Block], ending: list[Block]) -> Iterator[Block]:
    book = situation.book
    pages = sheets(befehl, book) or [[]]
    if befehl.issued_by:
        above = [*above, Notice(f"Diesen Befehl erteilt {befehl.issued_by}.")]
    for index, clauses in enumerate(pages, 1):
        form, is_last = clauses[0].form if clauses else book.form_at(befehl.start), index == len(pages)
        yield from above
        yield from head_frame(head(befehl, book, form, index, len(pages)))
        yield from (frame for clause in clauses for frame in item_frames(clause))
        if not clauses:
            yield Text("Für diese Fahrt ist nichts vorzuschreiben.")
        yield from ending if is_last else [Text(f"Fortsetzung auf Vordruck {index + 1}. Der letzte hat den Fuß.")]
        yield from _edition(form, clauses, is_last)
        yield from () if is_last else [NewPage()]


def _foot(situation: Situation, befehl: Befehl, issued: Issued | None = None, with_code: bool = False) -> list[Block]:
    zone, given, values = situation.book.tz, issued.transmitted if issued else None, {}
    if issued and with_code:
        values = {"code": next_code(situation, issued), "fdl": situation.fdl}
    if issued and given:
        values = {"code": issued.code, "fdl": given.by, "driver": given.value}
        values |= {"date": day(given.time, zone), "time": clock(given.time, zone)}
    if issued:
        values |= (
            {"fdl": befehl.issued_by, "code": ""}
            if befehl.issued_by
            else {"desk": situation.book.names[situation.desk]}
        )
    return [
        *_boxes(foot(befehl, situation.book, values)),
        *_signatures(MANNERS[issued.manner] if issued and given else ""),
    ]


def _boxes(values: dict[str, str]) -> Iterator[Fields]:
    pairs = list(values.items())
    return (Fields(dict(pairs[first : first + 6])) for first in range(0, len(pairs), 6))


def _signatures(manner: str) -> Iterator[Fields]:
    label = "Übermittlung" if manner else f"{BOX} diktiert und wiederholt   {BOX} ausgehändigt"
    yield Fields({"Unterschrift des Ausfertigers": "", "Unterschrift des Tf (bei Aushändigung)": "", label: manner})


def _edition(form: BefehlForm, clauses: list[Clause], with_foot: bool) -> Iterator[Text]:
    yield Text(f"Vordruck: {form.edition}. {form.remark}", small=True)
    if doubtful := unconfirmed(form, clauses, with_foot):
        yield Text(f"Wortlaut nicht bestätigt: {listed(doubtful)}. Der Vordruck des Betreibers geht vor.", small=True)
