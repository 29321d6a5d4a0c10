# Writes simulated rows, and what R makes of formulas at them. Run `Rscript designs.R` in this folder; it needs mgcv.
#
# designs.tsv has formulas from a seeded grammar, each with the rank of its model.matrix and the residual sums of squares of two
# random columns regressed on it. Two matrices that agree in those span the same columns, but for a chance of nil.
# bases.tsv has predictions at new rows from least squares on poly, scale and the unpenalised bases of mgcv.

set.seed(15)
n <- 160
rows <- data.frame(
  x = round(rnorm(n), 2), z = round(rnorm(n, 5), 2), pi = round(runif(n, 1, 3), 2), year = sample(2001:2003, n, TRUE),
  f = sample(c("a", "b", "c"), n, TRUE), g = sample(c("p", "q"), n, TRUE), first = round(rnorm(n), 3), second = round(rnorm(n), 3)
)
rows$curve <- round(sin(2 * rows$x) + 0.3 * rows$z + rnorm(n, 0, 0.2), 3)
write_tsv <- function(table, file) write.table(table, file, sep = "\t", quote = FALSE, row.names = FALSE)
write_tsv(rows, "rows.tsv")

atoms <- c(
  "x", "x", "z", "z", "f", "f", "f", "g", "g", "pi", "factor(year)", "I(year - 2002)", "I(x > 0)", "I(z >= 5 & pi < 2.5)",
  'I(g == "p")', "I(f %in% c('a', 'c'))", "poly(x, 2)", "poly(z, 2, raw = TRUE)", "scale(z)", "I(scale(pi)^2)", "log(pi)", "I(pi * z)"
)
bracketed <- function(text) paste0("(", text, ")")

term <- function(depth) {
  if (depth == 0) return(sample(atoms, 1))
  operand <- function() if (runif(1) < 0.25) bracketed(sum_of(depth - 1)) else term(depth - 1)
  switch(sample(6, 1, prob = c(4, 3, 3, 2, 1, 1)),
    sample(atoms, 1),
    paste0(operand(), ":", operand()),
    paste(operand(), "*", operand()),
    paste(operand(), "/", operand()),
    paste(operand(), "%in%", operand()),
    paste0(bracketed(paste(sample(unique(atoms), sample(2:3, 1)), collapse = " + ")), "^", sample(2:3, 1))
  )
}

sum_of <- function(depth) {
  text <- term(depth)
  for (i in seq_len(sample(0:2, 1))) text <- paste(text, sample(c("+", "-"), 1, prob = c(5, 1)), term(depth))
  switch(sample(6, 1, prob = c(24, 2, 2, 1, 1, 1)),
    text, paste("0 +", text), paste(text, "- 1"), paste("1 +", text), paste("-1 +", text), paste(text, "- 0")
  )
}

describe <- function(text) {
  design <- model.matrix(as.formula(paste("~", text)), rows)
  if (ncol(design) == 0 || ncol(design) > 60) return(NULL)
  decomposition <- svd(sweep(design, 2, pmax(sqrt(colSums(design^2)), 1e-300), "/"))

  # A rank that rounding could decide would be no fair question.
  if (any(decomposition$d > 1e-12 & decomposition$d < 1e-4)) return(NULL)
  span <- decomposition$u[, decomposition$d > 1e-8, drop = FALSE]
  left <- function(column) signif(sum(column^2) - sum(crossprod(span, column)^2), 10)
  data.frame(formula = text, rank = ncol(span), first = left(rows$first), second = left(rows$second))
}

chosen <- c("(x - 1)", "I(x > 0):z", "0 + I(x > 0)", "x:z + x:f", "0 + x:z + x:f", "I(year - 2002) + factor(year):x", "(1 + x):z", "f / g / x")
drawn <- replicate(520, sum_of(sample(1:2, 1, prob = c(3, 1))))
write_tsv(do.call(rbind, lapply(unique(c(chosen, drawn)), describe)), "designs.tsv")

new_rows <- data.frame(x = c(-4, -1, 0.3, 1.5, 4), z = c(3, 5, 6, 4, 9))
predictions <- function(text) {
  unpenalised <- sub("\\bs\\((.*)\\)", "s(\\1, fx = TRUE)", text)
  fit <- mgcv::gam(as.formula(paste("curve ~", unpenalised)), data = rows)
  data.frame(formula = text, new_rows, prediction = signif(as.vector(predict(fit, new_rows)), 10))
}
bases <- c(
  "0 + poly(x, 3)", "0 + scale(z)", "0 + scale(z, center = FALSE):poly(x, 2)", "s(x)", "s(x, k = 5)", "s(x, bs = 'cr', k = 6)",
  "s(x, bs = 'cc', k = 7)", "s(x, by = z, bs = 'cr', k = 4)"
)
write_tsv(do.call(rbind, lapply(bases, predictions)), "bases.tsv")
