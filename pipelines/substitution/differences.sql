-- Each resident's equilibrium in the three scenarios, and what the invader changes as a share of the initial one.
-- A resident that was lost before the environment changed has no row in the later scenarios.
SELECT initial.species, initial.guild, initial.competition,
    initial.equilibrium AS initial, declining.equilibrium AS declining, substituting.equilibrium AS substituting,
    substituting.equilibrium - declining.equilibrium AS difference,
    (substituting.equilibrium - declining.equilibrium) / nullif(initial.equilibrium, 0) AS relative_difference
FROM network AS initial
JOIN network AS declining USING (species, competition)
JOIN network AS substituting USING (species, competition)
WHERE initial.scenario = 'initial' AND declining.scenario = 'declining' AND substituting.scenario = 'substituting'
ORDER BY initial.rowid
