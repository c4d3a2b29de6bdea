"""What `later` puts off stays unloaded for the first frame: one careless import would undo it unseen."""

import json
import subprocess
import sys

from tests.support import Shift

PROBE = """
import json, sys, types
from pathlib import Path
import assistant.cli
from assistant.settings import Settings
from assistant.tui import later

def loaded():
    return [name for name in later.MODULES if type(sys.modules[f"assistant.tui.{name}"]) is types.ModuleType]

later.put_off()
from assistant.tui.app import BehelfApp
from assistant.tui.frame import frame
frame(BehelfApp(Settings(Path(sys.argv[1]))).workplace, "", "", 78, 24)
first = loaded()
later.catch_up()
print(json.dumps([first, sorted(set(later.MODULES) - set(loaded()))]))
"""


def test_the_first_frame_of_a_resumed_incident_loads_nothing_that_is_put_off(tmp_path):
    shift = Shift(tmp_path / "journal.db")
    shift.prepare(console=True)
    shift.run("80501", "VT 1", "SOH", "LAU")
    shift.desk.journal.close()
    done = subprocess.run([sys.executable, "-c", PROBE, tmp_path / "journal.db"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    too_early, never = json.loads(done.stdout)
    assert (too_early, never) == ([], [])
