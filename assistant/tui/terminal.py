"""Making do with a badly set-up terminal."""

import codecs
import sys
from functools import partial


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", errors="replace"), error.end


def tolerate_latin_1() -> None:
    """Textual decodes the keyboard strictly, so one Latin-1 ü would end the app."""
    if sys.platform == "win32":
        return
    from textual.drivers import linux_driver

    codecs.register_error("windows-1252", _as_windows_1252)
    lenient = partial(codecs.getincrementaldecoder("utf-8"), "windows-1252")
    vars(linux_driver)["getincrementaldecoder"] = lambda encoding: lenient
