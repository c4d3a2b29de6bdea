"""Three invented lines, as their operators would type them into the workbook that `behelf new` writes.

    rulebook(LOOPS, folder)   fills the workbook in, imports it, and gives the rulebook's file in the folder
    INCIDENTS[LOOPS.line]     an incident on it from `open` to `close`, as a scenario's lines

A line is a sheet name -> rows of cells between bars, under the headings that they are typed under.
"""

import io
from dataclasses import dataclass, replace
from functools import cache

import openpyxl

from assistant.cli.workbook import read_workbook
from assistant.settings import Settings
from assistant.tables.tabulating import tabulated
from assistant.tables.xlsx import HEADER_ROW, as_xlsx


@dataclass(frozen=True)
class Line:
    line: str
    desk: str
    sheets: dict[str, str]

    def changed(self, sheet, old, new):
        assert self.sheets[sheet].count(old) == 1, old
        return replace(self, sheets=self.sheets | {sheet: self.sheets[sheet].replace(old, new)})


@cache
def _blank(line):
    return as_xlsx(tabulated({"line": line}))


def filled(line):
    """The open workbook. Each row is typed below the example, so a table's first is row 5."""
    book = openpyxl.load_workbook(io.BytesIO(_blank(line.line)))
    for name, text in line.sheets.items():
        sheet = book[name]
        rows = [[cell.strip() for cell in row.split("|")] for row in text.strip().splitlines()]
        if name == "Strecke":
            labels = {cell.value: cell.row for cell in sheet["A"]}
            for label, value in rows:
                sheet.cell(labels[label], 2, value)
            continue
        columns = {cell.value: cell.column for cell in sheet[HEADER_ROW]}
        for number, row in enumerate(rows[1:], HEADER_ROW + 2):
            for heading, value in zip(rows[0], row, strict=True):
                sheet.cell(number, columns[heading], value or None)
    return book


def workbook(line, folder):
    filled(line).save(path := folder / f"{line.line}.xlsx")
    return path


def rulebook(line, folder):
    assert read_workbook(workbook(line, folder), line.line, False, Settings(folder / "unused.db", [folder])) == 0
    return folder / f"{line.line}.toml"


