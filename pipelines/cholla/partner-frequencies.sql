-- The share of measured plants with each partner, by year.
SELECT year, ant, count(*) AS plants, 1.0 * count(*) / sum(count(*)) OVER (PARTITION BY year) AS share
FROM plants
WHERE size IS NOT NULL AND ant IS NOT NULL
  -- Where ants were not counted, a year can hold a few stray codes and nothing else.
  AND year IN (SELECT year FROM plants WHERE size IS NOT NULL GROUP BY year HAVING count(ant) >= 0.5 * count(*))
GROUP BY year, ant
ORDER BY year, ant
