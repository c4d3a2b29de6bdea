"""The bounds of the search, for each case."""

from tests.procedures import facts
from tests.proof.lines import LINE_1B, LINE_112, line_301
from tests.proof.moves import Scope
from tests.support import FAILURE_CASES

# Each way and its way back come first; then runs that the rules forbid, or that lead on.
STRETCHES = {
    "SOH-LAU": (("SOH", "LAU"), ("LAU", "SOH")),
    "LAU-ETL": (("LAU", "ETL"), ("ETL", "LAU")),
    "ETL-NHS": (("ETL", "NHS"), ("NHS", "ETL")),
    "SOH-NNU": (("SOH", "NNU"), ("NNU", "SOH")),
}
LATE_RUNS = {
    ("SDU", "USF"): (("WSE", "USF"), ("USF", "WSE"), ("SDU", "WSE")),
    ("SDU", "KDA"): (("SDU", "OLB"), ("OLB", "SDU"), ("SDU", "KDA")),
    ("KDA", "SDU"): (("KDA", "SDU"), ("SDU", "KDA"), ("KDA", "WSE")),
    ("KDA", "BUT"): (("KDA", "OLB"), ("OLB", "KDA"), ("KDA", "SDU")),
    ("BUT", "KDA"): (("OLB", "SDU"), ("SDU", "OLB"), ("OLB", "KDA")),
}
DEEP = ({"console": True},)
"""The failure cases that are searched with two disturbances. One that can still spread takes many times as long."""


def _trouble(case):
    return {"failed": tuple(case["failed"])} if "failed" in case else case


def stretches_of(case):
    """Those that the annex has a say in."""
    failed = facts.failed_in(case)
    sections = facts.one_train(failed)
    inside = [name for name in STRETCHES if any(set(name.split("-")) <= set(section) for section in sections)]
    return inside + ["SOH-NNU"] * ("SOH" in failed)


def whole_line(case):
    runs = [run for name in stretches_of(case) if name != "SOH-NNU" for run in STRETCHES[name]]
    through = [("SOH", "ETL"), ("NHS", "BHR"), *[("LAU", "NHS")] * ("ETL" in facts.failed_in(case))]
    return Scope(f"112 {facts.name_of(case)}, whole line", LINE_112, _trouble(case), (*runs, *through), 3, 0)


def stretch(case, name, disturbances=1):
    return Scope(f"112 {facts.name_of(case)}, {name}", LINE_112, _trouble(case), STRETCHES[name], 2, disturbances)


def late(desk, station, disturbances=1):
    trouble = {"unstaffed": (station,)}
    return Scope(f"301 {desk} without {station}", line_301(desk), trouble, LATE_RUNS[desk, station], 2, disturbances)


def line_1b(disturbances=1):
    return Scope("1b", LINE_1B, {"subject": "Zugfunk"}, (("DCAC", "DCS"), ("DCS", "DCAC")), 2, disturbances)


def every_scope(disturbances=None):
    """The deep ones first, so that no core is left alone with one at the end."""

    def bound(usual):
        return usual if disturbances is None else disturbances

    for case in sorted(FAILURE_CASES, key=lambda case: case not in DEEP):
        yield from (stretch(case, name, bound(2 if case in DEEP else 1)) for name in stretches_of(case))
    yield from (late(*case, bound(2)) for case in facts.LATE_CASES)
    yield line_1b(bound(2))
    yield from map(whole_line, FAILURE_CASES)
