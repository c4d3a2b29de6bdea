"""The tables that describe the track."""

from assistant.tables import cells, crossings
from assistant.tables.cells import KM, NOTES, NUMBER, POINT, PROSE, STATION, TEXT, YES_NO, fixed, many
from assistant.tables.kind import OWNER, Column, Kind
from procedures.rulebook.track import Fahrweg, Signal, Station

_NUMBER = r"(nr|nummer)"
_KM = r"kml|(bue|bahn|strecken|lage(in)?)?km|(bahn|strecken)?kilometer|kilometrierung|kmlage|kmangabe"
_LINE = Column("line", "Strecke", also=(rf"strecken?{_NUMBER}?|vzg{_NUMBER}?|line",), foreign=True)
_KINDS = fixed(
    "Art",
    Station,
    "kind",
    {"Bf": "station", "Hp": "halt", "Abzw": "junction", "Üst": "junction", "Anst": "siding", "Awanst": "siding"},
)
_RUNS_END = cells.records("Nachbar | Text | Quelle", {"from": STATION, "text": TEXT, "source": TEXT}, least=2)

LEG = cells.simple(str)
"""It is looked up when the row is given its place."""
AT_STATION = ("bahnhof|bf|bst|station",)
SOURCE = Column("source", "Quelle", "SbV 1.7", hint="Der Abschnitt der Vorschrift.")


def _on_leg(hint: str = "", required: bool = False, also: tuple[str, ...] = ()) -> Column:
    return Column("leg", "Streckengleis", "AD-BH", LEG, hint, required, also)


def _note(field: str, heading: str, hint: str) -> tuple[Column, Column]:
    return (
        Column(f"{field}.text", heading, "", PROSE, hint, required=True),
        Column(f"{field}.source", f"Quelle zu „{heading}“"),
    )


_PLACE = (
    Column(
        "code", "Kürzel", "AD", hint="Buchstaben und Ziffern eintragen.", required=True,
        also=(r"abk(uerzung)?|k(ue)?rz(el)?|kurzzeichen|(rl|ril|ds)100(code)?|(bst|bf|betriebsstellen)?code",),
    ),
    Column(
        "name", "Name", "Adorf", required=True,
        also=(
            r"(rl100|ril100)?(lang)?name|(betriebsstellen|bahnhofs)name", "betriebsstelle|bahnhof|bf|station",
            "bezeichnung",
        ),
    ),
    Column("km", "km", "0,0", KM, also=(_KM,)),
    Column("kind", "Art der Stelle", "Bahnhof", _KINDS, "Leer: Bahnhof."),
    Column("tracks", "Alle Gleise", "1; 2", many(TEXT), "Leer lassen, wenn nicht alle bekannt sind."),
    Column(
        "interlocking", "Stellwerk sichert Gleise", "ja", YES_NO,
        "Leer: ja. Nein, wo im Regelbetrieb kein Stellwerk Züge von besetzten Gleisen fernhält (Zugleitbetrieb).",
    ),
    Column("branch", "Andere Strecke", "nein", YES_NO, "Ja für einen Nachbarn, der nicht an dieser Strecke liegt."),
    SOURCE,
    Column("points", "Weichen des Anschlusses", "", many(POINT), "Die zur Bedienung aufgeschlossen werden."),
    *_note("one_train", "Nur ein Zug", "Den Wortlaut eintragen, wenn Züge hier weder kreuzen noch überholen."),
    *_note("no_overtaking", "Kein Überholen", "Den Wortlaut eintragen, wenn Züge hier nicht überholen."),
    Column("runs_end", "Fahrten enden", "", _RUNS_END, "Je Zeile der Zelle: Nachbar | Text | Quelle."),
)  # fmt: skip

