import re

import pytest

from tests.assistant.field.support import Phone, link_for

FORM = "/weiche?name=510"


def take_all(shift):
    return [shift.do("take", entry=each.number) for each in shift.situation.waiting]


def test_the_page_lists_each_station_with_what_is_open_and_each_point_with_position_and_lock(phone):
    assert "Blechhammer › ○ Offen: 301, 401, 402 Lauscha" in phone.get().text
    assert "Sonneberg Hbf" not in phone.get().text
    assert "Weiche 514 links · Zungensperre c0 ○ Offen" in phone.get("/ort?name=LAU").text


def test_the_form_preselects_nothing_and_does_not_show_the_key_form(phone):
    form = phone.get(FORM)
    assert not re.search(r"<input[^>]*checked", form.source)
    assert 'name="schluessel" value=""' in form.source
    assert "b2" not in form.text


def test_a_correct_report_counts_once_the_fdl_has_taken_it(failed, phone):
    assert "wartet auf den Fdl" in phone.lock("510", "links", "B2").text
    assert not failed.situation.is_locked("510")
    take_all(failed)
    assert failed.situation.is_locked("510")
    assert re.search(
        r"Weiche 510 links · b2 ✓ Vom Fdl übernommen; gemeldet \S+ von Sm 1", phone.get("/ort?name=LAU").text
    )


@pytest.mark.parametrize(("position", "key", "remedy"), [("rechts", "b2", "muss links liegen"), ("links", "b3", "b2")])
def test_a_wrong_report_undoes_the_lock_and_raises_its_alarm_at_once(failed, phone, position, key, remedy):
    failed.lock_all()
    page = phone.lock("510", position, key)
    assert "mit Alarm" in page.text and remedy in page.text and "Zählt nicht" in page.text
    assert failed.situation.missing_locks == ["510"] and not failed.situation.waiting


def test_a_removed_lock_acts_at_once_and_names_the_train_to_stop(failed, phone):
    failed.lock_all()
    failed.must("completion", by="Sm 1")
    failed.send()
    page = phone.send("/abnahme?name=401")
    assert "80501" in page.text and "mit Alarm" in page.text
    assert not failed.situation.completion


def test_vollzug_counts_once_taken_and_only_with_every_lock(failed, phone):
    phone.send("/vollzug")
    assert [answer.result for answer in take_all(failed)] == ["alarm"]
    assert "Vollzug (Meldeseite) ! Gespeichert, mit Alarm" in phone.get("/buch").text
    failed.lock_all()
    assert "Vollzug › … Wartet auf den Fdl" in phone.send("/vollzug").text
    assert not failed.situation.completion
    take_all(failed)
    assert "Vollzug › ✓ Vom Fdl übernommen" in phone.get().text


def test_after_the_repair_the_page_asks_for_each_removal_until_the_station_is_gone(failed, phone):
    failed.lock_all()
    failed.must("restore", areas=["BHR"], by="Sm 1")
    assert phone.get("/ort?name=BHR").text.count("Noch abzunehmen") == 3
    pages = [phone.send(f"/abnahme?name={point}") for point in ("301", "401", "402")]
    assert all("gilt sofort" in page.text for page in pages)
    assert "Blechhammer" not in pages[-1].text and "Übersicht" in pages[-1].text


def test_a_guarded_point_has_no_key_and_a_cranked_one_stays_with_the_telephone(failed, phone):
    failed.must("extend", failed=["ETL"])
    assert 'name="schluessel"' not in phone.get("/weiche?name=617").source
    assert "wartet auf den Fdl" in phone.lock("617", "rechts").text
    assert "name=620" not in phone.get("/ort?name=ETL").source
    assert "wird gekurbelt" in phone.lock("620", "links").text


def test_a_point_whose_position_is_not_ruled_on_shows_none(failed, phone):
    failed.must("extend", failed=["NHS"])
    assert "Weiche 701 v1 ○ Offen; der Fdl muss erst" in phone.get("/ort?name=NHS").text


def test_a_report_sent_twice_is_stored_once(failed, phone):
    fields = {"beleg": phone.get(FORM).ticket, "lage": "links", "schluessel": "b2"}
    phone.post(FORM, **fields)
    take_all(failed)
    again = phone.post(FORM, **fields)
    assert "schon gespeichert" in again.text and "Übernommen" in again.text
    assert len(failed.situation.relays) == 1


def test_a_form_that_is_corrected_and_sent_again_is_a_new_report(failed, phone):
    ticket = phone.get(FORM).ticket
    phone.post(FORM, beleg=ticket, lage="links", schluessel="b2")
    phone.post(FORM, beleg=ticket, lage="rechts", schluessel="b2")
    assert [each.report.position for each in failed.situation.relays.values()] == ["links", "rechts"]


