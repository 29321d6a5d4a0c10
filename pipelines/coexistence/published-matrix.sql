-- The woody shares as the authors' script computes them: by the signs of the equilibrium, and with the second species'
-- alpha_jj standing in the place of alpha_ji.
WITH draws AS (
  SELECT *, (first_alpha_ii - first_alpha_ij) * second_alpha_ii AS determinant
  FROM "outcomes.draws"
  WHERE environment = 'woody' AND first = 'goodenia' AND second = 'trachymene'
),
equilibria AS (
  SELECT
    (second_alpha_ii * first_rate - first_alpha_ij * second_rate) / determinant AS first_plants,
    (first_alpha_ii * second_rate - second_alpha_ii * first_rate) / determinant AS second_plants
  FROM draws
)
SELECT 'published_matrix.feasible' AS key, avg(first_plants > 0 AND second_plants > 0) AS value FROM equilibria
UNION ALL
SELECT 'published_matrix.goodenia', avg(first_plants > 0 AND second_plants <= 0) FROM equilibria
UNION ALL
SELECT 'published_matrix.trachymene', avg(first_plants <= 0 AND second_plants > 0) FROM equilibria
