"""Printing on Windows: the spooler's printers and jobs. Their states are bits, the same in every language."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref
from ctypes.wintypes import DWORD, HANDLE, LPVOID, LPWSTR
from pathlib import Path

from assistant.paper import jobs
from assistant.paper.jobs import Job, Printer, Refusal
from procedures.reading.text import shortened

assert sys.platform == "win32"

from assistant.paper import gdi  # noqa: E402

_winspool = ctypes.WinDLL("winspool.drv", use_last_error=True)

# From winspool.h.
_RETAIN, _RELEASE = 8, 9
_DELETED, _FINISHED, _PRINTING, _RETAINED = 0x4 | 0x100, 0x80 | 0x1000, 0x10, 0x2000
_WORK_OFFLINE = 0x400
_NO_SUCH_JOB, _NO_SUCH_PRINTER = 87, 1801
_JOB_TROUBLES = {0x1: jobs.STOPPED, 0x20: jobs.OFFLINE, 0x40: jobs.NO_PAPER, 0x2 | 0x200 | 0x400: jobs.FAULTY}
_PRINTER_TROUBLES = {
    0x1: jobs.STOPPED,
    0x80 | 0x1000: jobs.OFFLINE,
    0x10: jobs.NO_PAPER,
    0x8: jobs.JAMMED,
    0x40000: jobs.NO_TONER,
    0x400000: jobs.OPEN,
    0x2 | 0x40 | 0x100000: jobs.FAULTY,
}
_PAPERLESS_PORTS = ("portprompt:", "shrfax:", "nul:")
"""Of "Microsoft Print to PDF", the fax and OneNote. On a new PC, one of them is the default printer."""

_retained: set[int] = set()
"""The jobs that the spooler has promised to keep after printing. If one of them vanishes, it was cancelled."""


class _PrinterInfo(ctypes.Structure):
    """PRINTER_INFO_2W"""

    _fields_ = (
        ("names", LPWSTR * 3), ("port", LPWSTR), ("details", LPVOID * 9),
        ("attributes", DWORD), ("schedule", DWORD * 4), ("status", DWORD), ("jobs", DWORD),
    )  # fmt: skip


class _JobInfo(ctypes.Structure):
    """JOB_INFO_1W"""

    _fields_ = (("number", DWORD), ("names", LPWSTR * 6), ("status", DWORD))


@contextmanager
def _opened(name: str) -> Iterator[HANDLE]:
    handle = HANDLE()
    if not _winspool.OpenPrinterW(name, byref(handle), None):
        raise ctypes.WinError(ctypes.get_last_error())
    try:
        yield handle
    finally:
        _winspool.ClosePrinter(handle)


def _fetched(function: str, *arguments: object) -> "ctypes.Array[ctypes.c_char]":
    """The spooler says in a first call how much room its answer needs."""
    size = DWORD()
    getattr(_winspool, function)(*arguments, None, 0, byref(size))
    answer = ctypes.create_string_buffer(size.value + 1000)
    if not getattr(_winspool, function)(*arguments, answer, len(answer), byref(size)):
        raise ctypes.WinError(ctypes.get_last_error())
    return answer


def _trouble(status: int, troubles: dict[int, str]) -> str:
    return next((words for bits, words in troubles.items() if status & bits), "")


def default_printer() -> str:
    """Empty if there is none."""
    name = ctypes.create_unicode_buffer(1000)
    return name.value if _winspool.GetDefaultPrinterW(name, byref(DWORD(len(name)))) else ""


def printer(name: str) -> Printer | None:
    try:
        with _opened(name) as handle:
            info = _PrinterInfo.from_buffer(_fetched("GetPrinterW", handle, 2))
    except OSError as error:
        if error.winerror == _NO_SUCH_PRINTER:
            return None
        raise
    if (info.port or "").lower() in _PAPERLESS_PORTS:
        raise Refusal(f"„{shortened(name)}“ druckt nicht auf Papier. Einen anderen Drucker festlegen (printer).")
    trouble = jobs.OFFLINE if info.attributes & _WORK_OFFLINE else _trouble(info.status, _PRINTER_TROUBLES)
    return Printer(name, trouble, info.jobs)


def submit(path: Path, name: str) -> int:
    """Gives the job's number."""
    with _opened(name) as handle:

        def retain(number: int) -> None:
            _winspool.SetJobW(handle, number, 0, None, _RETAIN)
            if (_status(handle, number) or 0) & _RETAINED:
                _retained.add(number)

        return gdi.print_pdf(path, name, handle, retain)


def _status(handle: HANDLE, number: int) -> int | None:
    try:
        return int(_JobInfo.from_buffer(_fetched("GetJobW", handle, number, 1)).status)
    except OSError as error:
        if error.winerror in (0, _NO_SUCH_JOB):
            return None
        raise


def job(name: str, number: int) -> Job:
    with _opened(name) as handle:
        status = _status(handle, number)
    if status is None:
        return Job("cancelled" if number in _retained else "gone")
    if status & _FINISHED:
        return Job("done")
    if status & _DELETED:
        return Job("cancelled")
    device = printer(name)
    trouble = _trouble(status, _JOB_TROUBLES) or (device.trouble if device else "")
    return Job("printing" if status & _PRINTING else "waiting", trouble)


def forget(name: str, number: int) -> None:
    """Lets the spooler drop the job once it is printed."""
    _retained.discard(number)
    with _opened(name) as handle:
        _winspool.SetJobW(handle, number, 0, None, _RELEASE)
