"""20 maintainers and the Fdl write at once for a minute, through the real server on loopback (Linux).

python -m tests.benchmarks.field [SECONDS]
"""

import re
import statistics
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from assistant.journal.mirror import mirrors_in
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from assistant.settings import Settings
from procedures.model import entries as e
from tests.assistant.field.support import Phone, connect, link_for, over, serving
from tests.terminal import BEHELF, Terminal

MOST_MIB = 100
PAUSE = 0.25
"""Seconds between a maintainer's reports. With four requests each, he stays within the server's limit."""


class Result(NamedTuple):
    reports: int
    fdl_entries: int
    repeated: int
    mib: float
    answer: float
    """The 95th percentile of a post, in seconds."""
    fdl_answer: float
    faults: list[str]


def maintainer(port, index, link, points, until):
    """Sends every report twice, and every tenth one wrong. Gives what the server confirmed."""
    confirmed, repeated, waits = [], 0, []
    with closing(connect(port, f"127.0.0.{index + 2}")) as connection:
        phone = Phone(over(connection), link)
        while time.monotonic() < until:
            point = points[(index + len(waits)) % len(points)]
            key = "x9" if len(waits) % 10 == 9 else point.key
            path = f"/weiche?name={point.point}"
            fields = {"beleg": phone.get(path).ticket, "lage": point.position, "schluessel": key}
            began = time.monotonic()
            answers = [phone.post(path, follow=False, **fields)]
            waits.append(time.monotonic() - began)
            answers.append(phone.post(path, follow=False, **fields))
            assert {answer.status for answer in answers} <= {303, 409}, [answer.text for answer in answers]
            places = [answer.headers["Location"] for answer in answers if answer.status == 303]
            if places:
                number = int(parse_qs(urlsplit(places[0]).query)["meldung"][0])
                confirmed.append((number, e.Lock(point.point, point.position, f"Sm {index + 1}", key)))
                assert phone.call("GET", places[0], None, {}).status == 200
            else:
                repeated += 1  # Another reported on this point meanwhile, so the page was out of date.
            time.sleep(PAUSE)
    return confirmed, repeated, waits


def fdl(settings, until):
    """Takes each report and writes remarks, on a connection of his own as the UI does."""
    desk, answers, waits = settings.open_desk(), [], []
    with closing(desk.journal):
        while time.monotonic() < until:
            for entry in (*(e.Take(each.number) for each in desk.situation().waiting), e.Note(f"{len(answers)}")):
                began = time.monotonic()
                answers.append(desk.submit(entry))
                waits.append(time.monotonic() - began)
            time.sleep(0.1)
    return answers, waits


def run(folder, maintainers=20, seconds=60.0):
    (folder / "stick").mkdir()
    (folder / "behelf.toml").write_text("journal = 'load.db'\nmirror = 'stick'")
    settings = Settings(folder / "load.db")
    desk = settings.open_desk()
    desk.store(e.Open("112", "SOH", "Fdl A", console=True))
    links = [link_for(desk, f"Sm {index + 1}") for index in range(maintainers)]
    points = [point for point in desk.situation().plan.locks.values() if point.position and point.key]
    with serving("--config", folder / "behelf.toml") as server, ThreadPoolExecutor(maintainers + 1) as pool:
        until = time.monotonic() + seconds
        jobs = [pool.submit(maintainer, server.port, index, link, points, until) for index, link in enumerate(links)]
        answers, fdl_waits = pool.submit(fdl, settings, until).result()
        outcomes = [job.result() for job in jobs]
        mib = int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.pid}/status").read_text())[1]) / 1024
    confirmed = Counter(report for each, _, _ in outcomes for report in each)
    with closing(desk.journal), closing(Journal(mirrors_in(folder / "stick")[0])) as mirror:
        situation = desk.situation()
        stored = Counter((each.number, each.report) for each in situation.relays.values())
        own = [record for record in situation.records.values() if isinstance(record.entry, e.Take | e.Note)]
        faults = [
            *(f"lost: {each}" for each in confirmed - stored),
            *(f"doubled or never confirmed: {each}" for each in stored - confirmed),
            *(f"the Fdl was refused: {answer.message}" for answer in answers if not answer.record),
            *(["the Fdl's entries differ"] if own != [answer.record for answer in answers if answer.record] else []),
            *verify(desk.journal).findings,
            *(["the mirror is behind"] if mirror.head() != desk.journal.head() else []),
            *([f"the server took {mib:.0f} MiB"] if mib >= MOST_MIB else []),
        ]
    waits = [wait for _, _, each in outcomes for wait in each]
    answer, fdl_answer = (statistics.quantiles(each, n=20)[-1] for each in (waits, fdl_waits))
    return Result(confirmed.total(), len(own), sum(each for _, each, _ in outcomes), mib, answer, fdl_answer, faults)


def to_the_screen(folder, reports=20):
    """Seconds from each post until the UI shows it in a real terminal."""
    desk, waits = Settings(folder / "screen.db").open_desk(), []
    with closing(desk.journal):
        desk.store(e.Open("112", "SOH", "Fdl A", console=True))
        link, journal = link_for(desk), ("--journal", desk.journal.path)
    with serving(*journal) as server, Terminal([*BEHELF, *journal]) as ui, closing(connect(server.port)) as connection:
        phone = Phone(over(connection), link)
        ui.shows("Gesamtausfall")
        for number in range(100, 100 + reports):
            time.sleep(number % 7 / 20 + 0.1)  # Out of step with the UI's polling.
            ticket, began = phone.get("/weiche?name=510").ticket, time.monotonic()
            phone.post("/weiche?name=510", follow=False, beleg=ticket, lage="links", schluessel=f"x{number}")
            ui.shows(f"x{number}")
            waits.append(time.monotonic() - began)
    return waits


def main():
    with tempfile.TemporaryDirectory() as folder:
        print(f"From the post to the Fdl's screen, slowest of 20: {max(to_the_screen(Path(folder))) * 1000:.0f} ms")
        result = run(Path(folder), seconds=float(sys.argv[1]) if sys.argv[1:] else 60)
    print(f"{result.reports} reports, each sent twice; {result.repeated} more came from a page that was out of date")
    print(f"{result.fdl_entries} entries by the Fdl")
    print(f"95th percentile: a post {result.answer * 1000:.0f} ms, the Fdl's entry {result.fdl_answer * 1000:.0f} ms")
    print(f"The server's peak memory: {result.mib:.0f} MiB")
    print(*result.faults or ["Nothing lost or doubled; the chain is intact and the mirror complete."], sep="\n")
    return bool(result.faults)


if __name__ == "__main__":
    sys.exit(main())
