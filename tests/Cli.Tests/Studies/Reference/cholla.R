# Writes cholla.csv: the numbers of rows, posterior means and growth rates that the cactus pipeline must reach on the real data.
# Run `Rscript cholla.R` in this folder, with QUADRAT_PUBLISHED_DATA set as for the tests. It needs the packages Matrix and
# posterior, takes a few minutes, and prints the Monte Carlo error of each value.

source("cholla-tables.R")
source("likelihoods.R")
source("posterior.R")
source("cholla-projection.R")
set.seed(1)

# How far the pipeline may be from each value. That allows for its own Monte Carlo error and its slightly different priors.
tolerances <- c(
  coef.growth.intercept = 0.03, coef.growth.size = 0.0024, coef.growth.crem = 0.065, coef.growth.liom = 0.045,
  coef.growth.crem.size = 0.0057, coef.growth.log_sd.intercept = 0.011, coef.growth.log_sd.size = 0.0012,
  coef.survival.intercept = 0.096, coef.survival.size = 0.0065, coef.survival.liom.size = 0.03,
  coef.flowering.intercept = 0.19, coef.flowering.size = 0.016,
  coef.buds.intercept = 0.12, coef.buds.size = 0.009,
  coef.viability.liom = 0.16, coef.viability.size = 0.0068,
  coef.turnover.to_liom.liom = 0.033, coef.turnover.to_crem.crem = 0.058, coef.turnover.to_liom.size = 0.0059,
  coef.seeds.intercept = 0.058,
  lambda.release.none = 0.0079, lambda.release.crem = 0.0032, lambda.release.liom = 0.0028, lambda.release.other = 0.0039,
  lambda.release.crem_liom = 0.0028, lambda.release.liom_other = 0.0028, lambda.release.crem_other = 0.003,
  lambda.release.all = 0.0028,
  lambda_s.release.none = 0.0041, lambda_s.release.crem = 0.0025, lambda_s.release.liom = 0.0025,
  lambda_s.release.other = 0.0025, lambda_s.release.crem_liom = 0.0025, lambda_s.release.liom_other = 0.0025,
  lambda_s.release.crem_other = 0.0025, lambda_s.release.all = 0.0025
)

tables <- read_tables(file.path(Sys.getenv("QUADRAT_PUBLISHED_DATA"), "cholla"))
by_year <- c("plot", "year")
by_year_and_partner <- c("plot", "year_ant")
next_partner <- predictor(tables$turnover, ~ ant + size, by_year)

posteriors <- with(tables, c(
  draw_posterior(
    normal(growth$size_next),
    growth = predictor(growth, ~ ant * size, by_year_and_partner, typical = median(growth$size_next)),
    growth.log_sd = predictor(growth, ~size)
  ),
  draw_posterior(binomial_logit(survival$survived), survival = predictor(survival, ~ ant * size, by_year_and_partner)),
  draw_posterior(binomial_logit(flowering$buds > 0), flowering = predictor(flowering, ~size, by_year)),
  draw_posterior(
    negative_binomial(buds$buds, without_zeros = TRUE),
    buds = predictor(buds, ~size, by_year, typical = log(median(buds$buds))),
    buds.log_shape = predictor(buds, ~1)
  ),
  draw_posterior(
    binomial_logit(viability$good, viability$buds),
    viability = predictor(viability, ~ ant + size, by_year_and_partner)
  ),
  draw_posterior(
    categorical(turnover$ant_next),
    turnover.to_crem = next_partner, turnover.to_liom = next_partner, turnover.to_other = next_partner
  ),
  draw_posterior(
    negative_binomial(seeds$seed_count),
    seeds = predictor(seeds, ~ant, "plant", typical = log(median(seeds$seed_count))),
    seeds.log_shape = predictor(seeds, ~1)
  ),
  draw_posterior(binomial_logit(fruits$Fr.on.grnd.not.chewed, fruits$Fr.on.plant), fruit_survival = predictor(fruits, ~1)),
  draw_posterior(binomial_logit(sowings$Seedlings04, sowings$Input), germination1 = predictor(sowings, ~1)),
  draw_posterior(binomial_logit(sowings$Seedlings05, sowings$Input - sowings$Seedlings04), germination2 = predictor(sowings, ~1)),
  draw_posterior(binomial_logit(seedlings$survive0405), seedling_survival = predictor(seedlings, ~1)),
  draw_posterior(
    normal(recruits$size),
    recruits = predictor(recruits, ~1, typical = median(recruits$size)),
    recruits.log_sd = predictor(recruits, ~1)
  )
))

sizes <- range(tables$plants[c("size", "size_next")], na.rm = TRUE)
edges <- seq(sizes[1], sizes[2], length.out = 101)
observed_years <- Reduce(intersect, lapply(tables[c("growth", "survival", "flowering", "buds", "viability")], `[[`, "year"))
project <- function(row) growth_rates(lapply(posteriors, function(draws) draws[row, ]), observed_years, edges)
projected <- sapply(seq(10, nrow(posteriors$growth), by = 10), project)

# Every quantity's draws, under keys such as coef.growth.size and lambda.release.all.
coefficients <- unlist(lapply(posteriors, as.data.frame), recursive = FALSE)
names(coefficients) <- paste0("coef.", names(coefficients))
draws <- c(coefficients, asplit(projected, 1))[names(tolerances)]
print(data.frame(mean = sapply(draws, mean), error = sapply(draws, function(x) posterior::mcse_mean(as.vector(x))), tolerances))

rows <- sapply(tables[c("census", "growth", "survival", "flowering", "buds", "viability", "turnover", "recruits", "seeds")], nrow)
reference <- rbind(
  data.frame(key = paste0("rows.", names(rows)), expected = rows, tolerance = 0),
  data.frame(key = names(draws), expected = signif(sapply(draws, mean), 4), tolerance = tolerances)
)
write.csv(reference, "cholla.csv", row.names = FALSE, quote = FALSE)
