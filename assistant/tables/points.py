"""A row of points or derailers, as an SbV prints it."""

import re

from assistant.tables.cells import POSITION, quoted, simple, unquoted
from assistant.tables.kind import NOTHING, Reading, Values
from procedures.reading.text import shortened
from procedures.rulebook import spelling
from procedures.rulebook.failure import Point
from procedures.rulebook.words import values_of

_NUMBER = r"\d{1,5}(?: ?[a-z]{1,2}(?:/[a-z]{1,2})?)?"
_NAME = re.compile(rf"((?:[A-Za-z]{{1,3}} ?)?{_NUMBER}(?:[/-]{_NUMBER})*|Gs [IVX]+[a-z]?)(?: \(?([^\W\d]{{4}}.*?)\)?)?")
_GONE = re.compile(r"\(?(ausgebaut|entfällt|entfallen|(zu)?rückgebaut|abgebaut|entfernt)\)?", re.IGNORECASE)
_WORDS = values_of(Point, "lock")
_READ_AS = {
    "ortsgestellt": (
        "Handverschluss",
        "„ortsgestellt“ nennt keinen Verschluss. Der Sm muss die Weiche dennoch melden.",
    ),
    "entfällt": ("ohne", "Verschluss „entfällt“ ist als „ohne“ gelesen. Gibt es die Weiche nicht mehr: „ausgebaut“."),
}

LOCK = simple(str, choices=_WORDS.values())
LIE = simple(lambda text: None if _GONE.fullmatch(text) else spelling.position(text), choices=POSITION.choices)


def refine(row: Reading) -> None:
    cells, values = row.cells, row.values
    lock, key = ("" if (text := cells.get(name, "")) in NOTHING else text for name in ("lock", "key"))
    said = (cells["position"], cells["point"].rpartition(" ")[2], *({lock, key} - {"entfällt"}))
    if gone := next(filter(_GONE.fullmatch, said), None):
        row.omitted = True
        row.doubts.append(f"„{shortened(cells['point'])}“ ist nicht übernommen: {gone}.")
        return
    if "point" in values:
        _name(row)
        values = row.values
    means = _means(row, lock, key)
    values.pop("lock", None)
    values |= {"position": values.get("position"), "key": means.key}
    values |= {"lock": means.lock} if means.lock != "lock" else {}
    values |= {"guard": means.guard} if means.guard and "guard" not in values else {}
    if cells["position"] in NOTHING and means.lock != "crank":
        row.problems.append("Die Lage fehlt. Bitte eintragen; nur eine gekurbelte Weiche hat keine.")
    if values["position"] == "Grundstellung":
        row.doubts.append("Die Lage nennt nicht links oder rechts. Der Sm meldet dann „Grundstellung“.")


def _name(row: Reading) -> None:
    """The cell can also say where the point lies, that it is a derailer, or that it is a pair."""
    typed = row.values.pop("point")
    if typed != unquoted(typed):
        row.values["point"] = unquoted(typed)
        return
    named = _NAME.fullmatch(_tidied(typed))
    if not named or re.match(r"(oder|sowie)\b", named[2] or ""):
        row.problems.append(f"„{shortened(typed)}“ ist nicht die Nummer einer Weiche. Je Zeile eine nennen.")
        return
    row.values = {"point": named[1]} | _implied(named[1]) | ({"place": named[2]} if named[2] else {}) | row.values
    if "-" in named[1] and "pair" not in row.values:
        row.doubts.append(f"„{typed}“ ist als ein Verschluss gelesen. Seine Weichen unter „Gekuppelt“ nennen.")


def _tidied(typed: str) -> str:
    text = re.sub(r" ?([/–-]) ?(?:W ?)?(?=\d)", r"\1", spelling.point_number(typed)).replace("–", "-")
    return re.sub(r"^(gleissperre|gsp?\.?) ?(?=[\dIVX])", "Gs ", text, flags=re.IGNORECASE)


def _implied(name: str) -> Values:
    pair = re.split(r"/(?=\d)", name)
    return ({"derailer": True} if name.startswith("Gs ") else {}) | ({"pair": pair} if len(pair) > 1 else {})


def _means(row: Reading, lock: str, key: str) -> spelling.Means:
    """One column may hold both the kind of lock and its key, or each has its own."""
    if read_as := _READ_AS.get(lock.casefold()):
        lock = read_as[0]
        row.doubts.append(read_as[1])
    if key != unquoted(key) and (kind := spelling.means(lock)):
        return kind._replace(key=unquoted(key))
    kind, form = spelling.means(lock), spelling.means(key)
    if kind and form and form.key and form.lock == "lock" and not kind.key and kind.lock != "none":
        return kind._replace(key=form.key)
    secured = f"{lock} {key}".strip()
    if not (means := spelling.means(secured)):
        row.problems.append(
            f"Verschluss „{shortened(secured)}“ ist nicht bekannt. "
            "Möglich: v1, Zungensperre c0, Bewachung durch …, Kurbel durch …, Rückfallweiche, ohne. "
            'Eine andere Schlüsselform in gerade Anführungszeichen (") setzen.'
        )
    return means or spelling.Means("lock")


def spell(point: Values) -> Values:
    """A name or key that would be read as something else stands in quotes."""
    name, key, lock = point["point"], point.get("key"), point.get("lock", "lock")
    cells: Values = {"lock": _WORDS[lock]}
    if (named := _NAME.fullmatch(_tidied(name))) and named[1] == name:
        cells |= {field: point.get(field, []) if field == "pair" else field in point for field in _implied(name)}
        cells |= {"pair": point.get("pair", [])} if "-" in name else {}
    else:
        cells["point"] = quoted(name)
    if key and (spelling.means(key) != spelling.Means("lock", key) or lock == "none"):
        cells["key"] = quoted(key)
    return cells
