-- Counts divided by the community's scale (its first count over the smallest), so that the sizes can be compared.
WITH scaled AS (
  SELECT *, first_value(mean) OVER (PARTITION BY scenario, state ORDER BY time)
            / (SELECT min(mean) FROM "consumers.trajectory" WHERE time = 0) AS scale
  FROM "consumers.trajectory"
  WHERE state <> 'R'
)
SELECT size, percent, printf('%g%% inequality', percent) AS inequality, state, time, n, cv,
       mean / scale AS mean, lower / scale AS lower, upper / scale AS upper, deterministic / scale AS deterministic
FROM scaled
ORDER BY percent, size, state, time
