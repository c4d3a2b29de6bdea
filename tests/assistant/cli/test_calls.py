"""Help, and calls that click turns down."""

import pytest

from assistant.cli import COMMANDS
from tests.support import behelf


def test_the_help_is_german_and_lists_every_command():
    text = behelf("--help").stdout
    assert [name for name in COMMANDS if f"\n  {name} " not in text] == []
    assert [word for word in ("Usage", "Options", "Show this", "COMMAND") if word in text] == []


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (["stauts"], "Dieses Kommando ist nicht bekannt. Möglich: plan, apply, status"),
        (["status", "--incident"], "Die Option --incident ist falsch verwendet."),
        (["print", "report-html", "112"], "Formular „report-html“ ist nicht bekannt. Möglich: anlage1"),
        (["status", "zuviel"], "Hilfe: behelf status --help"),
    ],
)
def test_a_bad_call_names_its_fault_and_where_to_look(call, said):
    done = behelf(*call)
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr
