package dev.lowvar.library;

import dev.lowvar.graph.Node;

/** A tail of a distribution. Each method gives the log of this tail's probability. */
enum Side {
  LOWER,
  UPPER;

  Side opposite() {
    return this == LOWER ? UPPER : LOWER;
  }

  /** For a distribution symmetric about 0: the point whose lower tail equals this tail at z. */
  Node reflect(Node z) {
    return this == LOWER ? z : z.negate();
  }

  Node fromLower(Node logLower) {
    return this == LOWER ? logLower : Maths.log1mExp(logLower);
  }

  Node fromUpper(Node logUpper) {
    return opposite().fromLower(logUpper);
  }

  Node normal(Node z) {
    return Special.logPhi(reflect(z));
  }

  Node logistic(Node z) {
    return Maths.logInvLogit(reflect(z));
  }

  /** Of a gamma distribution with rate 1. */
  Node gamma(Node shape, Node x) {
    return (this == LOWER ? Special.LOG_GAMMA_P : Special.LOG_GAMMA_Q).of(shape, x);
  }

  Node beta(Node a, Node b, Node logOdds) {
    return this == LOWER
        ? Special.LOG_BETA_CDF.of(a, b, logOdds)
        : LOWER.beta(b, a, logOdds.negate());
  }
}
