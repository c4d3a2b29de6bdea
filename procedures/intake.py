"""From what was typed or sent to an entry whose names are the rulebook's own."""

from typing import Any, get_args

from msgspec import Struct, structs

from procedures.faults import find_fault
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.places import sections_held
from procedures.reading import km
from procedures.reading.conversion import convert
from procedures.reading.text import Unclear, choose, folded, printable
from procedures.rulebook.spelling import position

KINDS: dict[str, type[e.AnyEntry]] = {kind.__name__.lower(): kind for kind in get_args(e.AnyEntry)}

LONGEST_TEXT = 20_000
LONGEST_NAME = 200
MOST_ITEMS = 100
_PROSE = ("text", "reason")
_FIGURES = ("train", "point", "track", "value", "line", "unit")


def read_entry(data: dict[str, Any]) -> e.AnyEntry:
    """One line of `behelf apply`, without its time."""
    if not isinstance(data.get("do"), str):
        raise Unclear('Feld „do“ fehlt. Es nennt die Art des Eintrags, etwa "do": "note".')
    kind = choose("Eintrag", data["do"], KINDS)
    entry: e.AnyEntry = convert(_eased(data) | {"do": kind.__name__.lower()}, kind)
    return entry


def _eased(data: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    """Scripts write numbers without quotes, null for nothing, and `L` for links."""
    eased = {}
    for name, value in data.items():
        if name in _FIGURES and type(value) is int:
            value = str(value)
        elif name == "position" and isinstance(value, str):
            value = position(value)
        elif isinstance(value, dict) and not depth:
            value = _eased(value, 1)
        elif isinstance(value, list) and not depth:
            value = [_eased(item, 1) if isinstance(item, dict) else item for item in value]
        if value is not None:
            eased[name] = value
    return eased


def tidied(part: Any) -> Any:
    """With its texts trimmed. Refuses what is empty, endless, or no name."""
    changes = {}
    for field in structs.fields(part):
        required = field.required and field.name != "units"
        changes[field.name] = _tidied(field.encode_name, getattr(part, field.name), required)
    return structs.replace(part, **changes)


def _tidied(name: str, value: Any, required: bool) -> Any:
    if isinstance(value, str):
        longest = LONGEST_TEXT if name in _PROSE else 2000 if name == "value" else LONGEST_NAME
        if len(value) > longest:
            raise Unclear(f"„{name}“ hat {len(value)} Zeichen; höchstens {longest} sind möglich. Bitte kürzen.")
        if name not in _PROSE and printable(value) != value:
            raise Unclear(f"„{name}“ enthält Steuerzeichen. Bitte neu eingeben.")
        value = value.strip().encode(errors="replace").decode() if name in _PROSE else " ".join(value.split())
    elif isinstance(value, tuple):
        if len(value) > MOST_ITEMS:
            raise Unclear(f"„{name}“ hat mehr als {MOST_ITEMS} Angaben. Bitte kürzen.")
        value = tuple(_tidied(name, item, name != "name_signals") for item in value)
    elif isinstance(value, Struct):
        value = tidied(value)
    elif type(value) is int and not 0 < value < 10**9:
        raise Unclear(f"„{name}“ muss eine Zahl ab 1 sein.")
    if required and value in ("", ()):
        raise Unclear(f"„{name}“ ist leer. Bitte angeben.")
    return value


def resolved(situation: Situation, entry: e.AnyEntry) -> e.AnyEntry:
    """The entry as it is stored. Raises `Unclear` if it names something that the line does not have."""
    tidy: e.AnyEntry = tidied(entry)
    return structs.replace(tidy, **_names(situation, tidy))


def _names(situation: Situation, entry: e.AnyEntry) -> dict[str, Any]:
    book = situation.book
    match entry:
        case e.Open() if not situation.opened:
            desk = book.desk(entry.desk).code
            return {"line": book.line, "desk": desk} | _trouble(situation, entry, desk)
        case e.Extend():
            return _trouble(situation, entry, situation.desk)
        case e.Restore():
            return {"areas": tuple(dict.fromkeys(map(book.area, entry.areas)))}
        case e.Ruling():
            contradiction = choose("Widerspruch", entry.on, situation.plan.contradictions)
            return {"on": contradiction.id, "value": contradiction.answer(entry.value)}
        case e.Lock():
            return {"point": _point(situation, entry.point, False), "key": folded(entry.key or "") or None}
        case e.Unlock() | e.Crank() | e.Cranked():
            return {"point": _point(situation, entry.point, not isinstance(entry, e.Unlock))}
        case e.Units():
            return {"units": _standings(situation, entry)}
        case e.Withdraw():
            return {"unit": choose("Fahrzeug", entry.unit, {u.name: u.name for u in situation.vehicles.values()})}
        case e.Order() | e.Agree():
            return {"start": book.place(entry.start), "end": book.place(entry.end)}
        case e.Depart():
            return {name: book.place(typed) for name in ("start", "end") if (typed := getattr(entry, name))}
        case e.Transmit(heard=e.Heard() as heard):
            return {"heard": structs.replace(heard, crossings=tuple(map(km.written, heard.crossings)))}
        case e.Arrive() | e.Terminate():
            return {"at": book.place(entry.at)}
        case e.Staffed():
            return {"station": book.station(entry.station)}
        case e.Defect() | e.Repaired():
            fault = find_fault(book, entry)
            return {fault.kind: fault.name, "at": fault.at}
        case e.Block() | e.Reopen():
            return {"leg": book.leg(entry.leg).name}
        case e.Begin() | e.Step() | e.Abandon():
            checklist = choose("Checkliste", entry.checklist, book.checklists_at(situation.desk))
            if checklist.per_train and not entry.train:
                raise Unclear(f"„{checklist.title}“ gilt einem Zug. Zugnummer angeben (train).")
            return {"checklist": checklist.id, "train": entry.train if checklist.per_train else ""}
        case e.Relay():
            if not (invitation := situation.invitations.get(entry.invitation)):
                raise Unclear("Dieser Zugang gilt nicht mehr. Beim Fdl einen neuen erbitten oder anrufen.")
            return {"report": resolved(situation, structs.replace(entry.report, by=invitation.by))}
    return {}


def _trouble(situation: Situation, entry: e.Open | e.Extend, desk: str) -> dict[str, Any]:
    book = situation.book
    if not (entry.failed or entry.console or entry.unstaffed or (isinstance(entry, e.Open) and entry.subject)):
        other = ", oder subject für alles andere" if isinstance(entry, e.Open) else ""
        raise Unclear(f"Es fehlt, was gestört ist. failed, console oder unstaffed angeben{other}.")
    if entry.console and not book.failure:
        raise Unclear(f"Strecke {book.line} hat keine Regeln für einen ESTW-Ausfall.")
    return {
        "failed": tuple(dict.fromkeys(map(book.area, entry.failed))),
        "unstaffed": tuple(dict.fromkeys(book.case(desk, typed).station for typed in entry.unstaffed)),
    }


def _point(situation: Situation, typed: str, cranked: bool) -> str:
    name = situation.book.point(typed)
    if (situation.book.points[name].lock == "crank") != cranked:
        raise Unclear(
            f"Weiche {name} wird nicht gekurbelt. Ihre Lage als Verschluss melden."
            if cranked
            else f"Weiche {name} wird gekurbelt, nicht verschlossen. Vor jeder Fahrt ihre Lage anfordern."
        )
    return name


def _standings(situation: Situation, entry: e.Units) -> tuple[e.Standing, ...]:
    standings: dict[str, e.Standing] = {}
    for typed in entry.units:
        standing = structs.replace(typed, at=situation.book.place(typed.at))
        sections_held(situation.plan, standing)
        if standings.setdefault(folded(standing.unit), standing) != standing:
            raise Unclear(f"{standing.unit} ist an zwei Orten genannt. Nur einen angeben.")
    return tuple(standings.values())
