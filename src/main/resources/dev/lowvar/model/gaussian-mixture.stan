data {
  int components;
  int dimension;
  vector[components] weights;
  array[components] vector[dimension] centres;
  array[components] matrix[dimension, dimension] factors;  // the covariances' lower Cholesky factors
}
parameters {
  vector[dimension] x;
}
model {
  vector[components] terms;
  for (k in 1:components) {
    terms[k] = log(weights[k]) + multi_normal_cholesky_lpdf(x | centres[k], factors[k]);
  }
  target += log_sum_exp(terms);
}
