"""Incidents for the paper to tell of, and reading it back."""

import io
from datetime import timedelta

from pypdf import PdfReader

from assistant.paper.making import rendered

BOTH_VEHICLES = ({"unit": "VT 1", "at": "SOH"}, {"unit": "VT 2", "at": "LAU", "track": "501"})
AWKWARD = "Dvořák <b>a<b & R&D"


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def printed(situation, form, **more):
    """The text of each page."""
    return pages(rendered(situation, form, **more))


def table_rows(form):
    """The texts of each row of each table."""
    tables = [block for block in form.blocks if hasattr(block, "rows")]
    return [[cell.text for cell in table.cells(row)] for table in tables for row in table.rows]


def row_with(form, *texts):
    (found,) = [row for row in table_rows(form) if set(texts) <= set(row)]
    return found


def over_the_crank(shift, train, start, end, position):
    shift.must("crank", point="620", position=position)
    shift.must("cranked", point="620", position=position, by="Weichenposten")
    shift.run(train, "VT 2", start, end)


def eventful(shift):
    """A total failure with an alarm, a refusal, a void, a late entry, a closure, a relief and a deviation."""
    shift.open(console=True)
    shift.must("consent", by="Sm 1", after=12)
    shift.must("units", units=list(BOTH_VEHICLES))
    shift.rule()
    shift.do("lock", point="510", position="rechts", key="b2", by="Sm 1")
    shift.order()
    shift.lock_all()
    shift.must("completion", by="Sm 1")
    shift.must("order", train="80501", unit="VT 1", start="SOH", end="LAU")
    shift.must("transmit", train="80501", driver="Tf 1")
    shift.must("depart", train="80501")
    shift.must("arrive", train="80501", at="BHR", complete=True, after=15)
    shift.must("depart", train="80501", after=3)
    shift.must("arrive", train="80501", at="LAU", complete=True, after=20)
    over_the_crank(shift, "80501", "LAU", "ETL", "links")
    over_the_crank(shift, "80501", "ETL", "NHS", "rechts")
    mistake = shift.must("note", text="Irrtum").record.number
    shift.must("void", entry=mistake, reason="falscher Vorfall")
    shift.must("note", text=AWKWARD, time=shift.now - timedelta(minutes=30))
    shift.must("block", leg="ETL-NHS", reason="Baum im Gleis")
    shift.must("relieve", fdl="Fdl B")
    shift.must("acknowledge", fdl="Fdl B")
    shift.run("80502", "VT 1", "LAU", "SOH")
    shift.must("reopen", leg="ETL-NHS", by="Sm 1")
    shift.run("80701", "VT 7", "SOH", "NNU")
    shift.send("80503", "VT 1", "SOH", "BHR")
    shift.must("terminate", train="80503", at="SOH-BHR", complete=True, by="Tf 1", after=10)
    rescue = {"train": "99001", "unit": "Lok 1", "start": "SOH", "end": "SOH-BHR"}
    shift.order(**rescue)
    shift.run(**rescue, despite={"by": "EBL", "reason": "Hilfslok", "stop": "km 23,0"})
    return shift


def for_days(shift, days, pairs=8):
    """Trains up and down from five in the morning, and a relief each day."""
    shift.prepare(failed=["BHR"])
    for day in range(days):
        for pair in range(pairs):
            shift.run(str(80501 + 2 * pair), "VT 1", "SOH", "LAU")
            shift.run(str(80502 + 2 * pair), "VT 1", "LAU", "SOH", after=30)
        shift.now = shift.now.replace(hour=5, minute=0) + timedelta(days=1)
        shift.must("relieve", fdl=f"Fdl {'BCA'[day % 3]}")
        shift.must("acknowledge", fdl=f"Fdl {'BCA'[day % 3]}")
    return shift


def late_koelleda(shift):
    shift.open("301", "SDU", unstaffed=["KDA"])
    shift.must("agree", train="26901", start="SDU", end="OLB", by="Zlr Buttstädt")
    shift.run("26901", "VT 1", "SDU", "OLB")
    shift.must("agree", train="26902", start="OLB", end="SDU", by="Zlr Buttstädt")
    shift.must("arrive", train="26902", at="SDU", complete=True)
    shift.must("staffed", station="KDA", by="Fdl K")
    return shift


def oberndorf(shift):
    shift.open("4751", "TRUO", subject="Signal N gestört")
    shift.must("defect", signal="N", by="Tf 1")
    shift.run("3664", "VT 1", "RUD", "TRUO")
    shift.run("3687", "VT 1", "TRUO", "RUD")
    return shift


def bad_day(shift):
    """A key pressed by mistake, a wrong lock that is corrected, an accident, a rescue, and slow running afterwards."""
    shift.open(failed=["BHR"])
    shift.must("consent", by="Sm 1")
    shift.must("units", units=[{"unit": "VT 1", "at": "SOH"}])
    shift.do("lock", point="401", position="links", key="v1", by="Sm 1")
    shift.lock_all()
    shift.must("completion", by="Sm 1")
    shift.do("emergency", reason="Nothalt")
    shift.must("all_clear", by="Fdl A", mistake=True)
    shift.send()
    shift.do("emergency", reason="Pkw auf dem BÜ km 33,3", at="BHR-LAU", after=20)
    shift.do("stopped", train="80501", at="BHR-LAU", km="33,2", by="Tf 1")
    shift.must("notify", who="EBL", text="kommt selbst")
    shift.must("block", leg="BHR-LAU", reason="Unfall", holder="Notfallmanager")
    shift.do("terminate", train="80501", at="BHR-LAU", km="33,2", complete=True, by="Tf 1")
    shift.must("all_clear", by="EBL", after=30)
    rescue = {"train": "901", "unit": "Lok 1", "start": "SOH", "end": "BHR-LAU", "sperrfahrt": True}
    shift.order(**rescue)
    shift.send(**rescue, despite={"by": "EBL", "reason": "Hilfslok", "stop": "km 33,0"})
    shift.do("arrive", train="901", at="BHR-LAU", km="33,0", complete=True)
    shift.must("couple", unit="Lok 1", **{"with": "VT 1"})
    shift.run("902", "Lok 1", "BHR-LAU", "SOH", sperrfahrt=True)
    shift.must("restrict", leg="BHR-LAU", speed=20, km=["33,0", "33,5"], reason="Gleislage", by="EBL")
    shift.must("reopen", leg="BHR-LAU", by="Notfallmanager")
    return shift


def with_timetable(shift):
    """Three trains: up at 06:05, down at 07:00 and up at 07:40."""
    ways = {"80501": ("SOH", "06:05", "LAU", "06:35"), "80502": ("LAU", "07:00", "SOH", "07:30")}
    ways["80503"] = ("SOH", "07:40", "LAU", "08:10")
    trains = [
        {"train": train, "calls": [{"at": start, "departure": leaves}, {"at": end, "arrival": arrives}]}
        for train, (start, leaves, end, arrives) in ways.items()
    ]
    shift.must("timetable", day="2026-03-02", trains=trains, after=0)
    return shift
