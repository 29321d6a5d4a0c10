-- Each landscape's mean growth rate ln(N'/N), where N is what the last harvest left. One value a landscape keeps the tests'
-- units independent. Growth slows as a landscape fills, so those lost early are left out, as is a generation that ends in
-- extinction, which has no logarithm.
WITH totals AS (
  SELECT harvest, hours, landscape, generation, sum(count) AS counted, sum(max(0, count - coalesce(removed, 0))) AS founders
  FROM "spread-census"
  GROUP BY harvest, hours, landscape, generation
)
SELECT harvest, hours, landscape, avg(ln(1.0 * offspring.counted / parents.founders)) AS growth
FROM totals AS parents
JOIN totals AS offspring USING (harvest, hours, landscape)
WHERE offspring.generation = parents.generation + 1
GROUP BY harvest, hours, landscape
HAVING max(offspring.generation) = (SELECT max(generation) FROM totals WHERE (harvest, hours) = (parents.harvest, parents.hours))
