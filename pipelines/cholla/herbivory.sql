-- The share of plants with herbivores or their damage, by year and partner, with Wilson's 95% interval.
WITH visits AS (
  SELECT year + years AS year, ant_next AS ant, herbivory FROM plants WHERE size_next IS NOT NULL AND ant_next IS NOT NULL
),
-- Before counts were routine only sightings were written down, which would make every plant look attacked.
surveyed AS (SELECT year FROM visits GROUP BY year HAVING count(herbivory) >= 0.5 * count(*)),
shares AS (
  SELECT year, ant, count(*) AS plants, avg(herbivory) AS share, 1.96 * 1.96 / count(*) AS pull
  FROM visits
  WHERE herbivory IS NOT NULL AND year IN surveyed
  GROUP BY year, ant
)
SELECT year, ant, plants, share,
  max(0.0, (share + pull / 2 - sqrt(pull * share * (1 - share) + pull * pull / 4)) / (1 + pull)) AS lower,
  min(1.0, (share + pull / 2 + sqrt(pull * share * (1 - share) + pull * pull / 4)) / (1 + pull)) AS upper
FROM shares
ORDER BY year, ant
