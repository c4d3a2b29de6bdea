"""Invented timetables for line 112, as sheets and as a feed."""

import zipfile

from assistant.timetable.reading import written

BY_ROWS = """Zug;Betriebsstelle;an;ab
80501;Sonneberg Hbf;;06:55
80501;Blechhammer;07:07;07:08
80501;Lauscha;07:25;07:30
80501;Neuhaus am Rennweg;07:50;
80502;Neuhaus am Rennweg;;23:40
80502;Lauscha;23:59;00:02
80502;Sonneberg Hbf;00:31;
"""

BY_COLUMNS = """Zug;;80501
Sonneberg Hbf;ab;06:55
Blechhammer;an;07:07
;ab;07:08
Lauscha;an;07:25
Lauscha;ab;07:30
Neuhaus am Rennweg;an;07:50

Zug;;80502
Neuhaus am Rennweg;ab;23:40
Lauscha;an;23:59
Lauscha;ab;00:02
Blechhammer;ab;|
Sonneberg Hbf;an;00:31
"""

FEED = {
    "routes": "route_id,route_short_name,route_type\nR,RB 41,106\nB,706,3\nS,SEV RB 41,106\n",
    "stops": "stop_id,stop_name,parent_station\nP,Hauptbahnhof,\nS,Sonneberg (Thür) Hbf,P\nB,Blechhammer (Thür),\n"
    "Q,Lauscha (Thür),\nL,Gleis 1,Q\nC,Coburg,\n",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "W,1,1,1,1,1,0,0,20260101,20261212\n",
    "calendar_dates": "service_id,date,exception_type\nW,20260501,2\nX,20260501,1\n",
    "trips": "route_id,service_id,trip_id,trip_short_name\nR,W,1,080501\nR,X,2,080501\nR,W,3,080590\nB,W,4,\nS,W,5,9\n",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "1,6:30:00,6:30:00,C,1\n1,06:54:00,06:55:00,S,2\n3,24:20:00,24:20:00,S,10\n1,07:25:00,07:25:00,L,3\n"
    "2,06:30:00,06:30:00,C,1\n2,06:54:00,06:55:00,S,2\n2,07:25:00,07:25:00,L,3\n"
    "3,23:50:00,23:50:00,L,8\n3,,,B,9\n"
    "4,08:00:00,08:00:00,S,1\n4,08:30:00,08:30:00,L,2\n5,09:00:00,09:00:00,S,1\n5,09:30:00,09:30:00,L,2\n",
}


def zipped(path, folder="", encoding="utf-8", **changes):
    """A table that is changed to None is left out."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for table, text in (FEED | changes).items():
            if text is not None:
                archive.writestr(f"{folder}{table}.txt", text.encode(encoding, "surrogateescape"))
    return path


def in_short(trains):
    """Each train as one line: `80501 A -/06:55 B 07:07/-`."""
    return [
        " ".join(
            (
                train.number or "-",
                *(f"{h.station} {written(h.arrival) or '-'}/{written(h.departure) or '-'}" for h in train.halts),
            )
        )
        for train in trains
    ]
