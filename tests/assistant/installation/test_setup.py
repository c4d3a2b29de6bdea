import os

import pytest

from assistant.installation.config import configured, default_config
from tests.support import behelf
from tests.terminal import BEHELF, Terminal


def typed(*answers):
    return "".join(f"{answer}\n" for answer in answers).encode()


def test_the_answers_become_the_configuration_and_a_wrong_one_is_asked_again(tmp_path):
    mirror = tmp_path / "Fdl's Stick"
    wrong = ("stick", tmp_path / "a" / "b", tmp_path / "a\x1b[D")
    done = behelf("setup", stdin=typed("311", "301", "xy", "sdu", *wrong, f'"{mirror}"', "j"))
    settings = configured(None)
    assert (settings.line, settings.desk, settings.mirror) == ("301", "SDU", mirror) and mirror.is_dir()
    for told in ("„311“ ist nicht bekannt", "„xy“ ist nicht bekannt", "ganzen Pfad", "anschließen", "Pfeiltaste"):
        assert told in done.stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_asked_again_it_keeps_what_is_not_changed(tmp_path, encoding):
    file = tmp_path / "behelf.toml"
    file.write_text(
        f"# bleibt\nline = '301'\ndesk = 'SDU'\nprinter = 'Flur'\nmirror = '{tmp_path}'\n", encoding, newline="\r\n"
    )
    assert behelf("--config", file, "setup", stdin=typed("", "", "-")).returncode == 0
    assert file.read_text() == "# bleibt\nline = '301'\ndesk = 'SDU'\nprinter = 'Flur'\n"


def test_breaking_off_writes_nothing():
    assert behelf("setup", stdin=typed("301")).returncode == 130 and not default_config().exists()


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_bundle_asks_only_at_its_first_start_and_enter_skips_the_questions(tmp_path):
    with Terminal(BEHELF, BEHELF_BUNDLE=str(tmp_path)) as first:
        for question in ("Welche Strecke?", "In welchen Ordner?"):
            first.shows(question)
            first.send("\r")
        first.shows("Hilfe")
    with Terminal(BEHELF, BEHELF_BUNDLE=str(tmp_path)) as second:
        second.shows("Hilfe")
    assert b"eingerichtet" in first.raw and b"eingerichtet" not in second.raw
