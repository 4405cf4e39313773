functions {
  matrix covariance(array[] vector a, array[] vector b, real log_signal, vector log_length) {
    if (rows(log_length) == 1) {
      return gp_exp_quad_cov(a, b, exp(log_signal / 2), exp(log_length[1] / 2));
    }
    return gp_exp_quad_cov(a, b, exp(log_signal / 2), to_array_1d(exp(log_length / 2)));
  }

  matrix observed_factor(array[] vector x, real log_noise, real log_signal, vector log_length) {
    if (rows(log_length) == 1) {
      return cholesky_decompose(add_diag(
          gp_exp_quad_cov(x, exp(log_signal / 2), exp(log_length[1] / 2)), exp(log_noise)));
    }
    return cholesky_decompose(add_diag(
        gp_exp_quad_cov(x, exp(log_signal / 2), to_array_1d(exp(log_length / 2))), exp(log_noise)));
  }
}
data {
  int row_count;
  int column_count;
  int new_row_count;
  int length_count;
  array[row_count] vector[column_count] design;
  array[new_row_count] vector[column_count] new_design;
  vector[row_count] outcome;
  real outcome_centre;
  real outcome_spread;
  real prior_scale;
  int softplus;
  real known_signal;
}
transformed data {
  real log_signal_variance = log(known_signal); // known signal
}
parameters {
  real log_noise_variance;
  real log_signal_variance; // learnt signal
  vector[length_count] log_squared_length;
}
model {
  log_noise_variance ~ normal(0, prior_scale);
  log_signal_variance ~ normal(0, prior_scale); // learnt signal
  if (softplus) {
    vector[length_count] gap = log1m_exp(-exp(log_squared_length));
    target += normal_lpdf(exp(log_squared_length) + gap | 0, prior_scale);
    target += sum(log_squared_length - gap);
  } else {
    log_squared_length ~ normal(0, prior_scale);
  }
  outcome ~ multi_normal_cholesky(
      rep_vector(0, row_count),
      observed_factor(design, log_noise_variance, log_signal_variance, log_squared_length));
  // The evidence is for the response in its own units.
  target += -row_count * log(outcome_spread);
}
generated quantities {
  real noise_variance = exp(log_noise_variance);
  real signal_variance = exp(log_signal_variance);
  vector[length_count] squared_length = exp(log_squared_length);
  vector[new_row_count] prediction;
  if (new_row_count > 0) {
    // Rasmussen and Williams (2006), algorithm 2.1.
    matrix[row_count, row_count] factor
        = observed_factor(design, log_noise_variance, log_signal_variance, log_squared_length);
    vector[row_count] whitened = mdivide_left_tri_low(factor, outcome);
    matrix[row_count, new_row_count] cross = mdivide_left_tri_low(
        factor, covariance(design, new_design, log_signal_variance, log_squared_length));
    for (i in 1:new_row_count) {
      real spread = sqrt(fmax(0, exp(log_signal_variance) - dot_self(cross[:, i])));
      prediction[i] = outcome_centre
          + outcome_spread * (dot_product(cross[:, i], whitened) + spread * normal_rng(0, 1));
    }
  }
}
