-- The weight of each pair of density functions in an environment: the product of the two Akaike weights, rescaled
-- because the null model predicts no equilibrium.
SELECT environment, first, second, first_model, second_model,
  a.weight * b.weight / sum(a.weight * b.weight) OVER (PARTITION BY environment, first, second) AS weight
FROM "outcomes.scenarios"
JOIN comparisons AS a ON a.level = environment AND a.stage = 'fit-' || first || '-' || first_model
JOIN comparisons AS b ON b.level = environment AND b.stage = 'fit-' || second || '-' || second_model