LOOPS = Line(
    "910",
    "AU",
    {
        "Strecke": """
            Name | Auen – Dorn (erfunden)
            Vorschrift | SbV Auenbahn
            Ausgabe | A 1
            Geschwindigkeit | 60
            Zustimmung | Signalmeisterei
            Gesamtausfall | Birk, Celle Ost
        """,
        "Betriebsstellen": """
            Kürzel | Name      | km   | Alle Gleise | Quelle
            AU     | Auen      | 0,0  | 1; 2        | SbV 2.1
            BI     | Birk      | 5,2  | 1; 2        | SbV 2.2
            CO     | Celle Ost | 11,4 | 1; 2        | SbV 2.3
            DO     | Dorn      | 16,0 | 1           | SbV 2.4
        """,
        "Arbeitsplätze": """
            Arbeitsplatz | Quelle
            AU           | SbV 1.1
        """,
        "Streckengleise": """
            von | nach | von km | bis km | Quelle
            AU  | BI   | 0,0    | 5,2    | SbV 1.7
            BI  | CO   | 5,2    | 11,4   | SbV 1.7
            CO  | DO   | 11,4   | 16,0   | SbV 1.7
        """,
        "Signale": """
            Betriebsstelle | Art  | Signal | Streckengleis | km     | Gleis
            Auen           | Esig | F      |               | 0,500  |
                           | Asig | N1     |               | 0,100  | 1
                           | Asig | N2     |               | 0,100  | 2
            Birk           | Esig | A      |               | 4,700  |
                           | Asig | P2     | AU-BI         | 5,100  | 2
                           | Asig | N1     | BI-CO         | 5,300  | 1
                           | Esig | F      |               | 5,700  |
            Celle Ost      | Esig | A      |               | 10,900 |
                           | Asig | P1     | BI-CO         | 11,300 | 1
                           | Asig | P2     | BI-CO         | 11,300 | 2
                           | Asig | N1     | CO-DO         | 11,500 | 1
                           | Asig | N2     | CO-DO         | 11,500 | 2
                           | Esig | F      |               | 11,900 |
            Dorn           | Esig | A      |               | 15,500 |
                           | Asig | P1     |               | 15,900 | 1
        """,
        "Fahrwege": """
            Betriebsstelle | Nachbar | Gleis | Gilt für | Signale | Weichen                    | Quelle
            Auen           | BI      | 1     |          | F; N1   |                            | SbV 2.1
                           | BI      | 2     |          | F; N2   |                            | SbV 2.1
            Birk           | AU      | 1     | Einfahrt | A       | W 1 R, W 5 L               | SbV 2.2
                           | CO      | 1     | Ausfahrt | N1      | W 4 L, Gs V aufliegend     | SbV 2.2
                           | CO      | 2     | Einfahrt | F       | W 4 R                      | SbV 2.2
                           | AU      | 2     | Ausfahrt | P2      | W 1 L                      | SbV 2.2
            Celle Ost      | BI      | 1     |          | A; P1   | 1: links; 19: links        | SbV 2.3
                           | BI      | 2     |          | A; P2   | 1: rechts                  | SbV 2.3
                           | DO      | 1     |          | F; N1   | 2: rechts; 23: links       | SbV 2.3
                           | DO      | 2     |          | F; N2   | 2: links; Gs I: aufliegend | SbV 2.3
            Dorn           | CO      | 1     |          | A; P1   |                            | SbV 2.4
        """,
        "Bahnübergänge": """
            km     | Straße  | Sicherung       | Stellwerksabhängig
            2,050  | Feldweg | nichttechnisch  |
            4,912  | L 1     | LzH-Hp          |
            8,300  | K 7     | Lz am Hp Mitte  | nein
            11,745 | B 4     | signalgedeckt   | ja
        """,
        "Bereiche": """
            Bereich | Quelle
            BI      | Anh. 1, 2.1
            CO      | Anh. 1, 2.2
        """,
        "Weichen": """
            Bereich   | Weiche  | Lage       | Verschluss                 | Schlüsselform
            Birk      | W 1     | R          | Rückfallweiche             |
                      | W 4     | R          | Rückfallweiche             |
                      | W 5     | L          | Handverschluss             | v1
                      | Gs V    | aufliegend |                            | k0
            Celle Ost | W 1     |            | Kurbel durch Weichenposten |
                      | W 2     |            | Kurbel durch Weichenposten |
                      | W 19/23 | L          |                            | v1
                      | Gs I    | aufgelegt  |                            | a1
        """,
        "Befehl 8": """
            von | nach | BÜ in km | Quelle
            AU  | BI   | 4,9      | Anh. 1, 3
            BI  | AU   | 4,9      | Anh. 1, 3
            CO  | DO   | 11,7     | Anh. 1, 3
            DO  | CO   | 11,7     | Anh. 1, 3
        """,
        "Rufnummern": """
            Wer            | Rufnummer | Anrufen bei | Quelle
            Notfallmanager | 0100 112  | Notfall     | SbV 1.2
        """,
        "Freie Strecke": """
            Kürzel | Name  | km  | Art der Stelle | Quelle
            MI     | Mitte | 8,2 | Haltepunkt     | SbV 2.5
        """,
    },
)
"""Two crossing loops: spring points in Birk, cranked points in Celle Ost, and a derailer in each."""

