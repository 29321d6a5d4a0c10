-- Every combination of the levels of the four parameters.
SELECT a.value AS selection_sd, b.value AS selection_correlation, c.value AS size_sd, d.value AS size_correlation
FROM levels AS a
JOIN levels AS b ON b.parameter = 'selection_correlation'
JOIN levels AS c ON c.parameter = 'size_sd'
JOIN levels AS d ON d.parameter = 'size_correlation'
WHERE a.parameter = 'selection_sd'
ORDER BY 1, 2, 3, 4
