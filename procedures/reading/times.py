"""Times in the line's zone. The repeated hour in October reads `2A:15`, then `2B:15`."""

import re
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from procedures.reading.text import Unclear, shortened

_TYPED = (
    r"(?:@|um|seit)?\s*(?:(?P<day>\d{1,2})\.(?P<month>\d{1,2})\.(?P<year>\d{4})?\s*)?"
    r"(?P<hour>\d{1,2})(?P<half>[ab])?(?:(?:[:.,h]|\s*uhr\s*| )?(?P<minute>\d\d)\s*(?:uhr|h)?|\s*uhr)"
)


def _is_repeated(local: datetime) -> bool:
    return local.replace(fold=0).astimezone(UTC) < local.replace(fold=1).astimezone(UTC)


def clock(moment: datetime, zone: ZoneInfo) -> str:
    local = moment.astimezone(zone)
    hour = f"{local.hour}{'AB'[local.fold]}" if _is_repeated(local) else f"{local.hour:02}"
    return f"{hour}:{local.minute:02}"


def day(moment: datetime, zone: ZoneInfo) -> str:
    local = moment.astimezone(zone)
    return f"{local.day:02}.{local.month:02}.{local.year}"


def stamp(moment: datetime, zone: ZoneInfo) -> str:
    return f"{day(moment, zone)} {clock(moment, zone)}"


def in_zone(naive: datetime, zone: ZoneInfo, half: str | None = None) -> datetime:
    """A wall-clock time as a moment. In the repeated hour, `half` (A or B) must say which is meant."""
    local = naive.replace(tzinfo=zone, fold=int((half or "").upper() == "B"))
    if local.astimezone(UTC).astimezone(zone).replace(tzinfo=None) != naive:
        raise Unclear(f"{naive:%d.%m.%Y %H:%M} gibt es nicht: Die Uhr wurde vorgestellt. Uhrzeit prüfen.")
    if _is_repeated(local) and not half:
        first, second = (clock(local.replace(fold=fold).astimezone(UTC), zone) for fold in (0, 1))
        raise Unclear(f"{naive:%d.%m.%Y %H:%M} gibt es zweimal. {first} oder {second} angeben.")
    return local.astimezone(UTC)


def from_iso(text: str, zone: ZoneInfo) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
        if len(text) <= len("2026-03-02") or not 1970 < moment.year < 9999:
            raise ValueError(text)
    except ValueError:
        raise Unclear(f"„{shortened(text)}“ ist keine Zeit. Form: 2026-03-02T06:41:00+01:00.") from None
    return moment if moment.tzinfo else in_zone(moment, zone)


def from_typed(text: str, now: datetime, zone: ZoneInfo) -> datetime:
    """`6:41`, `0641`, `um 6.41 Uhr`, `2B:15` or `20.12. 23:50`.

    Without a day it is today, or yesterday if that is at most twelve hours ago: a time just ahead of the
    clock is a slip of the finger, not yesterday's, and is left in the future to be refused.
    Likewise a day without a year is last year's only if that is at most half a year ago.
    """
    if text.strip().lower() == "jetzt":
        return now
    problem = Unclear(f"„{shortened(text)}“ ist keine Uhrzeit. Form: 06:41 oder 20.12. 23:50.")
    match = re.fullmatch(_TYPED, text.strip(), re.IGNORECASE | re.ASCII)
    if not match:
        raise problem
    here = now.astimezone(zone).replace(tzinfo=None)
    try:
        naive = here.replace(hour=int(match["hour"]), minute=int(match["minute"] or 0), second=0, microsecond=0)
        if match["day"]:
            month = int(match["month"])
            year = int(match["year"] or here.year - (month > here.month + 6))
            naive = datetime.combine(date(year, month, int(match["day"])), naive.time())
        elif naive - here >= timedelta(hours=12):
            naive -= timedelta(days=1)
    except ValueError:
        raise problem from None
    if not 1970 < naive.year < 9999:
        raise problem
    return in_zone(naive, zone, match["half"])
