"""What has changed between two editions of a rulebook, in the railway's words."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from msgspec import Struct, structs

from procedures.rulebook.base import LOADING, Note
from procedures.rulebook.model import Rulebook
from procedures.rulebook.operating import Terms
from procedures.rulebook.paper import BefehlForm
from procedures.rulebook.words import KEYS, VALUES, values_of

Aspects = dict[str, str]
"""What is said about a thing: label -> value. The label of its main value is empty."""

_MEANINGS = {
    "signal": "Signal", "crossing": "BÜ", "speed": "Geschwindigkeit", "sight": "auf Sicht", "text": "Text",
    "enter": "Einfahrt", "leave": "Ausfahrt", "wrong_line": "Gegengleis", "shunt": "Rangieren", "revoke": "Widerruf",
}  # fmt: skip
_APART = (
    "format", "stations", "sources", "notes", "desks", "legs", "fahrwege", "failure", "unstaffed", "checklists",
    "cabinet", "books", "befehl", "editions", "settled", "contacts", "reminders", "specials", "terms", "left_out",
)  # fmt: skip


def changes(old: Rulebook, new: Rulebook) -> Iterator[str]:
    """`Weiche 107: rechts → links`. The rulebooks may have flaws."""
    areas = {(point.point, point.area) for book in (old, new) for point in book.points.values()}
    shared = {number for number, count in Counter(number for number, _ in areas).items() if count > 1}
    before, after = _numbered(_things(old, shared)), _numbered(_things(new, shared))
    for thing, aspects in (before | after).items():
        if thing not in after or thing not in before:
            said = "; ".join(f"{label} {value}".strip() for label, value in aspects.items() if value)
            yield f"{thing}: {'neu' if thing in after else 'entfällt'}" + (f" ({said})" if said else "")
            continue
        for label in after[thing] | before[thing]:
            was, now = before[thing].get(label, ""), after[thing].get(label, "")
            if was != now:
                yield f"{', '.join(filter(None, (thing, label)))}: {was or '–'} → {now or '–'}"


def _numbered(things: Iterator[tuple[str, Aspects]]) -> dict[str, Aspects]:
    """Two things of one name, such as unnamed signals, are told apart by their order."""
    counts: Counter[str] = Counter()
    result = {}
    for name, aspects in things:
        counts[name] += 1
        result[name if counts[name] == 1 else f"{name} ({counts[name]}.)"] = aspects
    return result


def _things(book: Rulebook, shared: set[str]) -> Iterator[tuple[str, Aspects]]:
    yield "Regelwerk", _aspects(book, *_APART)
    yield from ((f"Hinweis „{note.text}“", {"Quelle": note.source}) for note in book.notes if note.source != LOADING)
    yield from ((f"Quelle der Regel „{rule}“", {"": source}) for rule, source in book.sources.items())
    yield from ((f"Arbeitsplatz {desk.code}", _aspects(desk, "code")) for desk in book.desks)
    yield from _track(book)
    yield from _failure(book, shared)
    yield from _procedures(book)
    yield from _operating(book)
    yield from _paper(book)


def _track(book: Rulebook) -> Iterator[tuple[str, Aspects]]:
    yield from ((f"Betriebsstelle {station.code}", _aspects(station, "code")) for station in book.stations)
    for leg in book.legs:
        yield f"Gleis {leg.name}", _aspects(leg, "start", "end", "crossings", "signals", "places", "speeds")
        yield from ((f"Betriebsstelle {each.code} auf {leg.name}", _aspects(each, "code")) for each in leg.places)
        for speed in leg.speeds:
            yield f"Geschwindigkeit km {'–'.join(speed.km)} auf {leg.name}", _aspects(speed, "km")
        yield from ((f"BÜ km {each.km} auf {leg.name}", _aspects(each, "km")) for each in leg.crossings)
        for signal in leg.signals:
            name = " ".join(filter(None, (signal.kind, signal.name, signal.station)))
            yield f"{name} auf {leg.name}", _aspects(signal, "kind", "name", "station")
    for way in book.fahrwege:
        aspects = {f"Weiche {number}": str(position) for number, position in way.points.items()}
        yield (
            f"Fahrweg {way.station} Gleis {way.track} – {way.neighbour}",
            _aspects(way, "station", "track", "neighbour", "points") | aspects,
        )


def _procedures(book: Rulebook) -> Iterator[tuple[str, Aspects]]:
    for case in book.unstaffed:
        name = f"{case.desk} bei unbesetztem {case.station}"
        yield name, _aspects(case, "desk", "station", "runs", "forbidden")
        yield from ((f"{name}, Fahrt {r.start}-{r.end}", _aspects(r, "start", "end")) for r in case.runs)
        yield from ((f"{name}, Verbot {b.start}-{b.end}", _aspects(b, "start", "end")) for b in case.forbidden)
    for checklist in book.checklists:
        name = f"Checkliste {checklist.id} {checklist.desk}".strip()
        yield name, _aspects(checklist, "id", "desk", "steps") | {"Schritte": _said([s.id for s in checklist.steps])}
        yield from ((f"{name}, Schritt {step.id}", _aspects(step, "id")) for step in checklist.steps)
    if book.cabinet:
        yield "Schlüsselwerk", _aspects(book.cabinet, "positions", "effects")
        yield from ((f"Schlüsselwerk, {name}", {"": _said(keys)}) for name, keys in book.cabinet.positions.items())
        yield from ((f"Schlüssel {_said(each.out)} ausgegeben", _aspects(each, "out")) for each in book.cabinet.effects)


def _operating(book: Rulebook) -> Iterator[tuple[str, Aspects]]:
    yield from ((f"Rufnummer {each.who}", _aspects(each, "who")) for each in book.contacts)
    yield from ((f"Hinweis „{each.text}“", _aspects(each, "text")) for each in book.reminders)
    yield from ((f"Sonderzug {'–'.join(each.stations)}", _aspects(each, "stations")) for each in book.specials)
    yield from ((f"Ausgelassen: {each.section}", _aspects(each, "section")) for each in book.left_out)
    for usual, own in zip(structs.astuple(Terms()), structs.astuple(book.terms), strict=True):
        yield f"Wort für {usual}", {"": own}


def _paper(book: Rulebook) -> Iterator[tuple[str, Aspects]]:
    for each in book.books:
        yield f"Buch {each.id}", _aspects(each, "id", "columns")
        yield from ((f"Buch {each.id}, Spalte {n}", {"": _said(column)}) for n, column in enumerate(each.columns, 1))
    yield from _form(book.befehl, "")
    for edition in book.editions:
        yield f"Eigener Vordruck in {_said(edition.at)}", _aspects(edition, "at", "befehl")
        yield from _form(edition.befehl, f" in {_said(edition.at)}")


def _form(form: str | BefehlForm, where: str) -> Iterator[tuple[str, Aspects]]:
    if isinstance(form, str):
        yield f"Befehlsvordruck{where}", {"": form}
        return
    yield f"Befehlsvordruck{where}", _aspects(form, "fields")
    for meaning, field in form.fields.items():
        yield f"Befehl „{_MEANINGS.get(meaning, meaning)}“{where}", _aspects(field)


def _failure(book: Rulebook, shared: set[str]) -> Iterator[tuple[str, Aspects]]:
    if not (failure := book.failure):
        return
    yield "ESTW-Ausfall", _aspects(failure, "areas", "sections", "securing", "form")
    for code, area in failure.areas.items():
        yield f"Bereich {code}", _aspects(area, "points")
        for point in area.points:
            aspects = {"": point.position or ""}
            name = f"{code} {point.point}" if point.point in shared else point.point
            yield f"Weiche {name}", aspects | _aspects(point, "point", "position")
    yield from ((f"Abschnitt {'–'.join(s.stations)}", _aspects(s, "stations")) for s in failure.sections)
    yield from ((f"Befehl für {s.start}-{s.end}", _aspects(s, "start", "end")) for s in failure.securing)
    if form := failure.form:
        yield "Vordruck der Verschlüsse", _aspects(form, "rows")
        for row in form.rows:
            name = f"{row.area} {row.point}" if row.point in shared else row.point
            yield f"{form.name}, Weiche {name}", {"": row.position, "Bereich": row.area}


def _aspects(part: Struct, *apart: str) -> Aspects:
    """Every field that does not stand apart, so that one added later cannot change unseen."""
    aspects = {}
    for field in structs.fields(part):
        value = getattr(part, field.name)
        if field.name not in apart and value != field.default:
            words = values_of(type(part), field.name)
            said = _said([VALUES.get(each, each) for each in value] if words and isinstance(value, tuple) else value)
            known_empty = "keine" if value == () else ""
            aspects[KEYS.get(field.name, field.name)] = words.get(said, said) or known_empty
    return aspects


def _said(value: object) -> str:
    if isinstance(value, tuple | list):
        return " · ".join(map(_said, value))
    if isinstance(value, dict):
        return " · ".join(f"{key} {_said(item)}" for key, item in sorted(value.items()))
    if isinstance(value, Struct) and type(value) is not Note:
        return " ".join(filter(None, map(_said, structs.astuple(value))))
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, bool):
        return "ja" if value else "nein"
    return str(value or "")
