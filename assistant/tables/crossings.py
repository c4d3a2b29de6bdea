"""A row of the register of level crossings."""

from assistant.tables.cells import choice
from assistant.tables.kind import Reading, Values
from procedures.reading.text import shortened
from procedures.rulebook import spelling
from procedures.rulebook.track import Crossing

OPEN = "offen"
"""Says that the question has been seen, and that nobody knows."""

INTERLOCKED = choice("Antwort", {True: "ja", False: "nein", OPEN: OPEN}, {"j": True, "x": True, "n": False})


def refine(row: Reading) -> None:
    values = row.values
    if "km" in values and "," not in row.cells["km"]:
        # A register is exact to the metre, but a spreadsheet drops a number's zeros at the end.
        values["km"] = to_the_metre(values["km"])
    if monitoring := values.pop("monitoring", ""):
        values["protection"] = f"{values.get('protection', '')} {monitoring}".strip()
    protection = values.get("protection", "")
    if values.get("interlocked") == OPEN:
        del values["interlocked"]
    elif row.cells.get("interlocked", "") == "" and spelling.interlocked(protection) is None:
        text = f"„{shortened(protection)}“ lässt offen" if protection else "Ohne Sicherung bleibt offen"
        meanwhile = "ja" if Crossing("", protection=protection).signal_monitored else "nein"
        row.questions.append(
            f"{text}, ob der BÜ mit dem Stellwerk ausfällt. "
            f"In einer Spalte „Stellwerksabhängig“ ja oder nein eintragen; bei „{OPEN}“ gilt {meanwhile}."
        )


def spell(crossing: Values) -> Values:
    doubtful = "interlocked" not in crossing and spelling.interlocked(crossing.get("protection", "")) is None
    return {"interlocked": OPEN} if doubtful else {}


def to_the_metre(figure: str) -> str:
    whole, _, decimals = figure.partition(",")
    return f"{whole},{decimals:0<3}"
