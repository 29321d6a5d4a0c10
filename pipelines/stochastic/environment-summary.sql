-- Each scenario's bias beside the equation's solution and the waiting-time gap that foretells it.
SELECT b.growth, b.environment, t.deterministic, b.exact, b.naive, b.difference, b.lower, b.upper, w.largest_gap
FROM "environments.bias" b
JOIN "environments.waiting_gap" w USING (growth, environment)
JOIN "environments.trajectory" t USING (growth, environment)
WHERE t.method = 'exact' AND t.time = (SELECT max(time) FROM "environments.trajectory")
