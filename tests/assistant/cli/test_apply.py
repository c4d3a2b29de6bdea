import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from assistant.journal.store import Journal
from tests.support import behelf, lines

OPEN = {"do": "open", "line": "112", "desk": "SOH", "fdl": "Fdl Sömmerda", "failed": ["BHR"]}
LOCK = {"do": "lock", "point": "301", "position": "rechts", "key": "h1", "by": "Sm 1"}
NOTE = {"do": "note", "text": "Größere Störung"}


def stored(path="journal.db"):
    with closing(Journal(Path(path))) as journal:
        return journal.head()[0]


@pytest.mark.parametrize(
    ("entry", "result", "status"),
    [
        (NOTE, "accepted", 0),
        (LOCK | {"position": "links"}, "alarm", 1),
        ({"do": "close"}, "refused", 1),
        (LOCK | {"point": "399"}, "invalid", 2),
    ],
)
def test_the_exit_status_is_that_of_the_worst_answer(office, entry, result, status):
    done = office.apply(OPEN, entry, NOTE)
    assert ([answer["result"] for answer in done.answers], done.status) == (["accepted", result, "accepted"], status)


@pytest.mark.parametrize(
    ("entry", "choice"),
    [
        (LOCK | {"point": "3011"}, "301"),
        (LOCK | {"positon": "links"}, "position"),
        ({"do": "lokc"}, "lock"),
        ({"do": "order", "train": "1", "unit": "VT 1", "from": "SOH", "to": "LAUU"}, "LAU,"),
    ],
)
def test_an_unknown_name_gets_the_nearest_choices_and_is_not_stored(office, entry, choice):
    done = office.apply(OPEN, entry)
    assert choice in done.answers[1]["message"].partition("nicht bekannt")[2]
    assert done.err.startswith("entries.jsonl, Zeile 2: ")
    assert stored() == 1


def test_a_remark_may_have_20000_characters_and_no_more(office):
    done = office.apply(OPEN, NOTE | {"text": "ä" * 20_000}, NOTE | {"text": "ä" * 20_001})
    assert [answer["result"] for answer in done.answers] == ["accepted", "accepted", "invalid"]
    assert stored() == 2


@pytest.mark.parametrize("source", ["-", "file"])
def test_a_line_may_have_1_mb_and_the_one_after_a_longer_line_is_read(tmp_path, source):
    def padded(size):
        return b'{"do": "note",' + b" " * (size - 26) + b'"text": "x"}\r\n'

    data = lines(OPEN) + padded(1_000_000) + padded(1_000_001) + padded(3_500_000) + lines(NOTE)
    (tmp_path / "file").write_bytes(data)
    done = behelf("--journal", "j.db", "apply", source, stdin=data if source == "-" else b"", cwd=tmp_path)
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [answer["result"] for answer in answers] == ["accepted", "accepted", "invalid", "invalid", "accepted"]
    assert "1 MB" in answers[2]["message"]


def test_each_answer_comes_while_the_input_is_still_open_and_its_entry_is_on_disk(tmp_path):
    command = [sys.executable, "-m", "assistant", "--journal", tmp_path / "j.db", "apply", "-"]
    with ThreadPoolExecutor() as waiter, subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as p:
        try:
            for number, line in enumerate([b"\xef\xbb\xbf" + lines(OPEN), b"# remark\n\n" + lines(NOTE)], 1):
                p.stdin.write(line)
                p.stdin.flush()
                answer = json.loads(waiter.submit(p.stdout.readline).result(timeout=60))
                assert answer["entry"] == stored(tmp_path / "j.db") == number
        finally:
            p.kill()


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-16", "\r\n"), ("cp1252", "\r"), ("cp850", "\r\n")])
def test_a_file_is_read_as_people_save_it(office, encoding, line_end):
    text = line_end.join(["# Übung", json.dumps(OPEN, ensure_ascii=False), "", json.dumps(NOTE, ensure_ascii=False)])
    Path("saved.txt").write_bytes(text.encode(encoding))
    done = office("apply", "saved.txt")
    assert done.status == 0
    assert "Fdl Sömmerda" in done.answers[0]["message"]
    assert "Größere Störung" in done.answers[1]["message"]


def test_a_report_may_be_spelt_as_in_the_operators_table(office):
    spelt = {"Do": "Lock", "Point": "W 301", "position": "R", "key": "Zungensperre H1", "by": "Sm 1"}
    done = office.apply(OPEN, {"do": "consent", "by": "Sm 1"}, spelt, spelt | {"key": "Zungensperre h2"})
    assert [answer["result"] for answer in done.answers[2:]] == ["accepted", "alarm"]


@pytest.mark.parametrize(
    "line",
    ["nonsense", "[1]", "[" * 100_000, '{"do": "note", "text": "a", "text": "b"}', '{"do":"note","text":"a","time":6}'],
    ids=lambda line: line[:30],
)
def test_a_line_that_is_no_entry_is_invalid(office, line):
    Path("bad.jsonl").write_text(f"{json.dumps(OPEN)}\n{line}\n")
    assert (office("apply", "bad.jsonl").answers[1]["result"], stored()) == ("invalid", 1)


@pytest.mark.parametrize(("text", "cause"), [(None, "gibt es nicht"), (f"[\n{json.dumps(OPEN)}\n]", "JSON-Liste")])
def test_a_file_that_cannot_be_read_leaves_no_journal(office, text, cause):
    if text:
        Path("file").write_text(text)
    done = office("apply", "file")
    assert (done.status, done.out, Path("journal.db").exists()) == (2, "", False)
    assert cause in done.err


def test_a_script_cannot_make_the_entries_that_behelf_writes_itself(office):
    opening = {"do": "open", "line": "112", "desk": "SOH", "fdl": "Fdl A", "failed": ["BHR"]}
    done = office.apply(opening, {"do": "invite", "name": "Sm 1", "digest": "abc"}, {"do": "resume", "reason": "so"})
    assert [answer["result"] for answer in done.answers] == ["accepted", "invalid", "invalid"]