JUNCTION = Line(
    "920",
    "EI",
    {
        "Strecke": """
            Name | Eich – Gau / Holm (erfunden)
            Vorschrift | SbV Gabelbahn
            Ausgabe | G 2
            Geschwindigkeit | 80
            Zustimmung | LST-Bereitschaft
            Gesamtausfall | FU
        """,
        "Betriebsstellen": """
            Kürzel | Name | km   | Art der Stelle | Alle Gleise | Quelle
            EI     | Eich | 0,0  |                | 1; 2        | SbV 2.1
            FU     | Furt | 6,0  |                | 1; 2        | SbV 2.2
            GA     | Gau  | 13,5 |                | 1           | SbV 2.3
            HO     | Holm | 4,4  |                | 1           | SbV 2.4
        """,
        "Arbeitsplätze": """
            Arbeitsplatz | Quelle
            EI           | SbV 1.1
        """,
        "Streckengleise": """
            von  | nach | von km | bis km | Gleis hin | Gleis zurück | Quelle
            Eich | Furt | 0,0    | 6,0    | I         | II           | SbV 1.7
            Furt | Gau  | 6,0    | 13,5   |           |              | SbV 1.7
            Furt | Holm | 0,0    | 4,4    |           |              | SbV 1.7
        """,
        "Signale": """
            Betriebsstelle | Art  | Signal | Streckengleis | km     | Gleis
            Eich           | Esig | F      |               | 0,500  |
                           | Asig | N1     |               | 0,100  | 1
                           | Asig | N2     |               | 0,100  | 2
            Furt           | Esig | A      | EI-FU         | 5,500  |
                           | Asig | P1     | EI-FU         | 5,900  | 1
                           | Asig | P2     | EI-FU         | 5,900  | 2
                           | Esig | F      | FU-GA         | 6,500  |
                           | Asig | N1     | FU-GA         | 6,100  | 1
                           | Esig | G      | FU-HO         | 0,500  |
                           | Asig | N2     | FU-HO         | 0,100  | 2
            Gau            | Esig | A      |               | 13,000 |
                           | Asig | P1     |               | 13,400 | 1
            Holm           | Esig | A      |               | 3,900  |
                           | Asig | P1     |               | 4,300  | 1
        """,
        "Fahrwege": """
            Betriebsstelle | Nachbar | Gleis | Signale | Weichen   | Quelle
            Eich           | FU      | 1     | F; N1   |           | SbV 2.1
                           | FU      | 2     | F; N2   |           | SbV 2.1
            Furt           | EI      | 1     | A; P1   | 1: links  | SbV 2.2
                           | EI      | 2     | A; P2   | 1: rechts | SbV 2.2
                           | GA      | 1     | F; N1   | 3: links  | SbV 2.2
                           | HO      | 2     | G; N2   | 4: rechts | SbV 2.2
            Gau            | FU      | 1     | A; P1   |           | SbV 2.3
            Holm           | FU      | 1     | A; P1   |           | SbV 2.4
        """,
        "Bahnübergänge": """
            km    | Straße | Sicherung      | Streckengleis
            2,300 | Weg    | nichttechnisch | EI-FU
            6,320 | L 2    | LzH-Hp         |
            0,340 | L 2    | LzH-Hp         | Furt – Holm
        """,
        "Bereiche": """
            Bereich | Quelle
            FU      | Anh. 2, 1
        """,
        "Weichen": """
            Bereich | Weiche | Lage   | Verschluss   | Schlüsselform | Posten
            Furt    | 1      |        | Kurbel       |               | Weichenposten
                    | 3      | links  |              | v1            |
                    | 4      | rechts | Zungensperre | c0            |
        """,
        "Befehl 8": """
            von | nach | BÜ in km | Quelle
            FU  | GA   | 6,3      | Anh. 2, 2
            GA  | FU   | 6,3      | Anh. 2, 2
            FU  | HO   | 0,3      | Anh. 2, 2
            HO  | FU   | 0,3      | Anh. 2, 2
        """,
        "Abschnitte": """
            Betriebsstellen | Quelle
            Furt – Holm     | Anh. 2, 3
        """,
    },
)
"""A Y. The double track from Eich divides in Furt, and the branch to Holm takes one train and counts its km anew."""

