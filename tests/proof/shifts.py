"""Seeded shifts on the five lines and on generated networks, and the shortest form of one that goes wrong."""

from functools import cache
from random import Random
from typing import NamedTuple

from assistant.scripting.bench import Bench
from assistant.simulation.preparing import Case, cases
from assistant.simulation.shift import steps, work
from procedures.rulebook.load import load
from tests.proof.networks import Network, network

LINES = ("112", "111", "301", "1b", "4751")
LENGTH = 120
SHIFTS_A_NETWORK = 4


class Shift(NamedTuple):
    name: str
    network: Network
    case: Case
    script: list

    def work(self, script=None, to_the_end=True, desk=None):
        script = self.script if script is None else script
        return work(self.network.truth, desk or Bench(self.network.told), self.case, script, to_the_end)


def grants_everything(entry):
    return {"result": "accepted", "message": ""}


@cache
def line(name):
    book = load(name)
    return Network(book, book, "")


def _case(random, book):
    """Now and then nothing has failed; else one of the usual cases, or any areas together."""
    areas = tuple(area for area in book.areas if random.random() < 0.5)
    calm = Case(random.choice(book.desks).code)
    return random.choice([calm, calm._replace(failed=areas), *random.choices(cases(book) or [calm], k=3)])


def on_a_line(seed):
    name = (*LINES, "112", "112", "301")[seed % 8]
    return Shift(f"line {seed}", line(name), _case(Random(seed), line(name).truth), steps(seed, LENGTH))


def on_a_network(seed):
    drawn = network(seed // SHIFTS_A_NETWORK)
    return Shift(f"network {seed}", drawn, _case(Random(seed), drawn.truth), steps(seed, LENGTH))


KINDS = {"line": on_a_line, "network": on_a_network}


def shortest(shift, new_desk=lambda: None):
    """Leaves out actions for as long as a mishap of the same kind remains."""
    found = shift.work(desk=new_desk())
    to_the_end = not shift.work(to_the_end=False, desk=new_desk()).mishap
    script, size = shift.script, len(shift.script) // 2 if found.mishap else 0
    while size:
        before, at = len(script), 0
        while at < len(script):
            tried = shift.work(shorter := script[:at] + script[at + size :], to_the_end, new_desk())
            if tried.mishap and tried.mishap.kind == found.mishap.kind:
                script, found = shorter, tried
            else:
                at += size
        size = size // 2 if size > 1 else int(len(script) < before)
    return found


def counter_example(shift):
    """As a scenario file. A generated rulebook follows in comments, to be saved beside it."""
    rulebook = "".join(f"# {each}\n" for each in shift.network.text.splitlines() if each)
    return f"# Shift: {shift.name}\n{shortest(shift).scenario()}" + (f"\n# netz.toml:\n{rulebook}" if rulebook else "")
