# An autoregression seen through noise, as a simulator for DIRE.
#
#   dire infer --model ar1.yaml --simulator "Rscript simulator.R" series.csv
#
# To use your own model, change simulate and the model file.

# Returns one series: a vector, or a matrix with a column for each of the model's.
simulate <- function(rows, rho, sigma, error) {
  x <- stats::filter(rnorm(rows, 0, sigma), rho, method = "recursive")
  rnorm(rows, x, error)
}

input <- file("stdin", "r")
while (length(header <- readLines(input, 1)) > 0) {
  names <- strsplit(header, ",")[[1]]
  while (isTRUE(nzchar(line <- readLines(input, 1)))) { # an empty line ends the batch
    run <- as.list(setNames(as.numeric(strsplit(line, ",")[[1]]), names))
    set.seed(run$seed)
    series <- do.call(simulate, run[names != "seed"])
    writeLines(paste(sprintf("%.7g", series), collapse = ","))
  }
  flush(stdout())
}
