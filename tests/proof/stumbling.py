"""A simulated shift's entries, garbled and out of time, through the real desk and journal.

No train is judged here. What has to hold is that nothing raises, a restart changes nothing, striking out an entry
frees no track, and the incident can still be closed.
"""

import tempfile
from datetime import timedelta
from pathlib import Path
from random import Random

from assistant.scripting.lines import answer_to
from procedures.guidance.steps import next_step
from procedures.incident.standing import open_items
from procedures.model import entries as e
from tests.support import Shift


def _garbled(random, entry, entries):
    """With one field taken from another entry, or as a Befehl given on paper."""
    if entry["do"] == "order" and random.random() < 0.15:
        return entry | {"paper": True}
    name = random.choice(list(entry))
    others = [each[name] for each in entries if name in each]
    return entry | {name: random.choice(others)} if name != "do" and random.random() < 0.3 else entry


def _aside(random, situation):
    """What no simulated person does."""
    number = random.choice(list(situation.records)[-12:])
    return random.choice([*[e.Void(number, "Irrtum")] * 6, e.Relieve("Fdl B"), *[e.Acknowledge(situation.fdl)] * 3])


def _held(situation):
    sections = ((name, section) for name, unit in situation.vehicles.items() for section in unit.holds)
    troubles = (*situation.faults, *situation.closures, *situation.failed, *situation.unstaffed)
    return {*sections, *situation.vehicles, *situation.trains.values(), *troubles}


def _restart(desk):
    before = desk.situation
    desk.restart()
    after = desk.situation
    differing = [name for name in before.__struct_fields__ if getattr(before, name) != getattr(after, name)]
    assert not differing, f"a restart changes {differing}"


def _winding_up(situation):
    """The next entries on the way to a close, from any situation."""
    if situation.handover:
        return [e.Acknowledge(situation.fdl)]
    if situation.emergencies:
        return [e.AllClear("EBL")]
    if situation.shunting:
        return [e.Shunted(name) for name in situation.shunting]
    if runs := situation.open_runs:
        return [e.Terminate(run.train, run.route.start, complete=True, by="Tf") for run in runs]
    if situation.vehicles:
        return [e.Withdraw(unit.name, "Tf") for unit in situation.vehicles.values()]
    return [
        *(e.Abandon(each.checklist.id, "Ende", each.train) for each in situation.checklists.values()),
        *(e.Staffed(station, "Fdl C") for station in situation.unstaffed),
        *([e.Restore(tuple(situation.failed), "Sm")] if situation.failed else []),
    ] or [*(e.Unlock(point, "Sm") for point in situation.fitted), e.Close()]


def _close(desk):
    desk.now += timedelta(days=30)
    for _ in range(20):
        answers = [desk.desk.submit(entry) for entry in _winding_up(desk.situation)]
        if desk.desk.situation(1).closed:
            return
    raise AssertionError(f"a dead end: {[each.message for each in answers]}")


def stumble(shift):
    """Gives the number of entries stored."""
    random, said = Random(shift.name), shift.work(to_the_end=False).fdl.phone.calls
    (opening, start, _), *later = said
    entries = [entry for entry, _, _ in later]
    with tempfile.TemporaryDirectory() as folder:
        if shift.network.text:
            (Path(folder) / "netz.toml").write_text(shift.network.text, encoding="utf-8")
        desk = Shift(Path(folder) / "journal.db", [Path(folder)])
        try:
            desk.now = start
            assert answer_to(desk.desk, opening).result == "accepted"
            for entry, time, _ in later:
                desk.now = time + timedelta(minutes=random.choice((0, 0, 0, 30, -20)))
                late = {"time": (desk.now - timedelta(minutes=random.randrange(200))).isoformat()}
                answer_to(desk.desk, _garbled(random, entry, entries) | (late if random.random() < 0.1 else {}))
                if random.random() < 0.1:
                    held, aside = _held(desk.situation), _aside(random, desk.situation)
                    message = desk.desk.submit(aside).message
                    assert held <= _held(desk.situation), f"this frees {held - _held(desk.situation)}: {message}"
                assert next_step(desk.situation).text and all(open_items(desk.situation))
            _restart(desk)
            stored = len(desk.situation.records)
            _close(desk)
            return stored
        finally:
            desk.desk.journal.close()
