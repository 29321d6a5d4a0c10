SELECT environment, first, second, outcome,
  'outcome.' || environment || '.weighted.' || first || '.' || second || '.' || outcome AS key,
  sum(weight * share) AS value
FROM outcomes
JOIN "model-weights" USING (environment, first, second, first_model, second_model)
WHERE rule = 'invasion'
GROUP BY environment, first, second, outcome
