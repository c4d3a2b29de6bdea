import random
from contextlib import closing

import pytest

from assistant.cli.status import as_data
from assistant.desk import Desk
from assistant.journal.rescue import rescue
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from procedures.incident.standing import open_items
from procedures.reading.text import Unclear
from tests.assistant.journal.support import change_bytes, tamper
from tests.support import Shift, behelf, rules

PAGE = 4096


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """The bytes and rows of a journal with a closed incident and an open one."""
    shift = Shift(tmp_path_factory.mktemp("sound") / "journal.db").prepare(failed=["BHR"])
    shift.run()
    shift.must("void", entry=shift.must("note", text="lang " * 3000).record.number, reason="Irrtum")
    shift.wind_up()
    shift.prepare(failed=["BHR", "LAU"])
    for number in range(12):
        shift.run(f"1{number}", start="SOH", end="LAU")
        shift.run(f"2{number}", start="LAU", end="SOH")
    with closing(shift.desk.journal) as journal:
        return shift.path.read_bytes(), list(journal.rows())


def rescued(data, tmp_path):
    """The result, and the new journal's rows. Whatever it holds, it is whole and can be worked from."""
    (path := tmp_path / "new.db").unlink(missing_ok=True)
    with closing(Journal(path)) as journal:
        journal.connection.execute("PRAGMA synchronous = OFF")
        result = rescue(bytes(data), Desk(journal), "old.db")
        assert not verify(journal).findings
        for incident in {row.incident for row in journal.rows()}:
            situation = Desk(journal).situation(incident)
            assert as_data(situation)["next"]["text"] and open_items(situation) is not None
        assert situation.closed or situation.resumed
        return result, list(journal.rows())


def counting(result, rows):
    return [row for row in rows[: result.counting + len(result.lost + result.as_notes)] if row.author == "Fdl A"]


def test_a_sound_journal_comes_through_with_the_same_hashes(sound, tmp_path):
    data, original = sound
    result, rows = rescued(data, tmp_path)
    assert rows[:-1] == original and rows[-1].kind == "resume"
    assert (result.counting, result.as_notes, result.lost) == (len(original), [], [])


@pytest.mark.parametrize("share", [0.3, 0.6, 0.9, 0.999])
def test_from_a_file_cut_short_every_entry_whose_bytes_are_left_is_rescued(sound, tmp_path, share):
    data, original = sound
    rows_begin = data.index(original[1].hash.encode())  # Before them lies the rulebook.
    left = data[: rows_begin + int((len(data) - rows_begin) * share)]
    whole = {row.number for row in original if (row.entry + row.verdict + row.hash).encode() in left}
    result, rows = rescued(left, tmp_path)
    assert whole and not whole.intersection(result.lost) and max(whole) < len(rows)
    assert all(
        original[number - 1].record().verdict.summary in rows[number - 1].record().verdict.summary for number in whole
    )
    assert result.counting < len(original)


def test_the_loss_of_the_header_the_schema_and_the_tables_root_loses_no_entry(sound, tmp_path):
    data, original = sound
    assert rescued(bytes(2 * PAGE) + data[2 * PAGE :], tmp_path)[1][:-1] == original


def test_a_changed_entry_keeps_its_number_and_its_words_but_does_not_count(working, tmp_path):
    change_bytes(working.path, b'"point":"401"', b'"point":"402"')
    result, rows = rescued(working.path.read_bytes(), tmp_path)
    assert (result.as_notes, result.lost) == ([5], [])
    assert rows[4].kind == "note" and "verändert" in rows[4].entry and "meldet Weiche 401 rechts" in rows[4].entry
    after = Shift(tmp_path / "new.db")
    with closing(after.desk.journal):
        assert after.situation.missing_locks == ["401"]
        assert {"resumed", "lock"} <= set(rules(after.order()))


def test_a_damaged_hash_or_rulebook_is_mended_where_the_chain_proves_it(sound, tmp_path):
    data, original = sound
    spoiled = data.replace(original[9].hash.encode(), b"0" * 64).replace(b'"name":"Lauscha"', b'"name":"Lauschb"')
    assert spoiled.count(b"Lauschb") >= 2
    assert rescued(spoiled, tmp_path)[1][:-1] == original


def test_an_incident_whose_opening_is_lost_is_kept_as_notes_and_closed(working, tmp_path):
    tamper(working.path, "DELETE FROM entries WHERE number = 1")
    tamper(working.path, "VACUUM")
    result, rows = rescued(working.path.read_bytes(), tmp_path)
    assert result.lost == [1] and "meldet Vollzug" in rows[6].entry and rows[-1].kind == "close"


def test_whichever_entry_is_lost_the_rest_gives_a_journal_to_work_from(sound, tmp_path):
    data, original = sound
    for row in original[:36]:
        start = data.index((row.time + row.recorded + row.author + row.kind + row.result + row.entry[:40]).encode())
        result, _ = rescued(data[: start - 20] + bytes(20) + data[start:], tmp_path)
        assert result.lost == [row.number]


def test_random_damage_never_puts_a_changed_entry_into_force(sound, tmp_path):
    data, original = sound
    chance = random.Random(8)
    for _ in range(25):
        spoiled = bytearray(data)
        for _ in range(chance.choice([1, 5, 40])):
            start, length = chance.randrange(len(data)), chance.choice([1, 1, 8, 600])
            spoiled[start : start + length] = chance.randbytes(length)
        result, rows = rescued(spoiled, tmp_path)
        kept = counting(result, rows)
        assert len(kept) == result.counting
        assert all(row[:-1] == original[row.number - 1][:-1] for row in kept)


def test_a_file_without_a_readable_entry_is_said_to_be_one(tmp_path):
    with pytest.raises(Unclear, match="kein Eintrag lesbar"):
        rescued(random.Random(1).randbytes(50_000), tmp_path)


def test_the_command_leaves_the_damaged_file_alone_names_what_is_missing_and_overwrites_nothing(working, tmp_path):
    change_bytes(working.path, b"stimmt dem", b"stimmt nie")
    before = working.path.read_bytes()
    done = behelf("--journal", working.path, "rescue", tmp_path / "new.db")
    assert (
        done.returncode == 1 and "6 Einträge unverändert" in done.stdout and "ohne Wirkung: Eintrag 2." in done.stdout
    )
    assert behelf("--journal", tmp_path / "new.db", "verify").returncode == 0
    again = behelf("--journal", working.path, "rescue", working.path)
    assert again.returncode == 2 and working.path.read_bytes() == before
