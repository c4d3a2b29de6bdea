"""The answer to one question. Each reader gives the value, or raises `Unclear` with what would do."""

import re
from collections.abc import Collection, Iterable

from assistant.tui.grammar import figures, places
from assistant.tui.grammar.line import Doubt, Line, after, any_of, either, key_of, named, plain, readings, the_reading
from assistant.tui.grammar.places import Spot
from assistant.tui.grammar.words import CATEGORIES, DOUBTS, FILLERS, OF_REPORTS, POSITIONS, ROLES
from procedures.model.situation import Situation
from procedures.reading.text import NO, YES, Unclear, listed, nearest, shortened
from procedures.rulebook.base import Position
from procedures.rulebook.model import Rulebook

_ANY_NUMBER = r"\d{1,6}(?:[a-z]\b|[-/]\d{1,2})?"
POSITION = named({word: meaning for meaning, words in POSITIONS.items() for word in words})


def train(typed: str, known: Iterable[str] = ()) -> str:
    """`Zug 8449` and `RB 8449` are 8449, or whichever of the known trains has that number."""
    slot = figures.train(known, _ANY_NUMBER)
    return str(the_reading(typed, {"train": slot}, "Gefragt ist die Zugnummer, in Ziffern.", ("fuer",))["train"])


def journey(book: Rulebook, typed: str, known: Iterable[str] = ()) -> tuple[str, str, str]:
    """A train's number, and its start and end if they are said too: `80501 von Astadt nach Bedorf`."""
    station = places.station(book)
    slots = {
        "train": figures.train(known, _ANY_NUMBER),
        "start": after(any_of(("von",)), station),
        "end": after(any_of(("nach", "bis")), station),
    }
    found = the_reading(typed, slots, "Gefragt ist die Zugnummer, in Ziffern.", ("fuer", "weiter"))
    if "train" not in found or ("start" in found and "end" not in found):
        raise Unclear("Gefragt ist die Zugnummer; dahinter dürfen „von“ und „nach“ mit ihren Orten stehen.")
    start, end = (places.spot(book, {"station": found[each]}) if each in found else None for each in ("start", "end"))
    return found["train"], start.at if start else "", end.at if end else ""


def place(book: Rulebook, typed: str) -> str:
    """A station's code or a leg's name, as an answer to where, whence or whither."""
    found = _spot(book, typed, (), (*places.FILLING, "nach", "bis", "von", "ab", "aus", "zurueck", "weiter"))
    if found.track:  # Left out in silence, it would seem to count.
        raise Doubt(f"Gleis {found.track} wird so nicht eingetragen. Hier nur den Ort eingeben.", found.track)
    return found.at


def spot(book: Rulebook, typed: str, among: Collection[str] = ()) -> Spot:
    """Where something stands: `Astadt, Gleis 2`, `zwischen Astadt und Bedorf`, `km 31,2`."""
    return _spot(book, typed, among, (*places.FILLING, *places.STANDING, "steht", "stehe", "stehen"))


def _spot(book: Rulebook, typed: str, among: Collection[str], fillers: Collection[str]) -> Spot:
    remedy = f"Möglich: {listed(nearest(typed, (each.code for each in book.stations)))}, ein Streckengleis, ein km."
    slots = dict(places.slots(book))
    tracks = named({name: name for each in book.stations for name in book.layout.tracks(each.code)})
    slots["track"] = either(slots["track"], tracks)
    if not (found := places.spot(book, the_reading(typed, slots, remedy, fillers), among)):
        raise Unclear(f"Zum Gleis fehlt der Ort. {remedy}")
    return found


def track(typed: str, known: Iterable[str] = ()) -> str:
    """One of the known tracks, or any if none is known."""
    names = {name: name for name in known}
    bare = named(names) if names else figures.matching(r"(\d{1,4}[a-z]?\b)")
    remedy = f"Möglich: Gleis {listed(names)}." if names else "Gefragt ist die Nummer des Gleises."
    slot = either(bare, after(any_of(("gleis", "gl")), bare))
    return str(the_reading(typed, {"track": slot}, remedy, ("in", "im", "auf", "nach"))["track"])


def km(typed: str) -> str:
    """As `31,2`, with as many decimals as were typed."""
    slot = figures.km(bare=r"-?\d{1,4}(?:[.,]\d{1,3})?")
    return str(the_reading(typed, {"km": slot}, "Form: 12,3 oder km 12,345.", ("bue", "in", "bis"))["km"])


def split_time(typed: str, bare: bool = False) -> tuple[str, str]:
    """The text, and the time at its end: behind an `@`, or if `bare` also as in `ja, ab 6:41`."""
    text, tail = typed.strip()[:-40], typed.strip()[-40:]
    pattern = r",? (?:(?:ab|an|um) )?(\d\d?[:.]\d\d(?: uhr)?)$" if bare else r"\s*@\s*([\d.: ab]+(?:uhr)?)$"
    found = re.search(pattern, tail, re.IGNORECASE)
    return (text + tail[: found.start()], found[1]) if found else (typed.strip(), "")


def speed(typed: str, limit: int = 0) -> int:
    remedy = f"Eine Zahl von 1 bis {limit or 999} eingeben."
    value = int(the_reading(typed, {"speed": figures.speed}, remedy)["speed"])
    if not 0 < value <= (limit or 999):
        raise Unclear(remedy)
    return value


def yes_or_no(typed: str, yes: Iterable[str] = (), no: Iterable[str] = ()) -> bool:
    """`yes` and `no` are the question's own words, such as „vollständig“."""
    slot = either(any_of((*YES, "sicher", "klar", *yes)), any_of((*NO, *no), False))
    return bool(the_reading(typed, {"answer": slot}, "Möglich: ja (j), nein (n).")["answer"])


