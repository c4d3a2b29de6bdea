"""The German for a rulebook's keys and fixed values, as `diff` and the workbook show them."""

from functools import cache
from typing import get_args, get_type_hints

KEYS = {
    "admits": "erlaubt", "agree_with": "Vereinbarung mit", "also": "auch richtig", "asks": "Fragen", "at": "Ort",
    "befehl": "Vordruck", "reasons": "Gründe", "over": "über Gleise",
    "before_departure": "vor der Abfahrt", "boxes": "Felder", "branch": "andere Strecke", "called": "im Befehl als",
    "closure_consent": "Sperrung stimmt zu", "code": "Übermittlungscode", "columns": "Spalten",
    "confirmed": "belegt", "consent_by": "Zustimmung", "covered_by": "gedeckt durch", "crossing": "BÜ",
    "crossings": "BÜ km", "departures": "Pflicht auf", "derailer": "Gleissperre", "desk": "Arbeitsplatz",
    "document": "Vorschrift", "edition": "Ausgabe", "expect": "erwartet", "foot": "Fuß", "footer": "Fußzeile",
    "guard": "Posten", "head": "Kopf", "installation": "gemeinsame Anlage", "interlocked": "stellwerksabhängig",
    "interlocking": "Stellwerk", "issued_by": "erteilt von", "joins": "weitere Strecken", "jumps": "km-Sprünge",
    "key": "Schlüsselform", "kind": "Art", "line": "Nummer", "lock": "Sicherung", "name": "Name",
    "next": "weiter mit", "no": "bei Nein", "no_following": "Nachfahren", "no_overtaking": "kein Überholen",
    "notes": "Hinweise", "number": "Nr.", "occupied": "Grund für besetztes Gleis", "one_train": "nur ein Zug",
    "operation": "Betriebsverfahren", "operator": "Betreiber", "pair": "gekuppelt", "per_train": "je Zug",
    "place": "Ort", "points": "Weichen", "positions": "Stellungen", "protection": "Sicherung", "radio": "Zugfunk",
    "reason": "Grund", "remark": "Bemerkung", "reminders": "Hinweise", "rider": "Zusatz",
    "rider_number": "Nr. des Zusatzes", "road": "Straße", "role": "Rolle", "rows": "Schlösser",
    "runs_end": "Fahrten enden hier", "same_as": "gleich km", "say": "Wortlaut", "signal": "Signal",
    "signals": "Signale", "signals_on": "Signale im Befehl", "source": "Quelle", "speed": "km/h",
    "stations": "Betriebsstellen", "stop": "Halt", "stops_traffic": "Verkehr ruht", "takeover": "Übernahme",
    "text": "Text", "title": "Titel", "total": "Gesamtausfall", "toward": "Richtung", "track": "Gleis",
    "tracks": "Gleise", "train_protection": "Zugsicherung", "uncertain": "unsicher", "unstaffed": "nicht besetzt",
    "use": "gilt für", "valid_from": "gültig ab", "waits": "wartet", "when": "bei", "within": "Frist in Minuten",
    "wording": "Wortlaut", "zone": "Zeitzone",
}  # fmt: skip

VALUES = {
    # A place, and a Fahrweg's use.
    "station": "Bahnhof", "halt": "Haltepunkt", "junction": "Abzweigstelle", "siding": "Anschlussstelle",
    "both": "beides", "in": "Einfahrt", "out": "Ausfahrt",
    # How a point is secured.
    "lock": "Handverschluss", "blade": "Zungensperre", "guard": "Bewachung", "crank": "Kurbel",
    "spring": "Rückfallweiche", "none": "ohne Verschluss",
    # When to remind or to call.
    "order": "Fahrt", "arrive": "Ankunft", "stable": "Abstellen", "shunt": "Rangieren", "block": "Sperrung",
    "reopen": "Aufhebung der Sperrung", "defect": "Störung", "failure": "Ausfall", "restored": "Ende des Ausfalls",
    "emergency": "Notfall", "handover": "Übergabe",
    # A step, and what a key that is out admits.
    "confirm": "Bestätigung", "value": "Angabe", "question": "Frage", "notify": "Verständigung",
    "restriction": "Einschränkung", "befehl": "Befehl", "keys": "Schlüssel",
    "no_train": "kein Zug", "one_vehicle": "ein Fahrzeug",
    # A book's column.
    "blank": "nichts", "train": "Zugnummer", "arrival": "Ankunft", "departure": "Abfahrt", "closure": "Sperrung",
    "date": "Datum", "time": "Uhrzeit", "author": "Verfasser", "message": "Meldung", "partner": "Gesprächspartner",
}  # fmt: skip


@cache
def values_of(part: type, key: str) -> dict[str, str]:
    """Each fixed value that this key, or an item of it, can have -> its German. Empty for any other key."""
    kind = get_type_hints(part)[key]
    values = (*get_args(kind), *(value for inner in get_args(kind) for value in get_args(inner)))
    return {value: VALUES.get(value, value) for value in values if isinstance(value, str)}
