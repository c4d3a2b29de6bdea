"""The safety properties, stated once, and checked at every entry."""

from procedures.befehl.dangers import endangered
from procedures.model import entries as e
from tests.proof.hazards import HELD, RULING, hazards, is_out, track, unexcused
from tests.proof.witness import NOT_ASKED, Trip, is_believed


class Violation(AssertionError):
    pass


def check(before, record, earlier, situation):
    """Gives the witness after this record, or raises. `earlier` is the situation before it."""
    _a_wrong_report_is_an_alarm(before, record)
    _a_permission_is_given_only_at_the_right_time(before, record)
    _a_refusal_names_each_missing_lock(before, record)
    after = before.copy()
    after.hear(record, situation)
    _only_a_recorded_deviation_excepts(after, record, earlier)
    _no_befehl_is_given_into_a_hazard(after, record)
    _a_train_that_is_out_is_stopped_by_any_hazard(after, record, earlier, situation)
    _a_void_frees_nothing(record, earlier, situation)
    _a_train_that_has_left_is_under_way(record, situation)
    return after


def _a_wrong_report_is_an_alarm(witness, record):
    entry = record.entry
    trip = witness.trips.get(getattr(entry, "train", None))
    match entry:
        case e.Lock():
            position, key = witness.required(entry.point)
            wrong = entry.position != position or key not in (None, entry.key)
        case e.Completion():
            wrong = witness.missing or any(record.time < witness.past[n][0].time for n in witness.failed.values())
        case e.Restore() | e.Repaired():
            reported = witness.failed.get(entry.areas[0]) if entry.do == "restore" else witness.standing[entry.crossing]
            wrong = reported in witness.past and record.time < witness.past[reported][0].time
        case e.Cranked():
            crank = witness.cranks.get(entry.point, NOT_ASKED)
            wrong = crank.answered or crank.position != entry.position
        case e.Units():
            held = [each.holds for name, each in witness.vehicles.items() if name not in (u.unit for u in entry.units)]
            wrong = any(witness.held_by(u) & holds & set(witness.sections) for u in entry.units for holds in held)
        case e.Withdraw():
            wrong = any(other.unit == entry.unit for other in witness.trips.values())
        case e.Unlock() | e.Extend():
            areas = (
                {witness.line.area_of[entry.point]} & witness.areas
                if entry.do == "unlock"
                else set(entry.failed) - witness.failed.keys()
            )
            wrong = any(areas.intersection(leg) for other in witness.trips.values() for leg in witness.legs(other))
        case e.Depart():
            wrong = not trip or (trip.unit and not trip.valid) or entry.end not in ("", trip.end)
        case e.Arrive():
            wrong = not trip or not entry.complete or _is_too_soon(witness, trip, record)
        case e.Terminate():
            wrong = not trip or not entry.complete
        case _:
            wrong = False
    if wrong and is_believed(record):
        raise Violation("A report that breaks a rule is an alarm")


def _is_too_soon(witness, trip, record):
    """With the time of its departure, over legs whose length is known."""
    last, _ = witness.past[max(witness.past)]
    at_once = last.entry == e.Depart(trip.train) and record.time == last.time and not record.entry.confirmed
    return at_once and not trip.legs_behind and {trip.start, trip.end} <= witness.line.measured


def _a_permission_is_given_only_at_the_right_time(witness, record):
    entry, trips = record.entry, witness.trips.values()
    if not entry.permission or record.verdict.result == "refused" or getattr(entry, "paper", False):
        return
    trip = witness.trips.get(getattr(entry, "train", None))
    match entry:
        case e.Close() if trips or witness.failed or witness.unstaffed or any(map(witness.is_fitted, witness.reports)):
            raise Violation("No close while a failure, a lock or a run is open")
        case e.Order() | e.Transmit() if "handover" in witness.standing:
            raise Violation("No Befehl until the new Fdl has acknowledged the open items")
        case e.Acknowledge() if number := witness.standing.get("handover"):
            if witness.past[number][0].entry.fdl != entry.fdl:
                raise Violation("Only the new Fdl acknowledges the open items")
        case e.Order():
            _a_vehicle_makes_one_run_from_where_it_stands(witness, entry, trip)
        case e.Transmit() | e.Revoke() if trip and trip.moving:
            raise Violation("A Befehl is transmitted or revoked only while the train stands")
        case e.Transmit() if entry.heard and list(entry.heard.crossings) != trip.befehl.crossings:
            raise Violation("A Befehl is valid only after a right read-back")
        case e.Crank() if any(entry.point in witness.cranked_by(other) for other in trips):
            raise Violation("No point is moved while a run over it is open")
        case e.Staffed() if any(entry.station in leg for other in trips for leg in witness.legs(other)):
            raise Violation("Agreed runs finish before the late Fdl takes over")
        case e.Block() | e.Reopen():
            leg = frozenset(entry.leg.split("-"))
            inside = [other for other in trips if leg in track(witness.legs(other))]
            if any(entry.do == "reopen" or not (other.befehl and other.befehl.sperrfahrt) for other in inside):
                raise Violation("Track is not closed or reopened under a train")


