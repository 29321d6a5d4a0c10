# Draws from the posterior of a mixed model with independent group intercepts. brms would take hours over the cactus's models.
#
# The priors follow brms: slopes are flat, and a Student-t with 3 degrees of freedom and a scale of 2.5 covers each group's
# standard deviation and each intercept, taken at the means of the other columns.
#
# Given the standard deviations, the coefficients and effects are nearly normal, so a few steps of Hamiltonian Monte Carlo that
# use their curvature give an almost independent draw. The standard deviations then take Metropolis steps.

log_prior <- function(x) dt(x / 2.5, df = 3, log = TRUE)
log_prior_slope <- function(x) -4 * x / (3 * 2.5^2 + x^2)
accepts <- function(log_ratio) isTRUE(log(runif(1)) < log_ratio)

# One linear predictor. `terms` describes the columns of its design, and `typical` is the centre of its intercept's prior.
predictor <- function(data, formula, groups = c(), typical = 0) {
  fixed <- model.matrix(formula, data)
  means <- c(0, colMeans(fixed)[-1])
  design <- sweep(fixed, 2, means)
  names <- c("intercept", gsub(":", ".", sub("^ant", "", colnames(fixed)[-1])))
  terms <- data.frame(name = names, mean = means, group = NA, typical)
  for (group in groups) {
    levels <- unique(data[[group]])
    design <- cbind(design, outer(data[[group]], levels, "=="))
    terms <- rbind(terms, data.frame(name = paste(group, levels), mean = 0, group, typical))
  }
  list(design = Matrix::Matrix(design, sparse = TRUE), terms = terms)
}

# `density` gives the log density and its slope at a position. `curvature` serves as the mass matrix.
hamiltonian_step <- function(position, density, curvature, steps = 5) {
  root <- chol(curvature)
  step_size <- runif(1, 0.2, 0.4)
  push <- function(point) step_size / 2 * backsolve(root, point$slope, transpose = TRUE)
  momentum <- rnorm(length(position))
  point <- density(position)
  energy <- sum(momentum^2) / 2 - point$value
  proposal <- position
  for (step in seq_len(steps)) {
    momentum <- momentum + push(point)
    proposal <- proposal + step_size * backsolve(root, momentum)
    point <- density(proposal)
    momentum <- momentum + push(point)
  }
  if (accepts(energy - sum(momentum^2) / 2 + point$value)) proposal else position
}

# A random walk on the log of a standard deviation, given its effects.
sd_step <- function(sd, effects) {
  density <- function(sd) sum(dnorm(effects, 0, sd, log = TRUE)) + log_prior(sd) + log(sd)
  for (step in 1:5) {
    proposal <- sd * exp(rnorm(1, 0, 1.5 / sqrt(length(effects))))
    if (accepts(density(proposal) - density(sd))) sd <- proposal
  }
  sd
}

# Gives a matrix for each of the named predictors, with a row for each draw and a column for each coefficient and effect.
draw_posterior <- function(likelihood, ..., draws = 4000, warmup = 300) {
  predictors <- list(...)
  design <- Matrix::bdiag(lapply(predictors, `[[`, "design"))
  terms <- do.call(rbind, Map(function(one, part) cbind(one$terms, part), predictors, names(predictors)))
  is_intercept <- terms$name == "intercept"
  groups <- split(seq_len(nrow(terms)), terms[c("part", "group")], drop = TRUE)

  # The effects' prior is normal with these precisions, which are 0 for the coefficients.
  precisions <- function(sds) replace(numeric(nrow(terms)), unlist(groups), rep(1 / sds^2, lengths(groups)))
  density <- function(position, precision) {
    fit <- likelihood(matrix(as.vector(design %*% position), ncol = length(predictors)))
    offset <- is_intercept * (position - terms$typical)
    list(
      value = fit$value + sum(log_prior(offset)) - sum(precision * position^2) / 2,
      slope = as.vector(Matrix::crossprod(design, as.vector(fit$slope))) + log_prior_slope(offset) - precision * position
    )
  }

  sds <- rep(0.5, length(groups))
  loss <- function(position, precision) -density(position, precision)$value
  loss_slope <- function(position, precision) -density(position, precision)$slope
  start <- is_intercept * terms$typical
  # The search for the mode backs away from the values at which a density overflows, so their warnings do no harm.
  mode <- suppressWarnings(optim(start, loss, loss_slope, precisions(sds), method = "BFGS", control = list(maxit = 2000)))
  position <- mode$par
  curvature <- optimHess(position, loss, loss_slope, precision = 0)

  chain <- matrix(0, warmup + draws, nrow(terms), dimnames = list(NULL, terms$name))
  for (iteration in seq_len(nrow(chain))) {
    precision <- precisions(sds)
    position <- hamiltonian_step(position, function(at) density(at, precision), curvature + diag(precision, nrow(terms)))
    for (group in seq_along(groups)) {
      sds[group] <- sd_step(sds[group], position[groups[[group]]])
    }
    chain[iteration, ] <- position
  }

  sapply(names(predictors), simplify = FALSE, function(part) {
    kept <- chain[-seq_len(warmup), terms$part == part, drop = FALSE]
    kept[, "intercept"] <- kept[, "intercept"] - kept %*% terms$mean[terms$part == part] # Undoes the centring.
    kept
  })
}
