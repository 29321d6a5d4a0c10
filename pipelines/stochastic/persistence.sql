-- The Kaplan-Meier estimate of the share of jars in which the weaker species has not been lost by each day.
-- A jar that it won counts as persisting for good; an undecided jar leaves the reckoning after its last census.
WITH days AS (SELECT 0 AS day UNION SELECT day FROM counts),
risks AS (
  SELECT e.pairing, e.size, days.day,
         sum(e.day >= days.day OR e.outcome = 'stronger_excluded') AS at_risk,
         sum(e.day = days.day AND e.outcome IN ('weaker_excluded', 'both_lost')) AS lost
  FROM exclusions e, days
  GROUP BY e.pairing, e.size, days.day
)
SELECT *, iif(lost = at_risk, 0, exp(sum(ln(1 - 1.0 * lost / at_risk)) OVER so_far)) AS persisting
FROM risks
WHERE at_risk > 0
WINDOW so_far AS (PARTITION BY pairing, size ORDER BY day)
