"""Long random shifts through the real desk and journal. Unlike the search, they bound neither mishaps nor voids."""

import dataclasses
import tempfile
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from random import Random

from msgspec import structs

from procedures.guidance.steps import next_step
from procedures.incident.standing import open_items
from procedures.model import entries as e
from tests.procedures.facts import LATE_CASES
from tests.proof import moves, scopes
from tests.proof.generated import generate
from tests.proof.properties import Violation, check
from tests.proof.search import CounterExample, bring_to_a_close, timed
from tests.proof.witness import Witness
from tests.support import FAILURE_CASES, START, Shift


@contextmanager
def _shift(seed):
    """By turns on line 112, a generated line, line 301 and a generated line; now and then on 1b."""
    random = Random(seed)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if seed % 2:
            scope = generate(random, folder)
        elif seed % 4:
            scope = random.choice([scopes.line_1b(), *(scopes.late(*case) for case in LATE_CASES)])
        else:
            scope = scopes.whole_line(FAILURE_CASES[seed // 4 % len(FAILURE_CASES)])
        shift = Shift(folder / "journal.db", [folder])
        shift.now = START + timedelta(days=365)
        try:
            assert shift.desk.submit(scope.opening, START).result == "accepted"
            yield random, scope, shift
        finally:
            shift.desk.journal.close()


def _pick(random, scope, situation, witness):
    """First the kind of entry, so that the many possible orders do not crowd out the rest."""
    luck = random.random()
    if luck < 0.05:
        return (e.Void(random.choice(list(situation.records)[-12:]), "Irrtum"),)
    options = list(
        moves.disturbances(scope, situation, witness) if luck < 0.2 else moves.ordinary(scope, situation, witness)
    )
    options = [move for move in options if move != (e.Close(),)]
    kind = random.choice(sorted({timed(situation, move[0])[0].do for move in options}))
    return random.choice([move for move in options if timed(situation, move[0])[0].do == kind])


def _restart(shift):
    before = shift.situation
    shift.restart()
    after = shift.situation
    differing = [f.name for f in dataclasses.fields(before) if getattr(before, f.name) != getattr(after, f.name)]
    if differing:
        raise CounterExample(f"A restart changes nothing: {differing}", after.records.values())


def walk(seed, length):
    """Every property, at every entry. Gives the number of entries."""
    with _shift(seed) as (random, scope, shift):
        witness = Witness(scope.line)
        witness.hear(shift.situation.records[1], shift.situation)
        for _ in range(length):
            for step in _pick(random, scope, shift.situation, witness):
                earlier = shift.situation.copy()
                entry, time = timed(earlier, step)
                try:
                    if record := shift.desk.submit(entry, time).record:
                        witness = check(witness, record, earlier, shift.situation)
                except Violation as broken:
                    raise CounterExample(f"Seed {seed}: {broken}", earlier.records.values(), (entry, time)) from None
            bring_to_a_close(shift.situation, set())
            if random.random() < 0.03:
                _restart(shift)
        _restart(shift)
        return len(shift.situation.records)


def _garbled(random, situation, entry):
    """With one name swapped for another that occurs, or sent in from outside."""
    if isinstance(entry, e.Lock | e.Unlock | e.Completion) and situation.invitations and random.random() < 0.5:
        return e.Relay(max(situation.invitations), str(random.random()), entry)
    places, trains, units = list(situation.book.names), ["801", "802", "803"], ["VT 1", "VT 2", "Zug 801"]
    choices = {"start": places, "end": places, "at": places, "train": trains, "unit": units, "paper": [True]}
    names = [name for name in choices if hasattr(entry, name)]
    if not names or random.random() < 0.7:
        return entry
    name = random.choice(names)
    return structs.replace(entry, **{name: random.choice(choices[name])})


def stumble(seed, length):
    """Entries that fit nothing, at any time: none raises, leads to a dead end, or reads back otherwise."""
    with _shift(seed) as (random, scope, shift):
        shift.desk.submit(e.Invite("Sm 2", "digest"))
        for _ in range(length):
            situation = shift.situation
            witness = Witness(scope.line)
            witness.failed = dict.fromkeys(situation.plan.areas)
            witness.rulings = {on: ((0, value),) for on, value in situation.plan.rulings.items()}
            takes = [e.Take(each.number) for each in situation.waiting if random.random() < 0.3]
            for step in (*takes, *_pick(random, scope, situation, witness)):
                shift.now += timedelta(minutes=random.choice((0, 1, 30, 30, -20)))
                time = random.choice((None, None, shift.now - timedelta(minutes=random.randrange(200))))
                shift.desk.submit(_garbled(random, situation, timed(situation, step)[0]), time)
                assert next_step(shift.situation).text and all(open_items(shift.situation))
            bring_to_a_close(shift.situation, set())
        _restart(shift)
        return len(shift.situation.records)
