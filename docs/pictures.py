"""Makes the pictures in docs/images from one drill that plays itself: `python docs/pictures.py`.

The pages need Poppler's `pdftoppm`.
"""

import asyncio
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from html import escape
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from rich.segment import Segment
from rich.style import Style
from textual.pilot import Pilot

from assistant.drill import coach, start
from assistant.drill.menu import Wish
from assistant.drill.session import Session
from assistant.drill.showing import ShowingApp
from assistant.paper import making as paper
from assistant.settings import Settings
from assistant.tui.app import BehelfApp

IMAGES = Path(__file__).with_name("images")
EXAMPLE = Wish("total", "112", seed=1, played=True)
DAY = datetime.fromisoformat("2026-03-02T14:00:00+01:00")

COLUMNS, ROWS = 80, 24
CELL, LINE, MARGIN = 9, 19, 10
BACKGROUND = "#121212"
HASTE = 1.6
"""How much faster than reading pace the recording runs."""
LAST_LOOK = 8


class Frame(NamedTuple):
    rows: list[str]
    """Each as SVG."""
    seconds: float


class Filmed(ShowingApp):
    def tick(self) -> None:
        """The recording takes the steps, not the timer."""


def _runs(segments: list[Segment]) -> Iterator[tuple[int, str, Style]]:
    column = 0
    for segment in Segment.simplify(segments):
        yield column, segment.text, segment.style or Style()
        column += segment.cell_length


def _row(segments: list[Segment]) -> str:
    """Each run of text is stretched to its cells, so the columns hold in any monospaced font."""
    boxes, texts = [], []
    for column, text, style in _runs(segments):
        ink, ground = (c.get_truecolor().hex if c else BACKGROUND for c in (style.color, style.bgcolor))
        if style.reverse:
            ink, ground = ground, ink
        if ground != BACKGROUND:
            boxes.append(f'<rect x="{column * CELL}" width="{len(text) * CELL}" height="{LINE}" fill="{ground}"/>')
        if words := text.strip():
            x, weight = (column + text.index(words)) * CELL, ' font-weight="bold"' * bool(style.bold)
            workplace = f'x="{x}" y="14" textLength="{len(words) * CELL}"'
            texts.append(f'<text {workplace} fill="{ink}"{weight}>{escape(words).replace(" ", chr(0xA0))}</text>')
    return "".join(boxes + texts)


async def _shot(pilot: Pilot[str]) -> list[str]:
    await pilot.pause()
    # Textual's own export is one picture that loads a web font.
    return [_row(list(strip)) for strip in pilot.app.screen._compositor.render_strips()]


def _animation(shown: list[bool], starts: list[float], whole: float) -> str:
    changes = [index for index in range(len(shown)) if not index or shown[index] != shown[index - 1]]
    if len(changes) == 1:
        return ""
    values = ";".join("inline" if shown[index] else "none" for index in changes)
    times = ";".join(f"{starts[index] / whole:.5f}" for index in changes)
    return (
        f'<animate attributeName="display" values="{values}" keyTimes="{times}" '
        f'dur="{whole:.1f}s" calcMode="discrete" repeatCount="indefinite"/>'
    )


def svg(frames: list[Frame], title: str) -> str:
    """Each row is stored once, with the times at which it is on screen."""
    *starts, whole = accumulate((frame.seconds for frame in frames), initial=0.0)
    parts = []
    for y in range(ROWS):
        for row in filter(None, dict.fromkeys(frame.rows[y] for frame in frames)):
            shown = [frame.rows[y] == row for frame in frames]
            hidden = "" if shown[0] else ' display="none"'
            workplace = f'transform="translate({MARGIN} {MARGIN + y * LINE})"'
            parts.append(f"<g {workplace}{hidden}>{_animation(shown, starts, whole)}{row}</g>")
    width, height = COLUMNS * CELL + 2 * MARGIN, ROWS * LINE + 2 * MARGIN
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15">'
        f'<title>{escape(title)}</title><rect width="100%" height="100%" rx="8" fill="{BACKGROUND}"/>'
    )
    return "\n".join((head, *parts, "</svg>\n"))


async def recording(settings: Settings) -> tuple[list[Frame], Session]:
    """Plays the whole drill. It keeps each mistake with what follows it, and of other calls the first of a kind."""
    frames: list[Frame] = []
    lead_in = 0
    elapsed, seen, last, kept = 0.0, set[str](), None, True
    with closing(Session(settings, start.begin(settings, EXAMPLE, DAY), lambda: elapsed)) as session:
        app, course = Filmed(session), session.course
        async with app.run_test(size=(COLUMNS, ROWS)) as pilot:
            for seconds in app.steps():
                if course.call != last:
                    last = course.call
                    kept = bool(last.mistake or course.reply) or last.entry.do not in seen
                    seen.add(last.entry.do)
                    lead_in = lead_in or len(frames) * bool(last.mistake)
                elapsed += seconds
                if kept:
                    frames.append(Frame(await _shot(pilot), seconds / HASTE))
            frames.append(Frame(await _shot(pilot), LAST_LOOK))
    # It runs in a loop, and a visitor who only glances should see more than the opening.
    return frames[lead_in:] + frames[:lead_in], session


async def screenshot(settings: Settings) -> Frame:
    """The plain UI, just after a point has been reported the wrong way."""
    with closing(Session(settings, start.begin(settings, EXAMPLE, DAY))) as session:
        workplace = start.without_terminal(session)
        while not ((mistake := session.course.call.mistake) and mistake.kind == "wrong-way"):
            for move in coach.moves(session.course, workplace):
                workplace.make(move)
        app = BehelfApp(session.settings, session.desk)
        async with app.run_test(size=(COLUMNS, ROWS)) as pilot:
            await pilot.press(*coach.moves(session.course, workplace)[0], "enter")
            return Frame(await _shot(pilot), 1)


def first_page(pdf: bytes, name: str) -> None:
    command = ["pdftoppm", "-png", "-gray", "-r", "110", "-singlefile", "-", str(IMAGES / name)]
    subprocess.run(command, input=pdf, check=True)


def main() -> None:
    if not shutil.which("pdftoppm"):
        sys.exit("pdftoppm is missing. Install Poppler (poppler-utils).")
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(Path(folder) / "journal.db")
        frames, session = asyncio.run(recording(settings))
        still = asyncio.run(screenshot(settings))
    (IMAGES / "drill.svg").write_text(svg(frames, "A drill of a total failure plays itself"), encoding="utf-8")
    (IMAGES / "locks.svg").write_text(svg([still], "The lock reports of a total failure"), encoding="utf-8")
    assert session.course.situation
    for form in ("report", "anlage1"):
        first_page(paper.rendered(session.course.situation, form), form)


if __name__ == "__main__":
    main()
