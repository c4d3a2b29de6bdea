"""Check the version that this bundle brings, then switch to it. It needs no network and touches no journal."""

import subprocess
import sys
from pathlib import Path

VERSIONS = Path(__file__).resolve().parent / "versions"
SWITCHED, REFUSED = 100, 102

try:
    offered = VERSIONS / (VERSIONS / "offered.txt").read_text(encoding="ascii").strip()
    status = subprocess.call([sys.executable, "-I", "-S", str(offered / "switch.py")])
except (OSError, ValueError):
    status = 1
if status not in (SWITCHED, REFUSED):
    sys.exit("Nicht eingerichtet. Diese Kopie von behelf ist beschädigt. Das ganze Paket neu entpacken.")
sys.exit(status != SWITCHED)
