"""Whether the annex says where trains run in each station that can fail."""

from collections.abc import Iterator

from procedures.reading.text import listed
from procedures.rulebook.checks.finding import Finding, at
from procedures.rulebook.model import Rulebook


def findings(book: Rulebook) -> Iterator[Finding]:
    if not (failure := book.failure):
        return
    branches = {station.code for station in book.stations if station.branch}
    for i, leg in enumerate(book.legs if book.format == 1 else ()):
        covered = any(section.covers(leg.ends) for section in failure.sections)
        if leg.ends & failure.areas.keys() and not leg.ends & branches and not covered:
            yield Finding(
                "no-section",
                f"{leg.name} liegt in keinem Abschnitt. Bei einem Ausfall fährt dort ein Zug zur Zeit, "
                "ohne Einzugbetrieb.",
                "Verlangt die Vorschrift Einzugbetrieb, unter sections aufnehmen. Sonst format = 2 setzen.",
                at(("legs", i)),
            )
    for code, area in failure.areas.items():
        if code not in book.layout.stations or book.layout.stations[code].kind != "station":
            continue
        known = {each.neighbour for each in book.layout.fahrwege_at(code) if each.points} | area.tracks.keys()
        lacking = [leg.end for leg in book.layout.leaving[code] if leg.end not in known]
        meeting = [section for section in failure.sections if code in section.stations]
        if lacking and (len(meeting) > 1 or len(book.layout.tracks(code)) > 1):
            yield Finding(
                "no-tracks",
                f"Für {code} ist nicht bekannt, welches Gleis die verschlossenen Weichen "
                f"von und nach {listed(lacking)} freigeben.",
                "Das Gleis beim Bereich eintragen (tracks), oder die Fahrwege mit ihren Weichen.",
                at(("failure", "areas", code, "tracks")),
            )
