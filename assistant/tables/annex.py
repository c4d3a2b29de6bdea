"""The tables of the annex on an ESTW failure."""

from assistant.tables import cells, points
from assistant.tables.cells import KMS, POINT, POSITION, STATION, STATIONS, TEXT, YES_NO, many
from assistant.tables.kind import OWNER, Column, Kind

_SOURCE = Column("source", "Quelle", "Anh. 1, 2.3", hint="Der Abschnitt der Vorschrift.")
_AREA = (r"eam|(stell|estw)?bereich|area", r"betriebsstelle|bahnhof|bf|bst|station")

AREAS = Kind(
    "Bereiche",
    "Je Zeile eine Betriebsstelle, deren Stellwerk ausfallen kann. Auf einer Strecke ohne ESTW leer lassen.",
    ("failure", "areas"),
    (
        Column("area", "Bereich", "BH", STATION, required=True, also=_AREA),
        Column(
            "tracks", "Gleis je Nachbar", "AD: 1; CB: 2", cells.mapping(STATION, TEXT, "AD: 1"),
            "Das Gleis für Züge von und nach jedem Nachbarn, solange der Bereich ausgefallen ist.",
        ),
        _SOURCE,
        Column("runs_end", "Keine Durchfahrt laut", hint="Der Abschnitt, nach dem jede Fahrt hier endet."),
    ),
    identity=("area",),
    label="Bereich {area}",
    key="area",
    header=("area", "tracks"),
)  # fmt: skip
POINTS = Kind(
    "Weichen",
    "Weichen und Gleissperren, wie sie bei einem Ausfall zu sichern sind.",
    ("failure", "areas", OWNER, "points"),
    (
        Column("area", "Bereich", "BH", hint="Die Betriebsstelle eintragen.", required=True, also=_AREA, carried=True),
        Column(
            "point", "Weiche", "W 1", hint="Die Nummer eintragen, etwa W 1, W 19/23 oder Gs I.", required=True,
            also=(r"(weichen?|w)(nr|nummer)?|weichenbezeichnung|weichegleissperre|weichegs|point", "nr|nummer"),
        ),
        Column(
            "position", "Lage", "links", points.LIE, "Bei einer gekurbelten Weiche leer.",
            also=(r"(weichen|soll|verschluss)?(lage|stellung)|position", "grundstellung"),
        ),
        Column(
            "lock", "Verschluss", "Handverschluss", points.LOCK,
            also=(r"(artdes)?verschluss(es|art)?|(artder)?sicherung(sart)?|lock",),
        ),
        Column("key", "Schlüsselform", "v1", also=(r"(verschlussmit)?schluessel(for?m)?|key",)),
        Column("guard", "Posten", hint="Wer sie bewacht oder kurbelt.", also=("guard",)),
        Column("place", "Ort", hint="Nur, wenn sie nicht im Bahnhof liegt.", also=("place",)),
        Column("derailer", "Ist Gleissperre", "", YES_NO, "Nur nötig, wenn der Name nicht mit Gs beginnt."),
        Column("pair", "Gekuppelt", "", many(POINT), "Die Weichen unter diesem einen Verschluss: 19; 23."),
    ),
    owner={"area": ""},
    identity=("point",),
    label="Weiche {point}",
    unique=True,
    refine=points.refine,
    spell=points.spell,
    header=("point", "position"),
)  # fmt: skip
SECURING = Kind(
    "Befehl 8",
    "Je Streckengleis und Richtung die BÜ, die bei einem Ausfall in den Befehl kommen, in der Folge der Fahrt.",
    ("failure", "securing"),
    (
        Column("from", "von", "AD", STATION, required=True),
        Column("to", "nach", "BH", STATION, required=True),
        Column("crossings", "BÜ in km", "0,4; 3,9", KMS, "Die km eintragen, oder „keine“.", True, ("bue|buekm|km",)),
        _SOURCE,
        Column("issued_by", "Erteilt von", hint="Nur, wenn eine andere Stelle diesen Befehl erteilt."),
    ),
    identity=("from", "to"),
    label="Befehl für {from}-{to}",
    unique=True,
    spell=lambda securing: {"crossings": securing.get("crossings", [])},
)
SECTIONS = Kind(
    "Abschnitte",
    "Einzugbetrieb: Bei einem Gesamtausfall nimmt jeder Abschnitt nur einen Zug auf.",
    ("failure", "sections"),
    (
        Column(
            "stations", "Betriebsstellen", "AD; BH; CB", STATIONS, "Alle der Reihe nach eintragen.", True,
            ("abschnitt",),
        ),
        _SOURCE,
    ),
    identity=("stations",),
    label="Abschnitt {stations}",
)  # fmt: skip
FORM_ROWS = Kind(
    "Vordruck Verschlüsse",
    "Der eigene Vordruck für die Meldungen, Zeile für Zeile. Sein Name steht auf dem Blatt „Strecke“.",
    ("failure", "form", "rows"),
    (
        Column("area", "Im Bereich", "BH", cells.PLACE, required=True),
        Column("point", "Weiche", "1", POINT, required=True),
        Column("position", "Lage im Vordruck", "links", POSITION, required=True),
    ),
)
