"""What a rulebook says only once. Its sheet has a row for each of these, where other sheets have a column."""

from assistant.tables.cells import BEFEHL, DAY, NUMBER, PROSE, STATIONS, TEXT, many
from assistant.tables.kind import Column, Kind

HEAD = Kind(
    "Strecke",
    "Hier beginnen, dann die blauen Blätter füllen; die grauen sind freiwillig. Beispiele („z. B.“) zählen nicht.",
    (),
    (
        Column("line", "Strecke", "900", hint="Nummer oder kurzer Name; so heißt auch das Regelwerk.", required=True),
        Column("name", "Name", "Adorf – Defeld", required=True),
        Column("document", "Vorschrift", "SbV Talbahn", required=True),
        Column("edition", "Ausgabe", "B 1", required=True),
        Column("valid_from", "Gültig ab", "14.12.2025", DAY),
        Column("operator", "Betreiber", "Talbahn GmbH"),
        Column("speed", "Geschwindigkeit", "60", NUMBER, "In km/h. Eine unmöglich frühe Ankunft gibt Alarm."),
        Column(
            "failure.consent_by", "Zustimmung", "Signalmeisterei",
            hint="Mit ESTW: eintragen, wer dem Behelfsbetrieb zustimmt.", required=True,
        ),
        Column(
            "failure.total", "Gesamtausfall", "BH; CB", STATIONS,
            "Mit ESTW: die Bereiche eintragen, deren Ausfall ein Gesamtausfall ist.", required=True,
        ),
        Column("operation", "Betriebsverfahren", "Zugmeldebetrieb nach FV-NE"),
        Column("train_protection", "Zugsicherung", "PZB"),
        Column("radio", "Zugfunk", "Kanal 19"),
        Column("zone", "Zeitzone", "Europe/Berlin", hint="Leer: Europe/Berlin."),
        Column("joins", "Weitere Strecken", "901", many(TEXT), "Die derselbe Arbeitsplatz bedient."),
        Column("no_following.text", "Nachfahren verboten", "", PROSE, "Den Wortlaut eintragen.", required=True),
        Column("no_following.source", "Quelle zum Nachfahren"),
        Column("terms.maintainer", "Wort für Sm", "LST-Fachkraft", hint="Leer: Sm."),
        Column("terms.area", "Wort für EAM", "Stellbereich", hint="Leer: EAM."),
        Column("terms.interlocking", "Wort für ESTW", "Stellwerk", hint="Leer: ESTW."),
        Column("terms.emergency", "Beginn des Nothaltauftrags", "Achtung", hint="Leer: Betriebsgefahr."),
        Column("failure.form.name", "Vordruck Verschlüsse: Name", "Anlage 1", required=True),
        Column("failure.form.title", "Vordruck Verschlüsse: Titel", "Meldungen über Verschlüsse", required=True),
        Column("failure.form.source", "Vordruck Verschlüsse: Quelle"),
        Column("cabinet.name", "Schlüsselwerk: Name", "Schlüsselwerk Beheim", required=True),
        Column(
            "cabinet.rows", "Schlüsselwerk: Schlösser", "Zf 1; Zf 2; W 1", many(many(TEXT, ";"), "\n"),
            "Je Reihe eine Zeile der Zelle eintragen.", required=True,
        ),
        Column("cabinet.source", "Schlüsselwerk: Quelle"),
        Column("befehl", "Befehlsvordruck", "fvne-2015", BEFEHL, "Der Name seiner Datei. Leer: der mitgelieferte."),
    ),
)  # fmt: skip

HEAD_ROWS = Kind(
    HEAD.name,
    HEAD.about,
    (),
    (Column("label", "Angabe", required=True), Column("value", "Wert", form=PROSE)),
    header=("label", "value"),
)
"""How that sheet is laid out."""
