-- How each resident fares over the sets of traits that reach an equilibrium, against the declining scenario.
SELECT species, guild, min(baseline) AS baseline, min(equilibrium) AS least, max(equilibrium) AS most,
    avg(equilibrium > baseline * 1.001) AS gains, avg(lost) AS lost
FROM "network.sweep"
WHERE role = 'resident' AND fate = 'equilibrium'
GROUP BY species
ORDER BY min(rowid)
