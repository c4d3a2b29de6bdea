"""Traffic that the track and the operator's rules allow gets through."""

import pytest

from assistant.scripting.bench import Bench
from assistant.simulation.preparing import Case, ask, set_off
from assistant.simulation.rescue import couple_up, send_help
from assistant.simulation.trial import ready, run, try_out
from tests.proof import traffic
from tests.proof.networks import network, row
from tests.proof.shifts import line


def tried(name):
    book = line(name).truth
    return try_out(book, lambda: Bench(book))


def test_on_line_112_every_leg_works_in_every_failure_and_trains_run_through_blechhammer_only():
    runs = [run for case in tried("112") for run in case.runs]
    assert {run.outcome for run in runs if run.scope == "leg"} == {"works"}
    assert {(run.via, run.outcome) for run in runs if run.scope == "through"} == {
        (("BHR",), "works"),
        *(((station,), "blocked") for station in ("SOH", "LAU", "ETL")),
    }
    assert {item.at for run in runs for item in run.blanks} == {"SOH"}


def test_on_line_301_the_three_runs_that_the_text_describes_work():
    runs = [run for case in tried("301") for run in case.runs]
    described = {(run.start, run.end): run.outcome for run in runs if run.scope == "described"}
    assert described == dict.fromkeys([("SDU", "OLB"), ("KDA", "SDU"), ("OLB", "SDU")], "works")
    assert not any(run.mishap for run in runs)


def test_progress_is_told_after_each_run():
    book, heard = row("locked", "locked"), []
    cases = try_out(book, lambda: Bench(book), lambda done, total: heard.append((done, total)))
    assert [case.case.failed for case in cases] == [("SA",), ("SB",), ("SA", "SB")]
    assert heard == [(done, 6) for done in range(1, 7)]


@pytest.mark.parametrize("seed", range(8))
def test_on_a_generated_network_a_single_train_gets_wherever_the_points_lead(seed):
    found, runs = traffic.faults(network(seed).truth)
    assert runs and not found


def desk(book, *failed):
    return ready(book, Bench(book), Case(book.desks[0].code, failed))


def placed(fdl, station, track):
    fdl.survey([vehicle := fdl.bring_out(station, track)])
    return vehicle


def goes(fdl, vehicle, end):
    answer = run(fdl, fdl.new_train(vehicle, fdl.book.route(vehicle.place, end)))
    assert vehicle.place == end, answer.message


def leaves(fdl, vehicle, end, **more):
    train = fdl.new_train(vehicle, fdl.book.route(vehicle.place, end))
    assert ask(fdl, train, **more).accepted and fdl.transmit(train).accepted and set_off(fdl, train).accepted
    assert fdl.move(train, 0.5)
    return train


@pytest.mark.parametrize("shape", ["cranked", "spring", "hand"])
def test_two_trains_cross_in_a_station_without_a_working_interlocking(shape):
    book = row("locked", shape, "locked")
    fdl = desk(book, *book.areas)
    up, down = placed(fdl, "SA", "1"), placed(fdl, "SC", "1")
    for vehicle, end in ((up, "SB"), (down, "SB"), (up, "SC"), (down, "SA")):
        goes(fdl, vehicle, end)


def test_a_train_overtakes_another_over_cranked_points():
    fdl = desk(row("locked", "cranked", "locked"), "SB")
    goes(fdl, placed(fdl, "SA", "1"), "SB")
    goes(fdl, placed(fdl, "SA", "1"), "SC")


def test_on_double_track_two_trains_are_out_at_once():
    fdl = desk(row("locked", "locked", is_double=True))
    trains = leaves(fdl, placed(fdl, "SA", "1"), "SB"), leaves(fdl, placed(fdl, "SB", "2"), "SA")
    assert all(map(fdl.move, trains)) and fdl.arrivals == 2


def test_while_a_siding_of_line_112_is_served_the_other_section_runs():
    fdl = desk(line("112").truth, "BHR", "NHS")
    assert fdl.tell("block", leg="SOH-BHR", reason="Bedienung").accepted
    leaves(fdl, placed(fdl, "BHR", "402"), "SOH", sperrfahrt=True)
    del fdl.railway.lying["301"]
    fdl.tell("unlock", point="301", by="Zf")
    goes(fdl, placed(fdl, "ETL", "603"), "NHS")


def test_a_failed_railcar_is_fetched_and_towed_home():
    fdl = desk(line("112").truth, "BHR")
    failed = leaves(fdl, placed(fdl, "BHR", "402"), "LAU")
    fdl.end_where_it_is(failed)
    engine = placed(fdl, "SOH", "101")
    helping = send_help(fdl, engine, failed.vehicle)
    while fdl.move(helping):
        pass
    assert couple_up(fdl, failed.vehicle) is engine
    goes(fdl, engine, "SOH")
