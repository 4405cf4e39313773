data {
  int dimension;
  vector[dimension] centre;
  matrix[dimension, dimension] factor;  // the covariance's lower Cholesky factor
}
parameters {
  vector[dimension] x;
}
model {
  x ~ multi_normal_cholesky(centre, factor);
}
