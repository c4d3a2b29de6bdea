"""What the operator wants kept in mind, at the moment that it matters."""

from procedures.reading import km
from procedures.rulebook.base import Note
from procedures.rulebook.model import Rulebook
from procedures.rulebook.operating import Moment, Reminder
from procedures.rulebook.route import Route


def reminded(book: Rulebook, moment: Moment, *places: str, crossing: str = "") -> list[str]:
    return [
        str(each)
        for each in book.reminders
        if each.when == moment and (not each.at or book.place(each.at) in places)
        if not each.crossing or (crossing and km.metres(each.crossing) == km.metres(crossing))
    ]


def on_the_way(book: Rulebook, route: Route) -> list[Note]:
    """In running order."""
    notes: list[Note] = [each for each in book.reminders if each.when == "order" and _concerns(book, each, route)]
    for leg in route.legs:
        crossings = sorted(leg.crossings, key=lambda crossing: leg.metres_to(crossing.km))
        notes += [*(crossing.stop for crossing in crossings if crossing.stop), *leg.reminders]
    return notes


def _concerns(book: Rulebook, reminder: Reminder, route: Route) -> bool:
    if leg := book.legs_by_name.get(reminder.at and book.place(reminder.at)):
        ahead = next((route.touched[i + 1 :] for i, each in enumerate(route.legs) if each.ends == leg.ends), None)
    elif reminder.at:
        ahead = route.touched[route.touched.index(reminder.at) :] if reminder.at in route.stations else None
    else:
        ahead = route.touched[1:]
    return ahead is not None and (not reminder.toward or reminder.toward in ahead)