def position(typed: str) -> Position:
    remedy = "Möglich: links (l), rechts (r); bei einer Gleissperre aufliegend, abgelegt."
    fillers = ("in", "nach", "lage", "liegt", "gekurbelt", "verschlossen")
    found: Position = the_reading(typed, {"position": POSITION}, remedy, fillers)["position"]
    return found


def name(typed: str, question: str = "") -> str:
    """Of a person. A sentence is no name, and neither is what was surely meant for another question."""
    lead = r"^(?:von|vom|durch|an|für|sagt|laut|(?i:hier(?: ist| spricht)?|ich bin|das ist))\s+(?=\S)"
    text = _without_echo(re.sub(lead, "", " ".join(typed.split())), question)
    words = re.findall(r"[^\W_]+|\?", text)
    if doubtful := next((word for word in words if plain(word) in DOUBTS - {"nein"}), ""):
        raise Doubt(f"Hier ist ein Name gefragt; „{doubtful}“ gehört zu keinem. Esc bricht ab.", doubtful)
    if plain(text) in (*YES, *NO):
        raise Unclear("Hier ist ein Name gefragt, kein Ja oder Nein.")
    subject = words[bool(words) and plain(words[0]) in (*CATEGORIES, "weiche") :]
    is_sentence = "meldet" in map(plain, words) or (len(subject) > 2 and subject[0].isdigit())
    if is_sentence or (text and not re.fullmatch(r"\d\d?", text) and all(map(_is_no_name, words or ["0"]))):
        raise Unclear(f"Hier ist ein Name gefragt; „{shortened(text)}“ ist keiner.")
    # Where names get their capital, a word without one that ends like a verb is one.
    verbs = r"ist|sind|bin|hat|haben" + r"|[a-zäöü]{3,}(?:t|en)" * any(map(str.isupper, text))
    if verb := re.search(rf"(?<!\S)({verbs})\b.*", text):
        raise Doubt(f"Hier ist nur der Name gefragt; „{shortened(verb[0])}“ ist zu viel.", verb[0])
    return text


def _without_echo(text: str, question: str) -> str:
    """Asked `Wer übernimmt den Dienst?`, `Sommer übernimmt` is Sommer."""
    asked = re.findall(r"\w+", question)
    verb = next((word for word in asked if word.islower()), None)
    if not (found := verb and re.fullmatch(rf"(.+?),? {verb}\b(.*)", text)):
        return text
    return found[1] if {*map(plain, asked), *FILLERS}.issuperset(word.key for word in Line(found[2]).words) else text


def is_no_more(typed: str) -> bool:
    """The end of a list, in words: `nein`, `sonst keins`, `das sind alle`."""
    ends = any_of(
        ("n", "nein", "kein", "keins", "keines", "keine", "nichts", "alle", "alles", "fertig", "wars", "war's")
    )
    fillers = ("sonst", "mehr", "weiteres", "weiteren", "fahrzeug", "fahrzeuge", "steht", "dort", "waren")
    return any(readings(Line(typed), {"end": ends}, fillers)[0])


def _is_no_name(word: str) -> bool:
    return word.isdigit() or plain(word) in (OF_REPORTS | FILLERS) - ROLES


def vehicle(situation: Situation, typed: str) -> str:
    """A known vehicle by its name, its number or its train's; else a new one, which needs more than a number."""
    known = [each.name for each in situation.vehicles.values()]
    known += [run.unit for run in situation.runs.values() if run.unit]
    if same := [each for each in known if key_of(each) == key_of(typed)]:
        return same[0]
    words = [word.key for word in Line(typed).words]
    names = {word for each in situation.book.stations for word in (plain(each.code), plain(each.name).split()[0])}
    if words and words[0] in (*names, "gleis", "gl", "km", "in", "auf", "zwischen"):
        raise Unclear(f"Hier ist ein Fahrzeug gefragt; „{shortened(typed)}“ ist ein Ort.")
    if len(words) > 1 and words[0] not in CATEGORIES and (words[0] not in FILLERS or words[-1].isdigit()):
        if doubtful := next((word for word in words if word in DOUBTS), ""):
            raise Doubt(f"Hier ist ein Fahrzeug gefragt; „{doubtful}“ gehört zu keinem.", doubtful)
        if beyond := re.search(r"\d,? +([^\W\d]\w*)", typed):
            raise Doubt(f"Hier ist nur das Fahrzeug gefragt; „{beyond[1]}“ ist zu viel.", beyond[1])
        return " ".join(typed.split())
    word = words[-1] if words else ""
    fitting = {each for each in known if word in re.findall(r"[^\W\d_]+|\d+", plain(each)) and word.isdigit()}
    fitting |= {run.unit for run in situation.open_runs if run.unit and key_of(figures.number_of(run.train)) == word}
    if len(fitting) == 1:
        return fitting.pop()
    if fitting:
        raise Unclear(f"„{typed}“ passt auf {listed(sorted(fitting))}. Den ganzen Namen eingeben.")
    if _is_no_name(word) or (words and words[0] in FILLERS) or word in (*DOUBTS, *YES, *NO):
        choices = f" Bekannt: {listed(nearest(typed, known))}." if known else ""
        raise Unclear(f"„{shortened(typed)}“ ist kein Fahrzeug. Ein neues mit Gattung nennen, etwa VT 12.{choices}")
    return " ".join(typed.split())
