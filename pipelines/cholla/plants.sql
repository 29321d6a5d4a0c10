-- The census in the models' terms. The cleaning rules that follow this query are in cholla.toml.
SELECT
  Plot AS plot,
  TagID AS tag,
  Year_t AS year,
  Year_t1 - Year_t AS years,
  Plot LIKE 'HT%' AS sown,
  Recruit IS 1 AS recruit,
  Recruit IS 1 OR Newplant IS 1 AS first_seen,
  -- A cone whose diameter is the mean of the two widths.
  CASE WHEN min(Height_t, Width_t, Perp_t) > 0
    THEN ln(pi() / 3 * Height_t * pow((Width_t + Perp_t) / 4, 2)) END AS size,
  CASE WHEN min(Height_t1, Width_t1, Perp_t1) > 0
    THEN ln(pi() / 3 * Height_t1 * pow((Width_t1 + Perp_t1) / 4, 2)) END AS size_next,
  Height_t1 AS height_next,
  ant,
  ant_next,
  Antcount_t AS ants,
  Antcount_t1 AS ants_next,
  Goodbuds_t AS good,
  ABFlowerbuds_t AS aborted,
  TotFlowerbuds_t AS buds,
  Survival_t1 IS 0 AS dead,
  Survival_t1 AS survived,
  CASE WHEN coalesce(NP_adult, NP_juv, MA, CV, WVL, Damage) IS NOT NULL
    THEN coalesce(NP_adult > 0 OR NP_juv > 0 OR MA > 0 OR CV > 0 OR WVL > 0 OR Damage > 0, 0) END AS herbivory,
  _file,
  _line
FROM partners
