"""The late Fdl takes over his station."""

from collections.abc import Iterator

from procedures.failure.planning import replan, spread
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import folded, listed
from procedures.reading.times import clock
from procedures.traffic.vehicles import withdrawn
from procedures.traffic.whereabouts import hand_over


def agreed_runs_have_ended(situation: Situation, entry: e.Staffed, when: When) -> Iterator[Objection]:
    case = next((each for each in situation.plan.cases if each.station == entry.station), None)
    if not case:
        text = f"{entry.station} gilt nicht als unbesetzt. Unbesetzt: {listed(situation.unstaffed) or 'nichts'}."
        yield objection(situation, "takeover", text)
        return
    for run in situation.open_runs:
        if entry.station in run.route.touched:
            text = f"Erst endet die Fahrt von {run} („an“), dann übernimmt {entry.by}."
            yield Objection("takeover", text, case.takeover or situation.book.source("takeover"), run.train)


def _remarks(situation: Situation, entry: e.Staffed, when: When) -> Iterator[str]:
    yield f"Inzwischen gefahren: {'; '.join(_ran_meanwhile(situation, entry.station)) or 'kein Zug'}."
    yield from (f"Im Bahnhof steht {u.name}." for u in situation.vehicles.values() if u.at == entry.station)
    yield from (f"Dort herausgenommen: {u.name}." for u in withdrawn(situation) if u.at == entry.station)


def _ran_meanwhile(situation: Situation, station: str) -> list[str]:
    zone, since = situation.book.tz, situation.unstaffed[station].number
    return [
        f"{run} {run.route}{' als Abweichung' * _deviated(situation, run)}, "
        + listed(f"{move} {clock(move.time, zone)}" for move in run.moves)
        for run in situation.runs.values()
        if run.last > since and run.moves and station in run.route.touched
    ]


def _deviated(situation: Situation, run: Run) -> bool:
    return bool(run.order and situation.befehle[run.order].befehl.deviation)


def reported_for_duty(situation: Situation) -> dict[str, str]:
    """Station -> its late Fdl, who has had to wait for a run to finish."""
    return {
        station: record.entry.by
        for station, since in situation.unstaffed.items()
        for number, record in situation.records.items()
        if number > since.number and number not in situation.voided
        if isinstance(record.entry, e.Staffed) and record.entry.station == station
    }


def _take_over(situation: Situation, entry: e.Staffed, said: Said) -> None:
    del situation.unstaffed[entry.station]
    hand_over(situation, entry.station, said)
    replan(situation)


def _take_back(situation: Situation, entry: e.Staffed, number: int, said: Said) -> None:
    for vehicle in situation.before(number).vehicles:
        situation.vehicles.setdefault(folded(vehicle.name), vehicle)
    spread(situation, e.Extend(unstaffed=(entry.station,)), said)


KINDS: Kinds = {
    e.Staffed: Kind(
        names=lambda situation, entry: {"station": situation.book.station(entry.station)},
        words=lambda _, entry: f"Übernahme von {entry.station} durch {entry.by}.",
        guard=agreed_runs_have_ended,
        remarks=_remarks,
        fold=_take_over,
        void=_take_back,
    ),
}
