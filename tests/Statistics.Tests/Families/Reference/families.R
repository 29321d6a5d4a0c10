# Writes families.csv: each family's density, distribution function and mean, whole and truncated, from R's own distributions.
# The mean's predictor is 0.5 throughout. Run `Rscript families.R` in this folder; it needs only base R.

eta <- 0.5
mu <- exp(eta)
chance <- plogis(eta)
trials <- 12

counts <- function(density) list(density = density, discrete = TRUE, zero = 0)
amounts <- function(density, from = -Inf, to = Inf) list(density = density, discrete = FALSE, zero = 0, from = from, to = to)
without_zeros <- function(family) counts(function(y) (y > 0) * family$density(y) / (1 - family$density(0)))

with_zeros <- function(family, share) {
  mixed <- family
  mixed$density <- function(y) (1 - share) * family$density(y)
  mixed$zero <- share
  mixed
}

skew_normal <- function(sigma, alpha) {
  shift <- sqrt(2 / pi) * alpha / sqrt(1 + alpha^2)
  omega <- sigma / sqrt(1 - shift^2)
  xi <- eta - omega * shift
  amounts(function(y) 2 * dnorm(y, xi, omega) * pnorm(alpha * (y - xi) / omega))
}

sinh_arcsinh <- function(sigma, skew, tail) {
  amounts(function(y) {
    z <- (y - eta) / sigma
    w <- tail * asinh(z) - skew
    dnorm(sinh(w)) * cosh(w) * tail / (sigma * sqrt(1 + z^2))
  })
}

beta_binomial <- function(phi) {
  a <- chance * phi
  b <- phi - a
  counts(function(y) choose(trials, y) * beta(y + a, pmax(trials - y, 0) + b) / beta(a, b))
}

poisson <- counts(function(y) dpois(y, mu))
binomial <- counts(function(y) dbinom(y, trials, chance))
negative_binomial <- function(shape) counts(function(y) dnbinom(y, size = shape, mu = mu))
gamma_family <- function(shape) amounts(function(y) dgamma(y, shape, shape / mu), 0)
lognormal <- function(sigma) amounts(function(y) dlnorm(y, eta, sigma), 0)
beta_family <- function(phi) amounts(function(y) dbeta(y, chance * phi, (1 - chance) * phi), 0, 1)

# The expectation of `of` over the responses from lower to upper, both included.
expect <- function(family, of, lower, upper) {
  at_zero <- if (lower <= 0 && upper >= 0) family$zero * of(0) else 0
  if (family$discrete) {
    y <- max(lower, 0):min(upper, 5000)
    return(at_zero + sum(of(y) * family$density(y)))
  }
  lower <- max(lower, family$from)
  upper <- min(upper, family$to)
  if (upper <= lower) return(at_zero)
  at_zero + integrate(function(y) of(y) * family$density(y), lower, upper, rel.tol = 1e-11, subdivisions = 1000)$value
}

case <- function(name, parameters, family, y = 2, lower = 1, upper = 4) {
  one <- function(y) rep(1, length(y))
  density <- if (y == 0) expect(family, one, 0, 0) else family$density(y)
  kept <- expect(family, one, lower, upper)
  data.frame(
    family = name, parameters, y, log_density = log(density), cdf = expect(family, one, -Inf, y),
    mean = expect(family, identity, -Inf, Inf), lower, upper, kept, truncated_mean = expect(family, identity, lower, upper) / kept
  )
}

cases <- rbind(
  case("gaussian", "sigma=1.5", amounts(function(y) dnorm(y, eta, 1.5))),
  case("student", "sigma=1.5 nu=4", amounts(function(y) dt((y - eta) / 1.5, 4) / 1.5)),
  case("student", "sigma=1.5 nu=45", amounts(function(y) dt((y - eta) / 1.5, 45) / 1.5), y = -1),
  case("skew_normal", "sigma=1.5 alpha=-3", skew_normal(1.5, -3)),
  case("skew_normal", "sigma=1.5 alpha=0.6", skew_normal(1.5, 0.6)),
  case("skew_normal", "sigma=1.5 alpha=12", skew_normal(1.5, 12)),
  case("sinh_arcsinh", "sigma=1.5 skew=0.4 tail=0.6", sinh_arcsinh(1.5, 0.4, 0.6)),
  case("sinh_arcsinh", "sigma=1.5 skew=-0.7 tail=1.3", sinh_arcsinh(1.5, -0.7, 1.3), y = -1, lower = -2),
  case("exponential", "", amounts(function(y) dexp(y, 1 / mu), 0)),
  case("gamma", "shape=0.7", gamma_family(0.7)),
  case("gamma", "shape=30", gamma_family(30)),
  case("lognormal", "sigma=0.8", lognormal(0.8)),
  case("weibull", "shape=1.7", amounts(function(y) dweibull(y, 1.7, mu / gamma(1 + 1 / 1.7)), 0)),
  case("beta", "phi=6", beta_family(6), y = 0.4, lower = 0.2, upper = 0.7),
  case("bernoulli", "", counts(function(y) dbinom(y, 1, chance)), y = 0, lower = 0),
  case("binomial", "", binomial, y = 7, upper = 9),
  case("beta_binomial", "phi=3", beta_binomial(3), y = 7, upper = 9),
  case("poisson", "", poisson),
  case("negative_binomial", "shape=0.7", negative_binomial(0.7)),
  case("negative_binomial", "shape=0.7", negative_binomial(0.7), y = 25, upper = 30),
  case("truncated_poisson", "", without_zeros(poisson)),
  case("truncated_negative_binomial", "shape=0.7", without_zeros(negative_binomial(0.7))),
  case("truncated_negative_binomial", "shape=0.05", without_zeros(negative_binomial(0.05))),
  case("zero_inflated_poisson", "zi=0.3", with_zeros(poisson, 0.3), y = 0, lower = 0),
  case("zero_inflated_negative_binomial", "shape=2 zi=0.3", with_zeros(negative_binomial(2), 0.3)),
  case("zero_inflated_negative_binomial", "shape=2 zi=0.3", with_zeros(negative_binomial(2), 0.3), y = 0, lower = 0),
  case("zero_inflated_binomial", "zi=0.3", with_zeros(binomial, 0.3), y = 7, lower = 0, upper = 9),
  case("zero_inflated_beta", "phi=6 zi=0.3", with_zeros(beta_family(6), 0.3), y = 0.4, lower = 0, upper = 0.7),
  case("hurdle_poisson", "hu=0.3", with_zeros(without_zeros(poisson), 0.3)),
  case("hurdle_negative_binomial", "shape=2 hu=0.3", with_zeros(without_zeros(negative_binomial(2)), 0.3), y = 0, lower = 0),
  case("hurdle_gamma", "shape=3 hu=0.3", with_zeros(gamma_family(3), 0.3), y = 0, lower = 0),
  case("hurdle_lognormal", "sigma=0.8 hu=0.3", with_zeros(lognormal(0.8), 0.3))
)
write.csv(cases, "families.csv", row.names = FALSE, quote = FALSE)
