import re
import tomllib
from datetime import timedelta

import pytest

from assistant.tui.actions import BY_STEP, BY_WORD
from assistant.tui.dialogues.emergency import WORDS
from assistant.tui.views.diagram import diagram
from assistant.tui.views.help import TEXTS
from assistant.tui.views.occupants import occupants
from assistant.tui.views.sheet import sheet
from assistant.tui.views.station import station_page
from tests.assistant.tui.keyboard import Fdl, at_keyboard
from tests.forms.lines import JUNCTION, TRIANGLE, long_line, opened_on
from tests.forms.stories import BOTH_VEHICLES, with_timetable
from tests.procedures.bench import ready


def band(bench, width=78, height=24):
    return diagram(bench.situation, occupants(bench.situation), width, height).plain.split("\n")


def belegblatt(bench, width=78, height=20):
    rows = sheet(bench.situation, occupants(bench.situation), bench.now, width, height).plain.split("\n")
    assert len(rows) == height and max(map(len, rows)) <= width
    return rows


def between(rows, one, other):
    """The columns of the Belegblatt between two stations."""
    return [row[rows[0].index(one) + 2 : rows[0].index(other) + 1] for row in rows[2:-1]]


def test_a_branch_hangs_from_its_junction_and_double_track_is_drawn_double(tmp_path):
    line, branch = band(opened_on(tmp_path, JUNCTION))
    assert re.fullmatch(r" *AD ═+ BH ━+ CB *", line) and re.fullmatch(r" *└━+ DT ━+ EW *", branch)
    assert branch.index("└") - line.index("BH") in (0, 1)


def test_a_triangle_has_its_third_side(tmp_path):
    line, side = band(opened_on(tmp_path, TRIANGLE))
    assert re.search(r"BH ━+ CB ━+ DT", line) and re.fullmatch(r" *└━+\(DT\) *", side)


def test_a_long_line_shows_the_part_where_the_train_is(tmp_path):
    bench = opened_on(tmp_path, long_line(60))
    bench.send("4711", "VT 1", "S50", "S48")
    assert re.search(r"\+S48 ━+ S49 ━+ ◀4711 ━+\+S50", "\n".join(band(bench)))
    assert "S48 S49 S50" in " ".join(belegblatt(bench)[0].split())


@pytest.mark.parametrize("width", [42, 78, 158])
def test_no_vehicle_is_hidden(width):
    bench = ready(console=True)
    places = {"Triebwagen 641 020": "SOH", "Lok 2": "BHR", "Skl 3": "SOH-BHR", "Wagen 4": "SOH-BHR", "列車 5": "RAU"}
    for unit, at in places.items():
        bench.place(unit, at)
    for rows in (band(bench, max(width, 78)), belegblatt(bench, width)):
        text = " ".join(" ".join(rows).split())
        assert all(unit in text for unit in ("VT 1", *places)) and "…" not in text


def test_the_belegblatt_has_the_run_the_permission_the_closure_and_who_stands():
    bench = ready(console=True, units=BOTH_VEHICLES)
    bench.run()
    bench.must("block", leg="ETL-NHS", reason="Baum")
    bench.send("80502", "VT 1", "LAU", "BHR")
    bench.now += timedelta(minutes=10)
    rows = belegblatt(bench)
    first, second, last = ("".join(between(rows, *leg)) for leg in (("SOH", "BHR"), ("BHR", "LAU"), ("ETL", "NHS")))
    assert "┐" in first and "░" not in first and "░" in second and "╳" in last and "╳" not in second
    assert re.search("◀═+ 80502 ═+", "\n".join(rows)) and "┃VT 2" in "\n".join(rows)


def test_a_draft_is_not_drawn_as_a_permission():
    bench = ready()
    bench.order()
    assert re.search("-+ 80501 -+▶", "\n".join(belegblatt(bench)))


def test_a_closure_that_is_over_stays_on_the_belegblatt_for_its_time():
    bench = ready()
    bench.must("block", leg="ETL-NHS", reason="Baum")
    bench.must("reopen", leg="ETL-NHS", by="Sm", after=15)
    bench.now += timedelta(minutes=20)
    assert sum("╳" in row for row in between(belegblatt(bench), "ETL", "NHS")) == 4


