# Prints timings, in seconds, of cv.glmnet on the table named by the first argument.
suppressMessages(library(glmnet))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
x <- as.matrix(rows[, -(1:2)])
once <- function() system.time(cv.glmnet(x, rows$class, family = "binomial", foldid = rows$fold))[["elapsed"]]
invisible(once())
cat(replicate(as.integer(arguments[2]), once()))
