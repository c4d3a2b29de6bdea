"""The Windows Task Scheduler's tasks for `serve` and the backup. An account may set them up without admin rights."""

import getpass
import os
import subprocess
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit
from xml.sax.saxutils import escape

from assistant.settings import Settings
from procedures.reading.text import Unclear

# Without ExecutionTimeLimit, Windows would end `serve` after 72 hours. A start while it runs is ignored, so the
# repetition only brings it back if it has ended.
_DEFINITION = """<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>{description}</Description></RegistrationInfo>
  <Triggers>
    <LogonTrigger><UserId>{account}</UserId></LogonTrigger>
    <TimeTrigger>
      <Repetition><Interval>PT{minutes}M</Interval></Repetition>
      <StartBoundary>2020-01-01T00:00:00</StartBoundary>
    </TimeTrigger>
  </Triggers>
  <Principals>
    <Principal id="Author">
      <UserId>{account}</UserId>
      <LogonType>InteractiveToken</LogonType>
      <RunLevel>LeastPrivilege</RunLevel>
    </Principal>
  </Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <StartWhenAvailable>true</StartWhenAvailable>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
  </Settings>
  <Actions Context="Author">
    <Exec><Command>{command}</Command><Arguments>{arguments}</Arguments></Exec>
  </Actions>
</Task>
"""


class Task(NamedTuple):
    description: str
    minutes: int
    arguments: tuple[str, ...]

    @property
    def name(self) -> str:
        """All accounts share one list of tasks."""
        return f"behelf-{self.arguments[0]}-{getpass.getuser()}"

    def definition(self, bundle: Path) -> str:
        account = "\\".join(filter(None, (os.environ.get("USERDOMAIN"), getpass.getuser())))
        values = {
            "description": self.description,
            "account": account,
            "command": str(bundle / "python" / "pythonw.exe"),
            "arguments": subprocess.list2cmdline(["-I", bundle / "background.py", *self.arguments]),
        }
        return _DEFINITION.format(minutes=self.minutes, **{name: escape(value) for name, value in values.items()})


def tasks_for(settings: Settings, backups: Path) -> list[Task]:
    """Only with a certificate is the page opened to the network."""
    address = urlsplit(settings.public_url)
    to_phones = ("--host", "0.0.0.0", "--port", str(address.port or 443)) if settings.certificate else ()
    return [
        Task("behelf: Meldeseite", 1, ("serve", *to_phones)),
        Task("behelf: stündliche Sicherung", 60, ("backup", str(backups))),
    ]


def register(task: Task, definition: Path) -> None:
    if not _schtasks("/create", "/tn", task.name, "/xml", str(definition), "/f"):
        raise Unclear(
            f"Die Aufgabenplanung nimmt {task.name} nicht an. Ein Administrator kann {definition} importieren."
        )


def remove(task: Task) -> bool:
    """Whether there was one."""
    return _schtasks("/delete", "/tn", task.name, "/f")


def _schtasks(*arguments: str) -> bool:
    """Whether it succeeded. It writes its own reason to the standard error."""
    command = [str(Path(os.environ["SYSTEMROOT"], "System32", "schtasks.exe")), *arguments]
    try:
        return not subprocess.call(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        raise Unclear("Die Aufgabenplanung ist gesperrt oder antwortet nicht. Den Administrator fragen.") from None
