# Injections at a file's own times, as a simulator for DIRE.
#
#   dire infer --model dosing.yaml --simulator "Rscript dosing.R" series.csv
#
# To use your own model, change simulate and the model file.

# Returns one series. A dose is given just after its row's measurement.
simulate <- function(design, rate, sigma) {
  left <- exp(-rate * diff(design$t))
  level <- numeric(nrow(design))
  for (i in seq_along(left)) level[i + 1] <- (level[i] + design$dose[i]) * left[i]
  rnorm(length(level), level, sigma)
}

input <- file("stdin", "r")

# Returns the lines up to the next empty one as a data frame.
read_table <- function() {
  lines <- character()
  while (isTRUE(nzchar(line <- readLines(input, 1)))) lines <- c(lines, line)
  read.csv(text = lines, check.names = FALSE)
}

while (length(readLines(input, 1)) > 0) { # "protocol 2"
  design <- read_table()
  runs <- read_table()
  for (i in seq_len(nrow(runs))) {
    set.seed(runs$seed[i])
    series <- do.call(simulate, c(list(design), runs[i, -(1:2), drop = FALSE]))
    writeLines(paste(sprintf("%.7g", series), collapse = ","))
  }
  flush(stdout())
}