ZUGLEITBETRIEB = Line(
    "930",
    "IL",
    {
        "Strecke": """
            Name | Ilm – Lohe (erfunden)
            Vorschrift | SbV Heidebahn
            Ausgabe | H 3
            Geschwindigkeit | 50
            Betriebsverfahren | Zugleitbetrieb nach FV-NE
        """,
        "Betriebsstellen": """
            Kürzel | Name | km   | Alle Gleise | Stellwerk sichert Gleise | Quelle
            IL     | Ilm  | 0,0  | 1; 2        | nein                     | SbV 2.1
            KA     | Kamp | 7,1  | 1; 2        | nein                     | SbV 2.2
            LO     | Lohe | 12,8 | 1           | nein                     | SbV 2.3
        """,
        "Arbeitsplätze": """
            Arbeitsplatz | Rolle     | Regelt die Zugfolge in | Quelle
            IL           | Zugleiter | Ilm – Kamp – Lohe      | SbV 1.1
        """,
        "Fahrwege": """
            Betriebsstelle | Nachbar | Gleis | Signale | Quelle
            Ilm            | KA      | 1     | keine   | SbV 2.1
                           | KA      | 2     | keine   | SbV 2.1
            Kamp           | IL      | 1     | keine   | SbV 2.2
                           | IL      | 2     | keine   | SbV 2.2
                           | LO      | 1     | keine   | SbV 2.2
                           | LO      | 2     | keine   | SbV 2.2
            Lohe           | KA      | 1     | keine   | SbV 2.3
        """,
        "Bahnübergänge": """
            km    | Straße | Sicherung
            3,410 | K 3    | Lz-ÜS
            9,020 | Weg    | nichttechnisch
        """,
        "Hinweise": """
            Text                               | Bei       | Ort  | Quelle
            Fahrzeuge gegen Entlaufen sichern. | Abstellen | Lohe | SbV 2.3
        """,
        "Checklisten": """
            Checkliste | Titel           | Quelle
            funk       | Zugfunk gestört | SbV 3.1
        """,
        "Schritte": """
            Checkliste | Schritt | Art           | Text                                  | Wartet | Quelle
            funk       | melden  | Verständigung | Die Störung dem Betriebsleiter melden. |        | SbV 3.1
                       | behoben |               | Der Zugfunk arbeitet wieder.          | ja     | SbV 3.1
        """,
    },
)
"""No interlocking and no signals: the Zugleiter alone keeps trains apart, and they cross in Kamp."""

LINES = {"loops": LOOPS, "junction": JUNCTION, "zugleitbetrieb": ZUGLEITBETRIEB}


def _run(train, unit, start, end, **order):
    return [
        {"do": "order", "train": train, "unit": unit, "from": start, "to": end, **order},
        {"do": "transmit", "train": train, "driver": "Tf"},
        {"do": "depart", "train": train},
    ]


def _arrival(train, at):
    # `confirmed`: played by the clock on the wall, the run takes no time.
    return {"do": "arrive", "train": train, "at": at, "complete": True, "confirmed": True}


def _refused(train, unit, start, end, mentions, **order):
    return _run(train, unit, start, end, **order)[0] | {"expect": "refused", "mentions": [mentions]}


def _cranking(point, position):
    request = {"do": "crank", "point": point, "position": position}
    return [request, request | {"do": "cranked", "by": "Weichenposten"}]


def _lock(point, position, key=None):
    return {"do": "lock", "point": point, "position": position, "key": key, "by": "Sm 1"}


def _units(*units):
    return {"do": "units", "units": [dict(zip(("unit", "at", "track"), each, strict=True)) for each in units]}


def _winding_up(areas, points):
    unlocks = ({"do": "unlock", "point": point, "by": "Sm 1"} for point in points)
    return [{"do": "restore", "areas": areas, "by": "Sm 1"}, *unlocks, {"do": "close"}]


