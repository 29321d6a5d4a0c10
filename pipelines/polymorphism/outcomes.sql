-- Each cell's outcome when j enters through males and k through females, beside the outcome in a constant environment,
-- where both alleles stay if s_m / (1 + s_m) < s_f < s_m / (1 - s_m).
WITH cells AS (
    SELECT name, s_m, s_f, min(growth) > 0 AS kept, s_m / (1 + s_m) < s_f AND s_f < s_m / (1 - s_m) AS kept_if_constant, min(rowid) AS position
    FROM "invasions.cells"
    WHERE pathway IN ('j_males', 'k_females')
    GROUP BY name, s_m, s_f
)
SELECT name, s_m, s_f,
    CASE WHEN kept AND kept_if_constant THEN 'always' WHEN kept THEN 'gained' ELSE 'lost' END AS outcome
FROM cells
WHERE kept OR kept_if_constant
ORDER BY position
