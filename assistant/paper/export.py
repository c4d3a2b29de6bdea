"""The journal for other programs: CSV for a spreadsheet, JSON for everything."""

import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import closing
from zoneinfo import ZoneInfo

import msgspec

from assistant.journal.rows import Row
from assistant.settings import Settings
from procedures.model.entries import Void
from procedures.reading.text import printable

FORMAT = 1
HEADINGS = (
    "Nr.", "Vorfall", "Zeit", "UTC-Versatz", "Eingetragen", "Von", "Art", "Ergebnis", "Inhalt", "Einwände", "Hinweise",
    "Gestrichen durch Nr.", "Prüfsumme",
)  # fmt: skip
RESULTS = {"accepted": "angenommen", "alarm": "Alarm", "refused": "abgelehnt"}


def exported(settings: Settings, kind: str, incident: int | None = None) -> bytes:
    """Of that incident, else of all. Each row is checked against its hash on the way."""
    desk = settings.open_desk(create=False)
    with closing(desk.journal) as journal:
        if incident is not None:
            desk.situation(incident)  # Names the incidents that there are, if this is none of them.
        numbers = range(1, journal.latest_incident() + 1) if incident is None else [incident]
        rows = sorted(row for number in numbers for row in journal.rows_of(number))
    return _csv(rows) if kind == "csv" else _json(rows)


def _json(rows: Sequence[Row]) -> bytes:
    """A row at a time: with all of them as objects at once, the time grows faster than the journal."""
    entries = [msgspec.Raw(msgspec.json.encode(_as_data(row))) for row in rows]
    return msgspec.json.format(msgspec.json.encode({"format": FORMAT, "entries": entries}), indent=1) + b"\n"


def _as_data(row: Row) -> dict[str, object]:
    """What the journal stores as JSON is passed on as it is."""
    stored = {name: msgspec.Raw(getattr(row, name) or "null") for name in ("entry", "verdict", "rulebook")}
    return row._asdict() | stored | {"stated": bool(row.stated)}


def _csv(rows: Sequence[Row]) -> bytes:
    """German Excel wants semicolons, and reads UTF-8 only after a byte order mark."""
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows([HEADINGS, *(map(_harmless, cells) for cells in _cells(rows))])
    return text.getvalue().encode("utf-8-sig")


def _harmless(value: object) -> str:
    """An apostrophe keeps a spreadsheet from taking the text for a formula."""
    text = printable(str(value))
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠")) else text


def _cells(rows: Sequence[Row]) -> Iterator[tuple[object, ...]]:
    records = [row.record() for row in rows]
    zones: dict[int, ZoneInfo] = {row.incident: row.book().tz for row in rows if row.rulebook}
    struck = {r.entry.entry: r.number for r in records if isinstance(r.entry, Void) and r.verdict.has_effect}
    for record in records:
        time, recorded = (each.astimezone(zones[record.incident]) for each in (record.time, record.recorded))
        yield (
            record.number,
            record.incident,
            f"{time:%d.%m.%Y %H:%M:%S}",
            f"UTC{time:%z}",
            f"{recorded:%d.%m.%Y %H:%M:%S}",
            record.author,
            record.entry.do,
            RESULTS[record.verdict.result],
            record.verdict.summary,
            " ".join(map(str, record.verdict.objections)),
            " ".join(record.verdict.remarks),
            struck.get(record.number, ""),
            record.hash,
        )