STATIONS = Kind(
    "Betriebsstellen",
    "Bahnhöfe und Abzweigstellen mit ihren Gleisen, in der Folge der Strecke.",
    ("stations",),
    (*_PLACE, _LINE),
    identity=("code",),
    label="{code}",
    unique=True,
)
TRACKS = Kind(
    "Gleise",
    "Je Zeile ein Gleis. In der Mappe stehen sie bei den Betriebsstellen.",
    ("stations", OWNER, "tracks"),
    (
        Column("station", "Betriebsstelle", "", STATION, required=True, also=AT_STATION, carried=True),
        Column("track", "Gleis", required=True, also=(f"gleis{_NUMBER}",)),
    ),
    owner={"station": "code"},
    identity=("track",),
    label="Gleis {track} in {station}",
    value="track",
)
LEGS = Kind(
    "Streckengleise",
    "Von Betriebsstelle zu Betriebsstelle. Bleibt das Blatt leer, ergeben sie sich aus deren Folge und km.",
    ("legs",),
    (
        Column("from", "von", "AD", STATION, required=True),
        Column("to", "nach", "BH", STATION, required=True, also=("bis",)),
        Column("km.0", "von km", "0,0", KM, required=True, also=("kmvon|kmanfang",)),
        Column("km.1", "bis km", "4,2", KM, required=True, also=("kmbis|kmende",)),
        Column("tracks.0", "Gleis hin", hint="Bei zwei Gleisen das für diese Richtung nennen.", required=True),
        Column("tracks.1", "Gleis zurück", hint="Bei zwei Gleisen das für die Gegenrichtung nennen.", required=True),
        Column("speed", "km/h", "", NUMBER, "Nur, wenn nicht die Geschwindigkeit der Strecke gilt."),
        SOURCE,
        Column("jumps", "km-Sprünge", "", cells.JUMPS, "In dieser Richtung, davor und danach: 38,500 = 38,678."),
        Column("closure_consent", "Sperrung stimmt zu", hint="Wer einer Sperrung zustimmen muss."),
        Column("reminders", "Hinweise", "", NOTES, "Zu jeder Fahrt. Je Zeile der Zelle: Text | Quelle."),
    ),
    identity=("from", "to"),
    label="Gleis {from}-{to}",
)
SIGNALS = Kind(
    "Signale",
    "Die Hauptsignale. Ein Befehl nennt nur Signale, die hier stehen.",
    ("legs", OWNER, "signals"),
    (
        Column("station", "Betriebsstelle", "BH", STATION, required=True, also=AT_STATION, carried=True),
        Column(
            "kind", "Art", "Esig",
            fixed("Art", Signal, "kind", {"Einfahrsignal": "Esig", "Ausfahrsignal": "Asig"}),
            "Esig wählen, wenn es Zügen in die Betriebsstelle hinein gilt, sonst Asig.", True, ("signalart|typ",),
        ),
        Column(
            "name", "Signal", "A", hint="Leer, wenn die Vorschrift es nicht benennt.", also=("name|bezeichnung",)
        ),
        _on_leg("Von dem der Zug kommt (Esig) oder auf das er fährt (Asig).", also=("nachbar",)),
        Column("km", "km", "3,800", KM, also=(_KM, "standort")),
        Column("track", "Gleis", hint="Bei einem Asig: das Gleis, an dem es steht."),
        Column("called", "Im Befehl als", hint="Sig, Zsig oder Bksig, wenn der Befehl es nicht nach der Art nennt."),
    ),
    owner={"leg": ""},
    identity=("station", "kind", "name", "track"),
    label="{kind} {name} {station}",
    header=("station", "kind", "name"),
)  # fmt: skip
FAHRWEGE = Kind(
    "Fahrwege",
    "Je Zeile der Weg zwischen dem Streckengleis zu einem Nachbarn und einem Gleis der Betriebsstelle.",
    ("fahrwege",),
    (
        Column("station", "Betriebsstelle", "BH", STATION, required=True, also=AT_STATION, carried=True),
        Column("neighbour", "Nachbar", "AD", STATION, required=True, also=("vonnach|vonundnach",)),
        Column("track", "Gleis", "1", required=True),
        Column(
            "use", "Gilt für", "beides",
            fixed("Angabe", Fahrweg, "use"), "Leer: beides.",
        ),
        Column("signals", "Signale", "A; P1", many(TEXT), "„keine“, wenn er keine hat. Leer heißt: nicht bekannt."),
        Column("points", "Weichen", "1: links; Gs I: aufliegend", cells.mapping(POINT, cells.POSITION, "1: links")),
        Column("over", "Über Gleise", "", many(TEXT), "Andere Gleise der Betriebsstelle, über die er führt."),
        SOURCE,
    ),
    identity=("station", "neighbour", "track", "use"),
    label="Fahrweg {station} Gleis {track} – {neighbour}",
)  # fmt: skip
CROSSINGS = Kind(
    "Bahnübergänge",
    "Alle BÜ der Strecke, auch die nichttechnisch gesicherten.",
    ("legs", OWNER, "crossings"),
    (
        Column("km", "km", "0,412", KM, required=True, also=(_KM, "lage")),
        Column("road", "Straße", "L 1", also=(r"(kreuzende)?strasse|strassenname|strasseweg|weg|road", "strassenart")),
        Column(
            "protection", "Sicherung", "LzH-Hp",
            also=(r"(techn(ische)?|artder)?sicherung(sart)?|protection", "technik|bauart"),
        ),
        Column("monitoring", "Überwachung", also=("ueberwachungsart",), foreign=True),
        Column(
            "interlocked", "Stellwerksabhängig", "ja", crossings.INTERLOCKED,
            "Fällt der BÜ mit dem Stellwerk aus? Nötig, wo die Sicherung es nicht eindeutig sagt.",
            also=("signalabhaengig|interlocked",),
        ),
        Column("toward", "Nur Richtung", "", STATION, "Wenn er nur für Züge dorthin vom Stellwerk abhängt."),
        _on_leg("Nur nötig, wo es den km auf zwei Gleisen gibt.", also=("leg", r"(str|strecken)?abschnitt")),
        Column("remark", "Bemerkung", also=(r"bemerkungen|besonderheit(en)?|remark",)),
        Column("installation", "Gemeinsame Anlage", hint="BÜ mit demselben Namen hier fallen gemeinsam aus."),
        Column("covered_by", "Gedeckt durch", "", many(TEXT), "Signale, die bei einer Störung des BÜ Halt zeigen."),
        Column("same_as", "Gleich km", "", KM, "Der km desselben BÜ auf dem Nachbargleis."),
        *_note("stop", "Halt für alle", "Den Wortlaut eintragen, wenn jeder Zug hier hält."),
        Column("uncertain", "Unsicher", hint="Was in der Vorschrift nicht sicher zu lesen ist."),
        _LINE,
    ),
    owner={"leg": ""},
    identity=("km",),
    label="BÜ km {km}",
    refine=crossings.refine,
    spell=crossings.spell,
)  # fmt: skip
PLACES = Kind(
    "Freie Strecke",
    "Haltepunkte und Anschlussstellen zwischen zwei Betriebsstellen.",
    ("legs", OWNER, "places"),
    (
        _on_leg("Nur nötig, wo der km es nicht sagt."),
        Column("code", "Kürzel", "MI", required=True),
        Column("name", "Name", "Mitte", required=True),
        Column("km", "km", "2,1", KM),
        Column("kind", "Art der Stelle", "Haltepunkt", _KINDS, "Haltepunkt oder Anschlussstelle wählen.", True),
        *_PLACE[4:],
    ),
    owner={"leg": ""},
    identity=("code",),
    label="{code}",
)
SPEEDS = Kind(
    "Geschwindigkeiten",
    "Die zulässigen Geschwindigkeiten, abschnittsweise.",
    ("legs", OWNER, "speeds"),
    (
        _on_leg(required=True),
        Column("km.0", "von km", "0,0", KM, required=True),
        Column("km.1", "bis km", "1,2", KM, required=True),
        Column("speed", "km/h", "30", NUMBER, required=True, also=("geschwindigkeit",)),
        Column("toward", "Nur Richtung", "", STATION, "Leer: beide Richtungen."),
        SOURCE,
    ),
    owner={"leg": ""},
    identity=("km", "toward"),
    label="Geschwindigkeit km {km}",
)
