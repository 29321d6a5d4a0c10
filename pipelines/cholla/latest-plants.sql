-- The plants that the forecast starts from: those of the latest full census.
WITH visits AS (
  SELECT year + years AS year, size_next AS size, ant_next AS ant FROM plants WHERE size_next IS NOT NULL AND ant_next IS NOT NULL
),
counts AS (SELECT year, count(*) AS measured FROM visits GROUP BY year)
SELECT year, size, ant
FROM visits
WHERE year = (SELECT max(year) FROM counts WHERE measured >= 0.5 * (SELECT max(measured) FROM counts))
ORDER BY size, ant
