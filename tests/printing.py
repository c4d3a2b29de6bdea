"""A CUPS server of the test's own on loopback, and printers for it."""

import shutil
import socket
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

TOOLS = {
    name: shutil.which(name) or shutil.which(name, path="/usr/sbin")
    for name in ("cupsd", "lpadmin", "cancel", "cupsdisable", "cupsreject")
}
needs_cups = pytest.mark.skipif(not all(TOOLS.values()), reason=f"CUPS ({', '.join(TOOLS)}) is not installed")


def listening():
    return socket.create_server(("127.0.0.1", 0))


class PrintServer:
    def __init__(self, address):
        self.address = address

    def run(self, tool, *arguments):
        subprocess.run([TOOLS[tool], "-h", self.address, *map(str, arguments)], check=True, capture_output=True)

    def add(self, name, device, *more):
        """A queue that passes its jobs unchanged to that socket."""
        self.run("lpadmin", "-p", name, "-v", f"socket://127.0.0.1:{device.getsockname()[1]}/?snmp=false", "-E", *more)


@contextmanager
def print_server():
    # Started by root, cupsd prints as another user, who cannot enter pytest's folders.
    with tempfile.TemporaryDirectory() as name:
        (root := Path(name)).chmod(0o755)
        with listening() as probe:
            address = probe.getsockname()
        folders = {name: root / name for name in ("ServerRoot", "RequestRoot", "CacheDir", "StateDir", "TempDir")}
        for folder in folders.values():
            folder.mkdir()
        logs = {name: root / name for name in ("ErrorLog", "AccessLog", "PageLog", "Printcap")}
        (root / "files.conf").write_text("".join(f"{name} {path}\n" for name, path in (folders | logs).items()))
        (root / "cupsd.conf").write_text(
            f"Listen 127.0.0.1:{address[1]}\nBrowsing No\nWebInterface No\n"
            "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
        )
        server = subprocess.Popen([TOOLS["cupsd"], "-f", "-c", root / "cupsd.conf", "-s", root / "files.conf"])
        try:
            for _ in range(300):
                with socket.socket() as client:
                    if client.connect_ex(address) == 0:
                        break
                time.sleep(0.1)
            yield PrintServer(f"127.0.0.1:{address[1]}")
        finally:
            server.terminate()
            server.wait(30)


@contextmanager
def device(while_printing=lambda: None):
    """A printer. Gives its socket and the list of what it has received; a job lasts as long as `while_printing`."""
    jobs = []

    def work():
        with suppress(OSError):
            while True:
                connection, _ = port.accept()
                with connection, connection.makefile("rb") as stream:
                    jobs.append(stream.read())
                    while_printing()

    with listening() as port:
        threading.Thread(target=work, daemon=True).start()
        try:
            yield port, jobs
        finally:
            port.shutdown(socket.SHUT_RDWR)
