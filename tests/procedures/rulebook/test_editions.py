"""Editions of the Befehl form as an operator's data."""

from pathlib import Path

import pytest

from procedures.model.befehl import Befehl, Item
from procedures.model.sheets import clauses, sheets, unconfirmed
from procedures.reading.text import Unclear
from procedures.rulebook.checks.review import review
from procedures.rulebook.load import files, load

RELEASED = Path(__file__).parents[2] / "released/format-1/rulebooks/befehl/fvne-2015.toml"
BASED = 'based_on = "fvne-2015"\n'


@pytest.fixture
def own(tmp_path):
    """Line 112 with the operator's own file in place of the bundled edition."""
    (tmp_path / "befehl").mkdir()

    def own(text):
        (tmp_path / "befehl/fvne-2015.toml").write_text(text, encoding="utf-8")
        return load("112", [tmp_path])

    return own


def written(book, *items, start="SOH", end="LAU"):
    return clauses(Befehl(1, "7", "VT 1", start, end, items), book)


def doubts(book):
    return unconfirmed(book.form, written(book, Item("text", "x"), Item("shunt", at="SOH")), True)


def test_a_wording_that_is_confirmed_or_replaced_loses_its_warning(own):
    assert doubts(load("112")) == ["Befehl 14", "Befehl 14.1", "Fuß"]
    assert doubts(own(BASED + "foot.confirmed = true\nfields.text.confirmed = true")) == ["Befehl 14.1"]
    book = own(BASED + 'fields.shunt.wording = "Rangieren in {place} frei."')
    assert doubts(book) == ["Befehl 14", "Fuß"]
    assert written(book, Item("shunt", at="SOH"))[0].text == "Rangieren in Sonneberg Hbf frei."


def test_an_edition_can_have_further_fields(own):
    book = own(
        BASED + '[fields.kreuzung]\nnumber = "22"\nwording = "Kreuzung mit Zug {other}."\nasks.other = "Mit wem?"'
    )
    (clause,) = written(book, Item("text", "x", field="kreuzung", blanks=(("other", "88"),)))
    assert (clause.number, clause.text) == ("22", "Kreuzung mit Zug 88.")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (BASED + 'fields.leave.wording = "Aus {ort} {place}"', "{ort}"),
        (BASED + 'fields.leave.wording = "Ausfahren."', "{place} fehlt"),
        (BASED + 'fields.leave.wording = "Aus [Bf {place}"', "Klammer"),
        (BASED + 'fields.leave.wording = "[bahnhof: Bf] {place}"', "bahnhof"),
        (BASED + 'code = "{train}"', "{entry} fehlt"),
        (RELEASED.read_text(encoding="utf-8").replace("{speed} km", "{tempo} km"), "{tempo}"),
        (RELEASED.read_text(encoding="utf-8").partition("[fields.text]")[0], "[fields.text]"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_flawed_edition_is_a_finding_that_names_the_flaw_and_gives_no_befehl(own, tmp_path, text, named):
    with pytest.raises(Unclear) as refusal:
        own(text)
    assert named in str(refusal.value)
    assert any(named in finding.text for finding in review(files()["112"], [tmp_path]).findings)


def test_an_edition_of_format_1_words_a_befehl_as_it_did_and_puts_what_it_lacks_into_the_free_text(own):
    book = own(RELEASED.read_text(encoding="utf-8").replace("gestörten Signal", "gestörten [Hp] Signal"))
    speed, signal, leave = written(
        book, Item("speed", "20"), Item("signal", "4A", "BHR", "Esig"), Item("leave", at="BHR")
    )
    assert speed.text == "Sie müssen mit höchstens 20 km/h fahren von Sonneberg Hbf bis Lauscha, Grund Nr. ___."
    assert signal.wording.endswith("gestörten [Hp] Signal:") and signal.lines == ["Esig 4A Blechhammer"]
    assert leave.number == "14" and "aus Blechhammer ausfahren" in leave.text


def changed(folder, line, keys):
    text = files()[line].read_text(encoding="utf-8")
    (folder / f"{line}.toml").write_text(keys + "\n" + text, encoding="utf-8")


def test_each_part_of_a_line_has_its_own_edition_on_sheets_of_its_own(tmp_path):
    changed(tmp_path, "112", 'editions = [{ befehl = "db-2025", at = ["LAU", "LAU-BHR"] }]')
    items = (Item("signal", "4N2", "BHR", "Asig"), Item("crossing", "28,0", "BHR-LAU"), Item("enter", at="LAU"))
    first, second = sheets(Befehl(1, "7", "VT 1", "BHR", "LAU", items), load("112", [tmp_path]))
    assert [[clause.number for clause in sheet] for sheet in (first, second)] == [["2"], ["8", "21"]]
    assert unconfirmed(second[0].form, second, True) == ["Kopf", "Befehl 8", "Befehl 21", "Fuß"]


def test_a_joined_line_keeps_its_edition(tmp_path):
    changed(tmp_path, "111", 'befehl = "db-2025"')
    book = load("112", [tmp_path])
    assert [book.form_at(place).fields["signal"].number for place in ("SOH", "BHR", "RAU")] == ["2", "2", "1"]


def test_an_edition_for_a_place_that_the_line_lacks_is_a_flaw(tmp_path):
    changed(tmp_path, "112", 'editions = [{ befehl = "db-2025", at = ["XYZ"] }]')
    with pytest.raises(Unclear, match="XYZ"):
        load("112", [tmp_path])


def test_the_manuals_example_loads(own):
    manual = (Path(__file__).parents[3] / "docs/befehl.md").read_text(encoding="utf-8")
    form = own(manual.partition("# befehl/fvne-2015.toml")[2].partition("```")[0]).form
    assert form.foot.confirmed and form.fields["revoke"].confirmed and form.reasons[form.occupied]
