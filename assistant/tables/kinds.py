"""All kinds of table, in the order of the workbook's sheets. A row can only name what an earlier sheet has."""

from assistant.tables import annex, checklists, operating, track

MAIN = (
    track.STATIONS, operating.DESKS, track.LEGS, track.SIGNALS, track.FAHRWEGE, track.CROSSINGS, annex.AREAS,
    annex.POINTS, annex.SECURING, annex.SECTIONS, operating.CONTACTS,
)  # fmt: skip
"""The tables that an annex has."""

FURTHER = (
    track.PLACES, track.SPEEDS, operating.REMINDERS, operating.GENERAL, operating.SPECIALS, operating.UNSTAFFED,
    operating.RUNS, operating.BANS, checklists.CHECKLISTS, checklists.STEPS, checklists.POSITIONS, checklists.KEYS_OUT,
    annex.FORM_ROWS, checklists.BOOKS, checklists.BOOK_COLUMNS, operating.EDITIONS, operating.SOURCES,
    operating.LEFT_OUT,
)  # fmt: skip

SHEETS = (*MAIN, *FURTHER)

KINDS = {
    "stations": track.STATIONS, "tracks": track.TRACKS, "desks": operating.DESKS, "legs": track.LEGS,
    "signals": track.SIGNALS, "fahrwege": track.FAHRWEGE, "crossings": track.CROSSINGS, "places": track.PLACES,
    "speeds": track.SPEEDS, "areas": annex.AREAS, "points": annex.POINTS, "securing": annex.SECURING,
    "sections": annex.SECTIONS, "contacts": operating.CONTACTS, "reminders": operating.REMINDERS,
}  # fmt: skip
"""Those that can be imported by themselves, by the word of the command."""
