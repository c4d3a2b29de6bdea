"""Whether the sections keep trains apart wherever a failure can reach."""

from collections.abc import Iterator

from procedures.reading.text import listed
from procedures.rulebook.checks.finding import Finding, at
from procedures.rulebook.model import Rulebook


def findings(book: Rulebook) -> Iterator[Finding]:
    if not (failure := book.failure):
        return
    branches = {station.code for station in book.stations if station.branch}
    for i, leg in enumerate(book.legs):
        covered = any(section.covers(leg.ends) for section in failure.sections)
        if leg.ends & failure.areas.keys() and not leg.ends & branches and not covered:
            yield Finding(
                "no-section",
                f"{leg.name} liegt in keinem Abschnitt; bei einem Ausfall gälte dort kein Einzugbetrieb.",
                "Unter sections aufnehmen, oder die Nachbarstelle einer anderen Strecke mit branch = true führen.",
                at(("legs", i)),
            )
    for code, area in failure.areas.items():
        meeting = [section for section in failure.sections if code in section.stations]
        if len(meeting) > 1 and not all(area.tracks.keys() & set(section.stations) for section in meeting):
            yield Finding(
                "no-tracks",
                f"In {code} treffen sich {listed(s.name for s in meeting)}, aber nicht jeder hat dort sein Gleis.",
                "Unter tracks das Gleis von und nach jeder Nachbarstelle eintragen.",
                at(("failure", "areas", code, "tracks")),
            )