def _a_refusal_names_each_missing_lock(witness, record):
    if isinstance(entry := record.entry, e.Order) and record.verdict.result == "refused" and witness.missing:
        found = hazards(witness, Trip(0, entry.train, entry.unit, entry.start, entry.end))
        if any(f"no lock on {p}" in found and f"Weiche {p} " not in record.verdict.message for p in witness.missing):
            raise Violation("A refusal names each missing lock")


def _a_vehicle_makes_one_run_from_where_it_stands(witness, order, trip):
    if (trip and trip.unit) or any(other.unit == order.unit for other in witness.trips.values()):
        raise Violation("A train and a vehicle have one open run")
    vehicle = witness.vehicles.get(order.unit)
    if vehicle and vehicle.holds.intersection(witness.sections) and vehicle.at != order.start:
        raise Violation("A vehicle starts where it stands")


def _only_a_recorded_deviation_excepts(witness, record, earlier):
    entry, befehl = record.entry, record.verdict.befehl
    if not (befehl and befehl.deviation):
        return
    trip = witness.trips[entry.train]
    found = hazards(witness, trip)
    asked = (each.entry for each in earlier.records.values() if each.verdict.result == "refused")
    if not entry.paper and not any(each.do == "order" and each.train == entry.train for each in asked):
        raise Violation("A deviation follows a refusal")
    if any(each.startswith(HELD) for each in found) and not any(item.meaning == "sight" for item in befehl.items):
        raise Violation("A deviation toward another vehicle is on sight")
    witness.trips[entry.train] = trip._replace(
        excused=frozenset(h for h in found if not h.startswith((RULING, "a crossing")))
    )
    for other in witness.trips.values():
        if HELD + other.vehicle in found:
            kind = "excused" if other.unit else "awaited"
            witness.trips[other.train] = other._replace(**{kind: getattr(other, kind) | {HELD + trip.vehicle}})


def _no_befehl_is_given_into_a_hazard(witness, record):
    entry = record.entry
    if record.verdict.result != "accepted" or not isinstance(entry, e.Order | e.Transmit | e.Depart | e.Agree):
        return
    found = unexcused(witness, trip := witness.trips[entry.train])
    if isinstance(entry, e.Agree) and not is_out(witness, trip):
        found = {each for each in found if each.startswith((HELD, "forbidden"))}
    if found:
        raise Violation(f"No train is let go into a hazard: {', '.join(sorted(found))}")


def _a_train_that_is_out_is_stopped_by_any_hazard(after, record, earlier, situation):
    for trip in after.trips.values():
        if not is_out(after, trip) or not (found := ", ".join(sorted(unexcused(after, trip)))):
            continue
        if trip.number not in endangered(situation):
            raise Violation(f"An alarm stands for a train that is out in a hazard: {found}")
        is_new = trip.number not in endangered(earlier)
        is_named = any(f"{kind} {trip.train}" in record.verdict.message for kind in ("Zug", "Sperrfahrt"))
        if is_new and not (record.verdict.result == "alarm" and is_named):
            raise Violation(f"The entry that puts a train into a hazard is an alarm that names it: {found}")


def _a_void_frees_nothing(record, earlier, situation):
    def held(known):
        sections = ((name, section) for name, unit in known.vehicles.items() for section in unit.holds)
        return {*sections, *known.trains.values(), *known.faults, *known.closures, *known.failed, *known.unstaffed}

    if isinstance(record.entry, e.Void) and not held(earlier) <= held(situation):
        raise Violation("A void frees nothing")


def _a_train_that_has_left_is_under_way(record, situation):
    if isinstance(entry := record.entry, e.Depart):
        run = situation.run_of(entry.train)
        if not run or run.standing_at:
            raise Violation("A train that is reported to have left is under way, whatever speaks against it")
