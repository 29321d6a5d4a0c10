# The cactus projection as it is usually written in R: a dense matrix for each partner and year, multiplied through BLAS.
# Rscript project.R VALUES.csv MESH  ->  CPU seconds for 8 scenarios x 3 rules x 500 years, and the stochastic growth rate with all ants.
# VALUES.csv has the columns model, level, term and mean; level is empty for a coefficient.
arguments <- commandArgs(trailingOnly = TRUE)
values <- read.csv(arguments[1], colClasses = c(level = "character"))
values <- setNames(values$mean, paste(values$model, values$level, values$term))
value <- function(model, term, level = "") sum(values[paste(model, level, term)], na.rm = TRUE)

ants <- c("crem", "liom", "other")
partners <- c("vacant", ants)
mesh <- as.integer(arguments[2])
breaks <- seq(value("mesh", "min"), value("mesh", "max"), length.out = mesh + 1)
size <- breaks[-1] - diff(breaks) / 2
bin_shares <- function(mean, sd) diff(c(0, pnorm(breaks[2:mesh], mean, sd), 1))

predictor <- function(model, partner, year, prefix = "") {
  term <- function(name, level = "") value(model, paste0(prefix, name), level)
  term("intercept") + term(partner) + (term("size") + term(paste0(partner, ".size"))) * size +
    term("intercept", year) + term("intercept", paste0(year, ":", partner))
}

rates_in <- function(year) lapply(setNames(nm = partners), function(partner) {
  spread <- exp(predictor("growth", partner, year, "log_sd."))
  growth <- mapply(bin_shares, predictor("growth", partner, year), spread)
  buds <- exp(predictor("buds", partner, year))
  shape <- value("buds", "shape")
  odds <- exp(cbind(vacant = 0, sapply(ants, function(ant) predictor("turnover", partner, year, paste0("to_", ant, ".")))))
  list(
    kernel = sweep(growth, 2, plogis(predictor("survival", partner, year)), "*"),
    turnover = prop.table(odds, 1),
    seeds = plogis(predictor("flowering", partner, year)) * buds / (1 - (shape / (shape + buds))^shape) *
      plogis(predictor("viability", partner, year)) * exp(value("seeds", "intercept") + value("seeds", partner)) *
      plogis(value("fruit_survival", "intercept"))^2)
})

turnover_under <- function(turnover, present, rule) {
  occupied <- 1 - turnover[, "vacant"]
  shares <- turnover[, present, drop = FALSE]
  shares <- switch(rule, frequency = shares, release = occupied * shares / rowSums(shares), equal = 0 * shares + occupied / length(present))
  cbind(vacant = 1 - rowSums(shares), shares)
}

stochastic_growth <- function(by_year, sequence, present, rule) {
  states <- c("vacant", present)
  turnover <- lapply(by_year, function(rates) lapply(rates[states], function(rate) turnover_under(rate$turnover, present, rule)))
  germination <- plogis(c(value("germination1", "intercept"), value("germination2", "intercept")))
  recruits <- plogis(value("seedling_survival", "intercept")) * bin_shares(value("recruits", "intercept"), value("recruits", "sigma"))
  plants <- matrix(1 / mesh, mesh, length(states))
  banks <- c(1, 1)
  totals <- numeric(length(sequence))
  for (step in seq_along(sequence)) {
    rates <- by_year[[sequence[step]]][states]
    grown <- Reduce(`+`, lapply(seq_along(states), function(i) rates[[i]]$kernel %*% (plants[, i] * turnover[[sequence[step]]][[i]])))
    grown[, 1] <- grown[, 1] + sum(germination * banks) * recruits
    banks <- c(sum(sapply(rates, `[[`, "seeds") * plants), (1 - germination[1]) * banks[1])
    totals[step] <- sum(grown, banks)
    plants <- grown / totals[step]
    banks <- banks / totals[step]
  }
  exp(mean(log(tail(totals, -100))))
}

years_of <- function(model) sub("^\\S+ (\\d{4}).*", "\\1", grep(paste0("^", model, " \\d{4}"), names(values), value = TRUE))
years <- Reduce(intersect, lapply(c("growth", "survival", "flowering", "buds", "viability"), years_of))
scenarios <- unlist(lapply(0:3, function(count) combn(ants, count, simplify = FALSE)), recursive = FALSE)
set.seed(1)
timing <- system.time({
  by_year <- lapply(years, rates_in)
  sequence <- sample(length(years), 500, replace = TRUE)
  growth <- sapply(c("release", "frequency", "equal"), function(rule) sapply(scenarios, stochastic_growth, by_year = by_year, sequence = sequence, rule = rule))
})
cat(timing[["user.self"]] + timing[["sys.self"]], growth[8, "release"], "\n")
