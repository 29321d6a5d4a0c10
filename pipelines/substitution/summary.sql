SELECT 'plant_gain' AS key, sum(substituting) / sum(declining) - 1 AS value FROM differences WHERE guild = 'plant' AND competition
UNION ALL
SELECT 'residents_lost' || iif(competition, '.', '_without_competition.') || scenario, sum(equilibrium = 0)
FROM network WHERE role = 'resident' GROUP BY scenario, competition
UNION ALL
SELECT 'difference.' || species, difference FROM differences WHERE competition
UNION ALL
SELECT 'sweep.largest_plant_gain', max(plant_gain) FROM sweep
UNION ALL
SELECT 'sweep.unbounded_share', avg(fate = 'unbounded') FROM sweep
