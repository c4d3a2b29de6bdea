"""How a value of a rulebook stands in one cell, and how it is read from there."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from procedures.reading.text import Unclear, folded, listed, shortened, unknown
from procedures.rulebook import spelling
from procedures.rulebook.words import values_of

Naming = Callable[[str], str]
"""From a station's code or name to its code. Raises `Unclear` for one that the line lacks."""

NONE = "keine"
"""A list that is known to be empty. An empty cell only says that nothing was entered."""


@dataclass(frozen=True)
class Form:
    read: Callable[[str, Naming], Any]
    write: Callable[[Any], str] = str
    choices: tuple[str, ...] = ()
    """For a drop-down list."""
    keeps_lines: bool = False
    """Elsewhere a line break only wraps the text."""


def simple(read: Callable[[str], Any], write: Callable[[Any], str] = str, choices: Iterable[str] = ()) -> Form:
    return Form(lambda text, _: read(text), write, tuple(choices))


def choice(what: str, words: Mapping[Any, str], also: Mapping[str, Any] | None = None) -> Form:
    """`words` has the German for each value. `also` has further spellings."""
    spellings = {folded(word): value for value, word in words.items()} | {
        folded(word): value for word, value in (also or {}).items()
    }

    def read(text: str) -> Any:
        if folded(text) not in spellings:
            raise unknown(what, text, words.values())
        return spellings[folded(text)]

    return simple(read, words.__getitem__, words.values())


def fixed(what: str, part: type, key: str, also: Mapping[str, Any] | None = None) -> Form:
    """One of the values that the rulebook allows for this key."""
    return choice(what, values_of(part, key), also)


def many(item: Form, separators: str = ";,\n") -> Form:
    """A list. It is written with the first of the separators."""

    def read(text: str, station: Naming) -> list[Any]:
        parts = [] if folded(text) in (NONE, "keiner") else _split(text, separators)
        return [item.read(part, station) for part in parts if part]

    return Form(read, lambda items: _joined(map(item.write, items), separators) or NONE, keeps_lines=True)


def mapping(key: Form, value: Form, example: str) -> Form:
    """`1: links; 2: rechts`, or just `1 links, 2 rechts`."""

    def read(text: str, station: Naming) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for part in many(TEXT).read(text, station):
            if not (match := re.fullmatch(r"(.+?) ?[:=] ?(.+)", part) or re.fullmatch(r"(.+) (.+)", part)):
                raise Unclear(f"„{shortened(part)}“ ist unvollständig. Form: {example}.")
            if (name := key.read(match[1], station)) in found:
                raise Unclear(f"„{shortened(name)}“ steht zweimal in der Zelle. Nur einmal nennen.")
            found[name] = value.read(match[2], station)
        return found

    def write(pairs: dict[str, Any]) -> str:
        return _joined((f"{key.write(name)}: {value.write(item)}" for name, item in pairs.items()), ";,\n")

    return Form(read, write, keeps_lines=True)


def records(example: str, fields: Mapping[str, Form], least: int = 1) -> Form:
    """One a line, each with its fields between bars: `Text | Quelle`."""

    def read(text: str, station: Naming) -> dict[str, Any]:
        parts = _split(text, "|")
        if not least <= len(parts) <= len(fields):
            raise Unclear(f"„{shortened(text)}“ hat nicht die Form „{example}“. Bitte so schreiben.")
        return {name: form.read(part, station) for (name, form), part in zip(fields.items(), parts, strict=False)}

    def write(item: dict[str, Any]) -> str:
        return _joined((form.write(item.get(name, "")) for name, form in fields.items()), "|").rstrip(" |")

    return many(Form(read, write), "\n")


def _split(text: str, separators: str) -> list[str]:
    """A part in straight quotes may hold a separator."""
    parts = re.findall(
        rf' *("(?:[^"]|"")*"(?= *[{separators}])|[^{separators}]*) *[{separators}]', text + separators[0]
    )
    return [unquoted(part.strip()) for part in parts]


def _joined(parts: Iterable[str], separators: str) -> str:
    safe = (quoted(part) if re.search(rf'[{separators}]|^"|^{NONE}r?$', part) else part for part in parts)
    return {"|": " | ", "\n": "\n"}.get(separators[0], "; ").join(safe)


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")*"', text) else text


