"""Real Chromium at phone size and without JavaScript, beside the terminal UI in a real terminal."""

import re
import shutil
import sys
from datetime import UTC, datetime, timedelta

import pytest

from procedures.reading.times import clock
from tests.assistant.field.support import link_for, serving
from tests.terminal import BEHELF, Terminal

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    only_loopback = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=only_loopback)


@pytest.fixture
def server(failed):
    with serving("--journal", failed.path) as server:
        yield server


def report(page, point, position, key):
    page.get_by_role("link", name=f"{point} melden").tap()
    page.get_by_role("radio", name=position).tap()
    page.get_by_label("Schlüsselform").fill(key)
    page.get_by_role("button").tap()
    return page.get_by_role("status").inner_text()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_maintainer_reports_a_station_while_the_terminal_ui_takes_the_reports(failed, server, browser, tmp_path):
    (tmp_path / "behelf.toml").write_text(f"journal = 'journal.db'\npublic_url = '{server.url}'")
    with Terminal([*BEHELF, "--config", tmp_path / "behelf.toml"]) as ui:
        ui.shows("Teilausfall")
        ui.send("zugang Sm 2\r")
        link = re.search(r"http://\S+/[a-z2-7]{26}", ui.shows(server.url))[0]
        ui.send("\r")

        page, requests = browser.new_page(java_script_enabled=False, **PHONE), []
        page.on("request", lambda request: requests.append(request))
        page.goto(link)
        page.get_by_role("link", name="Blechhammer").tap()

        ui.send("vermerk halb ge")
        assert "muss rechts liegen" in report(page, "301", "links", "h1")
        ui.shows("ALARM")
        ui.send("tippt\r")
        ui.shows("Vermerk: halb getippt")

        for point, position, key in (("301", "rechts", "h1"), ("401", "rechts", "V1"), ("402", "links", "n0")):
            assert "wartet auf den Fdl" in report(page, point, position, key)
            number = failed.situation.waiting[0].number
            ui.shows(f"meldet Weiche {point} {position}")
            assert not failed.situation.is_locked(point)
            ui.send("\r")
            ui.shows(f"{number} übernommen")
            assert failed.situation.is_locked(point)

    page.get_by_role("link", name="Neu laden").tap()
    page.wait_for_url(lambda url: "meldung" not in url)
    assert page.get_by_text("Vom Fdl übernommen").count() == 3
    assert all(request.url.startswith(link) and not request.headers.get("referer") for request in requests)


def test_each_page_fits_the_phone_and_a_glove(failed, server, browser):
    page, link = browser.new_page(**PHONE), link_for(failed.desk, "Sm " + "1" * 100, server.url)
    failed.lock_all()
    for path in ("", "/ort?name=LAU", "/weiche?name=510", "/abnahme?name=510", "/vollzug", "/buch"):
        page.goto(link + path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        boxes = [target.bounding_box() for target in page.locator("a, button, label.button, [type=text]").all()]
        assert min(min(box["width"], box["height"]) for box in boxes) >= 64


def test_a_page_left_open_says_after_a_minute_that_it_may_be_out_of_date(failed, server, browser):
    page = browser.new_page(**PHONE)
    page.goto(link_for(failed.desk, public_url=server.url))
    for seconds, shown in ((30, False), (61, True)):
        page.evaluate("ms => document.getAnimations()[0].currentTime = ms", seconds * 1000)
        assert page.get_by_text("kann veraltet sein").is_visible() == shown


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_driver_takes_a_befehl_with_an_expired_code_a_restarted_server_and_a_revocation(shift, browser, tmp_path):
    shift.now = datetime.now(UTC) - timedelta(hours=1)
    shift.prepare(failed=["BHR"]).order(text="<i>Licht</i> an")
    (tmp_path / "behelf.toml").write_text("journal = 'journal.db'\ndriver_page = true")
    options, page = ("--config", tmp_path / "behelf.toml"), browser.new_page(java_script_enabled=False, **PHONE)

    def offered(keys):
        ui.send("\r")
        ui.shows("aufs Handy)")
        ui.send(keys)
        code = "".join(re.search(r"Zugangscode (\d{3}) (\d{3})", ui.shows("nur jetzt gezeigt")).groups())
        ui.send("\x1b")
        ui.shows("diesen Schritt beginnen")
        return code

    def send(label, text):
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        page.get_by_label(label).fill(text)
        page.get_by_role("button").tap()

    with Terminal([*BEHELF, *options]) as ui:
        ui.shows("übermitteln")
        with serving(*options) as server:
            page.goto(f"{server.url}/tf")
            earlier = clock(datetime.now(UTC) - timedelta(minutes=7), shift.situation.book.tz)
            send("Zugangscode", offered(f"h @{earlier}\r"))
            assert "abgelaufen" in page.get_by_role("alert").inner_text()
            send("Zugangscode", offered("h\r"))
            page.get_by_label("Standort").select_option(label="Sonneberg Hbf")
            page.get_by_label("Der Zug steht").check()
            send("Zugnummer", "80501")
            assert "NOCH NICHT GÜLTIG" in page.get_by_role("status").inner_text()
        for box in page.get_by_role("checkbox").all():
            box.check()
        with serving(*options, port=server.port):
            send("Ihr Name", "Tf 1")
            ui.shows("hat jeden Punkt bestätigt")
            assert not shift.situation.befehle[1].valid
            ui.send("\r")
            ui.shows("Gültig machen?")
            ui.send("j\r")
            ui.shows("abgefahren")
            page.get_by_role("link", name="Neu laden").tap()
            code = shift.situation.befehle[1].code
            page.get_by_text(code).wait_for()
            page.context.set_offline(True)
            text = page.locator("main").inner_text()
            assert page.get_by_role("status").inner_text().startswith("GÜLTIG")
            assert all(words in text for words in ("4N2", "km 28,0 / km 28,2", "<i>Licht</i> an", "mündlich"))

            ui.send("n\rwiderruf 80501\r")
            ui.shows(f"Befehl {code} ist widerrufen")
            ui.send("Tf 1\r")
            ui.shows("Widerruf des Befehls")
            page.context.set_offline(False)
            page.reload()
            assert "WIDERRUFEN" in page.get_by_role("status").inner_text()
