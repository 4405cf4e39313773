// Logistic regression with an intercept for each group, non-centred.
data {
  int N;
  int K;
  int J;
  matrix[N, K] X;
  array[N] int group;
  array[N] int y;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[K] beta;
  vector[J] z;
}
model {
  vector[J] alpha = mu + tau * z;
  mu ~ normal(0, 2.5);
  tau ~ std_normal();
  beta ~ normal(0, 2.5);
  z ~ std_normal();
  y ~ bernoulli_logit_glm(X, alpha[group], beta);
}
