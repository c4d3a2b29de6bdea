"""Kills `behelf apply` at random moments, and looks for every entry that it had answered.

python -m tests.benchmarks.kills [KILLS]
"""

import json
import random
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from assistant.desk import Desk
from assistant.journal.mirror import mirrors_in
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from tests.support import lines

KILLS_A_JOURNAL = 10
OPENING = {"do": "open", "line": "112", "desk": "SOH", "fdl": "Fdl A", "failed": ["BHR"]}


@dataclass
class Result:
    answered: int = 0
    in_transaction: int = 0
    """Kills that left SQLite's rollback file behind."""
    faults: list[str] = field(default_factory=list)


def script(chance, mark):
    """More than can be stored before the kill: reports right and wrong, and remarks of up to five pages."""
    yield OPENING
    for number in range(1000):
        yield {"do": "lock", "point": "401", "position": chance.choice("lr"), "key": "v1", "by": f"Sm {mark}.{number}"}
        yield {"do": "note", "text": f"{mark}.{number} " + "x" * chance.choice([0] * 8 + [3000, 10_000])}


def killed(folder, chance, mark):
    """The answers given before the kill."""
    (folder / "entries.jsonl").write_bytes(lines(*script(chance, mark)))
    command = [sys.executable, "-m", "assistant", "--config", folder / "behelf.toml", "apply", folder / "entries.jsonl"]
    output = folder / "answers.jsonl"
    with output.open("wb") as answers, subprocess.Popen(command, stdout=answers) as process:
        # In a new folder the kill may fall while the journal is being made; else once entries flow.
        fresh, deadline = not (folder / "journal.db").exists(), time.monotonic() + 60
        while not ((folder / "journal.db").exists() if fresh else output.stat().st_size):
            assert process.poll() is None and time.monotonic() < deadline, "apply did not get going"
            time.sleep(0.002)
        time.sleep(chance.uniform(0, chance.choice([0.02, 0.1, 0.7])))
        process.kill()
    return [json.loads(line) for line in output.read_bytes().split(b"\n")[:-1]]


def faults_in(folder, answers):
    """Looks at a copy, so that it is the next start that has to recover the journal."""
    with tempfile.TemporaryDirectory() as name:
        copy = shutil.copytree(folder, Path(name) / "copy", ignore=shutil.ignore_patterns("*.jsonl"))
        with closing(Journal(copy / "journal.db")) as journal:
            yield from verify(journal).findings
            situation = Desk(journal).situation()
            stored = {n: record.verdict.message for n, record in situation.records.items()} if situation else {}
            yield from (f"lost: {a}" for a in answers if stored.get(a.get("entry")) != a["message"])
            for path in mirrors_in(copy / "stick"):
                with closing(Journal(path)) as mirror:
                    yield from (f"mirror: {finding}" for finding in verify(mirror).findings)
                    if mirror.last() and not journal.holds(*mirror.head()):
                        yield "the mirror holds an entry that the journal does not"


def run(root, kills, seed=1):
    chance, result = random.Random(seed), Result()
    for kill in range(kills):
        if kill % KILLS_A_JOURNAL == 0:
            folder, answers = root / "desk", []
            shutil.rmtree(folder, ignore_errors=True)
            (folder / "stick").mkdir(parents=True)
            (folder / "behelf.toml").write_text("journal = 'journal.db'\nmirror = 'stick'")
        answers += (new := killed(folder, chance, kill))
        result.answered += len(new)
        result.in_transaction += (folder / "journal.db-journal").exists()
        result.faults += [f"kill {kill + 1}: {fault[:200]}" for fault in faults_in(folder, answers)]
    return result


def main():
    kills = int(sys.argv[1]) if sys.argv[1:] else 500
    with tempfile.TemporaryDirectory() as root:
        result = run(Path(root), kills)
    print(f"{kills} kills, {result.in_transaction} of them inside a transaction; {result.answered} entries answered")
    print(*result.faults or ["None lost; the chain and the mirror were intact after each kill."], sep="\n")
    return bool(result.faults)


if __name__ == "__main__":
    sys.exit(main())
