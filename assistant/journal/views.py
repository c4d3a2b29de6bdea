"""SQL views that make the journal readable with other tools. `docs/paper.md` names their columns.

They keep to what SQLite 3.25 knows: a journal with newer syntax in it would not open on an older PC.
"""

_EFFECTIVE = """
CREATE VIEW effective AS
SELECT number, incident, time, author, kind, result, entry, verdict,
       number IN (
           SELECT json_extract(entry, '$.entry') FROM entries WHERE kind = 'void' AND result != 'refused'
       ) AS voided
FROM entries
WHERE result != 'refused'
  AND NOT EXISTS (SELECT 1 FROM json_each(verdict, '$.objections') WHERE json_extract(value, '$.firm'))
"""

# A report from the maintainers' page counts once it is taken; one that warns counts at once.
_LOCKS = """
CREATE VIEW locks AS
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

# Each entry on a train belongs to the run that began last: with an agreement, with a Befehl that follows
# no agreement, or with a departure that nothing had announced.
_RUN_ENTRIES = """
CREATE VIEW run_entries AS
WITH named AS (
    SELECT *, lower(replace(json_extract(entry, '$.train'), ' ', '')) AS train FROM effective
    WHERE kind IN ('agree', 'order') OR (kind IN ('transmit', 'revoke', 'depart', 'arrive', 'terminate') AND NOT voided)
), ordered AS (
    SELECT *, lag(kind, 1, '') OVER (PARTITION BY incident, train ORDER BY number) AS previous FROM named
)
SELECT max(CASE WHEN kind = 'agree' OR (kind = 'order' AND previous != 'agree') OR (
           kind = 'depart' AND previous IN ('', 'arrive', 'terminate', 'revoke') AND result = 'alarm'
           AND json_extract(entry, '$.unit') IS NOT NULL
       ) THEN number END) OVER (PARTITION BY incident, train ORDER BY number) AS run,
       number, incident, time, kind, result, entry, verdict, voided
FROM ordered
"""

_RUNS = """
CREATE VIEW runs AS
SELECT e.incident, e.run AS entry,
       json_extract(first.entry, '$.train') AS train,
       max(json_extract(e.entry, '$.unit')) AS unit,
       json_extract(first.entry, '$.from') AS origin,
       json_extract(first.entry, '$.to') AS destination,
       max(json_extract(e.verdict, '$.befehl.number')) AS befehl,
       (SELECT time FROM entries WHERE number = e.departure) AS departed,
       (SELECT time FROM entries WHERE number = e.ending) AS ended,
       (SELECT json_extract(entry, '$.at') FROM entries WHERE number = e.ending) AS ended_at
FROM (
    SELECT r.*,
           min(CASE WHEN r.kind = 'depart' THEN r.number END) OVER whole AS departure,
           max(CASE WHEN r.kind IN ('terminate', 'revoke') OR (
               r.kind = 'arrive' AND r.result = 'accepted'
               AND json_extract(r.entry, '$.at')
                   = (SELECT json_extract(entry, '$.to') FROM entries WHERE number = r.run)
           ) THEN r.number END) OVER whole AS ending
    FROM run_entries AS r WINDOW whole AS (PARTITION BY r.run)
) AS e JOIN entries AS first ON first.number = e.run
GROUP BY e.run ORDER BY e.run
"""


def _items(meaning: str) -> str:
    return f"""(
           SELECT group_concat(json_extract(value, '$.value'), '; ') FROM json_each(befehl, '$.items')
           WHERE json_extract(value, '$.meaning') = '{meaning}'
       )"""


_BEFEHLE = f"""
CREATE VIEW befehle AS
SELECT incident, json_extract(befehl, '$.number') AS befehl, entry,
       json_extract(befehl, '$.train') AS train,
       json_extract(befehl, '$.unit') AS unit,
       json_extract(befehl, '$.start') AS origin,
       json_extract(befehl, '$.end') AS destination,
       {_items("signal")} AS signals,
       {_items("crossing")} AS crossings,
       drafted, transmitted, driver, revoked,
       json_extract(befehl, '$.deviation.by') AS deviation_by,
       voided
FROM (
    SELECT incident,
           max(CASE kind WHEN 'order' THEN number END) AS entry,
           max(json_extract(verdict, '$.befehl')) AS befehl,
           max(CASE kind WHEN 'order' THEN time END) AS drafted,
           max(CASE WHEN kind = 'transmit' OR json_extract(entry, '$.paper') THEN time END) AS transmitted,
           max(CASE kind WHEN 'transmit' THEN json_extract(entry, '$.driver') END) AS driver,
           max(CASE kind WHEN 'revoke' THEN time END) AS revoked,
           max(kind = 'order' AND voided) AS voided
    FROM run_entries GROUP BY run
) AS issued WHERE issued.befehl IS NOT NULL ORDER BY entry
"""

VIEWS: tuple[str, ...] = (_EFFECTIVE, _LOCKS, _RUN_ENTRIES, _RUNS, _BEFEHLE)
