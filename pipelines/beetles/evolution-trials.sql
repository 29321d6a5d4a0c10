-- Every landscape that was founded and then counted after one generation with one day of dispersal:
-- the first generation of the expansion (the initial population), and both generations in the garden.
SELECT species, environment, 'initial' AS population, landscape, offspring.generation, patch,
  1.0 AS days, parents.count AS founders, offspring.count
FROM "evolution-expanding" AS parents
JOIN "evolution-expanding" AS offspring USING (species, environment, landscape, patch)
WHERE parents.generation = 0 AND offspring.generation = 1
UNION ALL
SELECT species, environment, treatment, landscape, generation, patch, 1.0, iif(patch = 1, founders, 0), count
FROM "evolution-garden-census"
