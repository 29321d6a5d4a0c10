-- A species is excluded at the first absence after which it is never found again. A jar ends at its first exclusion.
WITH sightings AS (
  SELECT *, max(iif(absent, -1, day)) OVER (PARTITION BY jar, role) AS last_seen FROM counts
),
ends AS (
  SELECT jar, pairing, size, max(day) AS last_census,
         min(iif(role = 'weaker' AND day > last_seen, day, NULL)) AS weaker_lost,
         min(iif(role = 'stronger' AND day > last_seen, day, NULL)) AS stronger_lost
  FROM sightings
  GROUP BY jar
)
SELECT jar, pairing, size,
       coalesce(min(weaker_lost, stronger_lost), weaker_lost, stronger_lost, last_census) AS day,
       CASE
         WHEN weaker_lost = stronger_lost THEN 'both_lost'
         WHEN weaker_lost < coalesce(stronger_lost, last_census + 1) THEN 'weaker_excluded'
         WHEN stronger_lost IS NOT NULL THEN 'stronger_excluded'
         ELSE 'undecided'
       END AS outcome
FROM ends
ORDER BY jar
