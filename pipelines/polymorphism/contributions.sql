-- The quartiles of each term's δ over the grid where its kind of fluctuation is strongest,
-- averaged over the levels of the other kind.
WITH strongest AS (
    SELECT 'sizes' AS fluctuation, size_correlation AS correlation, * FROM "survey.terms"
    WHERE term IN ('n_m', 'n_f', 'n_m:n_f') AND size_sd = (SELECT max(size_sd) FROM survey)
    UNION ALL
    SELECT 'selection', selection_correlation, * FROM "survey.terms"
    WHERE term IN ('w_jm', 'w_kf', 'w_jm:w_kf') AND selection_sd = (SELECT max(selection_sd) FROM survey)
)
SELECT fluctuation, correlation, pathway, term,
    avg(delta) AS mean, avg(delta_lower) AS lower, avg(delta_median) AS median, avg(delta_upper) AS upper, avg(positive) AS positive
FROM strongest
GROUP BY fluctuation, correlation, pathway, term
