import csv
import hashlib
import io
import json

import pytest

from assistant.paper.export import exported
from assistant.settings import Settings
from procedures.reading.text import Unclear
from tests.forms.stories import AWKWARD, eventful
from tests.support import behelf


def table(shift):
    text = exported(Settings(shift.path), "csv").decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=";"))


def test_the_csv_is_what_german_excel_expects(working, tmp_path):
    behelf("--journal", working.path, "export", "--format", "csv", "-o", tmp_path / "t.csv")
    head, first, *_ = (tmp_path / "t.csv").read_bytes().split(b"\r\n")
    assert head.startswith(b"\xef\xbb\xbfNr.;Vorfall;Zeit;")
    assert first.startswith(b"1;1;02.03.2026 06:01:00;UTC+0100;")


def test_a_remark_stays_whole_in_one_cell(working):
    text = f'{AWKWARD}; "so"\n=zweite Zeile'
    working.must("note", text=text)
    assert table(working)[-1]["Inhalt"] == f"Vermerk: {text}"


@pytest.mark.parametrize("name", ["=1+1", "+49 1", "-2+3", "@SUMME(A1)"])
def test_no_cell_becomes_a_formula(working, name):
    working.must("relieve", fdl=name)
    working.must("acknowledge", fdl=name)
    rows = table(working)
    assert rows[-1]["Von"] == f"'{name}"
    assert not [cell for row in rows for cell in row.values() if cell.startswith(tuple("=+-@\t\r"))]


def test_the_csv_shows_refusals_and_voids(shift):
    rows = table(eventful(shift))
    (struck,) = [row for row in rows if row["Gestrichen durch Nr."]]
    assert struck["Inhalt"] == "Vermerk: Irrtum"
    assert [bool(row["Einwände"]) for row in rows if row["Ergebnis"] == "abgelehnt"] == [True, True]


def test_the_json_holds_enough_to_work_out_the_hash_chain_again(shift):
    def compact(value):
        return json.dumps(value, separators=(",", ":"), ensure_ascii=False)

    previous = ""
    for row in json.loads(exported(Settings(eventful(shift).path), "json"))["entries"]:
        row |= {name: compact(row[name]) if row[name] else "" for name in ("entry", "verdict", "rulebook")}
        *columns, stored = (row | {"stated": int(row["stated"])}).values()
        previous = hashlib.sha256(compact([previous, *columns]).encode()).hexdigest()
        assert previous == stored
    assert previous == shift.desk.journal.head()[1]


def test_all_incidents_are_exported_unless_one_is_named(working):
    working.wind_up()
    working.open(failed=["NHS"])

    def incidents(number):
        return {row["incident"] for row in json.loads(exported(Settings(working.path), "json", number))["entries"]}

    assert (incidents(None), incidents(1)) == ({1, 2}, {1})
    with pytest.raises(Unclear, match="1 bis 2"):
        incidents(3)
