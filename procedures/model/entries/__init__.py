"""What can be reported or asked for, a file for each subject. The field names are those of `behelf apply`."""

# ruff: noqa: F403, F405

from procedures.model.entries.base import *
from procedures.model.entries.befehl import *
from procedures.model.entries.checklists import *
from procedures.model.entries.failure import *
from procedures.model.entries.incident import *
from procedures.model.entries.runs import *
from procedures.model.entries.timetable import *
from procedures.model.entries.traffic import *

AnyEntry = IncidentEntry | FailureEntry | TrafficEntry | BefehlEntry | RunEntry | ChecklistEntry | TimetableEntry
