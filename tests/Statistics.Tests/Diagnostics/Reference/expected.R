# Writes draws_expected.csv and log_lik_expected.csv from the simulated draws.csv and log_lik.csv.
# Run `Rscript expected.R` in this folder; it needs the packages posterior and loo.

write_table <- function(table, file) write.csv(table, file, row.names = FALSE, quote = FALSE)

draws <- read.csv("draws.csv")
diagnose <- function(variable) {
  by_chain <- do.call(cbind, split(draws[[variable]], draws$chain))
  data.frame(
    variable,
    rhat = posterior::rhat(by_chain),
    ess_bulk = posterior::ess_bulk(by_chain),
    ess_tail = posterior::ess_tail(by_chain),
    mcse_mean = posterior::mcse_mean(by_chain)
  )
}
write_table(do.call(rbind, lapply(setdiff(names(draws), "chain"), diagnose)), "draws_expected.csv")

# The last points are outliers on purpose, so loo's warnings about them are expected.
log_lik <- as.matrix(read.csv("log_lik.csv"))
left_out <- loo::loo(log_lik, r_eff = rep(1, ncol(log_lik)))
waic <- loo::waic(log_lik)$pointwise
scores <- data.frame(
  point = colnames(log_lik),
  elpd_loo = left_out$pointwise[, "elpd_loo"],
  pareto_k = loo::pareto_k_values(left_out),
  elpd_waic = waic[, "elpd_waic"],
  p_waic = waic[, "p_waic"]
)
write_table(scores, "log_lik_expected.csv")
