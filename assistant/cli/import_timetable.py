"""`behelf import timetable`: shows what a sheet or a GTFS feed holds, and keeps a line's part of it."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

import click

from assistant.cli.output import say, warn
from assistant.settings import Settings
from assistant.timetable.days import day_of
from assistant.timetable.feed import opened
from assistant.timetable.filing import earlier_answers, file_timetable, on_the_line
from assistant.timetable.gtfs import FILTERS, Reader, scratch_database
from assistant.timetable.matching import Matcher, Question
from assistant.timetable.reading import Reading, Train, on_the_clock
from assistant.timetable.sheet import read_sheet
from procedures.reading.text import Unclear, choose, listed, printable, shortened
from procedures.rulebook.load import file_of, load
from procedures.rulebook.model import Rulebook
from procedures.timetable.filed import timetable_file

_MOST_SHOWN = 200
_NONE = "-"


def import_timetable(
    settings: Settings,
    file: Path,
    into: str | None,
    sheet: str,
    where: Sequence[str],
    day: str | None,
    stations: Sequence[str],
    as_json: bool,
) -> int:
    if stations and not into:
        raise Unclear("--station gilt nur mit --into STRECKE. Die Strecke nennen oder die Option weglassen.")
    if into and not settings.rulebooks:
        raise Unclear("Der Fahrplan liegt im Ordner des Betreibers. Mit „behelf --rulebooks ORDNER import …“ nennen.")
    only = day_of(day) if day else None
    book = load(file_of(into, settings.rulebooks).stem, settings.rulebooks) if into else None
    answers = dict(_answer(book, each) for each in stations) if book else {}
    with _read(file, sheet, where, only) as reading:
        if book:
            return _keep(reading, file, book, settings.rulebooks[-1], answers, only, as_json)
        count = _show(reading.trains(), reading, as_json)
        _report(reading)
        if not count:
            warn(f"{file} hat {f'am {only:%d.%m.%Y} ' if only else ''}keinen Zug.")
        elif not as_json:
            say("", "Nur gezeigt. Mit --into STRECKE gilt der Fahrplan für die Vorfälle dieser Strecke.")
        return int(bool(reading.problems.count))


@contextmanager
def _read(file: Path, sheet: str, where: Sequence[str], day: date | None) -> Iterator[Reading]:
    with opened(file) as feed:
        if not feed:
            if where:
                raise Unclear("--where gilt beim Fahrplan nur für einen GTFS-Feed. Die Option weglassen.")
            reading = read_sheet(file, sheet)
            trains = [train for train in reading.trains() if not day or train.runs_on(day)]
            reading.trains = lambda: iter(trains)
            yield reading
            return
        if sheet:
            raise Unclear("Ein GTFS-Feed hat keine Blätter. --sheet weglassen.")
        columns = {name: name for name in FILTERS}
        pairs = (each.partition("=") for each in where)
        wanted = {choose("Spalte", name, columns): [v.strip() for v in values.split(",")] for name, _, values in pairs}
        with scratch_database(feed) as scratch:
            with click.progressbar(
                length=feed.size, label="Lesen", file=sys.stderr, hidden=not sys.stderr.isatty()
            ) as bar:
                feed.advance = bar.update
                reading = Reader(feed, scratch, day, wanted).read()
            yield reading


def _keep(
    reading: Reading, file: Path, book: Rulebook, folder: Path, answers: dict[str, str], day: date | None, as_json: bool
) -> int:
    """Of the operator's own sheet, all rows or none."""
    target, codes = timetable_file(folder, book.line, day), {"", *(station.code for station in book.stations)}
    earlier = earlier_answers(timetable_file(folder, book.line)) | earlier_answers(target)
    matcher = Matcher(book, {name: code for name, code in earlier.items() if code in codes} | answers)
    must_be_mended = reading.problems.count and not reading.published
    questions = matcher.questions(reading.trains())
    if sys.stdin.isatty() and sys.stderr.isatty() and not must_be_mended:
        _ask(book, matcher, questions)
    questions = [question for question in questions if matcher.station(question.name) is None]
    trains = list(on_the_line(reading.trains(), matcher))
    _show(trains, reading, as_json, matcher)
    _report(reading)
    if strange := [shortened(question.name) for question in questions if not question.like]:
        warn(f"Nicht auf Strecke {book.line}, übergangen: {listed(strange)}. Sonst: --station NAME=KÜRZEL.")
    for name, like in (doubtful := [question for question in questions if question.like]):
        warn(f'Ist „{name}“ {book.names[like[0]]}? Ja: --station "{name}={like[0]}". Nein: --station "{name}={_NONE}".')
    if not trains:
        warn(f"{file} hat {f'am {day:%d.%m.%Y} ' if day else ''}keinen Zug mit zwei Halten auf Strecke {book.line}.")
    if must_be_mended or doubtful or not trains:
        warn("Nichts ist übernommen. Das Genannte klären und noch einmal einlesen.")
        return 1
    file_timetable(target, file.name, trains, matcher)
    last = max((end for train in trains for days in train.days for end in days.span), default=date.max)
    if last < datetime.now(UTC).astimezone(book.tz).date():
        warn(f"Dieser Fahrplan galt nur bis {last:%d.%m.%Y}.")
    (warn if as_json else say)(f"\n{target} ist geschrieben.")
    return int(bool(reading.problems.count))


