from pathlib import Path

from pypdf import PdfReader

from procedures.rulebook.load import BUNDLED
from tests.procedures.rulebook.invented import edited, saved

OPEN = {"do": "open", "line": "900", "desk": "AD", "fdl": "Fdl A", "failed": ["BH"]}
CONSENT = {"do": "consent", "by": "Sm 1"}
LOCKS = [
    {"do": "lock", "point": "BH 1", "position": "links", "key": "v1", "by": "Sm 1"},
    {"do": "lock", "point": "BH 2", "position": "rechts", "key": "c0", "by": "Sm 1"},
]
OTHER_FORM = """\
name = "Befehl"
edition = "Erfundene Ausgabe"
fields.signal = { number = "31", wording = "Vorbeifahrt erlaubt an:" }
fields.crossing = { number = "38", wording = "Selbst sichern:" }
fields.speed = { number = "35", wording = "Höchstens {speed} km/h." }
fields.sight = { number = "36", wording = "Auf Sicht." }
fields.text = { number = "39", wording = "" }
"""


def test_diff_tells_the_change_and_the_ruling_that_lapses_with_it(office):
    office("settle", "112", "point:107", "links", "--by", "EBL", "--reason", "x")
    change = ('"107", position = "rechts"', '"107", position = "links"')
    Path("next.toml").write_text(edited(change, text=(BUNDLED / "112.toml").read_text("utf-8")), "utf-8")
    out = office("diff", "112", "next.toml").out
    assert [line for line in out.splitlines() if "→" in line] == ["Weiche 107: rechts → links"]
    assert "Vorab-Entscheid zu point:107" in out
    assert "Keine Änderung." in office("diff", "112", "112").out


def test_an_open_incident_keeps_its_edition(office):
    saved(office.folder)
    office.apply(OPEN, CONSENT)
    saved(office.folder, ("B 1", "B 2"), ('"v1"', '"v2"'))
    assert office("plan", "900", "--console", "--json").json["points"][0]["key"] == "v2"
    assert [answer["result"] for answer in office.apply(LOCKS[0] | {"key": "v2"}, LOCKS[0]).answers] == [
        "alarm",
        "accepted",
    ]


def test_another_edition_of_the_befehl_form_is_data(office):
    saved(office.folder, ("desks =", 'befehl = "erfunden"\ndesks ='))
    (office.folder / "befehl").mkdir()
    (office.folder / "befehl" / "erfunden.toml").write_text(OTHER_FORM, "utf-8")
    units = {"do": "units", "units": [{"unit": "VT 1", "at": "AD"}]}
    order = {"do": "order", "train": "1", "unit": "VT 1", "from": "AD", "to": "BH"}
    assert office.apply(OPEN, CONSENT, units, *LOCKS, {"do": "completion", "by": "Sm 1"}, order).status == 0
    assert "Befehl 38, km 0,4; 3,9" in office("plan", "900", "--failed", "BH").out
    office("print", "befehl", "1", "-o", "befehl.pdf")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("befehl.pdf").pages).split())
    assert all(part in text for part in ("Erfundene Ausgabe", "31 Vorbeifahrt erlaubt an:", "38 Selbst sichern:"))
    assert "FV-NE Anlage 10" not in text
