SELECT 'largest_share' AS key, max(share) AS value FROM survey
UNION ALL
SELECT 'smallest_share', min(share) FROM survey
UNION ALL
SELECT 'grids', sum(replicates) FROM survey
