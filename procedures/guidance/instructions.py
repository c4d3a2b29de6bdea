"""The everyday Befehl, as the next step."""

from collections.abc import Iterator

from procedures.befehl.instructions import against_instruction
from procedures.befehl.pending import pending
from procedures.guidance.next import Next
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.traffic.register import has_failed
from procedures.traffic.spots import is_guarded


def pending_steps(situation: Situation) -> Iterator[Next]:
    for issued in pending(situation):
        train = issued.befehl.train
        if against_instruction(situation, issued.befehl):
            yield Next("revoke", f"Befehl für Zug {train} ist so nicht zulässig: widerrufen.", train)
        elif issued.offered and issued.offered.acknowledged:
            yield Next("transmit", f"Befehl für Zug {train} ist am Handy bestätigt: gültig machen.", train)
        elif issued.handed:
            yield Next("transmit", f"Die Unterschrift zum Befehl für Zug {train} eintragen.", train)
        else:
            yield Next("transmit", f"Befehl an Zug {train} übermitteln.", train, "Steht der Zug? Befehl aufnehmen.")


def everyday_step(situation: Situation) -> Next | None:
    """Where nothing but crossings and speeds is wrong, and signals keep the trains apart there."""
    plan = situation.plan
    if plan.areas or plan.unstaffed or situation.closures or any(each.kind == "signal" for each in situation.faults):
        return None
    if any(each.covered_by and has_failed(situation, leg, each) for leg in plan.book.legs for each in leg.crossings):
        return None
    legs = {*(each.at for each in situation.faults), *(each.leg for each in situation.restrictions.values())}
    if any(is_guarded(situation, code) for leg in legs for code in plan.book.legs_by_name[leg].ends):
        return None
    return Next("instruct", f"Befehl für den nächsten Zug über {listed(sorted(legs))} ausfertigen.")
