package dev.lowvar.language;

import java.util.List;
import java.util.Optional;

/** Functions of Stan's that are missing here, so that they are not reported as typing slips. */
final class Unsupported {
  private record Family(String pattern, String reason) {}

  private static final List<Family> FAMILIES =
      List.of(
          new Family(
              "to_complex|get_real|get_imag|conj|polar|proj|(inv_)?fft2?|complex_schur_.*"
                  + "|eigenvalues|eigenvectors|eigendecompose",
              "it needs complex numbers"),
          new Family(
              "qr|qr_thin|svd|eigendecompose_sym|csr_extract",
              "it returns a tuple; call the function for each part"),
          new Family(
              "dae(_tol)?|ode_adjoint_tol_ctl|laplace_.*|hypergeometric_.*|bessel_(first|second)_kind"
                  + "|(wiener|von_mises|beta_neg_binomial)_l?c?cdf|.*_(constrain|unconstrain)"
                  + "|(.*_bound|offset_multiplier|.*ordered|simplex|unit_vector|sum_to_zero|cholesky_factor_.*"
                  + "|co(rr|v)_matrix|stochastic_.*)_jacobian",
              "docs/functions.md lists the functions that are"));

  private Unsupported() {}

  /** For a name that is neither built in nor the user's. */
  static Optional<String> explain(String name) {
    return FAMILIES.stream()
        .filter(family -> name.matches(family.pattern))
        .findFirst()
        .map(family -> "Stan's " + name + " is not supported: " + family.reason + ".");
  }
}
