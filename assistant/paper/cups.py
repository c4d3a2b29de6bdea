"""Printing on Linux: IPP through CUPS's own library. Its answers are keywords, the same in every language."""

import ctypes
import os
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_void_p
from functools import cache
from pathlib import Path
from urllib.parse import quote

from assistant.paper import jobs
from assistant.paper.jobs import Job, Printer, Refusal
from procedures.reading.text import shortened

# From RFC 8011 and CUPS's extensions to it.
_GET_JOB, _GET_PRINTER, _GET_DEFAULT = 0x0009, 0x000B, 0x4001
_OPERATION, _URI = 0x01, 0x45
_FIRST_ERROR, _NOT_FOUND = 0x0400, 0x0406
_JOB_STATES = {
    "pending": Job("waiting"),
    "pending-held": Job("waiting", jobs.STOPPED),
    "processing": Job("printing"),
    "processing-stopped": Job("failed"),
    "canceled": Job("cancelled"),
    "aborted": Job("failed"),
    "completed": Job("done"),
}
_REASONS = {
    "connecting-to-device": jobs.OFFLINE,
    "offline": jobs.OFFLINE,
    "timed-out": jobs.OFFLINE,
    "media-empty": jobs.NO_PAPER,
    "media-needed": jobs.NO_PAPER,
    "media-jam": jobs.JAMMED,
    "toner-empty": jobs.NO_TONER,
    "door-open": jobs.OPEN,
    "cover-open": jobs.OPEN,
}


class _Destination(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p), ("instance", c_char_p), ("is_default", c_int), ("count", c_int), ("options", c_void_p)
    )  # fmt: skip


_NO_PASSWORD = ctypes.CFUNCTYPE(c_char_p, c_char_p)(lambda prompt: None)
"""CUPS would ask for one on the terminal, in the middle of the UI."""


@cache
def _library() -> ctypes.CDLL:
    from ctypes.util import find_library

    try:
        cups = ctypes.CDLL(find_library("cups") or "libcups.so.2")
    except OSError:
        raise Refusal("Kein Drucker ist eingerichtet (CUPS fehlt).") from None
    for name, (result, *arguments) in {
        "cupsGetNamedDest": (POINTER(_Destination), c_void_p, c_char_p, c_char_p),
        "cupsFreeDests": (None, c_int, c_void_p),
        "cupsAddOption": (c_int, c_char_p, c_char_p, c_int, c_void_p),
        "cupsPrintFile": (c_int, c_char_p, c_char_p, c_char_p, c_int, c_void_p),
        "cupsDoRequest": (c_void_p, c_void_p, c_void_p, c_char_p),
        "cupsLastErrorString": (c_char_p,),
        "ippNewRequest": (c_void_p, c_int),
        "ippAddString": (c_void_p, c_void_p, c_int, c_int, c_char_p, c_char_p, c_char_p),
        "ippFindAttribute": (c_void_p, c_void_p, c_char_p, c_int),
        "ippAttributeString": (c_size_t, c_void_p, c_char_p, c_size_t),
        "ippDelete": (None, c_void_p),
    }.items():
        function = getattr(cups, name)
        function.restype, function.argtypes = result, arguments
    return cups


def _cups() -> ctypes.CDLL:
    """CUPS keeps its settings for each thread."""
    _library().cupsSetPasswordCB(_NO_PASSWORD)
    return _library()


def _ask(operation: int, target: tuple[str, str] | None, *names: str) -> list[str] | None:
    """The values of those attributes, or None if CUPS knows no such printer or job."""
    cups = _cups()
    request = cups.ippNewRequest(operation)
    if target:
        cups.ippAddString(request, _OPERATION, _URI, target[0].encode(), None, f"ipp://localhost/{target[1]}".encode())
    answer = cups.cupsDoRequest(None, request, b"/")
    try:
        if answer and cups.cupsLastError() == _NOT_FOUND:
            return None
        if not answer or cups.cupsLastError() >= _FIRST_ERROR:
            raise Refusal(f"Kein Drucker ist erreichbar: CUPS läuft nicht oder gibt keine Auskunft ({_complaint()}).")
        values = []
        for name in names:
            text = ctypes.create_string_buffer(2000)
            cups.ippAttributeString(cups.ippFindAttribute(answer, name.encode(), 0), text, len(text))
            values.append(text.value.decode(errors="replace"))
        return values
    finally:
        cups.ippDelete(answer)


def _complaint() -> str:
    return shortened((_library().cupsLastErrorString() or b"").decode(errors="replace"), 100)


def default_printer() -> str:
    """This account's, else the system's; empty if there is none."""
    _ask(_GET_DEFAULT, None)  # Tells a CUPS that does not run from one without a default.
    if not (found := _cups().cupsGetNamedDest(None, None, None)):
        return ""
    name = b"/".join(filter(None, (found.contents.name, found.contents.instance)))
    _cups().cupsFreeDests(1, found)
    return name.decode()


def printer(name: str) -> Printer | None:
    wanted = ("printer-state", "printer-is-accepting-jobs", "printer-state-reasons", "queued-job-count")
    if not (found := _ask(_GET_PRINTER, ("printer-uri", f"printers/{quote(name.partition('/')[0])}"), *wanted)):
        return None
    state, accepting, reasons, count = found
    if state == "stopped" or accepting != "true":
        return Printer(name, jobs.STOPPED, int(count or 0))
    # A reason that ends in -warning, such as an empty second tray, keeps nothing from printing.
    troubles = (_REASONS.get(each.removesuffix("-error").removesuffix("-report")) for each in reasons.split(","))
    return Printer(name, next(filter(None, troubles), ""), int(count or 0))


def submit(path: Path, name: str) -> int:
    """With the options that are saved for the printer, but on A4. Gives the job's number."""
    cups, (queue, _, instance) = _cups(), name.encode().partition(b"/")
    number = 0
    if found := cups.cupsGetNamedDest(None, queue, instance or None):
        saved = found.contents
        saved.count = cups.cupsAddOption(b"media", b"A4", saved.count, byref(saved, _Destination.options.offset))
        title = path.name.encode(errors="replace")
        number = cups.cupsPrintFile(queue, os.fsencode(path), title, saved.count, saved.options)
        cups.cupsFreeDests(1, found)
    if not number:
        raise Refusal(f"Drucker „{shortened(name)}“ nimmt den Auftrag nicht an ({_complaint()}).")
    return int(number)


def job(name: str, number: int) -> Job:
    if not (found := _ask(_GET_JOB, ("job-uri", f"jobs/{number}"), "job-state", "job-impressions-completed")):
        return Job("gone")
    state = _JOB_STATES.get(found[0], Job("waiting"))
    if state == Job("printing") and found[1] in ("", "0"):  # CUPS is "processing" also while it calls in vain.
        state = Job("waiting")
    if state in (Job("waiting"), Job("printing")) and (device := printer(name)):
        return state._replace(trouble=device.trouble)
    return state


def forget(name: str, number: int) -> None:
    """CUPS clears its own history."""
