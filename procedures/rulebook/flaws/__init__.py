"""What makes a rulebook unusable: names that lead nowhere, and figures that are none."""

from procedures.rulebook.flaws import checklists, failure, operating, paper, staffing, track
from procedures.rulebook.flaws.flaw import Flaw
from procedures.rulebook.model import Rulebook


def flaws(book: Rulebook) -> list[Flaw]:
    """The later checks look things up on the track, so they wait until that is sound."""
    later = (track.fahrwege, failure.flaws, staffing.flaws, checklists.flaws, operating.flaws, paper.flaws)
    return [*operating.head(book), *(list(track.flaws(book)) or [each for part in later for each in part(book)])]
