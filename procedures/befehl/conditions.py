"""What has to hold for a train to be on its way. Asked when its Befehl is drafted, transmitted and used."""

from collections.abc import Callable, Iterator

from procedures.befehl.drafting import crossing_meant, prescribed
from procedures.failure.completion import completion_is_reported
from procedures.failure.consent import consent_is_given
from procedures.failure.cranking import point_is_cranked
from procedures.failure.locks import no_area_is_half_unlocked, points_are_locked
from procedures.failure.rulings import rulings_are_made
from procedures.failure.sections import run_ends_where_it_must, vehicles_are_recorded
from procedures.model import entries as e
from procedures.model.befehl import Item, worded
from procedures.model.objections import objection
from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.rulebook.model import Rulebook
from procedures.staffing.conditions import run_is_covered, run_is_not_forbidden, sequence_is_agreed
from procedures.traffic.claims import way_is_free
from procedures.traffic.closures import sperrfahrt_has_its_closure
from procedures.traffic.emergencies import befehl_was_not_stopped
from procedures.traffic.fahrwege import fahrweg_is_usable
from procedures.traffic.stations import no_train_is_overtaken, run_ends_where_the_station_asks

Condition = Callable[[Situation, Run], Iterator[Objection]]


def befehl_is_complete(situation: Situation, run: Run) -> Iterator[Objection]:
    """What has failed ahead of the train since the Befehl was drafted is not on it."""
    if not (issued := situation.befehle.get(run.order)):
        return
    for item in prescribed(situation, run):
        if not any(_covers(situation, written, item) for written in issued.befehl.items):
            text = f"Im Befehl fehlt {_named(item, situation.book)}. Erst „widerruf“, dann ein neuer „befehl“."
            yield objection(situation, "outdated", text, f"{item.at} {item.value}")


def _named(item: Item, book: Rulebook) -> str:
    if item.meaning in ("speed", "sight"):
        return f"{f'{item.value} km/h' if item.value else 'Fahren auf Sicht'} auf {item.at}"
    return worded(item, book)


def _covers(situation: Situation, written: Item, needed: Item) -> bool:
    if (written.meaning, written.at) != (needed.meaning, needed.at):
        return False
    if needed.meaning == "crossing":
        leg = situation.book.legs_by_name[needed.at]
        return crossing_meant(leg, written.value) == crossing_meant(leg, needed.value)
    return (written.detail, written.span) == (needed.detail, needed.span) and needed.value in ("", written.value)


CONDITIONS: tuple[Condition, ...] = (
    consent_is_given,
    rulings_are_made,
    points_are_locked,
    completion_is_reported,
    no_area_is_half_unlocked,
    point_is_cranked,
    befehl_is_complete,
    befehl_was_not_stopped,
    run_is_not_forbidden,
    vehicles_are_recorded,
    run_ends_where_it_must,
    run_ends_where_the_station_asks,
    way_is_free,
    fahrweg_is_usable,
    no_train_is_overtaken,
    sperrfahrt_has_its_closure,
    run_is_covered,
    sequence_is_agreed,
)


def against(situation: Situation, run: Run, conditions: tuple[Condition, ...] = ()) -> list[Objection]:
    """Every reason against the run, but those that its own deviation set aside."""
    found = [each for condition in conditions or CONDITIONS for each in condition(situation, run)]
    issued = situation.befehle.get(run.order)
    if issued and (deviation := issued.befehl.deviation):
        moving = [name for name in deviation.vehicles if has_left_since(situation, name, issued.drafted.number)]
        set_aside = (each for each in found if each.key in deviation.waived or each.vehicle in deviation.vehicles)
        keys = {each.key for each in set_aside if each.vehicle not in moving}
        return [each for each in found if each.key not in keys]
    return found


def has_left_since(situation: Situation, name: str, number: int) -> bool:
    """A run on sight toward a vehicle rests on that vehicle standing still."""
    run = situation.run_with(name)
    return bool(run and run.last > number and isinstance(situation.records[run.last].entry, e.Depart))
