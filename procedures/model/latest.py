"""A late entry never overrides a newer report on the same thing."""

from procedures.model.record import When
from procedures.model.said import Said
from procedures.model.situation import Situation, Thing


def when_of(situation: Situation, said: Said) -> When:
    """A report from the maintainers' page counts from its arrival, whenever the Fdl takes it."""
    relayed = situation.relays.get(said.number)
    return situation.arrival_of(relayed) if relayed else situation.records[said.number].when


def is_news(situation: Situation, thing: Thing, said: Said) -> bool:
    """Whether this is the newest report on the thing. If so, it is kept as that."""
    if situation.is_overtaken(thing, when_of(situation, said)):
        return False
    situation.latest[thing] = said
    return True


def forget(situation: Situation, number: int) -> None:
    """That entry is struck out, so it overrides nothing any more."""
    situation.latest = {thing: each for thing, each in situation.latest.items() if each.number != number}
