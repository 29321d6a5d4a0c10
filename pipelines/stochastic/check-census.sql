-- Each census row beside what the checks compare it with.
SELECT c.*, j.weaker, j.stronger, j.volume_ml,
       count(*) OVER (PARTITION BY c.jar, c.day) AS rows_that_day,
       min(iif(c.count + coalesce(c.recount, 0) = 0, c.day, NULL)) OVER population AS first_absence,
       max(iif(c.count + coalesce(c.recount, 0) > 0, c.day, NULL)) OVER population AS last_seen
FROM census c
LEFT JOIN jars j USING (jar)
WINDOW population AS (PARTITION BY c.jar, c.species)
