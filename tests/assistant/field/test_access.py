import subprocess
import sys

import pytest
import segno

from assistant.field import progress
from assistant.field.app import application
from assistant.field.gate import Throttle
from assistant.field.invitations import invite, qr_lines
from assistant.installation.config import LONGEST_URL
from procedures.model.entries import Lock
from tests.assistant.field.support import Phone, link_for

PAGES = ("", "/ort?name=LAU", "/weiche?name=510", "/abnahme?name=510", "/vollzug", "/buch")
FORM = "/weiche?name=510"


def assert_shut_out(phone):
    for page in (*map(phone.get, PAGES), phone.post(FORM, lage="links", schluessel="b2")):
        assert page.status == 404 and "gilt nicht" in page.text
        assert not any(word in page.text for word in ("Lauscha", "112", "Sm 1", "Weiche"))


def test_without_a_valid_link_nothing_of_an_incident_shows(failed, phone, call):
    digest = next(iter(failed.situation.invitations.values())).value
    for path in ("/" + "a" * 26, phone.home[:-1], f"/{digest}", "/ä"):
        assert_shut_out(Phone(call, path))
    assert call("GET", "/", None, {}).status == 404


def test_a_withdrawn_link_is_dead_even_for_a_form_already_open(failed, phone):
    ticket = phone.get(FORM).ticket
    failed.must("uninvite", entry=next(iter(failed.situation.invitations)))
    assert_shut_out(phone)
    assert phone.post(FORM, beleg=ticket, lage="links", schluessel="b2").status == 404
    assert not failed.situation.relays


def test_a_link_is_good_for_its_incident_only(failed, phone):
    failed.wind_up()
    assert_shut_out(phone)
    failed.open(failed=["LAU"])
    assert_shut_out(phone)


def test_a_link_gives_only_a_maintainers_reports_under_its_own_name(failed, phone):
    phone.send(FORM, lage="links", schluessel="b2", by="EBL", name="EBL", do="ruling")
    record = failed.situation.records[failed.situation.waiting[0].number]
    assert (record.author, record.entry.report) == ("Sm 1", Lock("510", "links", "Sm 1", "b2"))
    assert [phone.post(path).status for path in ("/befehl", "", "/buch")] == [404, 405, 405]


def test_the_journal_holds_only_a_digest_of_each_link(failed):
    secrets = {link_for(failed.desk).rpartition("/")[2] for _ in range(5)}
    assert len(secrets) == 5 and {len(secret) for secret in secrets} == {26}
    assert not any(secret.encode() in failed.path.read_bytes() for secret in secrets)


def test_a_link_may_be_typed_in_capitals(phone, call):
    assert "wartet" in Phone(call, phone.home.upper()).lock("510", "links", "b2").text


def test_a_link_starts_with_the_public_address_and_needs_a_name_and_an_incident(shift):
    assert invite(shift.desk, "Sm 1", "")[1] == ""
    shift.open(failed=["BHR"])
    assert invite(shift.desk, " ", "")[1] == ""
    assert link_for(shift.desk).startswith("http://127.0.0.1:8112/")
    assert link_for(shift.desk, public_url="https://behelf.example.org/").count("/") == 3


@pytest.mark.parametrize("length", [21, 40, LONGEST_URL])
def test_the_qr_code_is_the_links_and_leaves_four_lines_of_the_terminal(failed, length):
    link = link_for(failed.desk, public_url="https://".ljust(length, "x"))
    lines = qr_lines(link)
    assert len(lines) <= 20 and {len(line) for line in lines} == {len(lines[0])}
    modules = [[int(sign in dark) for sign in line] for line in lines for dark in ("▀█", "▄█")]
    matrix = [list(row) for row in segno.make_qr(link, error="L").matrix]
    margin = (len(lines[0]) - len(matrix)) // 2
    assert margin and [row[margin:-margin] for row in modules[margin : margin + len(matrix)]] == matrix


def test_inviting_and_mirroring_load_neither_flask_nor_segno():
    code = "import sys, assistant.field.invitations, assistant.journal.mirror"
    code += "; print({'flask', 'segno'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_no_answer_lets_the_link_into_a_referrer_or_a_cache(phone):
    for page in (phone.get(), phone.get("/nichts"), phone.send("/vollzug", follow=False)):
        assert (page.headers["Referrer-Policy"], page.headers["Cache-Control"]) == ("no-referrer", "no-store")
        assert "default-src 'none'" in page.headers["Content-Security-Policy"]


def test_a_fault_in_a_page_logs_no_link_and_shows_no_traceback(phone, monkeypatch, caplog):
    monkeypatch.setattr(progress, "stations", lambda situation: {}[phone.home])
    page = phone.get()
    assert page.status == 500 and "fernmündlich" in page.text and "KeyError" not in page.text
    assert "KeyError" in caplog.text and phone.home[1:] not in caplog.text


@pytest.mark.parametrize("headers", [{"Origin": "https://other.example.org"}, {"Sec-Fetch-Site": "cross-site"}])
def test_a_post_from_another_site_is_refused(failed, phone, headers):
    assert phone.send("/abnahme?name=510", headers=headers).status == 403
    assert not failed.situation.relays


def test_a_post_needs_a_ticket_that_was_made_for_this_link(failed, phone, call):
    other = Phone(call, link_for(failed.desk, "Sm 2")).get(FORM).ticket
    for ticket in ("", "ä", other, "9" + phone.get(FORM).ticket):
        assert phone.post(FORM, beleg=ticket, lage="links", schluessel="b2").status == 403
    assert not failed.situation.relays


def test_a_body_over_16_kb_is_refused(failed, phone):
    page = phone.lock("510", "links", "x" * 16_000)
    assert page.status == 413 and "16 kB" in page.text
    assert "Bitte kürzen" in phone.lock("510", "links", "x" * 15_000).text
    assert not failed.situation.relays


def test_the_21st_request_in_a_second_is_refused_for_that_client_alone(phone, clerk):
    now = [0.0]
    client = application(clerk, lambda: now[0]).test_client()
    answers = [client.get(phone.home) for _ in range(21)]
    assert [answer.status_code for answer in answers] == [200] * 20 + [429]
    assert "Kurz warten" in answers[-1].text and answers[-1].headers["Retry-After"] == "1"
    assert client.get(phone.home, environ_base={"REMOTE_ADDR": "127.0.0.2"}).status_code == 200
    now[0] = 1.0
    assert client.get(phone.home).status_code == 200


def test_a_second_is_any_second_and_not_only_a_whole_one():
    moments = iter([0.9] * 20 + [1.1, 1.95])
    throttle = Throttle(moments.__next__)
    assert [throttle.admits("phone") for _ in range(22)] == [True] * 20 + [False, True]


@pytest.mark.parametrize("path", ["/weiche", "/weiche?name=999", "/ort?name=%00", "/buch?blatt=-1", "?meldung=²"])
def test_an_odd_address_gets_a_page_and_no_fault(phone, path):
    assert phone.get(path).status in (200, 400)
