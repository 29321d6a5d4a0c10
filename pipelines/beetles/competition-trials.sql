-- Dispersal in the first generation, before the species meet. Every founded patch had as many founders as the next,
-- so the offspring are expected to start where the founders stood.
SELECT species, environment, treatment, landscape, patch, offspring.days, parents.count AS founders, offspring.count
FROM "competition-landscapes" AS parents
JOIN "competition-landscapes" AS offspring USING (species, environment, treatment, landscape, patch)
WHERE parents.generation = 0 AND offspring.generation = 1
