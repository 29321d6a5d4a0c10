-- Each count, with the same patch's count a generation earlier and its two neighbours' counts now.
SELECT *,
  lag(count) OVER (PARTITION BY harvest, hours, landscape, patch ORDER BY generation) AS before,
  sum(count) OVER (
    PARTITION BY harvest, hours, landscape, generation
    ORDER BY patch RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW
  ) AS beside
FROM "spread-census"
