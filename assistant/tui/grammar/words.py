"""The words that mean the same on every line. They are written without umlauts, as `line.plain` leaves them."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FILLERS = _words(
    ', . ; : ! „ “ " der die das den dem des ein eine er sie es ist sind hat wurde wurden worden jetzt nun soeben '
    "eben gerade hier also so bitte danke und mit meldung gemeldet"
)
"""Leaving one of these out changes nothing. Words of the future, of wish or of doubt must never be among them."""

DOUBTS = _words(
    "? nicht nichts kein keine keins keines keiner keinen keinem nie niemand nein ohne oder bzw weder noch statt "
    "aber doch sondern falsch irrtum vielleicht evtl eventuell wohl vermutlich wahrscheinlich angeblich fast unklar "
    "unsicher unbekannt ob wenn falls wird werden soll sollte muss kann darf war gleich bald spaeter fehlt folgt "
    "anstatt ausser morgen gestern nachher niemandem offen verweigert abgelehnt widerrufen"
)
"""They negate what is said, or leave it open. No name contains one."""

POSITIONS = {
    "links": ("l", "li", "links", "linkslage", "linker lage", "linke lage", "linksstellung"),
    "rechts": ("r", "re", "rechts", "rechtslage", "rechter lage", "rechte lage", "rechtsstellung"),
    "Grundstellung": ("grundstellung", "grund", "plus", "pluslage", "+"),
    "aufliegend": ("aufliegend", "aufgelegt", "aufliegender lage"),
    "abgelegt": ("abgelegt", "abliegend", "abgelegter lage"),
}
LOCKED = _words("verschlossen gesichert angebracht angelegt bewacht abgeschlossen")
UNLOCKED = _words("ab frei abgenommen entfernt abgebaut aufgeschlossen aufgehoben")
ARRIVED = _words("an angekommen ankunft eingetroffen eingefahren da")
LEFT = _words("ab abgefahren abfahrt ausgefahren losgefahren weitergefahren raus verlassen")
FAULTY = _words("gestoert stoerung defekt ausgefallen kaputt")
_ALL_OF_IT = ("vollstaendig", "vollst", "vollzaehlig", "komplett", "mit allen wagen", "alles dran")
_TAIL = ("schluss", "zugschluss", "schlusssignal")
WHOLE = (
    *_ALL_OF_IT,
    "doch vollstaendig",
    *(phrase.format(tail) for tail in _TAIL for phrase in ("mit {}", "{} ist da", "{} vorhanden")),
)
_PART_OF_IT = (
    "unvollstaendig",
    *(f"nicht {phrase}" for phrase in _ALL_OF_IT),
    *(phrase.format(tail) for tail in _TAIL for phrase in ("ohne {}", "kein {}", "{} fehlt")),
)
NOT_WHOLE = tuple(lead + phrase for phrase in _PART_OF_IT for lead in ("", "aber ", "aber der ", "doch ", "leider "))
"""Also behind „aber“ and „doch“, which would otherwise have the warning refused as doubtful."""

CATEGORIES = _words(
    "zug zugnummer zugnr nr nummer sperrfahrt sperrf sonderzug sdz leerzug leerfahrt sonderfahrt gueterzug hilfszug "
    "rb re s ire ic ice ec rs mex stb eb ebx dpn dpe dgs dlr dbv dlz lz lt lr gz ueg"
)
"""What may stand before a train's number."""

ROLES = _words(
    "sm fdl tf lokfuehrer zf zl zlr zugleiter ebl wp weichenposten posten bauleiter herr frau hr fr kollege kollegin"
)
"""What may stand before a person's name, besides the rulebook's own words."""

OF_REPORTS = frozenset().union(
    LOCKED, UNLOCKED, ARRIVED, LEFT, FAULTY, WHOLE, NOT_WHOLE, *POSITIONS.values(),
    _words("in im auf am um von vom nach bis bei zwischen vor hinter uhr km gleis gl weiche schluessel lage zug hand"),
    _words("zustimmung zugestimmt stimmt vollzug gekurbelt ungesichert signal bue meldet sagt laut steht liegt j ja n"),
)  # fmt: skip
"""No name consists of these, and none of them is taken for the beginning of a station's name."""
