"""Start the version in this folder, and say so if its files are damaged."""

import os
import sys
from contextlib import suppress
from pathlib import Path

HERE = Path(__file__).resolve().parent
OFFSET = 1000 if os.name == "nt" else 0
"""Added to the exit status, so that `run.cmd` can tell behelf's own from that of a Python which did not start."""


def tell(text: str) -> None:
    if os.name == "nt" and not sys.stderr.isatty():
        sys.stderr.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    print(text, file=sys.stderr, flush=True)


def run() -> int:
    from assistant.installation.contents import damage

    # It goes on all the same: what is missing may be nothing that the Fdl needs now.
    if damaged := damage(HERE, thorough=False):
        tell(damaged)
        if len(sys.argv) == 1 and sys.stdin.isatty():
            input("Die Eingabetaste startet behelf trotzdem. ")
    from assistant.__main__ import main

    try:
        main()
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def explanation(error: Exception) -> str:
    with suppress(Exception):
        running = f"3.{sys.version_info[1]}"
        if running not in (HERE / "pythons.txt").read_text(encoding="ascii").split():
            return f"Dieses Paket passt nicht zu Python {running}. install.py mit dem bisherigen Python starten."
        from assistant.installation.contents import damage

        return damage(HERE, thorough=True) or f"behelf startet auf diesem PC nicht ({error!r}). Siehe docs/deploy.md."
    return "Diese Kopie von behelf ist beschädigt. Das ganze Paket neu entpacken."


if __name__ == "__main__":
    sys.path.insert(0, str(HERE / "lib"))
    os.environ["BEHELF_BUNDLE"] = str(HERE)
    try:
        status = run()
    except (KeyboardInterrupt, EOFError):
        status = 130
    except Exception as error:
        if os.environ.get("BEHELF_DEBUG"):
            raise
        tell(explanation(error))
        status = 2
    sys.exit(OFFSET + status)