def _answer(book: Rulebook, option: str) -> tuple[str, str]:
    name, sign, station = (part.strip() for part in option.rpartition("="))
    if not sign:
        raise Unclear(
            f"--station „{shortened(option)}“: Form NAME=KÜRZEL, oder NAME={_NONE} für „nicht auf der Strecke“."
        )
    return name, "" if station in (_NONE, "") else book.station(station)


def _ask(book: Rulebook, matcher: Matcher, questions: Sequence[Question]) -> None:
    if questions:
        warn(f"Betriebsstellen: {listed(f'{each.code} {each.name}' for each in book.stations)}")
        warn(f"Antwort: ein Kürzel, {_NONE} für „keine davon“, „rest“ für „auch alle weiteren nicht“.")
    for index, (name, like) in enumerate(questions):
        while name not in matcher.answers:
            prompt = printable(f"Welche Betriebsstelle ist „{name}“?")
            typed = click.prompt(prompt, like[0] if like else _NONE, prompt_suffix=" ", err=True).strip()
            if typed.lower() == "rest":
                matcher.answers |= {question.name: "" for question in questions[index:]}
                return
            try:
                matcher.answers[name] = "" if typed == _NONE else book.station(typed)
            except Unclear as problem:
                warn(str(problem))


def _show(trains: Iterable[Train], reading: Reading, as_json: bool, matcher: Matcher | None = None) -> int:
    """A train at a time, for a feed has very many. Gives their number."""
    count = 0
    for count, train in enumerate(trains, 1):
        if as_json:
            sys.stdout.write((", " if count > 1 else '{"rows": [') + json.dumps(_as_data(train, matcher)))
        elif count <= _MOST_SHOWN:
            calls = (
                f"{(matcher and matcher.station(halt.station)) or halt.station} "
                + "/".join(dict.fromkeys(str(on_the_clock(time)) for time in halt.times))
                for halt in train.halts
            )
            say(f"{train.number or '–':<6} {listed(map(str.strip, calls))}")
    if as_json:
        say("]}" if count else '{"rows": []}')
    else:
        shown = f", die ersten {_MOST_SHOWN} gezeigt" * (count > _MOST_SHOWN)
        say(f"Fahrplan ({reading.form}): {count} {'Zug' if count == 1 else 'Züge'}{shown}")
    return count


def _as_data(train: Train, matcher: Matcher | None) -> dict[str, Any]:
    calls = [
        {"station": halt.station, "arrival": on_the_clock(halt.arrival), "departure": on_the_clock(halt.departure)}
        | ({"code": matcher.station(halt.station)} if matcher else {})
        for halt in train.halts
    ]
    return {"train": train.number or None, "calls": calls} | ({"unit": train.unit} if train.unit else {})


def _report(reading: Reading) -> None:
    for text in (*reading.problems, *reading.notes):
        warn(text)
