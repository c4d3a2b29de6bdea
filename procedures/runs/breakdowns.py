"""Bringing home what is stranded on a closed leg: where that stands, read from the claims."""

from collections.abc import Iterator
from itertools import permutations
from typing import Literal, NamedTuple

from procedures.befehl.rescue import stands_at
from procedures.model.situation import Situation
from procedures.model.state import Run, Vehicle
from procedures.reading.text import listed
from procedures.traffic.closures import occupants
from procedures.traffic.overlaps import is_sent_toward

STRANDED = "Liegengeblieben"
"""Begins the reason of a closure that is made for a failed train or a lost part of one."""


class Rescue(NamedTuple):
    stage: Literal["send", "arrive", "couple", "home", "reopen"]
    leg: str
    holder: str
    vehicles: tuple[Vehicle, ...]
    """Those that stand on the leg. To couple: the one that came to help is first."""
    run: Run | None = None
    """The helper's, while it is on its way."""


def rescues(situation: Situation) -> Iterator[Rescue]:
    """None while the next thing to do is an ordinary step of a run."""
    for leg, holders in situation.holders.items():
        for holder in (holder for holder, said in holders if said.value.startswith(STRANDED)):
            if found := _rescue(situation, leg, holder):
                yield found


def _rescue(situation: Situation, leg: str, holder: str) -> Rescue | None:
    ends = situation.book.legs_by_name[leg].ends
    there = tuple(
        each for each in situation.vehicles.values() if (place := stands_at(situation, each.name)) and place.at == leg
    )
    for run in situation.open_runs:
        if any(each.ends == ends for each in run.legs_held) and not run.halted:
            helps = run.state == "running" and any(is_sent_toward(situation, run.unit, each.name) for each in there)
            return Rescue("arrive", leg, holder, there, run) if helps else None
    for helper, other in permutations(there, 2):
        if is_sent_toward(situation, helper.name, other.name):
            return Rescue("couple", leg, holder, (helper, other))
    if there:
        return Rescue("home" if len(there) == 1 and there[0].coupled else "send", leg, holder, there)
    # At a halt or a siding, a vehicle still stands on the line.
    left = tuple(filter(None, map(situation.vehicle, occupants(situation, leg))))
    return Rescue("home" if left else "reopen", leg, holder, left)


def next_words(rescue: Rescue) -> str:
    names = [each.name for each in rescue.vehicles]
    match rescue.stage:
        case "send":
            return f"Hilfe zu {listed(names)} auf {rescue.leg} schicken."
        case "arrive":
            return f"Warten, bis {rescue.run} auf {rescue.leg} am Halteort steht."
        case "couple":
            return f"{names[1]} an {names[0]} kuppeln lassen."
        case "home":
            return f"{rescue.vehicles[0]} von {rescue.vehicles[0].at} hereinholen."
    return f"{rescue.leg} ist geräumt: die Sperrung aufheben."


def part_of(train: str) -> str:
    """The name of what a divided train has left behind."""
    return f"Zugteil {train}"
