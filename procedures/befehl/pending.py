"""Finding a train's Befehl, whether it belongs to a run or only restricts."""

from procedures.model.issued import Issued
from procedures.model.situation import Situation
from procedures.reading.text import folded


def instructions(situation: Situation) -> list[Issued]:
    """The Befehle that only restrict and have not been taken back, oldest first."""
    return [each for number in situation.restricting if not (each := situation.befehle[number]).revoked]


def pending(situation: Situation) -> list[Issued]:
    """Those of them that have yet to reach their driver."""
    return [each for each in instructions(situation) if each.is_draft and each.befehl.items]


def befehl_of(situation: Situation, train: str, number: int | None = None) -> Issued | None:
    """That of the train's open run, else its latest. `number` picks among those that only restrict."""
    own = [each for each in instructions(situation) if folded(each.befehl.train) == folded(train)]
    if picked := next((each for each in own if each.befehl.number == number), None):
        return picked
    if run := situation.run_of(train):
        return situation.befehle.get(run.order)
    return own[-1] if own else None


def place_of(situation: Situation, issued: Issued) -> str | None:
    """Where the train is known to stand; none while it is moving."""
    run = situation.run_of(issued.befehl.train)
    return run.standing_at if run and run.order == issued.befehl.number else issued.befehl.start