def test_a_correct_report_from_a_page_that_is_out_of_date_is_asked_for_again(failed, phone):
    ticket = phone.get(FORM).ticket
    failed.do("lock", point="510", position="rechts", key="b2", by="Sm 2")
    page = phone.post(FORM, beleg=ticket, lage="links", schluessel="b2")
    assert page.status == 409 and "veraltet" in page.text and "von Sm 2" in page.text
    assert 'value="b2"' in page.source and not failed.situation.relays
    assert "wartet" in phone.post(FORM, beleg=page.ticket, lage="links", schluessel="b2").text


def test_a_warning_from_a_page_that_is_out_of_date_is_stored_all_the_same(failed, phone):
    ticket = phone.get(FORM).ticket
    failed.lock_all()
    assert "veraltet" in phone.post(FORM, beleg=ticket, lage="rechts", schluessel="b2").text
    assert failed.situation.missing_locks == ["510"]


def test_vollzug_from_before_the_failure_spread_is_asked_for_again(failed, phone):
    failed.lock_all()
    ticket = phone.get("/vollzug").ticket
    failed.must("extend", failed=["ETL"])
    page = phone.post("/vollzug", beleg=ticket)
    assert page.status == 409 and "Ernstthal" in page.text and not failed.situation.relays


def test_reports_on_other_points_do_not_put_a_form_out_of_date(failed, phone):
    ticket = phone.get(FORM).ticket
    phone.lock("509", "rechts", "h0")
    assert "war veraltet" not in phone.post(FORM, beleg=ticket, lage="links", schluessel="b2").text
    assert len(failed.situation.waiting) == 2


def test_a_form_without_a_position_comes_back_as_typed(failed, phone):
    page = phone.lock("510", "", "b2")
    assert page.status == 422 and "Die Lage fehlt" in page.text and 'value="b2"' in page.source
    assert not failed.situation.relays


def test_a_locked_journal_says_nicht_gespeichert_and_the_same_form_can_be_sent_again(failed, phone, clerk):
    clerk.ask(lambda desk: desk.journal.connection.execute("PRAGMA busy_timeout = 0").fetchall())
    ticket = phone.get(FORM).ticket
    with failed.desk.journal.writing():
        page = phone.post(FORM, beleg=ticket, lage="links", schluessel="b2")
    assert page.status == 503 and "Nichts gespeichert" in page.text and str(failed.path) not in page.text
    assert "wartet" in phone.post(FORM, beleg=page.ticket, lage="links", schluessel="b2").text


def test_the_extract_holds_his_own_reports_by_page_and_by_telephone_and_no_others(failed, phone, call):
    phone.lock("510", "links", "b2")
    take_all(failed)
    phone.lock("509", "rechts", "h0")
    failed.must("void", entry=failed.situation.waiting[0].number, reason="Irrtum")
    failed.must("lock", point="401", position="rechts", key="v1", by="sm 1")
    Phone(call, link_for(failed.desk, "Sm 2")).lock("402", "links", "n0")
    text = phone.get("/buch").text
    assert re.search(r"Weiche 510 links, Schlüssel b2 \(Meldeseite\) ✓ Übernommen \S+ von Fdl A", text)
    assert "Weiche 509 rechts, Schlüssel h0 (Meldeseite) – Vom Fdl gestrichen" in text
    assert "Weiche 401 rechts, Schlüssel v1 (fernmündlich)" in text
    assert "402" not in text


def test_every_page_is_under_30_kb_and_needs_no_script_and_nothing_from_outside(failed, call):
    name = "&" * 200
    failed.must("extend", console=True)
    failed.rule()
    for point in [*failed.situation.plan.locks] * 4:
        failed.do("lock", point=point, position="links", key="&" * 200, by=name)
    phone = Phone(call, link_for(failed.desk, name))
    for path in ("", "/ort?name=SOH", FORM, "/abnahme?name=510", "/vollzug", "/buch", "/buch?blatt=1"):
        page = phone.get(path)
        assert page.status == 200 and len(page.source.encode()) < 30_000
        assert not re.search(r"<script|\bsrc=|url\(|@import|//", page.source)
    assert "Blatt 3 von 3" in phone.get("/buch").text


def test_what_people_type_stays_text(failed, call):
    markup = '<b id="x">{{7*7}}'
    phone = Phone(call, link_for(failed.desk, markup))
    for page in (phone.lock("510", "links", markup), phone.lock("510", "", markup), phone.get("/buch")):
        assert markup in page.text and "<b id=" not in page.source and "<bid=" not in page.source


def test_the_server_follows_a_journal_that_has_been_replaced(failed, phone, call, tmp_path):
    assert phone.get().status == 200
    failed.desk.journal.close()
    failed.path.rename(tmp_path / "old.db")
    assert phone.get().status == 404
    failed.restart()
    failed.open(failed=["ETL"])
    assert "Ernstthal" in Phone(call, link_for(failed.desk)).get().text
