"""From the driver's posted forms to the journal. A form that is sent twice counts once."""

import secrets
from collections.abc import Callable

from assistant.desk import Desk
from assistant.field import access
from assistant.field.invitations import digest
from procedures.befehl.phone import stage
from procedures.model.entries import Receive
from procedures.model.issued import Issued, Offered
from procedures.model.situation import Situation


def offers(situation: Situation | None) -> list[tuple[Issued, Offered]]:
    is_open = situation and not situation.closed and not situation.drill
    return (
        [(each, each.offered) for each in situation.befehle.values() if each.offered] if situation and is_open else []
    )


def befehl_behind(situation: Situation | None, key: str) -> Issued | None:
    """The one whose code has been exchanged for this address."""
    wanted = digest(key)
    opened = ((issued, offered.opened.value) for issued, offered in offers(situation) if offered.opened)
    return next((issued for issued, value in opened if secrets.compare_digest(value, wanted)), None)


def redeem(desk: Desk, nonce: str, code: str) -> str:
    """Gives the key to the Befehl, or nothing. A wrong code counts against each that is out."""
    key = access.key_for(nonce, code)
    with desk.journal.writing():
        situation = desk.situation()
        if not situation:
            return ""
        if befehl_behind(situation, key):
            return key
        live = [pair for pair in offers(situation) if stage(situation, pair[0], desk.clock()) == "offered"]
        for issued, offered in live:
            if secrets.compare_digest(offered.made.value, access.digest_of(code)):
                desk.store(Receive(issued.befehl.number, "opened", digest(key)))
                return key
        for issued, offered in live:
            if digest(key) not in offered.mistakes:
                desk.store(Receive(issued.befehl.number, "guessed", digest(key)))
    return ""


def report(desk: Desk, key: str, entry_for: Callable[[int], Receive]) -> None:
    """Raises `Unclear` or `JournalError` if a new report was not stored."""
    with desk.journal.writing():
        issued = befehl_behind(desk.situation(), key)
        if not (issued and issued.offered):
            return
        entry = entry_for(issued.befehl.number)
        if entry.nonce not in issued.offered.mistakes and not getattr(issued.offered, entry.step):
            desk.store(entry)
