data {
  int column_count;
  int likely_count;
  int shown_count;
  int freedom;
  real noise_variance; // 0 when unknown
  real log_constant;
  vector[likely_count] subset_size;
  vector[likely_count] explained;
  vector[likely_count] residual;
  vector[column_count] inclusions;
  vector[shown_count] probabilities;
  vector[shown_count] log_marginals;
}
transformed data {
  real log_unit = noise_variance > 0 ? log(noise_variance) : 0;
}
parameters {
  real log_g;
}
model {
  // The subset, its coefficients and an unknown noise are summed or integrated out.
  vector[likely_count] left = residual + explained * inv_logit(log_unit - log_g);
  vector[likely_count] misfit;
  if (noise_variance > 0) {
    misfit = left / noise_variance;
  } else {
    misfit = freedom * log(left);
  }
  log_g ~ logistic(0, 1); // p(g) = (1 + g)^-2
  target += log_constant + log_sum_exp(-0.5 * (subset_size * log1p_exp(log_g - log_unit) + misfit));
}
generated quantities {
  real shrinkage = inv_logit(log_g - log_unit);
  vector[column_count] inclusion = inclusions;
  vector[shown_count] probability = probabilities;
  vector[shown_count] log_marginal = log_marginals;
}
