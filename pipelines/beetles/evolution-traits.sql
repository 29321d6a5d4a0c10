-- The growth rate ln(N'/N) and the share that left patch 1. Initial, core and edge populations descend from one landscape,
-- their lineage, so tests pair them; controls have none.
SELECT species, environment, population, landscape, generation,
  iif(population = 'control', NULL, landscape) AS lineage,
  ln(1.0 * sum(count) / sum(founders)) AS growth,
  1.0 * sum(iif(patch > 1, count, 0)) / sum(count) AS dispersed
FROM "evolution-trials"
GROUP BY species, environment, population, landscape, generation
