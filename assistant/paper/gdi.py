"""Drawing a PDF onto a Windows printer. PDFium does the drawing, so the PC needs no PDF program."""

import ctypes
import sys
import threading
from collections.abc import Callable
from contextlib import closing
from ctypes import byref, c_int, c_short
from ctypes.wintypes import DWORD, HANDLE, HDC, LPCWSTR, WCHAR, WORD
from pathlib import Path

from assistant.paper.jobs import Refusal

assert sys.platform == "win32"

_gdi = ctypes.WinDLL("gdi32", use_last_error=True)
_gdi.CreateDCW.restype = _gdi.ResetDCW.restype = HDC
_winspool = ctypes.WinDLL("winspool.drv", use_last_error=True)

# From wingdi.h.
_ORIENTATION, _PAPER_SIZE, _OTHER_SIZES = 0x1, 0x2, 0x4 | 0x8 | 0x10000
_PORTRAIT, _LANDSCAPE, _A4 = 1, 2, 9
_READ, _WRITE = 2, 8
_SHEET = (110, 111, 112, 113)
"""The sheet's width and height in dots, and how far from its corner the printer begins."""

_ONE_AT_A_TIME = threading.Lock()
"""PDFium is not thread-safe."""


class _Mode(ctypes.Structure):
    """The beginning of DEVMODEW."""

    _fields_ = (
        ("name", WCHAR * 32), ("sizes", WORD * 4), ("fields", DWORD), ("orientation", c_short), ("paper", c_short)
    )  # fmt: skip


class _Document(ctypes.Structure):
    """DOCINFOW"""

    _fields_ = (("size", c_int), ("name", LPCWSTR), ("output", LPCWSTR), ("datatype", LPCWSTR), ("type", DWORD))


def _checked(result: int | None) -> int:
    if not result or result == -1:
        raise ctypes.WinError(ctypes.get_last_error())
    return result


def _on_a4(name: str, printer: HANDLE, landscape: bool) -> "ctypes.Array[ctypes.c_char]":
    """The printer's own settings, but for the paper."""
    settings = ctypes.create_string_buffer(_checked(_winspool.DocumentPropertiesW(None, printer, name, None, None, 0)))
    _checked(_winspool.DocumentPropertiesW(None, printer, name, settings, None, _READ))
    mode = _Mode.from_buffer(settings)
    mode.fields = mode.fields & ~_OTHER_SIZES | _ORIENTATION | _PAPER_SIZE
    mode.orientation, mode.paper = _LANDSCAPE if landscape else _PORTRAIT, _A4
    _checked(_winspool.DocumentPropertiesW(None, printer, name, settings, settings, _READ | _WRITE))
    return settings


def print_pdf(path: Path, name: str, printer: HANDLE, begun: Callable[[int], None]) -> int:
    """Gives the job's number. `begun` hears it while the job is still being written."""
    import pypdfium2

    try:
        with _ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(path.read_bytes())) as pdf:
            modes = [_on_a4(name, printer, page.get_width() > page.get_height()) for page in pdf]
            device = HDC(_checked(_gdi.CreateDCW("WINSPOOL", name, None, modes[0])))
            try:
                number = _checked(_gdi.StartDocW(device, byref(_Document(ctypes.sizeof(_Document), path.name))))
                begun(number)
                for page, mode in zip(pdf, modes, strict=True):
                    _checked(_gdi.ResetDCW(device, mode))
                    _checked(_gdi.StartPage(device))
                    width, height, left, top = (_gdi.GetDeviceCaps(device, each) for each in _SHEET)
                    # A driver that cannot turn the sheet gets the page turned.
                    turns = int((width > height) != (page.get_width() > page.get_height()))
                    flags = pypdfium2.raw.FPDF_PRINTING
                    context = ctypes.cast(device, pypdfium2.raw.FPDF_RenderPage.argtypes[0])
                    pypdfium2.raw.FPDF_RenderPage(context, page, -left, -top, width, height, turns, flags)
                    _checked(_gdi.EndPage(device))
                _checked(_gdi.EndDoc(device))
            except BaseException:
                _gdi.AbortDoc(device)
                raise
            finally:
                _gdi.DeleteDC(device)
    except pypdfium2.PdfiumError:
        raise Refusal("Die Datei ist kein lesbares PDF. Das Formular neu erstellen.") from None
    return number
