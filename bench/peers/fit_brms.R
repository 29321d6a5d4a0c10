# One vital-rate fit by brms with its defaults, on a table that Quadrat exported.
# Rscript fit_brms.R TABLE.csv MODEL CHAINS  ->  least bulk ESS of coefficients and scales, and CPU seconds of sampling with warm-up.
suppressPackageStartupMessages(library(brms))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], colClasses = c(plot = "character"), na.strings = "")
for (column in intersect(c("ant", "ant_next"), names(rows))) rows[[column]] <- relevel(factor(rows[[column]]), "vacant")

model <- switch(arguments[2],
  survival = bf(survived ~ ant * size + (1 | plot) + (1 | year:ant), family = bernoulli()),
  growth = bf(size_next ~ ant * size + (1 | plot) + (1 | year:ant), sigma ~ size, family = gaussian()),
  turnover = bf(ant_next ~ ant + size + (1 | plot) + (1 | year), family = categorical()))

# An empty fit compiles the model, so that compiling is not timed.
compiled <- suppressMessages(brm(model, rows, chains = 0))
timing <- system.time(fit <- suppressMessages(update(compiled, chains = as.integer(arguments[3]), seed = 1, refresh = 0)))
draws <- as_draws_array(fit, variable = "^(b|sd)_", regex = TRUE)
cat(min(apply(draws, 3, posterior::ess_bulk)), timing[["user.self"]] + timing[["sys.self"]], "\n")
