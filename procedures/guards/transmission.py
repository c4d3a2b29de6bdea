"""Guards on transmitting and revoking a Befehl."""

from collections.abc import Iterator

from procedures.guards import way
from procedures.guards.objections import no_run, objection
from procedures.guards.orders import desk_is_ready
from procedures.model import entries as e
from procedures.model.befehl import Befehl
from procedures.model.record import Objection, When
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, folded


def transmit(situation: Situation, entry: e.Transmit, when: When) -> Iterator[Objection]:
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
        return
    issued = situation.befehle.get(run.order)
    if not issued or issued.voided:
        yield objection(situation, "no-befehl", f"Für {run} ist kein Befehl ausgefertigt, oder er ist gestrichen.")
        return
    if entry.order not in (None, run.order):
        yield objection(situation, "no-befehl", f"Für {run} ist inzwischen ein anderer Befehl ausgefertigt.")
    elif issued.valid:
        yield objection(situation, "no-befehl", f"Der Befehl für {run} ist schon gültig.")
    elif run.standing_at is None:
        yield Objection("standstill", f"{run} muss für den Befehl stehen.", situation.book.form.source)
    yield from desk_is_ready(situation)
    yield from way.against(situation, run)
    if entry.heard:
        yield from read_back_is_right(situation, issued.befehl, entry.heard)


def read_back_is_right(situation: Situation, befehl: Befehl, heard: e.Heard) -> Iterator[Objection]:
    pairs = [("Zug", [befehl.train], [heard.train]), ("km", befehl.crossings, list(heard.crossings))]
    if heard.signals is not None:
        pairs.append(("Signal", befehl.signals, list(heard.signals)))
    for what, written, said in pairs:
        if list(map(folded, written)) != list(map(folded, said)):
            text = (
                f"Falsch wiederholt: {what} {'; '.join(said) or 'fehlt'} statt {'; '.join(written) or 'nichts'}. "
                "Neu diktieren und wiederholen lassen."
            )
            yield Objection("read-back", text, situation.book.form.source, what)


def revoke(situation: Situation, entry: e.Revoke, when: When) -> Iterator[Objection]:
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
    elif not run.order:
        yield objection(situation, "no-befehl", f"{run} hat keinen Befehl. Die Fahrt stattdessen beenden.")
    elif run.standing_at is None:
        text = f"{run} ist unterwegs. Anhalten lassen und die Fahrt dort beenden, wo er steht."
        yield objection(situation, "standstill", text)
    elif situation.befehle[run.order].transmitted and not entry.driver:
        raise Unclear("Der Befehl ist übermittelt. Den Tf nennen, der den Widerruf bestätigt (driver).")
