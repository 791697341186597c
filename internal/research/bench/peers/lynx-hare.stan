// Lotka and Volterra's equations for the logarithms of the two populations.
functions {
  real[] slopes(real t, real[] z, real[] rates, real[] no_reals, int[] no_integers) {
    return {rates[1] - rates[2] * exp(z[2]), rates[4] * exp(z[1]) - rates[3]};
  }
}
data {
  int n;
  matrix[n, 2] y;
}
transformed data {
  real years[n - 1];
  matrix[n, 2] log_y = log(y);
  for (i in 1:(n - 1)) years[i] = i;
}
parameters {
  real<lower=0> alpha;
  real<lower=0> beta;
  real<lower=0> gamma;
  real<lower=0> delta;
  real<lower=0> hare0;
  real<lower=0> lynx0;
  real<lower=0> sigma_hare;
  real<lower=0> sigma_lynx;
}
model {
  real start[2] = log({hare0, lynx0});
  matrix[n, 2] z = append_row(to_row_vector(start), to_matrix(
    integrate_ode_rk45(slopes, start, 0, years, {alpha, beta, gamma, delta}, rep_array(0.0, 0), rep_array(0, 0), 1e-4, 1e-4, 1000)));
  [alpha, gamma] ~ normal(1, 0.5);
  [beta, delta] ~ normal(0.05, 0.05);
  [hare0, lynx0] ~ lognormal(log(10), 1);
  [sigma_hare, sigma_lynx] ~ lognormal(-1, 1);
  log_y[:, 1] ~ normal(z[:, 1], sigma_hare);
  log_y[:, 2] ~ normal(z[:, 2], sigma_lynx);
}
