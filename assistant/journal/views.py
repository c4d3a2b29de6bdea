"""SQL views that make the journal readable with other tools. `docs/paper.md` names their columns.

They keep to what SQLite 3.25 knows: a journal with newer syntax in it would not open on an older PC.
"""

_EFFECTIVE = """
SELECT number, incident, time, author, kind, result, entry, verdict,
       voided_by, voided_by IS NOT NULL AS voided
FROM entries LEFT JOIN (
    SELECT CAST(json_extract(entry, '$.entry') AS INTEGER) AS struck, min(number) AS voided_by FROM entries
    WHERE kind = 'void' AND result != 'refused' GROUP BY 1
) ON struck = number
WHERE result != 'refused'
  AND NOT EXISTS (SELECT 1 FROM json_each(verdict, '$.objections') WHERE json_extract(value, '$.firm'))
"""

# A report from the maintainers' page counts once it is taken; one that warns counts at once.
_LOCKS = """
WITH reports AS (
    SELECT number, incident, time, result, voided, entry AS report FROM effective WHERE kind IN ('lock', 'unlock')
    UNION ALL
    SELECT number, incident, time, result, voided, json_extract(entry, '$.report') FROM effective
    WHERE kind = 'relay' AND (result = 'alarm' OR json_extract(entry, '$.report.do') = 'unlock')
    UNION ALL
    SELECT relay.number, relay.incident, relay.time, take.result, relay.voided OR take.voided,
           json_extract(relay.entry, '$.report')
    FROM effective AS take JOIN effective AS relay ON relay.number = json_extract(take.entry, '$.entry')
    WHERE take.kind = 'take'
)
SELECT incident, number AS entry, time,
       json_extract(report, '$.point') AS point,
       json_extract(report, '$.do') AS action,
       json_extract(report, '$.position') AS position,
       json_extract(report, '$.key') AS key,
       json_extract(report, '$.by') AS reporter,
       result, voided
FROM reports WHERE json_extract(report, '$.do') IN ('lock', 'unlock') ORDER BY number
"""

# An everyday Befehl has no run. What transmits or revokes it names its number.
_INSTRUCTION_ENTRIES = """
WITH instructions AS (
    SELECT incident, number, json_extract(verdict, '$.befehl.number') AS befehl FROM effective WHERE kind = 'instruct'
)
SELECT befehl, step.number, step.incident, time, kind, entry, voided
FROM instructions JOIN effective AS step ON step.number = instructions.number
UNION ALL
SELECT befehl, step.number, step.incident, time, kind, entry, voided
FROM effective AS step JOIN instructions
    ON instructions.incident = step.incident AND befehl = json_extract(entry, '$.order')
WHERE kind IN ('transmit', 'revoke')
"""

# Walks each train's entries as the fold does: one that finds no run open begins one.
# Shunting past the limit is a run under the vehicle's name; shunting within it is none.
# A void takes back only a train's last step.
_RUN_ENTRIES = """
WITH RECURSIVE named AS (
    SELECT *,
           lower(replace(coalesce(json_extract(entry, '$.train'), json_extract(entry, '$.unit')), ' ', '')) AS train,
           NOT EXISTS (
               SELECT 1 FROM json_each(verdict, '$.objections') WHERE json_extract(value, '$.rule') != 'stop'
           ) AS believed
    FROM effective
    WHERE kind IN ('agree', 'order', 'depart', 'arrive', 'terminate', 'shunted')
       OR kind IN ('transmit', 'revoke') AND number NOT IN (SELECT number FROM instruction_entries)
       OR kind = 'shunt' AND json_extract(verdict, '$.befehl') IS NOT NULL
       OR kind = 'couple' AND json_extract(entry, '$.train') != ''
), chained AS (
    SELECT *, lead(number) OVER same AS successor,
           voided AND kind != 'couple' AND voided_by < lead(number, 1, 1e18) OVER same AS undone
    FROM named WINDOW same AS (PARTITION BY incident, train ORDER BY number)
), walk (successor, run, destination, befehl, waits, is_open, number, incident, time, kind, entry, voided, undone) AS (
    SELECT min(number), NULL, NULL, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL
    FROM chained GROUP BY incident, train
    UNION ALL
    SELECT c.successor,
           CASE WHEN w.is_open THEN w.run WHEN c.kind != 'shunted' THEN c.number END,
           CASE WHEN w.is_open THEN w.destination ELSE json_extract(c.entry, '$.to') END,
           coalesce(json_extract(c.verdict, '$.befehl.number'), CASE WHEN w.is_open THEN w.befehl END),
           c.kind = 'agree' AND NOT c.voided OR w.is_open AND w.waits
               AND (c.undone OR c.kind != 'depart' AND (c.kind != 'arrive' OR NOT c.believed)),
           c.undone AND (w.is_open OR c.kind != 'shunted') OR NOT (
               c.kind IN ('terminate', 'shunted', 'couple') OR c.kind = 'revoke' AND NOT w.waits
               OR c.kind = 'arrive' AND c.believed AND json_extract(c.entry, '$.at') = w.destination
           ),
           c.number, c.incident, c.time, c.kind, c.entry, c.voided, c.undone
    FROM walk AS w JOIN chained AS c ON c.number = w.successor
)
SELECT run, befehl, is_open, number, incident, time, kind, entry, voided, undone FROM walk WHERE run IS NOT NULL
"""

