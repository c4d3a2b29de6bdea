import tomllib
from datetime import date

import pytest

from procedures.reading.text import Unclear
from procedures.rulebook.line_numbers import Lines
from procedures.rulebook.load import BUNDLED, files, load, read
from tests.procedures.rulebook.invented import TALBAHN, edited, line_at, saved


@pytest.fixture
def clean(tmp_path):
    return read(saved(tmp_path / "clean"))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"])
def test_a_rulebook_reads_the_same_however_it_was_saved(tmp_path, clean, encoding, line_end):
    (tmp_path / "900.toml").write_bytes(TALBAHN.replace("\n", line_end).encode(encoding))
    assert load("900", [tmp_path]) == clean


@pytest.mark.parametrize(
    "change",
    [
        ('point = "1"', 'point = "W 1"'),
        ('point = "1"', "point = 1"),
        ('"links"', '"L"'),
        ('"rechts"', '" Rechts "'),
        ('key = "c0", lock = "blade"', 'key = "Zungensperre C0"'),
        ('lock = "guard", guard = "Posten"', 'key = "Bewachung durch Posten"'),
        ('"3,980"', '"km 3.980"'),
        ('"3,980"', "3.980"),
        ('"3,980"', '"3,9 + 80"'),
        ('from = "AD"', 'From = "ad"'),
        ("areas.BH", "areas.bh"),
        ('"Esig"', '"ESIG"'),
        ("2025-12-14", '"14.12.2025"'),
        ("Talbahn (erfunden)", "Talbahn\xa0(erfunden)"),
    ],
    ids=lambda change: change[1],
)
def test_a_rulebook_reads_the_same_however_its_values_are_spelt(tmp_path, clean, change):
    assert read(saved(tmp_path, change)) == clean


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('key = "k0"', 'kye = "k0"', "Feld „kye“ ist nicht bekannt"),
        ('key = "k0"', "key = true", "muss Text"),
        ('"rechts", key = "k0"', '"gerade", key = "k0"', "Lage „gerade“"),
        ('key = "k0"', 'key = "Zungensperre k0", lock = "none"', "widersprechen"),
        ('key = "k0"', 'key = "k0", Key = "k1"', "zweimal"),
        ('key = "k0"', "key = k0", "kein gültiges TOML"),
        ('key = "k0"', "key = „k0“", "Gerade Anführungszeichen"),
        ('km = "0,412"', 'km = "4120"', "kein Komma"),
        ('km = "0,412"', 'km = "0,3 + 112"', "Überlänge"),
        ('total = ["BH", "CB"]', "total = []", "total ist leer"),
        ('edition = "B 1"', 'befehl = "neu"\nedition = "B 1"', "Befehlsvordruck „neu“"),
        ("desks =", 'settled = [{on="a", value="b", by="c", date=2026-01-01, reason="d"}]\ndesks =', "behelf settle"),
    ],
)
def test_a_message_names_the_file_the_line_and_the_cause(tmp_path, old, new, cause):
    path = saved(tmp_path, (old, new))
    with pytest.raises(Unclear, match=cause) as raised:
        read(path)
    number = int(str(raised.value).removeprefix(f"{path}, Zeile ").split(":")[0])
    assert new.split("\n")[0] in line_at(path, number)


def test_a_rulebook_of_a_newer_format_asks_for_an_upgrade(tmp_path):
    with pytest.raises(Unclear, match="neueren Version"):
        read(saved(tmp_path, ("format = 1", "format = 3\nnovelty = true")))


def test_an_operators_folder_adds_lines_and_wins_over_the_bundled_ones(tmp_path):
    saved(tmp_path)
    saved(tmp_path, ('"900"', '"301"'), name="301.toml")
    (tmp_path / "._900.toml").write_bytes(b"\0\5")
    assert files([tmp_path]).keys() == files().keys() | {"900"}
    assert load("301", [tmp_path]).name == "Talbahn (erfunden)"


def test_a_broken_rulebook_never_keeps_another_line_from_starting(tmp_path):
    (tmp_path / "111.toml").write_text("format = ")
    book = load("112", [tmp_path])
    assert book.failure == load("112").failure
    assert "Strecke 111 steht nicht zur Verfügung" in book.notes[-1].text


def test_an_edition_gives_way_to_the_one_before_until_its_date(tmp_path):
    folders = [saved(tmp_path / "old").parent, saved(tmp_path / "new", ("B 1", "B 2"), ("2025", "2026")).parent]
    assert [load("900", folders, date(2026, 12, day)).edition for day in (13, 14)] == ["B 1", "B 2"]


def test_an_only_edition_is_used_before_its_date_with_a_note(tmp_path):
    book = load("900", [saved(tmp_path).parent], date(2025, 1, 1))
    assert "gilt erst ab 14.12.2025" in book.notes[-1].text


def leaves(value, where=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*where, key))
    elif isinstance(value, str) and value.isprintable() and '"' not in value:
        yield where, value


AWKWARD = """\
a."b.c" = 'x # [y]'  # = "z"
text = '''
[not.a.table]
'''
when = 1979-05-27 07:32:00.5
[[t]]
[[t.u]]
v = [["p"], [
  "q", ]]
[[t]]
[[t.u]]
[[t.u]]
w = { x.y = "r" }
[t.sub]
z = "s\\\\"
last = "end"
"""


@pytest.mark.parametrize("text", [AWKWARD, edited(), *(p.read_text("utf-8") for p in BUNDLED.glob("*.toml"))], ids=len)
def test_every_value_is_found_on_its_line(text):
    lines, rows = Lines(text), text.split("\n")
    for where, value in leaves(tomllib.loads(text)):
        assert value in rows[lines.of(where) - 1] or '"""' in rows[lines.of(where) - 1]
