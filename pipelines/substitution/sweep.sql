-- For each set of the invader's traits, the plants' gain over the declining scenario and the residents that are lost.
-- The thesis holds a trait plausible while its width is under half its mean, so that few individuals have a negative one.
SELECT matching_mean, matching_width, benefit, matching_width < matching_mean / 2 AS plausible, min(fate) AS fate,
    sum(equilibrium) FILTER (WHERE guild = 'plant' AND role = 'resident')
        / sum(baseline) FILTER (WHERE guild = 'plant' AND role = 'resident') - 1 AS plant_gain,
    CASE
        WHEN min(fate) <> 'equilibrium' THEN min(fate)
        WHEN sum(lost AND role = 'resident') = 0 THEN 'none lost'
        WHEN sum(lost AND role = 'resident') > 3 THEN sum(lost AND role = 'resident') || ' residents lost'
        ELSE group_concat(species, ', ') FILTER (WHERE lost AND role = 'resident') || ' lost'
    END AS outcome
FROM "network.sweep"
GROUP BY point
