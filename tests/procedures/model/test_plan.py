import pytest

from procedures.model.plan import Plan
from tests.procedures import facts
from tests.procedures.bench import book, every_failure, late, opened


@every_failure
def test_a_failure_is_total_once_all_four_outer_areas_have_failed(case):
    total = {"BHR", "LAU", "ETL", "NHS"} <= set(facts.failed_in(case))
    assert opened(**case).situation.plan.case == ("total" if total else "partial")


@every_failure
def test_a_point_is_required_when_its_area_has_failed(case):
    plan, failed = opened(**case).situation.plan, facts.failed_in(case)
    required = {name: point for area in failed for name, point in facts.POINTS[area].items()}
    assert {name: (point.position, point.key) for name, point in plan.locks.items()} == required
    assert plan.points.keys() - required.keys() == ({"620"} if "ETL" in failed else set())


@every_failure
def test_a_leg_is_affected_in_both_directions_when_either_end_has_failed(case):
    plan, failed = opened(**case).situation.plan, set(facts.failed_in(case))
    affected = {leg: crossings for leg, (crossings, _) in facts.LEGS.items() if failed & set(leg)}
    assert {(leg.start, leg.end): plan.crossings(leg) for leg in plan.legs} == affected


@every_failure
def test_a_section_has_einzugbetrieb_when_any_of_its_stations_has_failed(case):
    sections = opened(**case).situation.plan.sections
    assert [section.stations for section in sections] == facts.one_train(facts.failed_in(case))


@every_failure
def test_only_the_contradictions_that_the_failure_meets_need_a_ruling(case):
    met_by = {"point:107": {"SOH"}, "point:701": {"NHS"}, "crossing:23,9": {"ETL", "NHS"}}
    needed = [name for name, areas in met_by.items() if areas & set(facts.failed_in(case))]
    assert [question.id for question in opened(**case).situation.plan.open_rulings] == needed


def test_a_ruling_gives_the_point_its_position_and_the_crossing_its_km():
    plan = Plan(book("112"), frozenset(["NHS"]), rulings={"point:701": "rechts", "crossing:23,9": "23,6"})
    assert plan.points["701"].position == "rechts"
    assert [plan.crossings(leg) for leg in plan.legs] == [["23,6"], ["23,6"]]
    assert (len(plan.contradictions_met), plan.open_rulings) == (2, [])


@pytest.mark.parametrize(("desk", "station"), facts.LATE_CASES)
def test_a_desk_has_only_its_own_rules_for_the_missing_neighbour(desk, station):
    plan = late(desk, station).situation.plan
    run = facts.LATE_RUNS.get((desk, station))
    assert (plan.case, plan.title) == ("unstaffed", f"{station} nicht besetzt")
    assert [(way.start, way.end) for _, _, way in plan.stretches] == ([run[0]] if run else [])
    assert [each.id for each in plan.open_rulings] == (["befehl:10"] if station == "SDU" else [])


def test_the_title_names_the_failed_areas_in_the_order_of_the_line():
    assert opened(failed=["LAU", "SOH"]).situation.title == "Teilausfall SOH, LAU"
    assert opened(console=True).situation.title == "Gesamtausfall"


@pytest.mark.parametrize("line", ["112", "301"])
def test_nothing_is_asked_for_while_nothing_has_failed(line):
    plan = Plan(book(line))
    assert (plan.case, plan.title, plan.points, plan.sections, plan.legs, plan.contradictions_met) == (
        "none",
        "",
        {},
        (),
        (),
        [],
    )
