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
              "dae(_tol)?|ode_.*_tol_ctl|algebra_solver.*|solve_(newton|powell).*|integrate_1d.*"
                  + "|map_rect|laplace_.*|hmm_.*|wiener_.*|gaussian_dlm_obs_.*|hypergeometric_.*"
                  + "|.*_(constrain|unconstrain|jacobian)",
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
