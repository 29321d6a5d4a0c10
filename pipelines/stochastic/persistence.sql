-- The share of jars in which the weaker species had not been lost by each day. A jar that it won counts as persisting,
-- and so does one whose censuses ended undecided.
WITH days AS (SELECT 0 AS day UNION SELECT day FROM counts)
SELECT e.pairing, e.size, days.day, count(*) AS jars,
       avg(NOT (e.outcome IN ('weaker_excluded', 'both_lost') AND e.day <= days.day)) AS persisting
FROM exclusions e, days
GROUP BY e.pairing, e.size, days.day
