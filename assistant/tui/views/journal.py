"""The journal, and the verdict on one entry."""

from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from itertools import islice
from zoneinfo import ZoneInfo

from rich.text import Text

from assistant.tui.message import Mark
from assistant.tui.views.text import ALARM, MARKED, QUIET, bullets, height_of, paragraph, plain, stacked
from procedures.model.record import Record, Verdict
from procedures.model.situation import Situation
from procedures.reading.text import folded, shortened
from procedures.reading.times import clock, day, stamp

MOST = 60
LONGEST = 4
"""Of a long note, the list of latest entries shows about so many rows. The journal has all of it."""


def _marked(verdict: Verdict) -> tuple[str, str]:
    """Its mark, and the style that goes with it."""
    mark = Mark.of(verdict)
    return mark, {Mark.DONE: "", Mark.DEVIATION: MARKED}.get(mark, ALARM)


def _text(situation: Situation, record: Record) -> str:
    text = record.verdict.message
    if record.late:
        text += f" [nachgetragen {stamp(record.recorded, situation.book.tz)}]"
    if struck := situation.voided.get(record.number):
        text = f"GESTRICHEN (Nr. {struck.number}): {text}"
    return text


def _found(situation: Situation, query: str) -> Iterator[Record]:
    words, zone = [folded(word) for word in query.split()], situation.book.tz
    for record in situation.newest_first():
        text = folded(f"{record.number} {stamp(record.time, zone)} {record.author} {_text(situation, record)}")
        if all(word in text for word in words):
            yield record


def journal_page(situation: Situation, query: str, width: int) -> Text:
    """Newest first."""
    zone, rows, last_day = situation.book.tz, [], ""
    found = list(islice(_found(situation, query), MOST + 1))
    for record in found[:MOST]:
        if day(record.time, zone) != last_day:
            rows.append(plain(last_day := day(record.time, zone), QUIET))
        mark, style = _marked(record.verdict)
        head = f"{record.number:>4} {clock(record.time, zone)} {mark}"
        rows.append(
            paragraph(_text(situation, record), width, head, QUIET if record.number in situation.voided else style)
        )
    if len(found) > MOST:
        rows.append(plain("… ältere Einträge: nach Nummer, Datum, Uhrzeit oder Wort suchen.", QUIET))
    return stacked(rows) if rows else plain("Kein Eintrag passt.")


def latest(situation: Situation, rows: int, width: int) -> Text:
    """The newest entries that fit these rows, each of them whole."""
    found = []
    for record in situation.newest_first():
        mark, style = ("– ", "strike") if record.number in situation.voided else _marked(record.verdict)
        entry = _listed(record.number, record.time, situation.book.tz, record.verdict.headline, mark, style, width)
        if (rows := rows - height_of(entry)) < 0:
            break
        found.append(entry)
    return stacked(found)


@lru_cache(maxsize=64)
def _listed(number: int, time: datetime, zone: ZoneInfo, headline: str, mark: str, style: str, width: int) -> Text:
    """All but the newest were on the frame before."""
    head = f"{number:>4} {clock(time, zone)} "
    entry = paragraph(shortened(headline, LONGEST * width), width, head + mark)
    entry.stylize(QUIET, 0, len(head))
    entry.stylize(style, len(head))
    return entry


def verdict_page(verdict: Verdict, hint: str, width: int) -> Text:
    """Every reason, each with its section."""
    mark, style = _marked(verdict)
    parts = [paragraph(verdict.headline, width, mark, style or "bold")]
    parts += [bullets(map(str, verdict.objections), width, "  ! ")] if verdict.objections else []
    parts += [bullets(verdict.remarks, width, "  · ")] if verdict.remarks else []
    return stacked([*parts, *([Text(), paragraph(hint, width, style=QUIET)] if hint else [])])
