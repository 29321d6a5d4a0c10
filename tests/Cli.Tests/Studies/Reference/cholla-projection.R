# The cactus's growth rates at one draw of its vital rates, for each set of partners. cholla.R reads this file.
# The plants of an absent partner go to the remaining partners in proportion, or are vacant if none remains.

scenarios <- list(
  none = c(), crem = "crem", liom = "liom", other = "other", crem_liom = c("crem", "liom"),
  liom_other = c("liom", "other"), crem_other = c("crem", "other"), all = c("crem", "liom", "other")
)

# What a year does to the plants of one partner state. Matrices have a row for each size, and `year = NA` has no year effects.
vital_rates <- function(draw, state, year, edges) {
  size <- (head(edges, -1) + tail(edges, -1)) / 2
  linear <- function(terms) {
    added <- function(...) sum(terms[c(...)], na.rm = TRUE) # A term that a model lacks is 0.
    added("intercept", state, paste("year", year), paste("year_ant", year, state)) + added("size", paste0(state, ".size")) * size
  }

  buds <- exp(linear(draw$buds))
  buds <- buds / pnbinom(0, size = exp(draw$buds.log_shape), mu = buds, lower.tail = FALSE)
  fruits <- plogis(linear(draw$flowering)) * buds * plogis(linear(draw$viability))
  odds <- exp(cbind(
    crem = linear(draw$turnover.to_crem), liom = linear(draw$turnover.to_liom), other = linear(draw$turnover.to_other)
  ))
  list(
    seeds = fruits * exp(linear(draw$seeds)) * plogis(draw$fruit_survival)^2,
    survival = plogis(linear(draw$survival)),
    growth = mapply(size_distribution, linear(draw$growth), exp(linear(draw$growth.log_sd)), MoreArgs = list(edges)),
    turnover = turnover(odds)
  )
}

# The end bins take the tails.
size_distribution <- function(mean, sd, edges) diff(c(0, pnorm(edges[-c(1, length(edges))], mean, sd), 1))

# The chance of each next state, as an array by size, scenario and state.
turnover <- function(odds) {
  tended <- rowSums(odds) / (1 + rowSums(odds))
  chance <- array(0, c(nrow(odds), length(scenarios), 4), list(NULL, names(scenarios), partner_states))
  chance[, , "vacant"] <- 1 - tended
  chance[, "none", "vacant"] <- 1
  for (scenario in setdiff(names(scenarios), "none")) {
    present <- odds[, scenarios[[scenario]], drop = FALSE]
    chance[, scenario, colnames(present)] <- tended * present / rowSums(present)
  }
  chance
}

# Projects all the scenarios through a list of years, and gives the growth of each (columns) in each year (rows).
yearly_growth <- function(draw, years, edges) {
  bins <- length(edges) - 1
  germination <- plogis(c(draw$germination1, draw$germination2))
  recruits <- plogis(draw$seedling_survival) * size_distribution(draw$recruits, exp(draw$recruits.log_sd), edges)
  banks <- matrix(0, 2, length(scenarios))
  plants <- array(0, c(bins, length(scenarios), 4))
  plants[, , 1] <- 1 / bins
  growth <- matrix(0, length(years), length(scenarios), dimnames = list(NULL, names(scenarios)))
  for (year in seq_along(years)) {
    seeds <- 0
    grown <- matrix(0, bins, 4 * length(scenarios))
    for (state in 1:4) {
      rates <- years[[year]][[state]]
      seeds <- seeds + colSums(rates$seeds * plants[, , state])
      survivors <- as.vector(rates$survival * plants[, , state])
      grown <- grown + rates$growth %*% matrix(survivors * rates$turnover, bins)
    }
    plants[] <- grown
    plants[, , 1] <- plants[, , 1] + outer(recruits, colSums(germination * banks))
    banks <- rbind(seeds, (1 - germination[1]) * banks[1, ])

    # Each population is scaled back to a total of 1, so that its next total is its growth.
    growth[year, ] <- colSums(banks) + rowSums(colSums(plants))
    banks <- banks / rep(growth[year, ], each = 2)
    plants <- plants / rep(growth[year, ], each = bins)
  }
  growth
}

growth_rates <- function(draw, observed_years, edges) {
  rates_in <- function(year) lapply(partner_states, function(state) vital_rates(draw, state, year, edges))
  constant <- yearly_growth(draw, rep(list(rates_in(NA)), 300), edges)
  varying <- yearly_growth(draw, sample(lapply(observed_years, rates_in), 500, replace = TRUE), edges)
  c(lambda.release = constant[300, ], lambda_s.release = exp(colMeans(log(varying[-(1:100), ]))))
}
