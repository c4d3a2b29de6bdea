"""A late entry never overrides a newer report on the same thing."""

from procedures.model.record import When
from procedures.model.situation import Situation, Thing
from procedures.model.state import Said


def when_of(situation: Situation, said: Said) -> When:
    return situation.records[said.number].when


def is_news(situation: Situation, thing: Thing, said: Said) -> bool:
    """Whether this is the newest report on the thing. If so, it is kept as that."""
    if situation.is_overtaken(thing, when_of(situation, said)):
        return False
    situation.latest[thing] = said
    return True
