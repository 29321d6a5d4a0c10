# One fit by glmmTMB or mgcv with its defaults (mgcv by REML), after a tiny fit that loads the code.
# Rscript point_estimate.R TABLE.csv FACTOR,FACTOR CALL  ->  CPU seconds of the call, which finds the table as `rows`.
suppressPackageStartupMessages({ library(glmmTMB); library(mgcv) })
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], na.strings = "")
for (column in strsplit(arguments[2], ",")[[1]]) rows[[column]] <- factor(rows[[column]])

invisible(glmmTMB(mpg ~ wt + (1 | cyl), mtcars))
invisible(gam(mpg ~ s(wt), data = mtcars, method = "REML"))
timing <- system.time(eval(str2lang(arguments[3])))
cat(timing[["user.self"]] + timing[["sys.self"]], "\n")