_RUNS = """
SELECT opening.incident, run AS entry,
       coalesce(json_extract(opening.entry, '$.train'), json_extract(opening.entry, '$.unit')) AS train,
       (SELECT json_extract(entry, '$.unit') FROM entries WHERE number = coalesce(ordering, run)) AS unit,
       coalesce(json_extract(opening.entry, '$.from'), json_extract(opening.verdict, '$.befehl.start')) AS origin,
       coalesce(json_extract(opening.entry, '$.to'), json_extract(opening.verdict, '$.befehl.end')) AS destination,
       befehl,
       (SELECT time FROM entries WHERE number = departure) AS departed,
       (SELECT time FROM entries WHERE number = ending) AS ended,
       (SELECT json_extract(entry, '$.at') FROM entries WHERE number = ending) AS ended_at
FROM (
    SELECT run, max(befehl) AS befehl,
           max(CASE WHEN kind = 'order' THEN number END) AS ordering,
           min(CASE WHEN kind = 'depart' AND NOT undone THEN number END) AS departure,
           max(CASE WHEN NOT is_open THEN number END) AS ending
    FROM run_entries GROUP BY run
) JOIN entries AS opening ON opening.number = run ORDER BY run
"""

_CROSSINGS = """
SELECT group_concat(json_extract(value, '$.value'), '; ') FROM json_each(verdict, '$.befehl.items')
WHERE json_extract(value, '$.meaning') = 'crossing'
"""

# A signal that the draft left blank gets its name when the Befehl is transmitted.
_SIGNALS = """
SELECT group_concat(coalesce(nullif(name, ''), json_extract(names, '$[' || (blanks - 1) || ']'), ''), '; ') FROM (
    SELECT json_extract(value, '$.value') AS name,
           sum(coalesce(json_extract(value, '$.value'), '') = '') OVER (ORDER BY key) AS blanks
    FROM json_each(verdict, '$.befehl.items') WHERE json_extract(value, '$.meaning') = 'signal'
)
"""

_BEFEHLE = f"""
SELECT incident, befehl, number AS entry,
       json_extract(verdict, '$.befehl.train') AS train,
       nullif(json_extract(verdict, '$.befehl.unit'), '') AS unit,
       json_extract(verdict, '$.befehl.start') AS origin,
       json_extract(verdict, '$.befehl.end') AS destination,
       ({_SIGNALS}) AS signals,
       ({_CROSSINGS}) AS crossings,
       time AS drafted, transmitted, driver, revoked,
       json_extract(verdict, '$.befehl.deviation.by') AS deviation_by,
       voided, code
FROM (
    SELECT befehl,
           max(CASE WHEN kind IN ('order', 'shunt', 'instruct') THEN number END) AS ordering,
           max(CASE WHEN kind = 'transmit' AND NOT voided OR json_extract(entry, '$.paper') THEN time END)
               AS transmitted,
           max(CASE WHEN kind = 'transmit' AND NOT voided THEN json_extract(entry, '$.driver') END) AS driver,
           max(CASE WHEN kind = 'transmit' AND NOT voided THEN json_extract(entry, '$.code') END) AS code,
           max(CASE WHEN kind = 'transmit' THEN json_extract(entry, '$.name_signals') END) AS names,
           max(CASE WHEN kind = 'revoke' AND NOT undone THEN time END) AS revoked,
           max(kind IN ('order', 'shunt', 'instruct') AND voided) AS voided
    FROM (
        SELECT befehl, number, incident, time, kind, entry, voided, undone FROM run_entries
        UNION ALL
        SELECT befehl, number, incident, time, kind, entry, voided, voided FROM instruction_entries
    ) GROUP BY incident, befehl
) JOIN entries ON number = ordering ORDER BY number
"""

VIEWS = {
    "effective": _EFFECTIVE,
    "locks": _LOCKS,
    "instruction_entries": _INSTRUCTION_ENTRIES,
    "run_entries": _RUN_ENTRIES,
    "runs": _RUNS,
    "befehle": _BEFEHLE,
}
