# Writes lambda.csv: the cactus's growth rate under each set of partners and each rule, at the values in parameters.csv.
# Run `Rscript lambda.R` in this folder; it needs only base R.

given <- read.csv("parameters.csv")
value <- function(...) sum(given$value[given$parameter == paste(..., sep = ".")]) # A term that a model lacks is 0.
states <- c("vacant", "crem", "liom", "other")

bins <- 1000
edges <- seq(value("size.min"), value("size.max"), length.out = bins + 1)
size <- (edges[-1] + edges[-(bins + 1)]) / 2

linear <- function(model, state = "vacant") {
  value(model, "intercept") + value(model, state) + (value(model, "size") + value(model, state, "size")) * size
}

# The end bins take the tails.
binned <- function(mean, sd) diff(c(0, pnorm(edges[2:bins], mean, sd), 1))

survive_and_grow <- lapply(states, function(state) {
  growth <- mapply(binned, linear("growth", state), exp(linear("growth.log_sd")))
  sweep(growth, 2, plogis(linear("survival", state)), "*")
})

seeds <- sapply(states, function(state) {
  buds <- exp(linear("buds"))
  buds <- buds / pnbinom(0, size = value("buds.shape"), mu = buds, lower.tail = FALSE)
  plogis(linear("flowering")) * buds * plogis(linear("viability", state)) * exp(linear("seeds", state)) * value("fruit_survival")^2
})
recruits <- value("seedling_survival") * binned(value("recruit.mean"), value("recruit.sd"))
germination <- c(value("germination1"), value("germination2"))

# The chance of each next state (columns) at each size (rows), when only some partners are present.
turnover <- function(state, partners, rule) {
  odds <- exp(cbind(vacant = 0, sapply(states[-1], function(to) linear(paste0("turnover.to_", to), state))))
  chance <- odds / rowSums(odds)
  occupied <- 1 - chance[, "vacant"]
  chance[, setdiff(states[-1], partners)] <- 0
  if (rule == "release") chance[, partners] <- chance[, partners] * occupied / rowSums(chance[, partners, drop = FALSE])
  if (rule == "equal") chance[, partners] <- occupied / length(partners)
  chance[, "vacant"] <- 1 - rowSums(chance[, -1])
  chance
}

# The eigenvalue of largest real part, by Arnoldi's method.
leading_eigenvalue <- function(step, start, steps = 120) {
  basis <- matrix(0, length(start), steps + 1)
  basis[, 1] <- start / sqrt(sum(start^2))
  reduced <- matrix(0, steps + 1, steps)
  for (k in seq_len(steps)) {
    rest <- step(basis[, k])
    earlier <- basis[, 1:k, drop = FALSE]
    reduced[1:k, k] <- crossprod(earlier, rest)
    rest <- rest - earlier %*% reduced[1:k, k]
    reduced[k + 1, k] <- sqrt(sum(rest^2))
    basis[, k + 1] <- rest / reduced[k + 1, k]
  }
  max(Re(eigen(reduced[1:steps, ], only.values = TRUE)$values))
}

lambda <- function(partners, rule) {
  chances <- lapply(states, turnover, partners, rule)
  one_year <- function(population) {
    banks <- population[1:2]
    plants <- matrix(population[-(1:2)], bins)
    grown <- matrix(0, bins, length(states))
    for (from in which(states %in% c("vacant", partners))) {
      grown <- grown + survive_and_grow[[from]] %*% (chances[[from]] * plants[, from])
    }
    grown[, 1] <- grown[, 1] + recruits * sum(germination * banks)
    c(sum(seeds * plants), (1 - germination[1]) * banks[1], grown)
  }
  signif(leading_eigenvalue(one_year, c(1, 1, rep(1, bins), rep(0, 3 * bins))), 6)
}

scenarios <- c("none", "crem", "liom", "other", "crem_liom", "liom_other", "crem_other", "all")
partners_of <- function(scenario) if (scenario == "all") states[-1] else intersect(strsplit(scenario, "_")[[1]], states)
rates <- sapply(c("release", "frequency", "equal"), function(rule) sapply(lapply(scenarios, partners_of), lambda, rule))
write.csv(data.frame(scenario = scenarios, rates), "lambda.csv", row.names = FALSE, quote = FALSE)
