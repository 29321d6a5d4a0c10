-- A row a patch. A count beyond the landscape's end is kept, so that the census stage names it.
SELECT species, environment, treatment, landscape, generation, founders, patches,
  cell.key + 1 AS patch, cell.value AS count, _file, _line
FROM sheet, json_each(json_array(p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16)) AS cell
WHERE cell.key < patches OR cell.value IS NOT NULL
