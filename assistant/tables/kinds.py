"""The three kinds of table: what their columns are called, and what a row means."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from procedures.reading.text import Unclear, shortened
from procedures.rulebook import spelling

Cells = dict[str, str]
"""By field. A field that the table has no column for is absent."""
Values = dict[str, str | None]

_NUMBER = r"(nr|nummer)"
_KM = (r"kml|(bue|bahn|strecken|lage(in)?)?km|(bahn|strecken)?kilometer|kilometrierung|kmlage|kmangabe", "lage")
_LINE = (rf"strecken?{_NUMBER}?|vzg{_NUMBER}?|line",)
_POINT = re.compile(
    r"((?:[A-Za-z]{1,3} ?)?\d{1,5}(?: ?[a-z]{1,2}(?:/[a-z]{1,2})?)?|Gs [IVX]+)(?: \(?([^\W\d]{4}.*?)\)?)?"
)
_NOTHING = ("", "-", "–", "—")


@dataclass(frozen=True)
class Kind:
    name: str
    columns: dict[str, tuple[str, ...]]
    """Field -> patterns for its heading, in lower case without signs or umlauts. An earlier one wins."""
    required: dict[str, str]
    """Field -> a heading to suggest for it."""
    read: Callable[[Cells], Values]
    identity: tuple[str, ...] = ()
    """Two rows that agree in these fields are about the same thing."""


def _station(cells: Cells) -> Values:
    values: Values = {"code": _filled(cells, "code", "Das Kürzel"), "name": _filled(cells, "name", "Der Name")}
    if cells.get("km", "") not in _NOTHING:
        values["km"] = spelling.km_figure(cells["km"])
    return values | _given(cells, "line")


def _crossing(cells: Cells) -> Values:
    whole, decimals = spelling.km_figure(_filled(cells, "km", "Der km")).split(",")
    # A register is exact to the metre, but a spreadsheet drops the zeros at the end.
    values: Values = {"km": f"{whole},{decimals:0<3}"} | _given(cells, "road", "protection", "remark", "leg", "line")
    if (monitoring := cells.get("monitoring", "")) not in _NOTHING:
        values["protection"] = f"{values.get('protection', '')} {monitoring}".strip()
    return values


def _point(cells: Cells) -> Values:
    named = _POINT.fullmatch(spelling.point_number(_filled(cells, "point", "Die Nummer der Weiche")))
    if not named or re.match(r"(oder|sowie)\b", named[2] or ""):
        raise Unclear(f"„{shortened(cells['point'])}“ ist nicht die Nummer einer Weiche. Je Zeile eine nennen.")
    secured = " ".join(cells[field] for field in ("lock", "key") if cells.get(field, "") not in _NOTHING)
    if not (means := spelling.means(secured)):
        raise Unclear(
            f"Verschluss „{shortened(secured)}“ ist nicht bekannt. "
            "Möglich: v1, Zungensperre c0, Bewachung durch …, Kurbel durch …, ohne."
        )
    unset = means.lock == "crank" and cells["position"] in _NOTHING
    position = None if unset else spelling.position(_filled(cells, "position", "Die Lage"))
    values: Values = {"point": named[1], "position": position, "key": means.key}
    if "area" in cells:
        values["area"] = _filled(cells, "area", "Der Bereich")
    further = {"lock": "" if means.lock == "lock" else means.lock, "guard": means.guard, "place": named[2] or ""}
    return values | _given(further, *further) | _given(cells, "guard", "place")


def _filled(cells: Cells, field: str, what: str) -> str:
    if cells[field] in _NOTHING:
        raise Unclear(f"{what} fehlt. Bitte eintragen.")
    return cells[field]


def _given(cells: Cells, *fields: str) -> Values:
    return {field: cells[field] for field in fields if cells.get(field, "") not in _NOTHING}


STATIONS = Kind(
    "Betriebsstellen",
    {
        "code": (r"abk(uerzung)?|k(ue)?rz(el)?|kurzzeichen|(rl|ril|ds)100(code)?|(bst|bf|betriebsstellen)?code",),
        "name": (
            r"(rl100|ril100)?(lang)?name|(betriebsstellen|bahnhofs)name",
            "betriebsstelle|bahnhof|bf|station",
            "bezeichnung",
        ),
        "km": _KM[:1],
        "line": _LINE,
    },
    {"code": "Kürzel", "name": "Name"},
    _station,
    ("code", "line"),
)
CROSSINGS = Kind(
    "Bahnübergänge",
    {
        "km": _KM,
        "road": (r"(kreuzende)?strasse|strassenname|strasseweg|weg|road", "strassenart"),
        "protection": (r"(techn(ische)?|artder)?sicherung(sart)?|protection", "technik|bauart"),
        "monitoring": (r"ueberwachung(sart)?",),
        "remark": (r"bemerkung(en)?|besonderheit(en)?|remark",),
        "leg": (r"streckengleis|leg", r"(str|strecken)?abschnitt"),
        "line": _LINE,
    },
    {"km": "km"},
    _crossing,
)
POINTS = Kind(
    "Weichen",
    {
        "area": (r"eam|(stell|estw)?bereich|area", r"betriebsstelle|bahnhof|bf|bst|station"),
        "point": (rf"(weichen?|w){_NUMBER}?|weichenbezeichnung|point", _NUMBER),
        "position": (r"(weichen|soll|verschluss)?(lage|stellung)|position", "grundstellung"),
        "key": (r"(verschlussmit)?schluessel(for?m)?|key",),
        "lock": (r"(artdes)?verschluss(es|art)?|(artder)?sicherung(sart)?|lock",),
        "guard": (r"posten|guard",),
        "place": (r"ort|place",),
    },
    {"point": "Weiche", "position": "Lage"},
    _point,
    ("area", "point"),
)
KINDS = {"stations": STATIONS, "crossings": CROSSINGS, "points": POINTS}
