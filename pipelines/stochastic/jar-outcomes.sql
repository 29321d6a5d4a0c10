-- How the jars of each treatment ended, and when.
SELECT pairing, size, count(*) AS jars,
       sum(outcome = 'weaker_excluded') AS weaker_excluded,
       sum(outcome = 'stronger_excluded') AS stronger_excluded,
       sum(outcome = 'both_lost') AS both_lost,
       sum(outcome = 'undecided') AS undecided,
       median(iif(outcome = 'undecided', NULL, day)) AS median_day
FROM exclusions
GROUP BY pairing, size
