"""Every kind of entry, gathered from the subjects."""

from procedures.befehl import orders, transmission
from procedures.checklists import walking
from procedures.failure import completion, consent, cranking, extent, locks, relays, rulings
from procedures.incident import calls, closing, handover, notes, opening
from procedures.incident.voids import void_of
from procedures.model import entries as e
from procedures.model.kind import Kinds
from procedures.runs import agreements, arrivals, departures, shunting, stops
from procedures.staffing import takeover
from procedures.timetable import wishes
from procedures.traffic import attendants, cabinet, closures, coupling, emergencies, faults, restrictions, vehicles

_TABLES = (
    *(opening.KINDS, closing.KINDS, handover.KINDS, notes.KINDS, calls.KINDS),
    *(extent.KINDS, consent.KINDS, rulings.KINDS, locks.KINDS, completion.KINDS, cranking.KINDS, relays.KINDS),
    *(vehicles.KINDS, coupling.KINDS, closures.KINDS, restrictions.KINDS, cabinet.KINDS, emergencies.KINDS),
    *(faults.KINDS, attendants.KINDS),
    *(orders.KINDS, transmission.KINDS),
    *(agreements.KINDS, departures.KINDS, arrivals.KINDS, stops.KINDS, shunting.KINDS),
    *(takeover.KINDS, walking.KINDS, wishes.KINDS),
)

KINDS: Kinds = {entry: kind for table in _TABLES for entry, kind in table.items()}
KINDS[e.Void] = void_of(KINDS)
