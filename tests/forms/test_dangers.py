from forms.report.alarms import sorted_alarms
from forms.report.whole import report
from tests.forms.stories import bad_day, printed
from tests.procedures.bench import opened, ready


def counts(bench):
    return tuple(map(len, sorted_alarms(bench.situation)))


def lead(bench):
    return next(block for block in report(bench.situation).blocks if hasattr(block, "rows")).rows[0][0].text


def test_page_one_leads_with_the_accident_and_keeps_the_slips_apart(shift):
    first = printed(bad_day(shift).situation, "report")[0]
    dangers, rest = first.split(" Was Notfall: Pkw")
    assert "Ein Notfall hielt den Betrieb an, begrenzt auf Blechhammer – Lauscha: Pkw auf dem BÜ km 33,3." in dangers
    assert "06:34 Uhr (Eintrag 15): Tf 1 meldet: Zug 80501 steht auf BHR-LAU km 33,2" in dangers
    assert "EBL gibt Entwarnung" in dangers and "Weiche 401" not in dangers and "Versehen" not in dangers
    slips = rest.split("Berichtigte Fehlmeldungen")[1]
    assert "Weiche 401" in slips and "als Versehen zurückgenommen" in slips


def test_the_report_has_the_calls_the_restriction_and_the_emergencys_length(shift):
    text = " ".join(printed(bad_day(shift).situation, "report"))
    assert "Wer, und worüber 16 06:35 EBL ist verständigt: kommt selbst" in text
    assert "NOTFALL: BHR-LAU 06:33 – 07:07 · 34 min" in text and "20 km/h auf BHR-LAU von km 33,0 bis 33,5" in text


def test_a_head_on_danger_names_both_trains_and_stays_though_it_is_struck_out():
    bench = opened()
    bench.send("1", "VT 1", "SOH", "BHR")
    runaway = bench.do("depart", train="2", unit="VT 2", start="BHR", end="SOH")
    assert "Zug 2 fuhr ohne gültigen Befehl ab und gefährdete VT 1" in lead(bench)
    bench.void(runaway)
    assert counts(bench)[:2] == (1, 0)


def test_a_wrong_lock_is_a_danger_only_under_a_train():
    bench = ready()
    bench.lock("401", "links", "v1")
    assert counts(bench) == (0, 0, 1)
    bench.lock("402", "links", "n0")
    assert counts(bench) == (0, 0, 1)
    bench.lock("401", "rechts", "v1")
    assert counts(bench) == (0, 1, 0)
    bench.must("completion", by="Sm 1")
    bench.send()
    bench.lock("401", "links", "v1")
    bench.lock("401", "rechts", "v1")
    assert counts(bench) == (1, 1, 0) and "Zug 80501 musste angehalten werden" in lead(bench)


def test_an_incomplete_train_is_a_danger_until_the_next_word_puts_it_right():
    bench = ready()
    bench.send()
    bench.arrive("LAU", complete=False)
    assert counts(bench) == (1, 0, 0) and "unvollständig" in lead(bench)
    bench.arrive("LAU", after=1)
    assert counts(bench) == (0, 1, 0)
