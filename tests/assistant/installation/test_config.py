import os
import sys

import pytest

from assistant.installation.config import configured, default_config
from assistant.settings import Settings, default_journal
from procedures.reading.text import Unclear
from tests.support import behelf

FULL = """
line = 112
desk = "SOH"
journal = 'daten/journal.db'
printer = "Büro"
rulebooks = 'regeln'
public_url = "https://behelf.example.org:8443/"
mirror = 'spiegel'
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "behelf.toml"


def test_without_a_file_everything_has_its_default():
    assert configured(None) == Settings(default_journal())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_file_is_read_as_notepad_saves_it_with_paths_from_its_own_folder(file, encoding):
    file.write_text(FULL, encoding=encoding, newline="\r\n")
    assert configured(file) == Settings(
        journal=file.parent / "daten" / "journal.db",
        rulebooks=[file.parent / "regeln"],
        line="112",
        desk="SOH",
        printer="Büro",
        public_url="https://behelf.example.org:8443",
        mirror=file.parent / "spiegel",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("miror = 'x'", "„miror“ ist nicht bekannt.*mirror"),
        ("line = '112'\ndesk = SOH", "Zeile 2.*Anführungszeichen"),
        (r'mirror = "E:\behelf"', "Steuerzeichen.*einfachen"),
        (r'mirror = "C:\Users\fdl"', "Zeile 1.*einfachen"),
        ("printer = true", "printer muss Text"),
        ("desk = 'SOH'", "nur mit „line“"),
        ("public_url = 'behelf.example.org'", "Form:"),
        ("public_url = 'https://example.org/behelf'", "ohne Pfad"),
        ("public_url = 'https://example.org:99999'", "Form:"),
        (f"public_url = 'https://{'x' * 70}'", "höchstens 75"),
        ("#" * 200_000, "zu groß"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_named_with_the_file_and_the_remedy(file, text, message):
    file.write_text(text + "\n")
    with pytest.raises(Unclear, match=message) as refusal:
        configured(file)
    assert str(file) in str(refusal.value)


def test_a_no_break_space_is_a_space(file):
    file.write_text('printer\xa0= "Büro\xa0Süd"', encoding="utf-8")
    assert configured(file).printer == "Büro Süd"


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere file names are always Unicode")
def test_a_path_that_the_pcs_locale_cannot_spell_is_named_as_that(file):
    file.write_text("journal = 'Tagebücher/journal.db'", encoding="utf-8")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "Zeichensatz dieses PCs" in behelf("--config", file, "status", env=ascii_only).stderr


def test_a_file_that_was_named_has_to_be_there(file):
    with pytest.raises(Unclear, match="nicht lesbar"):
        configured(file)


def test_an_option_wins_over_a_named_file_and_that_over_the_default_one(file):
    default_config().parent.mkdir(parents=True)
    default_config().write_text("journal = 'default.db'")
    file.write_text("journal = 'named.db'")
    named = {"env": os.environ | {"BEHELF_CONFIG": str(file)}}
    assert "default.db" in behelf("status").stdout
    assert "named.db" in behelf("status", **named).stdout
    assert "option.db" in behelf("--journal", file.parent / "option.db", "status", **named).stdout


def test_a_missing_rulebook_folder_is_not_made_up_for_by_the_bundled_rulebooks(file):
    file.write_text("rulebooks = 'fort'")
    done = behelf("--config", file, "plan", "112", "--console")
    assert done.returncode == 2 and "fort ist kein Ordner" in done.stderr
