import pytest

from tests.procedures import facts
from tests.procedures.bench import every_failure, opened, outcome, ready

OTHER = {"links": "rechts", "rechts": "links"}


@every_failure
def test_each_wrong_or_removed_lock_undoes_the_completion_until_it_is_reported_anew(case):
    bench = ready(**case)
    for name, point in bench.situation.plan.locks.items():
        for spoil in ("lock", "unlock"):
            answer = bench.lock(name, OTHER[point.position], point.key) if spoil == "lock" else bench.unlock(name)
            assert outcome(answer) == ("alarm position" if spoil == "lock" else "accepted")
            assert "Vollzug ist erloschen" in answer.message and not bench.situation.completion
            answer = bench.do("completion", by="Sm 1")
            assert outcome(answer) == "alarm lock" and f"Weiche {name}." in answer.message
            assert outcome(bench.lock(name, point.position, point.key)) == "accepted"
            assert not bench.situation.completion
            bench.must("completion", by="Sm 1")


@pytest.mark.parametrize(
    ("report", "expected"),
    [
        ({"point": "401", "position": "rechts", "key": "v1"}, "accepted"),
        ({"point": "401", "position": "rechts", "key": "n0"}, "alarm key"),
        ({"point": "401", "position": "rechts"}, "alarm key"),
        ({"point": "401", "position": "links", "key": "n0"}, "alarm position key"),
        ({"point": "401", "position": "rechts", "key": "v1", "secured": False}, "alarm secured"),
        ({"point": "148", "position": "links", "secured": False}, "alarm secured"),
        ({"point": "158", "position": "rechts", "secured": False}, "accepted"),
        ({"point": "702", "position": "rechts", "key": "x9"}, "accepted"),
        ({"point": "107", "position": "rechts", "key": "d0"}, "alarm ruling"),
        ({"point": "510", "position": "links", "key": "b2"}, "alarm partial"),
    ],
)
def test_a_report_is_always_stored_and_counts_only_if_it_is_right(report, expected):
    bench = opened(failed=["SOH", "BHR", "NHS"])
    assert outcome(bench.lock(**report)) == expected
    assert bench.situation.is_fitted(report["point"])
    assert bench.situation.is_locked(report["point"]) == (expected == "accepted")


def test_an_alarm_says_what_is_required_and_where_that_stands():
    bench = ready("LAU", "NHS")
    assert "muss links liegen. Umstellen und neu melden lassen. (Anh. 1, 2.4 b)" in bench.lock("510", "r", "b2").message
    assert "Schlüsselform b2, nicht v1" in bench.lock("510", "l", "v1").message
    assert "(Entscheid zu Anh. 1, 2.6)" in bench.lock("701", "r", "v1").message


def test_a_report_before_the_ruling_is_repeated_after_it():
    bench = opened(failed=["NHS"])
    bench.lock("701", "links", "v1")
    bench.rule()
    assert "701" in bench.situation.missing_locks
    assert outcome(bench.lock("701", "links", "v1")) == "accepted"


def test_a_ruling_that_changes_the_position_undoes_lock_and_completion():
    bench = ready("SOH")
    bench.send()
    assert outcome(bench.do("ruling", on="point:107", value="links", by="EBL")) == "alarm stop"
    assert (bench.situation.missing_locks, bench.situation.completion) == (["107"], None)


def test_the_same_right_report_again_leaves_the_completion_standing():
    bench = ready()
    assert "erloschen" not in bench.lock("401", "rechts", "v1").message
    assert outcome(bench.order()) == "accepted"


def test_consent_and_completion_mean_nothing_while_nothing_has_failed():
    bench = opened()
    assert outcome(bench.do("consent", by="Sm 1")) == "alarm consent"
    assert outcome(bench.do("completion", by="Sm 1")) == "alarm completion"
    bench.must("extend", failed=["BHR"])
    assert not bench.situation.consent


def test_a_lock_that_gives_way_under_a_valid_befehl_names_the_train_and_its_departure_is_an_alarm():
    bench = ready()
    bench.clear()
    answer = bench.lock("401", "links", "v1")
    assert outcome(answer) == "alarm stop position"
    assert "Zug 80501 (VT 1) darf nicht abfahren" in answer.message and "Befehl widerrufen" in answer.message
    assert outcome(bench.do("depart", train="80501")) == "alarm stop lock completion"


def test_a_lock_removed_under_a_running_train_calls_for_it_to_be_stopped():
    bench = ready()
    bench.send()
    answer = bench.unlock("402")
    assert outcome(answer) == "alarm stop lock" and "80501 (VT 1) ist unterwegs: sofort anhalten" in answer.message


def test_a_train_is_called_to_stop_once_for_one_cause():
    bench = ready()
    bench.send()
    bench.unlock("402")
    assert outcome(bench.do("note", text="Tf verständigt")) == "accepted"


def test_a_lock_removed_is_an_alarm_also_under_a_draft_that_does_not_touch_its_area():
    bench = ready("BHR", "NHS")
    bench.order(end="BHR")
    assert outcome(bench.unlock("701")) == "alarm lock"
    assert outcome(bench.unlock("510")) == "accepted"


def test_a_lock_removed_is_no_alarm_for_a_run_that_the_annex_has_no_say_in():
    bench = ready(units=[])
    bench.send(start="LAU", end="NHS")
    assert outcome(bench.unlock("401")) == "accepted"


@pytest.mark.parametrize("area", ["SOH", "LAU", "ETL", "NHS"])
def test_the_completion_lapses_when_the_failure_spreads(area):
    bench = ready()
    assert "erloschen" in bench.must("extend", failed=[area]).message
    assert bench.situation.missing_locks == list(facts.POINTS[area])
    assert bench.situation.consent and not bench.situation.completion


def test_a_failure_reported_again_is_no_spread():
    bench = ready()
    bench.send()
    assert outcome(bench.do("extend", failed=["BHR"])) == "accepted"
    assert bench.situation.completion


@pytest.mark.parametrize(
    ("spread", "expected"),
    [({"failed": ["LAU"]}, "alarm spread"), ({"console": True}, "alarm spread"), ({"failed": ["NHS"]}, "accepted")],
)
def test_a_spread_that_touches_an_open_run_is_an_alarm(spread, expected):
    bench = ready()
    bench.order()
    assert outcome(bench.do("extend", **spread)) == expected


def test_a_spread_anywhere_stops_a_train_whose_befehl_rests_on_the_completion():
    bench = ready()
    bench.send()
    assert outcome(bench.do("extend", failed=["NHS"])) == "alarm stop"


def test_a_key_form_that_was_not_named_is_asked_for():
    assert "Schlüsselform v1, sie ist nicht genannt" in ready().lock("401", "rechts").message


def test_the_completion_is_said_to_lapse_only_if_it_stood_and_is_still_needed():
    assert "erloschen" not in opened(failed=["BHR"]).unlock("401").message
    bench = ready()
    bench.must("restore", areas=["BHR"], by="Sm 1")
    assert not any("erloschen" in bench.unlock(point).message for point in facts.POINTS["BHR"])
    assert not bench.do("completion", by="Sm 1").record.verdict.has_effect


def test_a_second_train_is_called_to_stop_for_the_cause_that_already_stopped_the_first():
    bench = ready("LAU")
    bench.send()
    bench.unlock("507")
    assert "80601 (VT 2) darf nicht abfahren" in bench.order("80601", "VT 2", "LAU", "ETL", paper=True).message
