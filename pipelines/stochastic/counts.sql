-- Each count as a density, with what is known of its jar.
SELECT c.jar, j.pairing, j.size, c.day, c.species,
       iif(c.species = j.weaker, 'weaker', 'stronger') AS role,
       c.count / c.sample_ml AS density,
       c.count + coalesce(c.recount, 0) = 0 AS absent,
       c._file, c._line
FROM census c
JOIN jars j USING (jar)
