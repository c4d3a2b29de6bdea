"""How people write a km, a point, its position and its lock, in tables and rulebooks alike."""

import re
from datetime import date
from typing import NamedTuple

from procedures.reading import km
from procedures.reading.text import Unclear, folded, shortened
from procedures.rulebook.base import Position

_KM_AND_METRES = r"(?i)(?:km)?(-?[0-9]{1,4}[.,][0-9])\+([-+]?[0-9]{1,4})"
_POINT = r"(?i)(?:weiche|w)\.?[ -]?(?:nr\.? ?)?(?=\d)"
_KEY = r"(?i)\b(?:(?:schlüssel(?:form)?|form):? )?([a-z]) ?(\d{1,2})$"
_LOCKS = {
    "lock": r"|-|–|((hand|weichen)?(verschlu(ss|ß)|schlo(ss|ß))|hv)( ?73)?( mit)?",
    "blade": r"(zungensperre|zsp\.?|zs|z)( mit)?",
    "none": r"(ohne|keine?r?)( verschlu(ss|ß))?",
    "spring": r"rückfall(weiche)?",
    "guard": r"(bewachung|bewacht)( durch| vom| von)?[ ,:]*(?P<guard>.*)",
    "crank": r"((hand|antriebs)?kurbel|gekurbelt)\b[ ,:]*(durch |vom |von )?(?P<guard>.*)",
}


class Means(NamedTuple):
    """How a point is secured: the fields of `Point` that one cell of a table gives."""

    lock: str
    key: str | None = None
    guard: str = ""


def km_figure(typed: str) -> str:
    """`km 28.092` and DB's `28,0 + 92` as `28,092`."""
    plain = _plain(typed)
    if match := re.fullmatch(_KM_AND_METRES, plain.replace(" ", "")):
        metres = km.metres(match[1]) + int(match[2])
        return f"{'-' * (metres < 0)}{abs(metres) // 1000},{abs(metres) % 1000:03}"
    if re.fullmatch(r"(km ?)?-?[0-9]{4,7}", plain, re.IGNORECASE):
        raise Unclear(f"„{plain}“ hat kein Komma: Meter, oder ein verlorener Punkt? In der Form 12,345 schreiben.")
    figure = km.written(re.sub(r"(?<=\d) ?km$|(?<=-) ", "", plain, flags=re.IGNORECASE))
    return figure if km.metres(figure) else figure.removeprefix("-")


def km_doubt(typed: str) -> str:
    """Why the sum in DB's form may not be the km that is meant; empty if it is."""
    match = re.fullmatch(_KM_AND_METRES, _plain(typed).replace(" ", ""))
    if match and abs(int(match[2])) > 99:
        return f"„{typed}“ ist eine Überlänge; als Summe ist es km {km_figure(typed)}."
    if match and match[1].startswith("-") and int(match[2]) > 0:
        return f"„{typed}“ hat zwei Vorzeichen; als Summe ist es km {km_figure(typed)}."
    return ""


def _plain(typed: str) -> str:
    return re.sub("[−–‑]", "-", " ".join(typed.split()))


def point_number(typed: str) -> str:
    """`W 1` and `Weiche 1` as `1`."""
    text = " ".join(typed.split())
    prefix = re.match(_POINT, text)
    return text[prefix.end() :] if prefix else text


def position(typed: str) -> Position:
    word = folded(typed).removesuffix(".").removesuffix("lage")
    if word in ("links", "li", "l"):
        return "links"
    if word in ("rechts", "re", "r"):
        return "rechts"
    if word in ("aufliegend", "aufgelegt"):
        return "aufliegend"
    if word in ("abgelegt", "abliegend"):
        return "abgelegt"
    if word in ("grundstellung", "grund", "+", "plus"):
        return "Grundstellung"
    choices = "links (l), rechts (r); bei einer Gleissperre aufliegend, abgelegt"
    raise Unclear(f"Lage „{shortened(typed)}“ ist nicht bekannt. Möglich: {choices}.")


def means(typed: str) -> Means | None:
    """`V 1`, `Zungensperre c0`, `Bewachung durch Fdl`, `ohne`. None for anything else."""
    text = " ".join(typed.split())
    if re.fullmatch(r"((hand|weichen)?verschlu(ss|ß) )?hv ?73", text, re.IGNORECASE):
        # A type of hand lock. Where the table gives no other key, this is what the Sm has to name.
        return Means("lock", "HV 73")
    key = re.search(_KEY, text)
    words = text[: key.start()].rstrip(" ,:/") if key else text
    for lock, pattern in _LOCKS.items():
        if "?P<guard>" in pattern:
            if match := re.fullmatch(pattern, text, re.IGNORECASE):
                return Means(lock, guard=match["guard"])
        elif re.fullmatch(pattern, words, re.IGNORECASE) and not (key and lock == "none"):
            return Means(lock, (key[1] + key[2]).lower() if key else None)
    return None


def interlocked(protection: str) -> bool | None:
    """Whether a crossing with this protection fails with the interlocking. None where the words leave doubt."""
    text = " ".join(protection.casefold().split())
    if re.search(r"nicht signal(überwacht|abhängig)", text):
        return False
    if re.search(r"(-hp|(^|\blz[hv]?(/f)?[ /])hp)($|[,;/)])|\bsignal(überwacht|abhängig)", text):
        return None if re.search(r"\b(nicht|kein|ohne|ausser)", text) else True
    if re.search(r"\b(hp|fü)\b|signal|stellwerk|estw", text):
        return None
    return False if re.search(r"nicht ?technisch|\büs(oe)?\b|^(übersicht|umlaufsperre)", text) else None


def day(typed: str) -> date:
    """`13.12.2015` or `2015-12-13`."""
    try:
        if match := re.fullmatch(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})", typed.strip()):
            return date(int(match[3]), int(match[2]), int(match[1]))
        return date.fromisoformat(typed.strip())
    except ValueError:
        raise Unclear(f"„{shortened(typed)}“ ist kein Datum. Form: 31.12.2026 oder 2026-12-31.") from None
