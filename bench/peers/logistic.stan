// Stan's fastest form of the built-in logistic regression with priorScale 1.
data {
  int N;
  int K;
  matrix[N, K] X;
  array[N] int y;
}
parameters {
  real intercept;
  vector[K] beta;
}
model {
  intercept ~ std_normal();
  beta ~ std_normal();
  y ~ bernoulli_logit_glm(X, intercept, beta);
}
