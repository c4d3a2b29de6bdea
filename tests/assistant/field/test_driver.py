"""A Befehl on the driver's phone."""

import itertools
from datetime import UTC, datetime, timedelta

import pytest

from assistant.field import access
from assistant.field.app import application
from procedures.model.entries import Offer
from tests.assistant.field.support import Page, Phone

CODE = "123456"


def phone_on(clerk, clock, driver_page=True):
    client = application(clerk, clock, driver_page).test_client()

    def call(method, path, body, headers):
        response = client.open(path, method=method, data=body, headers=headers)
        return Page(response.status_code, response.headers, response.data.decode("utf-8", "replace"))

    return Phone(call, "/tf")


def offer(shift, minutes_ago=0):
    time = datetime.now(UTC) - timedelta(minutes=minutes_ago)
    assert shift.desk.submit(Offer("80501", access.digest_of(CODE)), time).result == "accepted"


@pytest.fixture
def drafted(shift):
    shift.now = datetime.now(UTC) - timedelta(hours=1)
    shift.prepare(failed=["BHR"]).order(text="<b>langsam</b>")
    shift.desk.clock = lambda: datetime.now(UTC)
    return shift


@pytest.fixture
def phone(drafted, clerk):
    offer(drafted)
    return phone_on(clerk, itertools.count(step=5).__next__)


def redeem(phone):
    """Gives the path of the Befehl."""
    answer = phone.post("", follow=False, beleg=phone.get().ticket, code="123 456")
    return answer.headers["Location"].removeprefix("/tf")


def state(phone, path, train="80501", place="SOH"):
    return phone.send(path, zug=train, ort=place, steht="on")


def acknowledge(phone, path, items=3, ticket="0" * 32):
    body = "&".join((*(f"punkt={n}" for n in range(items)), "name=Tf+1", f"beleg={ticket}"))
    return phone.call("POST", f"/tf{path}", body, {"Content-Type": "application/x-www-form-urlencoded"})


def transmit(shift):
    return shift.do("transmit", train="80501", driver="Tf 1", phone=True)


def test_there_is_no_page_unless_the_operator_has_switched_it_on(drafted, clerk):
    assert phone_on(clerk, itertools.count().__next__, driver_page=False).get().status == 404


def test_the_befehl_is_shown_only_after_train_and_place_and_is_valid_only_by_the_fdl(phone, drafted):
    path = redeem(phone)
    assert "80501" not in phone.get(path).source and "4N2" not in phone.get(path).source
    assert phone.send(path, zug="80501", ort="SOH").status == 422
    page = state(phone, path, "Zug 80501")
    assert "4N2" in page.text and "<b>langsam</b>" in page.text and "NOCH NICHT GÜLTIG" in page.text
    assert acknowledge(phone, path, items=2).status == 422 and transmit(drafted).result == "refused"
    acknowledge(phone, path)
    assert "NOCH NICHT GÜLTIG" in phone.get(path).text and phone.get(f"{path}/befehl.pdf").status == 404
    code = transmit(drafted).record.entry.code
    assert "NICHT" not in phone.get(path).text and code in phone.get(path).text
    assert phone.get(f"{path}/befehl.pdf").source.startswith("%PDF")


@pytest.mark.parametrize("said", [{"train": "80503"}, {"place": "LAU"}])
def test_a_wrong_train_or_place_shows_nothing_and_tells_the_fdl(phone, drafted, said):
    page = state(phone, redeem(phone), **said)
    assert "Der Fdl ist verständigt" in page.text and "4N2" not in page.source and "80501" not in page.source
    assert drafted.situation.last.verdict.result == "alarm"


def test_the_guards_run_again_before_it_is_valid(phone, drafted):
    state(phone, path := redeem(phone))
    acknowledge(phone, path)
    drafted.do("unlock", point="401", by="Sm 1")
    assert transmit(drafted).result == "refused" and "NOCH NICHT GÜLTIG" in phone.get(path).text


def test_each_form_that_is_sent_twice_counts_once(phone, drafted):
    before, ticket = drafted.situation.last.number, phone.get().ticket
    for code in ("000000", "000000", CODE, CODE):
        answer = phone.post("", follow=False, beleg=ticket, code=code)
    path = answer.headers["Location"].removeprefix("/tf")
    for train in ("9", "9", "80501", "80501"):
        phone.post(path, beleg=ticket, zug=train, ort="SOH", steht="on")
    assert [acknowledge(phone, path).status for _ in range(2)] == [303, 303]
    steps = [record.entry.step for number, record in drafted.situation.records.items() if number > before]
    assert steps == ["guessed", "opened", "stated", "stated", "acknowledged"]


def test_a_code_is_good_once_and_for_a_few_minutes(phone, drafted):
    path = redeem(phone)
    assert phone.send("", code=CODE).status == 422
    offer(drafted, minutes_ago=6)
    assert phone.send("", code=CODE).status == 422 and phone.get(path).status == 404


def test_three_wrong_codes_lock_the_right_one_and_dictation_remains(phone, drafted):
    assert [phone.send("", code=code).status for code in ("000001", "000002", "000003", CODE)] == [422] * 4
    assert "gesperrt" in drafted.situation.last.verdict.message and drafted.situation.last.verdict.result == "alarm"
    drafted.must("transmit", train="80501", driver="Tf")


def test_guessing_is_throttled_and_writes_nothing_while_no_code_is_out(drafted, clerk):
    phone, before = phone_on(clerk, itertools.count(step=0.2).__next__), drafted.situation.last.number
    assert [phone.send("", code=f"00000{n}").status for n in range(5)] == [422] * 4 + [429]
    assert drafted.situation.last.number == before


def test_a_draft_that_is_thrown_away_before_he_has_named_his_train_is_never_shown(phone, drafted):
    path = redeem(phone)
    drafted.must("revoke", train="80501")
    assert phone.post(path, beleg="0" * 32, zug="80501", ort="SOH", steht="on").status == 404


def test_a_valid_befehl_that_has_lost_its_footing_says_to_stop(phone, drafted):
    state(phone, path := redeem(phone))
    acknowledge(phone, path)
    transmit(drafted)
    drafted.do("unlock", point="401", by="Sm 1")
    assert "ANHALTEN" in phone.get(path).text
