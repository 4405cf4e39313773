data {
  int N;
  vector[N] r;
  int gaussian_prior;
}
transformed data {
  vector[N] squares = square(r);
}
parameters {
  real m;
  real<lower=-1, upper=1> phi;
  real<lower=0> s2;
  // Innovations, not h itself: the density of h has no mode, but grows without limit as s2 falls.
  real eta0;
  vector[N] eta;
}
transformed parameters {
  real h0 = m + eta0 * sqrt(s2 / ((1 - phi) * (1 + phi)));
  vector[N] h;
  {
    real s = sqrt(s2);
    real gap = h0 - m;
    for (t in 1:N) {
      gap = phi * gap + s * eta[t];
      h[t] = m + gap;
    }
  }
}
model {
  m ~ normal(0, sqrt(10));
  if (gaussian_prior) {
    target += normal_lpdf(log1p(phi) - log1m(phi) | digamma(20.0) - digamma(0.2),
                          sqrt(trigamma(20.0) + trigamma(0.2)))
              + log(2) - log1p(phi) - log1m(phi);
    s2 ~ lognormal(digamma(0.5) + log(2), sqrt(trigamma(0.5)));
  } else {
    target += beta_lpdf((phi + 1) / 2 | 20, 0.2) - log(2);
    s2 ~ gamma(0.5, 0.5);
  }
  eta0 ~ std_normal();
  eta ~ std_normal();
  target += -0.5 * (N * log(2 * pi()) + sum(h) + dot_product(squares, exp(-h)));
}
