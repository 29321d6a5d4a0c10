-- Energy taken in the focal species' visits, where the reward was logged: µl × mol/L gives µmol of sucrose.
-- The visits are those that end an interval in the analysis, so a bee's first and last records are left out here too.
SELECT visits.tag AS bee, visits.trial, colour,
       reward * sucrose * :kilojoules_a_micromole AS energy, :offered * sucrose * :kilojoules_a_micromole AS offered
FROM visits
JOIN tags ON tags.tag = visits.tag
JOIN flowers ON lower(flowers.reader) = lower(visits.reader)
WHERE tags.species = :focal AND reward IS NOT NULL AND interval IS NOT NULL
