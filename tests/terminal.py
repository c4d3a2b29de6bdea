"""A program in a real pseudo-terminal, with a screen to read."""

import os
import select
import signal
import struct
import subprocess
import sys
import time

import pyte

BEHELF = [sys.executable, "-m", "assistant"]


class Terminal:
    def __init__(self, command, size=(80, 24), **environment):
        import fcntl
        import pty
        import termios

        def attach():
            signal.signal(signal.SIGHUP, signal.SIG_DFL)  # The tests may run under nohup; a desk does not.
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)

        self.fd, theirs = pty.openpty()
        self.screen = pyte.Screen(*size)
        self.stream, self.raw = pyte.ByteStream(self.screen), b""
        self.resize(*size)
        inherited = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            list(map(str, command)),
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            env=inherited | {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"} | environment,
            start_new_session=True,
            preexec_fn=attach,
        )
        os.close(theirs)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def hang_up(self):
        if self.fd is not None:
            os.close(self.fd)
        self.fd = None

    def resize(self, columns, rows):
        import fcntl
        import termios

        self.screen.resize(rows, columns)
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def send(self, keys):
        os.write(self.fd, keys if isinstance(keys, bytes) else keys.encode())

    def read(self, patience):
        """What the program writes next, not yet on the screen."""
        try:
            return os.read(self.fd, 1 << 16) if select.select([self.fd], [], [], patience)[0] else b""
        except OSError:
            return b""

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def shows(self, wanted, patience=60):
        deadline = time.monotonic() + patience
        while wanted not in self.text:
            assert time.monotonic() < deadline, f"{wanted!r} is not on the screen:\n{self.text}"
            data = self.read(0.1)
            self.raw += data
            self.stream.feed(data)
        return self.text