def chain(text: str, station: Naming) -> list[str]:
    """`AD-BH` and `Adorf – Beheim` as codes. A hyphen may also be part of a name."""
    if code := _one(text, station):
        return [code]
    for hyphen in re.finditer("-", text):
        if code := _one(text[: hyphen.start()].strip(), station):
            with suppress(Unclear):
                return [code, *chain(text[hyphen.end() :].strip(), station)]
    return [station(part.strip()) for part in re.split(r" - |[–→]" if re.search(" - |[–→]", text) else "-", text)]


def _one(text: str, station: Naming) -> str:
    """The code, if the text names a single station. Without a rulebook any text is its own code, but no list is."""
    with suppress(Unclear):
        return "" if re.search("[;,\n–→-]", code := station(text)) else code
    return ""


def _ends(text: str, station: Naming) -> list[str]:
    codes = chain(text, station)
    codes = codes if len(codes) == 2 else [part.strip() for part in re.split("[-–→]", text)]
    if len(codes) != 2:
        raise Unclear(f"„{shortened(text)}“ nennt nicht zwei Betriebsstellen. Form: AD-BH.")
    return codes


def _stations(text: str, station: Naming) -> list[str]:
    if code := _one(text, station):
        return [code]
    return [code for part in many(TEXT).read(text, station) for code in chain(part, station)]


def _place(text: str, station: Naming) -> str:
    """What is neither a station nor a leg is left to the rulebook's own checks."""
    with suppress(Unclear):
        return "-".join(chain(text, station))
    return text


def _number(text: str) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,6})(?:[.,]0+)?(?: ?(?:km/h|min\.?))?", text)):
        raise Unclear(f"„{shortened(text)}“ ist keine ganze Zahl. Nur Ziffern eintragen.")
    return int(match[1])


def _kms(text: str, _: Naming) -> list[str]:
    """`0,4; 3,9`. A comma or a slash parts two only where it cannot be a decimal one."""
    spaced = re.sub(r", +| */ *| und |(?<=[.,]\d) +(?=\d+[.,])", ";", text)
    return list(many(KM, ";\n").read(spaced, str))


def _jump(text: str) -> list[str]:
    if len(parts := re.split("[=→]", text)) != 2:
        raise Unclear(f"„{shortened(text)}“ ist kein km-Sprung. Form: 38,500 = 38,678.")
    return [spelling.km_figure(part) for part in parts]


def _befehl(text: str) -> Any:
    """The name of a form's file. A form that a rulebook holds itself travels whole, as JSON."""
    try:
        return json.loads(text) if text.startswith("{") else text
    except (ValueError, RecursionError):
        raise Unclear(
            "Der Vordruck in dieser Zelle ist beschädigt. Den Namen einer Vordruck-Datei eintragen."
        ) from None


TEXT = simple(str)
BEFEHL = Form(
    lambda text, _: _befehl(text),
    lambda form: form if isinstance(form, str) else json.dumps(form, ensure_ascii=False),
    keeps_lines=True,
)
PROSE = Form(lambda text, _: text, keeps_lines=True)
NUMBER = simple(_number)
DAY = simple(spelling.day, "{:%d.%m.%Y}".format)
YES_NO = choice(
    "Antwort", {True: "ja", False: "nein"}, {"j": True, "x": True, "true": True, "n": False, "false": False}
)
KM = simple(spelling.km_figure)
KMS = Form(_kms, many(KM, ";\n").write, keeps_lines=True)
JUMPS = many(simple(_jump, " = ".join), ";\n")
STATION = Form(lambda text, station: station(text))
STATIONS = Form(_stations, many(TEXT).write, keeps_lines=True)
PLACE = Form(_place)
DIRECTION = Form(
    lambda text, station: dict(zip(("from", "to"), _ends(text, station), strict=True)), "{0[from]}-{0[to]}".format
)
POINT = simple(spelling.point_number)
POSITION = simple(spelling.position, choices=("links", "rechts", "aufliegend", "abgelegt"))
NOTES = records("Text | Quelle", {"text": TEXT, "source": TEXT})


def shown(value: object) -> str:
    """Any value in one line, for a terminal."""
    if isinstance(value, dict):
        return listed(f"{name} {shown(item)}" for name, item in value.items())
    if isinstance(value, list):
        return "; ".join(map(shown, value)) or NONE
    return YES_NO.write(value) if isinstance(value, bool) else " ".join(str(value or "–").split())
