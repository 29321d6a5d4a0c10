-- Growth without dispersal: each generation of each one-patch control, with the other species' adults in the mixed ones.
WITH controls AS (SELECT * FROM "competition-census" WHERE patches = 1)
SELECT parents.species, parents.environment, parents.count AS founders, offspring.count AS offspring,
  iif(parents.treatment = 'control_mixed', rivals.count, 0) AS competitors
FROM controls AS parents
JOIN controls AS offspring USING (species, environment, treatment, landscape)
LEFT JOIN controls AS rivals
  ON (rivals.environment, rivals.treatment, rivals.landscape, rivals.generation)
    = (parents.environment, parents.treatment, parents.landscape, parents.generation)
  AND rivals.species <> parents.species
WHERE offspring.generation = parents.generation + 1
