# Usage: Rscript samplers.R CASE DATA.csv
# Samples a case's posterior with JAGS or Stan, on one chain, for each of some seeds. Prints a line of JSON for each: the processor
# time to an effective size of 400 in every parameter, warm-up included, and the means. Starting R and compiling are left out.
arguments <- commandArgs(trailingOnly = TRUE)
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
rows <- read.csv(arguments[2])
wanted <- 400

processor_time <- function(work) sum(system.time(work, gcFirst = FALSE)[c("user.self", "sys.self")])

# The warm-up counts whole, and the draws in proportion to the effective size that they reached.
report <- function(warming, sampling, draws) {
  seconds <- warming + sampling * wanted / min(coda::effectiveSize(draws))
  means <- paste0('"', colnames(draws), '":', colMeans(draws), collapse = ",")
  cat(sprintf('{"seconds":%g,"means":{%s}}\n', seconds, means))
}

jags <- function(data, start, parameters, warm_up, draws, seeds) {
  suppressMessages(library(rjags))
  for (seed in seeds) {
    inits <- c(start, .RNG.name = "base::Mersenne-Twister", .RNG.seed = seed)
    warming <- processor_time(chain <- jags.model(file.path(here, paste0(arguments[1], ".jags")), data, inits, n.adapt = warm_up, quiet = TRUE))
    sampling <- processor_time(kept <- coda.samples(chain, parameters, draws, progress.bar = "none"))
    report(warming, sampling, as.matrix(kept))
  }
}

stan <- function(data, start, warm_up, draws, seeds) {
  suppressMessages(library(rstan))
  source <- file.path(here, paste0(arguments[1], ".stan"))
  compiled <- file.path(here, "built", paste0(tools::md5sum(source), ".rds"))
  if (!file.exists(compiled)) saveRDS(stan_model(source, boost_lib = "/usr/include"), compiled)
  model <- readRDS(compiled)
  for (seed in seeds) {
    fit <- suppressWarnings(sampling(model, data, chains = 1, warmup = warm_up, iter = warm_up + draws, init = list(start), seed = seed,
      refresh = 0, control = list(metric = "dense_e")))
    seconds <- get_elapsed_time(fit) # from clock(), which counts processor time
    report(seconds[1], seconds[2], as.matrix(fit, pars = names(start)))
  }
}

# Every chain starts near the posterior, as a user who knows the data would start it.
switch(arguments[1],
  "volatility" = jags(list(y = rows$return, n = nrow(rows)), list(mu = -2, phi = 0.8, sigma = 0.5, h = rep(0, nrow(rows))),
    c("mu", "phi", "sigma"), warm_up = 300, draws = 20000, seeds = 1),
  "great-tits" = jags(list(y = rows$pop, n = nrow(rows)), list(r = 0.8, log_K = log(200), sigma = 0.25, x = log(c(200, rows$pop))),
    c("r", "K", "sigma"), warm_up = 100, draws = 4000, seeds = 1:5),
  "theophylline" = jags(list(y = rows$conc, t = rows$hours, dose = rows$dose[!duplicated(rows$subject)], subject = match(rows$subject, unique(rows$subject))),
    list(log_ka = 0.5, log_cl = -3, log_v = -0.7, sd_ka = 0.5, sd_cl = 0.3, sd_v = 0.2, sigma = 1),
    c("log_ka", "log_cl", "log_v", "sd_ka", "sd_cl", "sd_v", "sigma"), warm_up = 200, draws = 5000, seeds = 1:3),
  "lynx-hare" = stan(list(n = nrow(rows), y = as.matrix(rows[c("hare", "lynx")])),
    list(alpha = 0.6, beta = 0.03, gamma = 0.8, delta = 0.03, hare0 = 30, lynx0 = 5, sigma_hare = 0.3, sigma_lynx = 0.3),
    warm_up = 150, draws = 1000, seeds = 1:5)
)
