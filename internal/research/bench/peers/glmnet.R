# Prints timings, in seconds of processor time, of cv.glmnet on the table named by the first argument.
suppressMessages(library(glmnet))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
x <- as.matrix(rows[, -(1:2)])
once <- function() sum(system.time(cv.glmnet(x, rows$class, family = "binomial", foldid = rows$fold))[c("user.self", "sys.self")])
invisible(once())
cat(replicate(as.integer(arguments[2]), once()))