INCIDENTS = {
    LOOPS.line: [
        {"do": "open", "line": "910", "desk": "AU", "fdl": "Fdl A", "failed": ["BI", "CO"]},
        {"do": "consent", "by": "Sm 1"},
        _units(("VT 1", "AU", "1"), ("VT 2", "CO", "1")),
        _lock("BI 1", "rechts"),
        _lock("4", "rechts"),
        _lock("5", "links", "v1"),
        _lock("Gs V", "abgelegt", "k0") | {"expect": "alarm"},
        _lock("Gs V", "aufliegend", "k0"),
        _lock("19/23", "links", "v1"),
        _lock("Gs I", "aufliegend", "a1"),
        {"do": "completion", "by": "Sm 1"},
        # The two cross in Birk, where the spring points lead each onto its own track.
        *_run("1", "VT 1", "AU", "BI", answer={"crossings": ["4,9"], "signals": ["A"]}),
        _refused("2", "VT 2", "CO", "BI", "Weiche CO 1"),
        *_cranking("CO 1", "links"),
        *_run("2", "VT 2", "CO", "BI", answer={"crossings": [], "signals": ["P1", "F"]}),
        _arrival("1", "BI"),
        _refused("3", "VT 1", "BI", "CO", "VT 2", track="1"),
        _arrival("2", "BI"),
        *_run("4", "VT 2", "BI", "AU", track="2", answer={"crossings": ["4,9"], "signals": ["P2"]}),
        _arrival("4", "AU"),
        *_winding_up(["BI", "CO"], ["BI 1", "4", "5", "Gs V", "19/23", "Gs I"]),
    ],
    JUNCTION.line: [
        {"do": "open", "line": "920", "desk": "EI", "fdl": "Fdl A", "failed": ["FU"]},
        {"do": "consent", "by": "LST 1"},
        _units(("VT 1", "EI", "1"), ("VT 2", "HO", "1")),
        _lock("3", "links", "v1"),
        _lock("4", "rechts", "c0"),
        {"do": "completion", "by": "LST 1"},
        *_run("1", "VT 2", "HO", "FU", answer={"crossings": ["0,3"], "signals": ["G"]}),
        _refused("2", "VT 1", "EI", "FU", "VT 2", track="2"),
        *_cranking("1", "links"),
        *_run("2", "VT 1", "EI", "FU", track="1", answer={"crossings": [], "signals": ["A"]}),
        _arrival("1", "FU"),
        _arrival("2", "FU"),
        *_run("4", "VT 1", "FU", "GA", answer={"crossings": ["6,3"], "signals": ["N1"]}),
        *_run("3", "VT 2", "FU", "HO", answer={"crossings": ["0,3"], "signals": ["N2"]}),
        _arrival("4", "GA"),
        _arrival("3", "HO"),
        *_winding_up(["FU"], ["3", "4"]),
    ],
    ZUGLEITBETRIEB.line: [
        {"do": "open", "line": "930", "desk": "IL", "fdl": "Zl A", "subject": "Zugfunk"},
        {"do": "begin", "checklist": "funk"},
        {"do": "step", "checklist": "funk", "step": "melden", "value": "Betriebsleiter"},
        _units(("VT 1", "IL", "1"), ("VT 2", "LO", "1")),
        *_run("1", "VT 1", "IL", "KA", track="1"),
        _refused("2", "VT 2", "LO", "KA", "VT 1", track="1"),
        *_run("2", "VT 2", "LO", "KA", track="2"),
        _arrival("1", "KA"),
        _refused("3", "VT 1", "KA", "LO", "VT 2"),
        _arrival("2", "KA"),
        *_run("3", "VT 1", "KA", "LO"),
        _arrival("3", "LO"),
        {"do": "step", "checklist": "funk", "step": "behoben"},
        {"do": "close"},
    ],
}
"""`expect`, `answer` and `mentions` say what has to come back; `behelf apply` takes the entries without them."""
