from procedures.incident.standing import open_items
from tests.forms.stories import eventful, printed, with_timetable


def test_everything_that_is_open_stands_on_one_page(shift):
    eventful(shift).must("note", text="lang\n" * 400)
    shift.must("defect", crossing="21,997", by="Tf")
    (page,) = printed(shift.situation, "uebergabe")
    items = open_items(shift.situation)
    assert len(items) > 4 and all(item in page for item in items)


def test_a_pending_handover_names_both(working):
    working.must("relieve", fdl="Fdl B")
    assert "Übergeben von Fdl A Übernommen von Fdl B" in printed(working.situation, "uebergabe")[0]


def test_the_relief_reads_what_a_driver_was_told_and_every_note_of_the_day(working):
    working.send()
    for number in range(8):
        working.must("note", text=f"Hinweis {number}.")
    working.must("note", text="Anfang " + "Mitte " * 50 + "Ende")
    text = " ".join(printed(working.situation, "uebergabe"))
    assert "4N2" in text and "km 28,0" in text and "Mitte Ende" in text
    assert [text.count(f"Hinweis {number}.") for number in range(8)] == [1] * 8


def test_the_relief_reads_which_train_comes_next(working):
    with_timetable(working).run()
    assert "Zug 80502 LAU → SOH, planmäßig ab 07:00" in printed(working.situation, "uebergabe")[0]


def test_the_relief_reads_of_a_befehl_that_has_yet_to_reach_a_train_on_signals(shift):
    shift.open(subject="Tiere am Gleis")
    shift.must("instruct", train="4711", start="SOH", end="BHR", speed=20)
    text = printed(shift.situation, "uebergabe")[0]
    assert "4711 SOH → BHR" in text and "nicht übermittelt" in text