def test_a_station_shows_who_stands_where_and_which_fahrweg_is_locked(tmp_path):
    bench = opened_on(tmp_path, JUNCTION, failed=["BH"])
    bench.must("consent", by="LST")
    bench.place("VT 1", "BH", "3")
    assert "Fahrweg AD ↔ Gl. 1: nicht verschlossen; es fehlt Weiche 1" in station_page(bench.situation, "BH", 76).plain
    bench.lock("1", "links", "v1")
    page = station_page(bench.situation, "BH", 76).plain
    assert "Fahrweg AD ↔ Gl. 1: verschlossen" in page and "Fahrweg AD ↔ Gl. 2: nicht befahrbar" in page
    assert re.search(r"Gl\. 3 ├ +■ VT 1", page)


@pytest.mark.parametrize("size", [(120, 35), (160, 45), (161, 45)])
def test_a_wide_terminal_has_the_whole_belegblatt_and_whole_journal_lines(working, size):
    working.send()
    working.must("note", text=" ".join(["Wort"] * 25) + " Schluss")

    async def story(keys):
        await keys.type("")
        assert re.search("═ 80501 ═+▶", keys.screen) and "gesperrt" in keys.screen and "NHS" in keys.screen
        assert "Schluss" in keys.screen and "…" not in keys.screen and "mehr: Bild" not in keys.screen

    at_keyboard(working, story, size)


def test_a_stopped_train_stands_at_its_km_and_has_no_permission():
    bench = ready()
    bench.send()
    bench.do("stopped", train="80501", at="BHR-LAU", km="37,0", by="Tf", after=20)
    rows = belegblatt(bench)
    assert "░" not in "".join(rows[:-1]) and "═" not in "".join(rows[:-1])
    (now,) = [row for row in between(rows, "BHR", "LAU") if "┃" in row]
    assert now.index("┃") / len(now) == pytest.approx((37.0 - 27.8) / (38.5 - 27.8), abs=0.06)


def test_a_towed_vehicle_is_named_with_its_engine():
    bench = ready()
    bench.place("Lok 1", "SOH")
    bench.do("couple", unit="Lok 1", **{"with": "VT 1"})
    assert all("Lok 1+VT 1" in "".join(rows) for rows in (band(bench), belegblatt(bench)))


def test_every_word_that_the_help_tells_to_type_is_an_action():
    texts = tomllib.loads(TEXTS.read_text(encoding="utf-8"))
    quoted = re.findall(r"„(\w+)“", " ".join(text for table in texts.values() for text in table.values()))
    assert {*quoted, *texts["trouble"]} - {*BY_WORD, *WORDS, "ab"} == set()
    assert set(BY_STEP) - set(texts["steps"]) == set()


def test_a_train_that_is_due_is_dotted_below_the_present_and_pointed_out_when_overdue(working):
    with_timetable(working).run()
    rows = belegblatt(working, height=30)
    now = next(index for index, row in enumerate(rows) if row.startswith("06:50"))
    assert "·" not in "".join(rows[: now + 2]) and "80502" in "".join(rows[now:-1])
    assert rows[now + 2].rindex("·") == rows[0].index("LAU") + 1
    assert "Zug 80502 ist überfällig" in Fdl(working)(25)


def test_a_befehl_that_only_restricts_is_listed_until_it_is_transmitted(shift):
    shift.open(subject="Tiere am Gleis")
    shift.must("instruct", train="4711", start="SOH", end="BHR", speed=20)
    assert "Zug 4711, der auf Signal fährt: noch nicht übermittelt" in Fdl(shift)()
    shift.must("transmit", train="4711", driver="Tf")
    assert "noch nicht übermittelt" not in Fdl(shift)()


def test_the_hint_at_more_comes_and_goes_with_the_hidden_rows(working):
    for number in range(20):
        working.must("note", text=f"Vermerk {number}")

    async def story(keys):
        await keys.type("^t")
        assert "mehr: Bild↓" in keys.screen
        await keys.pilot.resize_terminal(100, 90)
        await keys.type("")
        assert "mehr: Bild↓" not in keys.screen

    at_keyboard(working, story)
