"""What makes a rulebook unusable: names that lead nowhere, and figures that are none."""

from procedures.rulebook.flaws import checklists, failure, operating, paper, staffing, track
from procedures.rulebook.flaws.flaw import Flaw
from procedures.rulebook.model import Rulebook


def flaws(book: Rulebook) -> list[Flaw]:
    """The later checks find their way on the stations and legs, so they wait until those are sound."""
    later = (track.along, track.fahrwege, failure.flaws, staffing.flaws, checklists.flaws, operating.flaws, paper.flaws)
    return [*operating.head(book), *(list(track.flaws(book)) or [each for part in later for each in part(book)])]
