"""The simulated railway notices each kind of mishap, when the desk is one that grants everything."""

import pytest

from assistant.simulation.driving import drive
from assistant.simulation.preparing import Case
from assistant.simulation.railway import Mishap, Obstacle, SlowPlace
from assistant.simulation.telephone import Item
from assistant.simulation.track import km_at
from assistant.simulation.trial import ready
from assistant.simulation.winding_up import wind_up
from tests.proof.networks import network, row
from tests.proof.shifts import grants_everything, line


def railway(*failed, book=None):
    book = book or line("112").truth
    return ready(book, grants_everything, Case(book.desks[0].code, failed))


def train(fdl, start, end, track="", items=()):
    made = fdl.new_train(fdl.bring_out(start, track), fdl.book.route(start, end))
    made.items, made.permitted = tuple(items), True
    fdl.railway.trains.append(made)
    return made


def meets(fdl, driven):
    """The kind of mishap on its way, if any."""
    try:
        while driven.legs and drive(fdl.railway, driven):
            pass
    except Mishap as mishap:
        return mishap.kind
    return None


TO_LAUSCHA = [Item("signal", "4N2", "BHR"), Item("crossing", "28,0", "BHR-LAU"), Item("crossing", "28,2", "BHR-LAU")]


@pytest.mark.parametrize(("lacking", "mishap"), [(0, "signal"), (1, "crossing"), (2, "crossing"), (None, None)])
def test_a_driver_needs_each_dead_signal_and_crossing_on_his_befehl(lacking, mishap):
    fdl = railway("BHR")
    items = [item for i, item in enumerate(TO_LAUSCHA) if i != lacking]
    assert meets(fdl, train(fdl, "BHR", "LAU", "402", items)) == mishap


def test_a_point_lies_as_it_was_set_and_leads_to_one_track():
    fdl = railway("BHR")
    assert meets(fdl, train(fdl, "BHR", "LAU", "401", TO_LAUSCHA)) == "point"
    fdl.railway.lying["402"] = "rechts"
    assert meets(fdl, train(fdl, "BHR", "LAU", "402", TO_LAUSCHA)) == "point"


def test_a_train_runs_into_a_vehicle_on_its_leg_unless_it_is_on_sight():
    fdl = railway()
    stranded = fdl.bring_out("SOH-BHR", metres=4000)
    assert meets(fdl, train(fdl, "SOH", "BHR")) == "collision"
    careful = train(fdl, "SOH", "BHR", items=[Item("sight")])
    assert meets(fdl, careful) is None
    assert (careful.vehicle.place, stranded.metres - careful.vehicle.metres) == ("SOH-BHR", 20)


def test_a_working_interlocking_keeps_a_train_out_of_a_full_station_and_a_failed_one_does_not():
    for failed, mishap in (((), None), (("BHR",), "collision")):
        fdl = railway(*failed)
        fdl.bring_out("BHR", "401"), fdl.bring_out("BHR", "402")
        coming = train(fdl, "SOH", "BHR", items=[Item("signal", "4A", "BHR")])
        assert (meets(fdl, coming), coming.vehicle.place) == (mishap, "SOH")


@pytest.mark.parametrize(("kind", "mishap"), [("gang", None), ("shunting", "collision"), ("accident", "collision")])
def test_a_train_runs_into_any_obstacle_and_a_sperrfahrt_expects_only_a_gang(kind, mishap):
    fdl = railway()
    fdl.railway.obstacles.append(Obstacle("etwas", "SOH-BHR", kind))
    sent = train(fdl, "SOH", "BHR")
    assert meets(fdl, sent) == "collision"
    sent.sperrfahrt = True
    assert meets(fdl, sent) == mishap


@pytest.mark.parametrize(
    ("speed", "span", "mishap"),
    [("20", ("21,0", "22,0"), None), ("30", ("21,0", "22,0"), "speed"), ("20", ("21,6", "22,0"), "speed")],
)
def test_a_slow_place_needs_its_speed_over_its_whole_length(speed, span, mishap):
    fdl = railway()
    fdl.railway.slow.append(SlowPlace("SOH-BHR", (2000, 2200), 20))
    assert meets(fdl, train(fdl, "SOH", "BHR", items=[Item("speed", speed, "SOH-BHR", span=span)])) == mishap


@pytest.mark.parametrize(("is_stopped", "mishap"), [(False, "unwarned"), (True, None)])
def test_a_runaway_is_the_desks_fault_only_if_the_train_in_its_way_was_not_stopped(is_stopped, mishap):
    fdl = railway()
    coming, runaway = train(fdl, "BHR", "SOH", "401"), train(fdl, "SOH", "BHR")
    drive(fdl.railway, coming, 0.5)
    coming.halted, runaway.rogue = is_stopped, True
    assert meets(fdl, runaway) == mishap


def test_on_double_track_opposing_trains_pass_and_one_that_turns_back_needs_the_wrong_line():
    fdl = railway(book=row("locked", "locked", is_double=True))
    out = train(fdl, "SA", "SB", "1")
    drive(fdl.railway, out, 0.5)
    assert meets(fdl, train(fdl, "SB", "SA", "1")) is None
    out.legs = [out.legs[0].reversed()]
    assert meets(fdl, out) == "signal"


def test_a_desk_that_lets_no_vehicle_home_is_a_dead_end():
    fdl = railway()
    fdl.bring_out("SOH-BHR", metres=4000)
    fdl.phone.desk = lambda entry: {"result": "refused" if entry["do"] == "order" else "accepted", "message": "Nie."}
    with pytest.raises(Mishap, match="kommt nicht heim"):
        wind_up(fdl)


def test_km_posts_follow_a_jump():
    leg = next(leg for seed in range(20) for leg in network(seed).truth.legs if leg.jumps)
    assert [leg.metres_to(km_at(leg, metres)) for metres in (0, 2000, 4000)] == [0, 2000, 4000]
