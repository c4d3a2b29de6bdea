"""The cells of a timetable sheet as people write them: headings, train numbers and times."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from assistant.timetable.reading import DAY, Halt, on_the_clock
from procedures.reading.text import Unclear, shortened

_HEADINGS = {
    "train": "zug zugnr zugnummer zuege zugno nr nummer fahrt fahrtnr fahrtnummer train trainno trainnumber",
    "station": "betriebsstelle betriebsstellen bst betrst bahnhof bf bhf halt haltestelle station ort stop stopname",
    "arrival": "an ank ankunft ankunftszeit ankunftzeit arr arrival arrivaltime",
    "departure": "ab abf abfahrt abfahrtszeit abfahrtzeit dep departure departuretime",
    "from": "von start from",
    "to": "nach bis ziel to",
    "time": "zeit uhrzeit time",
    "days": "verkehrstage verkehrstag verkehrt tage tag wochentage wochentag datum vts days date",
    "unit": "fahrzeug fz tfz triebfahrzeug triebwagen unit vehicle",
}
_MEANINGS = {word: meaning for meaning, words in _HEADINGS.items() for word in words.split()}
_NUMBER = re.compile(
    r"(?:[^\W\d_][^\W\d_.-]{0,7}[ .-]*(?:\d{1,3}[ /]+(?=\d{3}))?)?(\d{1,3}[ .,']\d{3}|\d{1,10})(?:[.,]0+)?"
)
_TIME = re.compile(
    r"(?:\d{4}-\d\d-\d\d[t ]|\d\d?[./]\d\d?[./]\d{2,4},? )?"
    r"(?:(?P<hour>\d\d?) ?[:.,h ] ?(?P<minute>[0-5]\d)(?:[:.][0-5]\d(?:\.\d+)?|[.,]\d)?|(?P<both>\d\d?[0-5]\d))"
    r" ?(?:uhr|h|(?P<half>[ap])\.?m\.?)?",
    re.ASCII,
)
_NO_CALL = re.compile(r"[-–—|¦│/<>~.·…↓↑ilx ]*|n/?a|null|none", re.IGNORECASE)
_NIGHT = 12 * 60
"""A time that lies further back than this is the next day's."""


def plain(text: str) -> str:
    """Lower case, with umlauts written out and without other accents."""
    text = text.casefold().replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    return "".join(sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign))


def tidy(cell: str) -> str:
    return " ".join(re.sub("[\u00ad\u200b-\u200f\u2060]", "", cell).split())


def meaning(heading: str) -> str:
    """Of a column's heading or a row's label; empty if it has none."""
    word = re.sub(r"\(.*?\)|\[.*?\]|[^a-z]", "", plain(heading[:60])) if not re.search(r"\d", heading) else ""
    return _MEANINGS.get(word) or _MEANINGS.get(re.sub("^(plan|soll)|(plan|soll)$", "", word), "")


def train_number(cell: str) -> str:
    """Without its category and leading zeros, as it is spoken on the radio; empty if this is none."""
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell).lstrip("'"))
    return re.sub(r"\D", "", match[1]).lstrip("0") if match else ""


def minutes(cell: str, of_workbook: bool = False) -> int | None:
    """None for a dash or a bar. A request stop's `x` and the brackets of a passing time make no difference."""
    if _NO_CALL.fullmatch(cell):
        return None
    text = re.sub(r"^(an|ab)\b", "", unicodedata.normalize("NFKC", cell).lower()).strip("x×()[]*' ")
    if re.fullmatch(r"0[.,]\d{3,}", text, re.ASCII):  # A spreadsheet counts time in days.
        return round(float(text.replace(",", ".")) * DAY)
    if of_workbook and re.fullmatch(r"\d\d?(\.\d)?", text, re.ASCII):  # As a number, 6.50 has lost its zero.
        text = f"{float(text):.2f}"
    if match := _TIME.fullmatch(text):
        hour, minute = (int(match["hour"]), int(match["minute"])) if match["hour"] else divmod(int(match["both"]), 100)
        if match["half"] and hour <= 12:
            return (hour % 12 + 12 * (match["half"] == "p")) * 60 + minute
        if hour < 36 and not match["half"]:
            return hour * 60 + minute
    raise Unclear(f"„{shortened(cell)}“ ist keine Uhrzeit. Form: 06:55.")


def in_running_order(halts: Sequence[Halt]) -> tuple[Halt, ...]:
    """With the times after midnight counted on. Raises `Unclear` if they run backward."""
    found, last = list[Halt](), 0
    for halt in halts:
        times = []
        for time in (halt.arrival, halt.departure):
            if time is not None:
                time += DAY * (last - time > _NIGHT)
                if time < last or (found and time - last > _NIGHT):
                    raise Unclear(
                        f"{on_the_clock(time)} in {shortened(halt.station)} passt nicht zu {on_the_clock(last)} davor. "
                        "Zeiten und Reihenfolge prüfen."
                    )
                last = time
            times.append(time)
        found.append(Halt(halt.station, *times))
    return tuple(found)


def runs_backward(halts: Sequence[Halt]) -> bool:
    """Whether the train is written from its last station to its first."""
    steps = [(after - before) % DAY for before, after in pairwise(halt.times[0] for halt in halts)]
    return any(steps) and all(step > _NIGHT or not step for step in steps)


def joined(halts: Sequence[Halt]) -> list[Halt]:
    """Arrival and departure may stand in two rows. The train only arrives at its last station."""
    found: list[Halt] = []
    for halt in halts:
        if found and found[-1].station == halt.station and len(found[-1].times) == len(halt.times) == 1:
            first, second = found.pop().times[0], halt.times[0]
            halt = Halt(halt.station, *((first, second) if (second - first) % DAY < _NIGHT else (second, first)))
        found.append(halt)
    if found and found[-1].arrival is None:
        found[-1] = Halt(found[-1].station, found[-1].departure, None)
    if len(found) > 1 and found[0].departure is None:
        found[0] = Halt(found[0].station, None, found[0].arrival)
    return found
