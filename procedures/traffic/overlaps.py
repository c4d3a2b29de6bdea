"""Two vehicles whose claims overlap though no permission was given for that."""

from itertools import combinations
from typing import NamedTuple

from procedures.model.situation import Situation, remembered
from procedures.reading.text import folded
from procedures.traffic.claims import Claim, claims
from procedures.traffic.places import located


class Overlap(NamedTuple):
    vehicles: tuple[str, str]
    place: str

    def __str__(self) -> str:
        one, other = self.vehicles
        remedy = "Keiner darf sich bewegen. Klären („standorte“, „kuppeln“, „heraus“)."
        return f"{one} und {other} belegen dasselbe Gleis {located(self.place)}. {remedy}"


@remembered
def overlaps(situation: Situation) -> list[Overlap]:
    """On the track itself. Two that stand in a station on tracks unknown are not taken to be on the same."""
    found: dict[frozenset[str], Overlap] = {}
    for place, there in claims(situation).items():
        held = [claim for claim in there if claim.objection.rule in ("leg-held", "track-held")]
        for one, other in combinations(held, 2):
            names = one.objection.vehicle, other.objection.vehicle
            is_sure = (
                place in situation.book.legs_by_name or one.run or other.run or (one.spot.track and other.spot.track)
            )
            if (
                one.owner != other.owner
                and one.spot.overlaps(other.spot)
                and is_sure
                and not _beside(situation, one, other)
            ):
                found.setdefault(frozenset(names), Overlap(names, place))
    return [
        each
        for each in found.values()
        if not any(is_sent_toward(situation, *pair) for pair in (each.vehicles, each.vehicles[::-1]))
    ]


def _beside(situation: Situation, one: Claim, other: Claim) -> bool:
    """Both stand in a station that at least one is about to leave, and nobody has put them on the same track."""
    place, runs = one.spot.place, [situation.runs[each.run] for each in (one, other) if each.run]
    if place in situation.book.legs_by_name or not runs or any(run.route.start != place for run in runs):
        return False
    return not (one.spot.track and other.spot.track and all(run.track_in(place) for run in runs))


def is_sent_toward(situation: Situation, name: str, other: str) -> bool:
    """Whether the vehicle's last run is or was on sight toward the other."""
    last = next((run for run in reversed(situation.runs.values()) if folded(run.unit) == folded(name)), None)
    issued = situation.befehle.get(last.order) if last and last.state != "revoked" else None
    return bool(issued and issued.befehl.deviation and other in issued.befehl.deviation.vehicles)
