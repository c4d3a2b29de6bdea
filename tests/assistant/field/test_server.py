"""`behelf serve` as a process, over real connections."""

import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from assistant.journal.mirror import mirrors_in
from assistant.journal.store import Journal
from tests.assistant.field.support import Phone, connect, link_for, over, serving
from tests.benchmarks import field
from tests.support import behelf

FORM = "/weiche?name=510"


def test_the_server_listens_on_loopback_stores_a_double_post_once_mirrors_it_and_logs_no_link(failed, tmp_path):
    (tmp_path / "stick").mkdir()
    (tmp_path / "behelf.toml").write_text("journal = 'journal.db'\nmirror = 'stick'")
    link = link_for(failed.desk)
    with serving("--config", tmp_path / "behelf.toml") as server:

        def visit(action):
            with closing(connect(server.port)) as connection:
                return action(Phone(over(connection), link))

        fields = {"beleg": visit(lambda phone: phone.get(FORM).ticket), "lage": "links", "schluessel": "b2"}
        with ThreadPoolExecutor(4) as pool:
            pages = list(pool.map(visit, [lambda phone: phone.post(FORM, **fields)] * 4))
        # Only announced: the refusal does not wait for the body.
        huge = visit(lambda phone: phone.post(FORM, headers={"Content-Length": "1000000000"}))
    assert server.host == "127.0.0.1"
    assert sum("schon gespeichert" in page.text for page in pages) == 3 and len(failed.situation.relays) == 1
    assert huge.status == 413 and "16 kB" in huge.text
    assert link.rpartition("/")[2] not in server.log and "Traceback" not in server.log
    if sys.platform != "win32":  # There, ending a process gives it no time to finish.
        with closing(Journal(mirrors_in(tmp_path / "stick")[0])) as mirror:
            assert (server.returncode, mirror.head()) == (0, failed.desk.journal.head())


def test_a_port_that_is_taken_is_said_plainly_and_no_journal_is_made(tmp_path):
    with serving("--journal", tmp_path / "none.db") as server:
        second = behelf("--journal", tmp_path / "none.db", "serve", "--port", server.port)
    assert second.returncode == 2 and f"Port {server.port} ist belegt" in second.stderr
    assert "gibt es noch nicht" in server.log and not (tmp_path / "none.db").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and many loopback addresses")
def test_maintainers_and_the_fdl_write_at_once_with_nothing_lost_or_doubled(tmp_path):
    result = field.run(tmp_path, maintainers=4, seconds=1.5)
    assert result.faults == [] and result.reports >= 4
