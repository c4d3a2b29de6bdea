"""What has changed between two editions of a rulebook, in the railway's words."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from msgspec import Struct, structs

from procedures.rulebook.base import LOADING, Note
from procedures.rulebook.model import Rulebook

Aspects = dict[str, str]
"""What is said about a thing: label -> value. The label of its main value is empty."""

_LABELS = {
    "agree_with": "Vereinbarung mit", "at": "Ort", "branch": "andere Strecke", "columns": "Spalten",
    "consent_by": "Zustimmung", "crossings": "BÜ km", "desk": "Arbeitsplatz", "document": "Vorschrift",
    "edition": "Ausgabe", "expect": "erwartet", "footer": "Fußzeile", "guard": "Posten", "issued_by": "erteilt von",
    "joins": "weitere Strecken", "key": "Schlüsselform", "kind": "Art", "line": "Nummer", "lock": "Sicherung",
    "name": "Name", "next": "weiter mit", "no": "bei Nein", "no_following": "Nachfahren", "notes": "Hinweise",
    "number": "Nr.", "operation": "Betriebsverfahren", "operator": "Betreiber", "per_train": "je Zug",
    "place": "Ort", "positions": "Stellungen", "protection": "Sicherung", "radio": "Zugfunk", "remark": "Bemerkung",
    "reminders": "Hinweise", "rider": "Zusatz", "rider_number": "Nr. des Zusatzes", "road": "Straße",
    "role": "Rolle", "rows": "Schlösser", "runs_end": "Fahrten enden hier", "same_as": "gleich km",
    "say": "Wortlaut", "signal": "Signal", "signals": "Signale", "signals_on": "Signale im Befehl",
    "source": "Quelle", "sources": "Quellen", "speed": "km/h", "stations": "Betriebsstellen", "stop": "Halt",
    "before_departure": "vor der Abfahrt",
    "stops_traffic": "Verkehr ruht", "takeover": "Übernahme", "text": "Text", "title": "Titel",
    "total": "Gesamtausfall", "track": "Gleis", "tracks": "Gleise", "train_protection": "Zugsicherung",
    "uncertain": "unsicher", "unstaffed": "nicht besetzt", "valid_from": "gültig ab", "waits": "wartet",
    "within": "Frist in Minuten", "wording": "Wortlaut", "zone": "Zeitzone",
}  # fmt: skip
_LOCKS = {"blade": "Zungensperre", "guard": "Bewachung", "crank": "Kurbel", "none": "ohne Verschluss", "lock": ""}
_MEANINGS = {"signal": "Signal", "crossing": "BÜ", "speed": "Geschwindigkeit", "sight": "auf Sicht", "text": "Text"}
_APART = ("format", "desks", "legs", "failure", "unstaffed", "checklists", "cabinet", "books", "befehl", "settled")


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
            was, now = before[thing].get(label), after[thing].get(label)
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
    yield "Regelwerk", _aspects(book, "stations", "sources", "notes", *_APART)
    yield from ((f"Hinweis „{note.text}“", {"Quelle": note.source}) for note in book.notes if note.source != LOADING)
    yield from ((f"Quelle der Regel „{rule}“", {"": source}) for rule, source in book.sources.items())
    yield from ((f"Arbeitsplatz {desk.code}", _aspects(desk, "code")) for desk in book.desks)
    yield from ((f"Betriebsstelle {station.code}", _aspects(station, "code")) for station in book.stations)
    for leg in book.legs:
        yield f"Gleis {leg.name}", _aspects(leg, "start", "end", "crossings", "signals")
        yield from ((f"BÜ km {each.km} auf {leg.name}", _aspects(each, "km")) for each in leg.crossings)
        for signal in leg.signals:
            name = " ".join(filter(None, (signal.kind, signal.name, signal.station)))
            yield f"{name} auf {leg.name}", _aspects(signal, "kind", "name", "station")
    yield from _failure(book, shared)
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
        yield "Schlüsselwerk", _aspects(book.cabinet, "positions")
        yield from ((f"Schlüsselwerk, {name}", {"": _said(keys)}) for name, keys in book.cabinet.positions.items())
    for each in book.books:
        yield f"Buch {each.id}", _aspects(each, "id", "columns")
        yield from ((f"Buch {each.id}, Spalte {n}", {"": _said(column)}) for n, column in enumerate(each.columns, 1))
    if not isinstance(book.befehl, str):
        yield "Befehlsvordruck", _aspects(book.befehl, "fields")
        for meaning, field in book.befehl.fields.items():
            yield f"Befehl „{_MEANINGS.get(meaning, meaning)}“", _aspects(field)


def _failure(book: Rulebook, shared: set[str]) -> Iterator[tuple[str, Aspects]]:
    if not (failure := book.failure):
        return
    yield "ESTW-Ausfall", _aspects(failure, "areas", "sections", "securing", "form")
    for code, area in failure.areas.items():
        yield f"Bereich {code}", _aspects(area, "points")
        for point in area.points:
            aspects = {"": point.position or "", "Sicherung": _LOCKS[point.lock]}
            name = f"{code} {point.point}" if point.point in shared else point.point
            yield f"Weiche {name}", aspects | _aspects(point, "point", "position", "lock")
    yield from ((f"Abschnitt {'–'.join(s.stations)}", _aspects(s, "stations")) for s in failure.sections)
    yield from ((f"Befehl für {s.start}-{s.end}", _aspects(s, "start", "end")) for s in failure.securing)
    if form := failure.form:
        yield "Vordruck der Verschlüsse", _aspects(form, "rows")
        for row in form.rows:
            name = f"{row.area} {row.point}" if row.point in shared else row.point
            yield f"{form.name}, Weiche {name}", {"": row.position, "Bereich": row.area}


def _aspects(part: Struct, *apart: str) -> Aspects:
    """Every field that does not stand apart, so that one added later cannot change unseen."""
    fields = (field.name for field in structs.fields(part) if field.name not in apart)
    return {_LABELS.get(name, name): _said(getattr(part, name)) for name in fields}


def _said(value: object) -> str:
    if isinstance(value, tuple | list):
        return " · ".join(map(_said, value))
    if isinstance(value, dict):
        return " · ".join(f"{key} {_said(item)}" for key, item in sorted(value.items()))
    if isinstance(value, Struct) and not isinstance(value, Note):
        return " ".join(filter(None, map(_said, structs.astuple(value))))
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    return "ja" if value is True else str(value or "")
