"""What the report's parts say in the same words."""

from collections.abc import Iterable
from datetime import timedelta

from forms.history import Span
from forms.report.alarms import sorted_alarms
from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.reading.text import listed, shortened


def duration(length: timedelta) -> str:
    hours, minutes = divmod(int(length.total_seconds() // 60), 60)
    days, hours = divmod(hours, 24)
    return f"{days} d " * bool(days) + f"{hours} h " * bool(hours) + f"{minutes} min"


def names_of(lasted: Iterable[Span], kind: str) -> list[str]:
    return list(dict.fromkeys(span.name for span in lasted if span.kind == kind))


def emergencies(situation: Situation) -> list[e.Emergency]:
    """Without those that were a key pressed by mistake."""
    entries = (alarm.record.entry for alarm in sorted_alarms(situation).dangers)
    return [entry for entry in entries if isinstance(entry, e.Emergency)]


def what_happened(situation: Situation, plan: Plan, lasted: list[Span]) -> str:
    names = situation.book.names
    console = any(
        isinstance(record.entry, e.Open | e.Extend) and record.entry.console and record.verdict.has_effect
        for record in situation.records.values()
    )
    parts = list(dict.fromkeys(f"Notfall: {shortened(each.reason, 200)}" for each in emergencies(situation)))
    if plan.areas:
        extent = "Gesamtausfall" if plan.case == "total" else "Teilausfall"
        areas = listed(names[code] for code in plan.area_codes)
        parts.append(f"{situation.book.terms.interlocking}, {extent}{' (Bedienplatz)' * console}: {areas}")
    parts += [f"{names[station]} nicht besetzt" for station in names_of(lasted, "unstaffed")]
    parts += [f"{fault} gestört" for fault in names_of(lasted, "fault")]
    parts += [f"Gleis {names[leg]} gesperrt" for leg in names_of(lasted, "closure")]
    parts += dict.fromkeys(span.detail for span in lasted if span.kind == "restriction")
    return "; ".join(filter(None, (situation.subject, *parts))) or listed(names_of(lasted, "checklist"))


def findings_on(situation: Situation, topic: str) -> list[str]:
    return [
        f"{record.entry.text} ({record.entry.by}, Eintrag {record.number})"
        for record in situation.records.values()
        if isinstance(record.entry, e.Finding) and record.entry.topic == topic and record.number not in situation.voided
    ]
