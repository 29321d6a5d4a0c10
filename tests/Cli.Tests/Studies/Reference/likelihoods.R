# Each function takes a response and gives its likelihood. That is a function of `eta`, a matrix with a column for each linear
# predictor, and it returns the log likelihood as `value` and the derivatives with respect to `eta` as `slope`.

# The predictors are the mean and the log of the standard deviation.
normal <- function(y) function(eta) {
  sd <- exp(eta[, 2])
  z <- (y - eta[, 1]) / sd
  list(value = -sum(eta[, 2] + z^2 / 2), slope = cbind(z / sd, z^2 - 1))
}

binomial_logit <- function(successes, trials = 1) function(eta) {
  odds <- exp(eta)
  list(value = sum(successes * eta - trials * log1p(odds)), slope = successes - trials * odds / (1 + odds))
}

# There is a predictor for each level of the factor but the first.
categorical <- function(y) {
  chosen <- outer(as.integer(y), 2:nlevels(y), "==")
  function(eta) {
    odds <- exp(eta)
    total <- 1 + rowSums(odds)
    list(value = sum(eta[chosen]) - sum(log(total)), slope = chosen - odds / total)
  }
}

# The predictors are the logs of the mean and of the shape, both before any truncation.
negative_binomial <- function(y, without_zeros = FALSE) function(eta) {
  mu <- exp(eta[, 1])
  shape <- exp(eta[, 2])
  share <- shape / (shape + mu)
  value <- dnbinom(y, size = shape, mu = mu, log = TRUE)
  by_mean <- share * (y - mu)
  by_shape <- shape * (digamma(y + shape) - digamma(shape) + log(share)) - by_mean
  if (without_zeros) {
    zero <- share^shape
    value <- value - log1p(-zero)
    by_mean <- by_mean - zero / (1 - zero) * share * mu
    by_shape <- by_shape + zero / (1 - zero) * (shape * log(share) + share * mu)
  }
  list(value = sum(value), slope = cbind(by_mean, by_shape))
}
