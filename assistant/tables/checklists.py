"""The tables of checklists, the key cabinet and the desk's books."""

from assistant.tables.cells import DIRECTION, NUMBER, PLACE, PROSE, STATION, STATIONS, TEXT, YES_NO, fixed, many
from assistant.tables.kind import OWNER, Column, Kind
from assistant.tables.track import SOURCE
from procedures.rulebook import paper
from procedures.rulebook.checklist import KeysOut, Step

_LOCKS = "Die Schlösser zählen Reihe für Reihe, ab 1."

CHECKLISTS = Kind(
    "Checklisten",
    "Abläufe, die Schritt für Schritt abgearbeitet werden. Ihre Schritte stehen auf dem nächsten Blatt.",
    ("checklists",),
    (
        Column("id", "Checkliste", "funk", hint="Einen kurzen Namen eintragen, den der Fdl tippt.", required=True),
        Column("desk", "Arbeitsplatz", hint="Leer: an jedem."),
        Column("title", "Titel", "Zugfunk gestört", required=True),
        SOURCE,
        Column("per_train", "Je Zug", "nein", YES_NO),
        Column("before_departure", "Vor der Abfahrt", "nein", YES_NO, "Ja: Der Zug fährt erst, wenn sie erledigt ist."),
        Column("departures", "Pflicht auf", "", many(DIRECTION), "Ohne sie fährt kein Zug in diese Richtung: AD-BH."),
    ),
)
STEPS = Kind(
    "Schritte",
    "Die Schritte jeder Checkliste, der Reihe nach. {train} steht für die Zugnummer.",
    ("checklists", OWNER, "steps"),
    (
        Column("checklist", "Checkliste", "funk", required=True, carried=True),
        Column("desk", "Arbeitsplatz", hint="Nur nötig, wenn es die Checkliste an zwei Arbeitsplätzen gibt."),
        Column("id", "Schritt", "melden", required=True),
        Column("kind", "Art", "Verständigung", fixed("Art", Step, "kind"), "Leer: Bestätigung."),
        Column("text", "Text", "Die Störung melden.", PROSE, required=True),
        Column("say", "Wortlaut", "", PROSE),
        SOURCE,
        Column("expect", "Erwartet", hint="Bei einer Angabe ihr Wert, bei Schlüsseln die Stellung."),
        Column("also", "Auch richtig", "", many(TEXT), "Weitere Antworten auf eine Angabe."),
        Column("next", "Weiter mit", hint="Der nächste Schritt, wenn nicht der darunter. „end“: fertig."),
        Column("no", "Bei Nein", hint="Der nächste Schritt, wenn die Frage verneint wird."),
        Column("unstaffed", "Bei Nein unbesetzt", "", STATION),
        Column("stops_traffic", "Verkehr ruht", "", YES_NO),
        Column("signal", "Signal", hint="Es kommt in den Befehl: BH A."),
        Column("crossing", "BÜ", hint="Er kommt in den Befehl: AD-BH 0,412."),
        Column("waits", "Wartet", "", YES_NO, "Ja: Der Schritt kann lange dauern, anderes geht vor."),
        Column("within", "Frist in Minuten", "", NUMBER),
    ),
    owner={"checklist": "id", "desk": "desk"},
)
POSITIONS = Kind(
    "Schlüsselwerk",
    "Seine Stellungen. Sein Name und seine Schlösser stehen auf dem Blatt „Strecke“.",
    ("cabinet", "positions"),
    (
        Column("position", "Stellung", "Grundstellung", required=True),
        Column("locks", "Schlösser mit Schlüssel", "1; 2; 4", many(NUMBER), _LOCKS, required=True),
    ),
    key="position",
    value="locks",
)
KEYS_OUT = Kind(
    "Schlüssel ausgegeben",
    "Was für Züge gilt, solange bestimmte Schlüssel nicht im Schlüsselwerk sind.",
    ("cabinet", "effects"),
    (
        Column("out", "Leere Schlösser", "4", many(NUMBER), _LOCKS, required=True),
        Column("stations", "Zwischen", "BH; CB", STATIONS, required=True),
        Column("admits", "Erlaubt", "kein Zug", fixed("Angabe", KeysOut, "admits"), required=True),
        Column("text", "Text", "Weiche 1 ist aufgeschlossen.", PROSE, required=True),
        SOURCE,
    ),
)
BOOKS = Kind(
    "Bücher",
    "Bücher, deren Spalten die Vorschrift vorgibt. Die Spalten stehen auf dem nächsten Blatt.",
    ("books",),
    (
        Column("id", "Buch", "zugmeldebuch", required=True),
        Column("title", "Titel", "Zugmeldebuch", required=True),
        SOURCE,
        Column("footer", "Fußzeile", "", PROSE),
    ),
)
BOOK_COLUMNS = Kind(
    "Buchspalten",
    "Die Spalten jedes Buches, von links nach rechts.",
    ("books", OWNER, "columns"),
    (
        Column("book", "Buch", "zugmeldebuch", required=True, carried=True),
        Column("heading", "Überschrift", "Ankunft Beheim", PROSE),
        Column("shows", "Zeigt", "Ankunft", fixed("Angabe", paper.Column, "shows"), required=True),
        Column("at", "Ort", "BH", PLACE),
    ),
    owner={"book": "id"},
    spell=lambda column: {"shows": column.get("shows", "blank")},
)
