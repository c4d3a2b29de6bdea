"""The operators' rules for lines 112 and 301, written down a second time, apart from the rulebooks."""

from itertools import pairwise

LINE = ("SOH", "BHR", "LAU", "ETL", "NHS")
SECTIONS = (("SOH", "BHR", "LAU"), ("LAU", "ETL", "NHS"))

# Area -> point -> position and key form. 107 and 701 have no position until there is a ruling.
POINTS = {
    "SOH": {
        "103": ("links", "v1"), "104": ("links", "v1"), "105": ("links", "k0"), "106": ("links", "e1"),
        "107": (None, "d0"), "108": ("rechts", "v1"), "148": ("links", None), "158": ("rechts", None),
        "159": ("rechts", "v1"), "201": ("links", "c0"),
    },
    "BHR": {"301": ("rechts", "h1"), "401": ("rechts", "v1"), "402": ("links", "n0")},
    "LAU": {
        "502": ("rechts", "i1"), "507": ("rechts", "v1"), "508": ("links", "m1"), "509": ("rechts", "h0"),
        "510": ("links", "b2"), "514": ("links", "c0"),
    },
    "ETL": {"617": ("rechts", None), "621": ("links", "v1"), "622": ("links", "a1"), "623": ("links", "t0")},
    "NHS": {"701": (None, "v1"), "702": ("rechts", None)},
}  # fmt: skip

# Leg -> the km of Befehl 8 and the signals of Befehl 2, each in running order.
LEGS = {
    ("SOH", "NNU"): (["18,2", "17,8", "17,4"], []),
    ("NNU", "SOH"): (["17,4", "17,8", "18,2"], []),
    ("SOH", "MRH"): ([], []),
    ("MRH", "SOH"): ([], ["1B"]),
    ("SOH", "BHR"): ([], ["4A"]),
    ("BHR", "SOH"): ([], ["4P2", "1F"]),
    ("BHR", "LAU"): (["28,0", "28,2"], ["4N2", "5A"]),
    ("LAU", "BHR"): (["28,2", "28,0"], ["5P2", "4F"]),
    ("LAU", "ETL"): (["39,2", "44,7"], ["5P1", "6A"]),
    ("ETL", "LAU"): (["44,7", "39,2"], ["6P3", "5F"]),
    ("ETL", "NHS"): (["23,9"], ["6P3", "7A"]),
    ("NHS", "ETL"): (["23,9"], ["7P2", "6B"]),
}
AREA_OF_SIGNAL = {"1": "SOH", "4": "BHR", "5": "LAU", "6": "ETL", "7": "NHS"}

LINE_301 = ("USF", "WSE", "SDU", "KDA", "OLB", "BUT", "ECK", "UGH")
OWN_STATIONS = {"SDU": LINE_301[:4], "KDA": LINE_301[2:5], "BUT": LINE_301[3:]}
LATE_CASES = [("SDU", "USF"), ("SDU", "KDA"), ("KDA", "SDU"), ("KDA", "BUT"), ("BUT", "KDA")]
# Desk and empty station -> the one run through it, its signals and its crossings.
LATE_RUNS = {
    ("SDU", "KDA"): (("SDU", "OLB"), ["A", "N3"], ["20,321", "20,760", "21,670"]),
    ("KDA", "SDU"): (("KDA", "SDU"), ["F"], ["12,870"]),
    ("BUT", "KDA"): (("OLB", "SDU"), ["F", "P3"], ["21,670", "20,760", "20,321"]),
}
FORBIDDEN_LEGS = {
    ("SDU", "USF"): [("WSE", "USF")],
    ("KDA", "SDU"): [("SDU", "WSE")],
    ("KDA", "BUT"): [("KDA", "OLB"), ("KDA", "SDU"), ("OLB", "KDA")],
}


def failed_in(case):
    return list(LINE) if case.get("console") else case["failed"]


def name_of(case):
    return "+".join(case.get("failed", ["console"]))


def stations(start, end, line=LINE):
    """From start to end. The branches leave the line at its first station."""
    if start not in line:
        return (start, *stations(line[0], end, line))
    if end not in line:
        return (*stations(start, line[0], line), end)
    first, last = line.index(start), line.index(end)
    return line[first : last + 1] if first <= last else line[last : first + 1][::-1]


def crossings(failed, start, end, ruled="23,6"):
    legs = [leg for leg in pairwise(stations(start, end)) if set(leg) & set(failed)]
    return [ruled if km == "23,9" else km for leg in legs for km in LEGS[leg][0]]


def signals(failed, start, end):
    met = [name for leg in pairwise(stations(start, end)) for name in LEGS[leg][1]]
    return [name for name in met if AREA_OF_SIGNAL[name[0]] in failed]


def one_train(failed):
    return [section for section in SECTIONS if set(section) & set(failed)]
