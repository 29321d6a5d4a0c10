-- Maternal effects (Legault 2017, equation C.1): the second garden generation's trait less the first's, over their mean.
WITH traits AS (
  SELECT 'growth' AS trait, growth AS value, * FROM "evolution-all-traits"
  UNION ALL
  SELECT 'dispersed', dispersed, * FROM "evolution-all-traits"
)
SELECT trait, species, environment, population, landscape,
  iif(f2.value = f1.value, 0.0, (f2.value - f1.value) / ((f1.value + f2.value) / 2)) AS difference
FROM traits AS f1
JOIN traits AS f2 USING (trait, species, environment, population, landscape)
WHERE f1.generation = 1 AND f2.generation = 2
