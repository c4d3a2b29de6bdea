"""The tables on everyday working: desks, contacts, reminders and missing neighbours."""

from typing import get_args

from assistant.tables.cells import BEFEHL, KM, KMS, NOTES, PLACE, PROSE, STATION, STATIONS, TEXT, choice, fixed, many
from assistant.tables.kind import OWNER, Column, Kind
from assistant.tables.track import SOURCE
from procedures.rulebook.base import Rule
from procedures.rulebook.operating import Contact, Reminder

_OCCASIONS = fixed("Anlass", Contact, "when")
_RULES = {
    "total": "Gesamtausfall", "partial": "Teilausfall", "consent": "Zustimmung", "lock": "Verschluss",
    "completion": "Vollzugsmeldung", "units": "Fahrzeugstandorte", "crank": "Kurbeln", "restore": "Ende des Ausfalls",
    "speed": "Geschwindigkeit", "emergency": "Notfall", "shunting": "Rangieren", "sperrfahrt": "Sperrfahrt",
    "handover": "Übergabe", "closed": "Gleissperrung", "attendant": "BÜ-Posten", "siding": "Anschlussbedienung",
}  # fmt: skip
_RULE = choice("Prüfung", _RULES | {rule: rule for rule in get_args(Rule) if rule not in _RULES})
_TEXT = Column("text", "Text", "Fahrzeuge gegen Entlaufen sichern.", PROSE, required=True)
_CASE = (
    Column("desk", "Arbeitsplatz", "AD", required=True),
    Column("station", "Nicht besetzt", "CB", STATION, required=True),
)
_WAY = (Column("from", "von", "BH", STATION, required=True), Column("to", "nach", "CB", STATION, required=True))
_NOTES = "Je Zeile der Zelle: Text | Quelle."

DESKS = Kind(
    "Arbeitsplätze",
    "Wo der Fdl oder Zugleiter sitzt. Mindestens eine Zeile ist nötig.",
    ("desks",),
    (
        Column("code", "Arbeitsplatz", "AD", hint="Das Kürzel seines Ortes eintragen.", required=True),
        Column("role", "Rolle", "Fdl", hint="Leer: Fdl. Sonst etwa Zugleiter."),
        Column("stations", "Regelt die Zugfolge in", "", STATIONS, "Die Betriebsstellen der Reihe nach: AD; BH; CB."),
        SOURCE,
    ),
    identity=("code",),
    label="Arbeitsplatz {code}",
)
CONTACTS = Kind(
    "Rufnummern",
    "Wer anzurufen ist, unter welcher Nummer und wann.",
    ("contacts",),
    (
        Column("who", "Wer", "Notfallmanager", required=True, also=("stelle|name",)),
        Column("number", "Rufnummer", "0123 4567", also=("telefon(nummer)?|tel|nummer",)),
        Column("when", "Anrufen bei", "Notfall; Ausfall", many(_OCCASIONS), "Notfall, Ausfall, Ende des Ausfalls."),
        SOURCE,
    ),
    identity=("who",),
    label="{who}",
    header=("who", "number"),
)
REMINDERS = Kind(
    "Hinweise",
    "Was der Fdl in einem bestimmten Augenblick lesen soll.",
    ("reminders",),
    (
        _TEXT,
        Column("when", "Bei", "Abstellen", fixed("Anlass", Reminder, "when"), "Leer: bei jeder Fahrt."),
        Column("at", "Ort", "BH", PLACE, "Betriebsstelle oder Streckengleis. Leer: überall."),
        Column("toward", "Nur Richtung", "", PLACE),
        Column("crossing", "Nur BÜ in km", "", KM),
        SOURCE,
    ),
    identity=("text", "when", "at", "toward", "crossing"),
    label="Hinweis „{text}“",
)
GENERAL = Kind("Allgemeines", "Was in jedem Vorfall zu beachten ist.", ("notes",), (_TEXT, SOURCE))
SPECIALS = Kind(
    "Sonderzüge",
    "Wo kein anderer Zug fährt, solange ein Sonderzug mit Reisenden unterwegs ist.",
    ("specials",),
    (
        Column("stations", "Zwischen", "AD; BH", STATIONS),
        Column("text", "Text", "Kein anderer Zug während einer Sonderfahrt.", PROSE, required=True),
        SOURCE,
    ),
)
UNSTAFFED = Kind(
    "Nachbar fehlt",
    "Je Zeile ein Nachbar, der unbesetzt sein kann. Fahrten und Verbote dazu stehen auf den nächsten Blättern.",
    ("unstaffed",),
    (
        *_CASE,
        SOURCE,
        Column("takeover", "Übernahme laut", hint="Der Abschnitt, nach dem vereinbarte Fahrten erst zu Ende gehen."),
        Column("notes", "Hinweise", "", NOTES, _NOTES),
    ),
)
RUNS = Kind(
    "Fahrten ohne Nachbar",
    "Die Fahrten, die die Vorschrift erlaubt, solange der Nachbar fehlt.",
    ("unstaffed", OWNER, "runs"),
    (
        *_CASE,
        *_WAY,
        Column("agree_with", "Vereinbarung mit"),
        Column("signals", "Signale", "A", many(TEXT), "Die der unbesetzten Betriebsstelle."),
        Column("signals_on", "Signale im Befehl", "2", hint="Die Nummer, die die Vorschrift dafür nennt."),
        Column("crossings", "BÜ in km", "9,871", KMS),
        Column("reminders", "Hinweise", "", NOTES, _NOTES),
    ),
    owner={"desk": "desk", "station": "station"},
)
BANS = Kind(
    "Verbote ohne Nachbar",
    "Streckengleise, die in dieser Richtung niemand befährt, solange der Nachbar fehlt.",
    ("unstaffed", OWNER, "forbidden"),
    (*_CASE, *_WAY, Column("text", "Text", "Kein Zug nach Ceberg.", PROSE, required=True), SOURCE),
    owner={"desk": "desk", "station": "station"},
)
SOURCES = Kind(
    "Quellen",
    "Der Abschnitt der Vorschrift zu jeder Prüfung. Was hier fehlt, heißt in den Meldungen „abgeleitet“.",
    ("sources",),
    (
        Column("rule", "Prüfung", "Zustimmung", _RULE, required=True),
        Column("source", "Quelle", "Anh. 1, 1", required=True),
    ),
    key="rule",
    value="source",
)  # fmt: skip
LEFT_OUT = Kind(
    "Ausgelassen",
    "Die Abschnitte der Vorschrift, die dieses Regelwerk nicht enthält.",
    ("left_out",),
    (
        Column("section", "Abschnitt", "SbV 4", required=True),
        Column("reason", "Grund", "Betrifft nur die Instandhaltung.", PROSE, required=True),
    ),
)
EDITIONS = Kind(
    "Befehlsausgaben",
    "Wo ein anderer Befehlsvordruck gilt als der auf dem Blatt „Strecke“.",
    ("editions",),
    (
        Column("befehl", "Befehlsvordruck", "fvne-2015", BEFEHL, "Den Namen seiner Datei eintragen.", required=True),
        Column("at", "Gilt in", "CB; BH-CB", many(PLACE), "Betriebsstellen und Streckengleise eintragen.", True),
        SOURCE,
    ),
)
