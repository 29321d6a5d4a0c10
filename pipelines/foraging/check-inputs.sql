-- What no single file can show: whether the logs, the tables and any given intervals go together.
SELECT 'error' AS severity, NULL AS _file, NULL AS _line,
       'There are no intervals of ' || :focal || '. Put reader logs under data/raw/foraging/logs/ or dumps/ with tags.csv, '
       || 'flowers.csv and trials.csv, or a table of intervals in data/raw/foraging/bombus_foraging_data.csv.' AS message
WHERE NOT EXISTS (SELECT 1 FROM intervals)
UNION ALL
SELECT 'warning', min(_file), NULL, 'These intervals were not used, since there are reader logs. Remove the logs to use them.'
FROM "given-intervals"
WHERE EXISTS (SELECT 1 FROM visits)
HAVING count(*) > 0
UNION ALL
SELECT 'warning', NULL, NULL,
       'Reader ' || reader || ' is not in the table of flowers, so its visits are left out of the energy model. Add it.'
FROM (SELECT DISTINCT reader FROM visits WHERE reward IS NOT NULL)
WHERE lower(reader) NOT IN (SELECT lower(reader) FROM flowers)
UNION ALL
SELECT iif(listed = 0 AND species = :focal, 'error', 'warning'), _file, _line,
       'Trial ' || trial || ' lists ' || listed || ' ' || species || ', but the logs show ' || seen || '. Check its counts and times.'
FROM attendance
WHERE seen > listed
