"""A whole shift on the simulated railway, with people who act at random."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from random import Random

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.mistakes import MISTAKES
from assistant.simulation.people import ORDINARY, Action, bring_out_a_vehicle, put_things_right
from assistant.simulation.preparing import Case, begin
from assistant.simulation.railway import Mishap
from assistant.simulation.telephone import Desk
from assistant.simulation.trouble import TROUBLE
from assistant.simulation.winding_up import wind_up
from procedures.rulebook.model import Rulebook

EVERYTHING = ORDINARY | MISTAKES | TROUBLE

Step = tuple[Action, int]
"""An action with the seed of its own choices, so that leaving one out changes the others little."""


@dataclass(frozen=True)
class Outcome:
    fdl: Dispatcher
    mishap: Mishap | None

    def scenario(self) -> str:
        """It holds for as long as the desk answers as it did."""
        return f"# {self.mishap or 'Ohne Zwischenfall.'}\n{self.fdl.phone.scenario()}"


def steps(seed: int, length: int, actions: Mapping[Action, float] = EVERYTHING) -> list[Step]:
    """Each shift lacks some kinds of mistake and trouble, so that the others come more often."""
    random = Random(seed)
    usual = {
        each: weight if each in ORDINARY else weight * random.choice((0, 0, 1, 3)) for each, weight in actions.items()
    }
    # Now and then the first trains are asked for before anything is prepared.
    first = [put_things_right] * (random.random() < 0.8)
    chosen = [*first, *[bring_out_a_vehicle] * 3, *random.choices(list(usual), list(usual.values()), k=length)]
    return [(action, random.getrandbits(32)) for action in chosen]


def work(truth: Rulebook, desk: Desk, case: Case, script: Sequence[Step], to_the_end: bool = True) -> Outcome:
    """`truth` is the railway as it is; the desk may know less of it."""
    fdl = Dispatcher(truth, desk)
    try:
        begin(fdl, case)
        for action, seed in script:
            action(fdl, Random(seed))
        if to_the_end:
            wind_up(fdl)
    except Mishap as mishap:
        return Outcome(fdl, mishap)
    return Outcome(fdl, None)
