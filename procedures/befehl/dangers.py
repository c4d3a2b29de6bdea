"""What has given way under a train that may be moving, so that it has to be stopped."""

from procedures.befehl.conditions import against, has_left_since
from procedures.model.issued import Issued
from procedures.model.record import Objection
from procedures.model.situation import Situation, remembered
from procedures.model.state import Run
from procedures.reading.text import folded
from procedures.traffic.overlaps import Overlap, overlaps


@remembered
def endangered(situation: Situation) -> dict[int, list[Objection]]:
    """By run: what has given way under a train that may be moving. It has to be stopped."""
    return {run.number: found for run in situation.open_runs if (found := dangers(situation, run))}


def dangers(situation: Situation, run: Run) -> list[Objection]:
    """A train that has been stopped is in no danger by that alone, unless it moves on."""
    found = against(situation, run) if situation.is_out(run) and not run.stand else []
    found = [each for each in found if each.rule != "halted" or (run.state == "running" and run.last > run.halted)]
    return [each.as_danger for each in found if not (each.vehicle and _is_sent_to(situation, each.vehicle, run))]


def _is_sent_to(situation: Situation, vehicle: str, run: Run) -> bool:
    """Whether the last that is known of that vehicle is a run on sight toward this train, as a rescue engine's."""
    its_runs = [other for other in situation.runs.values() if folded(other.unit) == folded(vehicle)]
    if not its_runs or not (issued := situation.befehle.get(its_runs[-1].order)) or not issued.befehl.deviation:
        return False
    reported = situation.latest.get(("vehicle", folded(vehicle)))
    since = situation.befehle[run.order].drafted.number if run.order else run.number
    is_current = issued.drafted.number > since and not (reported and reported.number > its_runs[-1].last)
    is_current = is_current and not has_left_since(situation, run.unit, issued.drafted.number)
    return is_current and run.vehicle in issued.befehl.deviation.vehicles and not _was_voided(situation, run, issued)


def _was_voided(situation: Situation, run: Run, issued: Issued) -> bool:
    """Something that was believed of this train when that Befehl was drafted has been struck out since."""
    struck = (
        number for number, void in situation.voided.items() if issued.drafted.number in range(number, void.number)
    )
    return any(folded(getattr(situation.records[number].entry, "train", "")) == folded(run.train) for number in struck)


def stop_call(run: Run) -> str:
    if run.state == "running" or run.shunting:
        return f"{run} ist unterwegs: sofort anhalten!"
    if not run.order:
        return f"{run} darf nicht abfahren: {run.agreed_with} verständigen, Fahrt „beenden“!"
    return f"{run} darf nicht abfahren: Tf verständigen, Befehl widerrufen („widerruf“)!"


def gravest(found: list[Objection]) -> list[Objection]:
    """Every vehicle in the way; else the first reason."""
    return list({each.vehicle: each for each in reversed(found) if each.vehicle}.values())[::-1] or found[:1]


def standing_overlaps(situation: Situation) -> list[Overlap]:
    """Those that no call to stop a train has named."""
    named = {
        frozenset((situation.runs[number].vehicle, each.vehicle))
        for number, found in endangered(situation).items()
        for each in found
    }
    return [each for each in overlaps(situation) if frozenset(each.vehicles) not in named]
