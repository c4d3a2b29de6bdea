"""What the report leads with: whatever endangered a train, in sentences."""

from collections.abc import Iterator

from forms.blocks import Block, Cell, Column, Heading, Row, Table, Text
from forms.heads import moment
from forms.report.alarms import ASTRAY, STOPPING, Alarm
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import folded, listed, shortened


def dangers(situation: Situation, found: list[Alarm]) -> Iterator[Block]:
    if not found:
        yield Text("Das Tagebuch verzeichnet keinen Notfall und keine Gefährdung eines Zuges.")
        return
    yield Heading("Was Züge gefährdet hat")
    rows: list[Row] = []
    for record, sequel in found:
        sentence = f"{moment(situation, record.time)} Uhr: {_sentence(situation, record)}"
        rows.append([Cell(sentence, bold=True, heavy="tlr")])
        rows.append([Cell(" ".join(_course(situation, record, sequel)), joined=True, heavy="blr")])
    yield Table([Column()], rows, size=9.5)


def _sentence(situation: Situation, record: Record) -> str:
    entry, objections = record.entry, record.verdict.objections
    if isinstance(entry, e.Emergency):
        where = f", begrenzt auf {situation.book.names[entry.at]}" if entry.at else ""
        return f"Ein Notfall hielt den Betrieb an{where}: {shortened(entry.reason, 300).rstrip('.')}."
    rules, train = {each.rule for each in objections}, getattr(entry, "train", "")
    own = run.vehicle if (run := _run_then(situation, record, train)) else ""
    others = listed(dict.fromkeys(each.vehicle for each in objections if each.vehicle not in ("", own)))
    if rules.intersection(("no-befehl", "checklist")):
        permission = "gültigen Befehl" if "no-befehl" in rules else "die vorgeschriebene Checkliste"
        return f"Zug {train} fuhr ohne {permission} ab" + (f" und gefährdete {others}." if others else ".")
    stopped = [each for each in objections if each.rule == "stop" and each.subject not in situation.book.names]
    if pair := next(((each.subject or train, each.vehicle) for each in stopped if each.vehicle), None):
        return f"Zug {pair[0]} {_held(situation, record, pair[0])}, weil {pair[1]} seinen Fahrweg beanspruchte."
    if others and train:
        return f"Zug {train} und {others} beanspruchten dasselbe Gleis."
    if stopped:
        trains = listed(dict.fromkeys(each.subject or train for each in stopped))
        held = _held(situation, record, stopped[0].subject or train)
        return f"Zug {trains} {held}: Sein Fahrweg war nicht mehr gesichert oder nicht mehr frei."
    if others:
        return f"Ein Fahrzeug wurde dort gemeldet, wo {others} das Gleis oder den Abschnitt belegte."
    if "incomplete" in rules:
        return f"Zug {train} wurde unvollständig gemeldet; auf seinem Weg konnten Fahrzeuge stehen."
    return f"Zug {train} wurde außerhalb seines erlaubten Weges gemeldet."


def _run_then(situation: Situation, record: Record, train: str) -> Run | None:
    earlier = (run for run in reversed(situation.runs.values()) if run.number <= record.number)
    return next((run for run in earlier if folded(run.train) == folded(train)), None)


def _held(situation: Situation, record: Record, train: str) -> str:
    run = _run_then(situation, record, train)
    has_left = run and run.moves and run.moves[0].time <= record.recorded
    return "musste angehalten werden" if has_left else "hatte schon die Erlaubnis und musste zurückgehalten werden"


def _course(situation: Situation, record: Record, sequel: Record | None) -> Iterator[str]:
    verdict, sequels = record.verdict, [sequel] if sequel else []
    if isinstance(record.entry, e.Emergency):
        yield f"Eintrag {record.number}, von {record.author}."
        yield from (each.text for each in verdict.objections if each.rule == "emergency")
        meanwhile = range(record.number, (sequel or situation.last).number + 1)
        stops = (situation.records.get(number) for number in meanwhile if number not in situation.voided)
        sequels[:0] = [each for each in stops if each and isinstance(each.entry, e.Stopped)]
    else:
        yield f"Eintrag {record.number}, von {record.author}: {verdict.summary} Warnung:"
        warnings = (each.text for each in verdict.objections if each.vehicle or each.rule in (*STOPPING, *ASTRAY))
        yield from dict.fromkeys(warnings)
    for each in sequels:
        yield f"\n{moment(situation, each.time)} Uhr (Eintrag {each.number}): {each.verdict.summary}"
    if isinstance(record.entry, e.Emergency) and not sequel:
        yield "\nEine Entwarnung ist nicht eingetragen."
    if void := situation.voided.get(record.number):
        yield f"\nDer Eintrag wurde gestrichen (Eintrag {void.number}): {void.value}"


def slips(situation: Situation, found: list[Alarm]) -> Iterator[Block]:
    if found:
        yield Heading("Berichtigte Fehlmeldungen")
        columns = (
            Column("Nr.", 11, True),
            Column("Zeit", 20),
            Column("Was gemeldet wurde", 94),
            Column("Berichtigt", 50),
        )
        yield Table(columns, [_slip(situation, *each) for each in found], size=8)


def _slip(situation: Situation, record: Record, sequel: Record | None) -> Row:
    assert sequel, "only what was corrected is a slip"
    how = {e.Void: "gestrichen", e.AllClear: "als Versehen zurückgenommen"}.get(type(sequel.entry), "neu gemeldet")
    reasons = () if isinstance(record.entry, e.Emergency) else map(str, record.verdict.objections[:3])
    return (
        str(record.number),
        moment(situation, record.time),
        " ".join((record.verdict.summary, *reasons)),
        f"{how} {moment(situation, sequel.time)}, Eintrag {sequel.number}",
    )
