"""Every state that the real guards and the real fold can reach within a scope, breadth first."""

import json
from collections import deque
from datetime import timedelta
from typing import NamedTuple

import msgspec

from procedures.befehl.conditions import against
from procedures.model.record import When
from procedures.model.situation import Situation
from tests.procedures.bench import book, enter
from tests.proof import moves
from tests.proof.properties import Violation, check
from tests.proof.witness import Witness
from tests.support import START


class CounterExample(AssertionError):
    """Its text is a scenario file. Where the last entry was wrongly answered, it expects the safe answer."""

    def __init__(self, broken, records, last=None):
        self.broken = broken
        lines = [_line(record.entry, record.time, record.verdict.result) for record in records]
        if last:
            refusable = last[0].permission and last[0].do != "void" and "alarm" not in broken
            lines.append(_line(*last, "refused" if refusable else "alarm"))
        super().__init__("\n".join((f"# {broken}", *lines, "")))

    def __reduce__(self):
        """For the way from a worker process: the text is made, and the records are no longer needed."""
        return AssertionError.__new__, (type(self), *self.args), vars(self)


def _line(entry, time, result):
    expectation = {} if result == "accepted" else {"expect": result}
    return json.dumps(msgspec.to_builtins(entry) | {"time": time.isoformat()} | expectation, ensure_ascii=False)


class State(NamedTuple):
    situation: Situation
    witness: Witness


class Result(NamedTuple):
    states: int
    moves: int


def timed(situation, step):
    """The entry and its time. Entries are an hour apart, so that every train has had time to arrive."""
    last = next(reversed(situation.records.values()), None)
    if isinstance(step, moves.Late):
        return step.entry, START - timedelta(days=1)
    if isinstance(step, moves.AtOnce):
        return step.entry, last.time
    return step, START + timedelta(hours=len(situation.records))


def make(state, move):
    """The state after the move, with every property checked at each of its entries."""
    situation, witness = state
    for step in move:
        earlier, situation = situation, situation.copy()
        entry, time = timed(earlier, step)
        try:
            witness = check(witness, enter(situation, entry, When(time, stated=True)), earlier, situation)
        except Violation as broken:
            raise CounterExample(str(broken), earlier.records.values(), (entry, time)) from None
        except Exception as error:
            raise CounterExample(f"No entry raises: {error!r}", earlier.records.values(), (entry, time)) from error
    return State(situation, witness)


def fingerprint(situation):
    """The situation without its past: two histories that lead to the same one are one state."""
    trains = {run.number: run.train for run in situation.open_runs}
    cranks = situation.cranks.items()
    return (
        *map(bool, (situation.consent, situation.completion, situation.handover, situation.closed)),
        *map(frozenset, (situation.failed, situation.restored, situation.dismantling, situation.unstaffed)),
        *map(frozenset, (situation.surveyed, situation.faults, situation.closures, situation.checklists)),
        frozenset(situation.plan.rulings.items()),
        frozenset((reports[-1].entry, reports[-1].accepted) for reports in situation.reports.values() if reports),
        frozenset((point, bool(c.answered), c.used_by and trains.get(c.used_by, "spent")) for point, c in cranks),
        frozenset((unit.name, unit.at, unit.holds) for unit in situation.vehicles.values()),
        frozenset(_of_run(situation, run) for run in situation.open_runs),
    )


def _of_run(situation, run):
    way_and_state = (run.route.start, run.route.end, run.state, run.standing_at, run.legs_behind, bool(run.moves))
    key = (run.train, run.unit, *way_and_state, run.agreed_with, run.sperrfahrt, run.held)
    if not (issued := situation.befehle.get(run.order)):
        return key
    left = issued.befehl.deviation and tuple(each.rule for each in against(situation, run))
    return (*key, issued.befehl.items, bool(issued.transmitted), issued.voided, left)


def bring_to_a_close(situation, closable):
    """No state is a dead end. `closable` holds the states already seen to be none."""
    stuck, situation, passed = situation, situation.copy(), []
    while not situation.closed and (key := fingerprint(situation)) not in closable:
        if passed.count(key) > 1:
            raise CounterExample("From every state the incident can be closed", stuck.records.values())
        passed.append(key)
        for entry in moves.winding_up(situation):
            enter(situation, entry, When(START + timedelta(hours=len(situation.records))))
    closable.update(passed)


def prepared(state, left_out=None):
    """Ready for the first train, or as ready as it gets without that one step."""
    while True:
        for move in moves.preparation(*state):
            if move[0] != left_out and (move[0].do != "completion" or not state.situation.missing_locks):
                state = make(state, move)
                break
        else:
            return state


def _key(state):
    return fingerprint(state.situation), state.witness.digest()


def _following(state, move):
    """Nothing, if the move is refused and so leaves the state as it was."""
    following = make(state, move)
    return [following] if len(move) > 1 or following.situation.last.verdict.result != "refused" else []


def explore(scope):
    """Raises `CounterExample` for a history that breaks a property, with as few disturbances as it takes."""
    opened = make(State(Situation.blank(book(scope.line.name)), Witness(scope.line)), [scope.opening])
    seen, closable, tried = set(), set(), 0

    def unseen(states):
        for state in states:
            if (key := _key(state)) not in seen:
                seen.add(key)
                yield state

    def disturbed(states, spent):
        nonlocal tried
        if spent == 1:
            yield from (prepared(opened, move[0]) for move in moves.preparation(*opened))
        for state in states:
            for move in moves.disturbances(scope, *state):
                tried += 1
                yield from _following(state, move)

    reached = []
    for spent in range(scope.disturbances + 1):
        queue, reached = deque(unseen(disturbed(reached, spent) if spent else [prepared(opened)])), []
        while queue:
            state = queue.popleft()
            bring_to_a_close(state.situation, closable)
            if state.situation.closed:
                continue
            if spent < scope.disturbances:
                reached.append(state)
            for move in moves.ordinary(scope, *state):
                tried += 1
                queue.extend(unseen(_following(state, move)))
    return Result(len(seen), tried)
