"""From a posted form to the journal: once, and not from a page that events have overtaken."""

import hashlib
from typing import Literal, NamedTuple

import msgspec

from assistant.desk import Desk
from assistant.field.gate import Ticket
from procedures.intake import resolved
from procedures.judge import judge
from procedures.model.entries import Completion, Lock, Relay, Unlock
from procedures.model.record import When
from procedures.model.situation import Situation
from procedures.reading.text import Unclear

Report = Lock | Unlock | Completion


class Receipt(NamedTuple):
    outcome: Literal["stored", "stale", "again", "overtaken"]
    """`stale` is stored although its page was out of date; `overtaken` is not stored for that reason."""
    number: int = 0


def send(desk: Desk, invitation: int, ticket: Ticket, report: Report) -> Receipt:
    """Raises `Unclear` or `JournalError` if nothing was stored."""
    # With the report in it, a form that is corrected and sent again counts as a new report.
    nonce = hashlib.sha256(msgspec.json.encode((ticket.nonce, report))).hexdigest()[:24]
    relay = Relay(invitation, nonce, report)
    with desk.journal.writing():
        situation = desk.situation()
        assert situation, "an invitation belongs to an incident"
        for earlier in reversed(situation.relays.values()):
            if (earlier.invitation, earlier.nonce) == (invitation, nonce):
                return Receipt("again", earlier.number)
        stale = _last_change(situation, report) > ticket.seen
        if stale and _permits(situation, relay, When(desk.clock())):
            return Receipt("overtaken")
        record = desk.store(relay)
    return Receipt("stale" if stale else "stored", record.number)


def _permits(situation: Situation, relay: Relay, when: When) -> bool:
    """A post that hung in the network must not outrank what came after it. But what warns is always stored."""
    verdict = judge(situation, resolved(situation, relay), when)
    return verdict.result == "accepted" and not isinstance(relay.report, Unlock)


def _last_change(situation: Situation, report: Report) -> int:
    """The latest entry that bears on this report."""
    if isinstance(report, Completion):
        return situation.lapsed.number if situation.lapsed else 0
    if not (point := situation.book.points.get(report.point)):
        raise Unclear("Diese Weiche ist nicht bekannt. Aus der Übersicht wählen.")
    changes = (
        situation.failed.get(point.area),
        situation.restored.get(point.area),
        *situation.rulings.get(f"point:{report.point}", ()),
        *situation.reports.get(report.point, ()),
        *(each for each in situation.waiting if getattr(each.report, "point", "") == report.point),
    )
    return max((change.number for change in changes if change), default=0)
