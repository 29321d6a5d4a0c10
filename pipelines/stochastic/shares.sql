-- The outcomes side by side, for the report.
SELECT percent,
       max(mean) FILTER (WHERE size = 'small' AND outcome = 'stronger_wins') AS small_stronger,
       max(mean) FILTER (WHERE size = 'small' AND outcome = 'weaker_wins') AS small_weaker,
       max(mean) FILTER (WHERE size = 'small' AND outcome = 'undecided') AS small_undecided,
       max(mean) FILTER (WHERE size = 'large' AND outcome = 'stronger_wins') AS large_stronger,
       max(mean) FILTER (WHERE size = 'large' AND outcome = 'weaker_wins') AS large_weaker,
       max(mean) FILTER (WHERE size = 'large' AND outcome = 'undecided') AS large_undecided
FROM consumers
GROUP BY percent
