package dev.lowvar.library;

import dev.lowvar.graph.Node;

/**
 * A log density summed over {@code count} observations. A term of one element stands for all of
 * them, and is computed once.
 */
record Total(int count, Node sum) {
  static Total over(int count) {
    return new Total(count, Node.ZERO);
  }

  Total plus(Node term) {
    return new Total(count, sum.plus(all(term)));
  }

  Total plus(double term) {
    return plus(Node.constant(term));
  }

  Total minus(Node term) {
    return new Total(count, sum.minus(all(term)));
  }

  /** Adds a product. */
  Total plus(Node factor, Node term) {
    Node product = factor.size() == 1 ? factor.times(all(term)) : all(factor.times(term));
    return new Total(count, sum.plus(product));
  }

  /** Adds weight times a log, with 0 log 0 = 0. */
  Total plusLog(Node weight, Node log) {
    Node product =
        weight.size() == 1
            ? Maths.weigh(weight, all(log))
            : log.size() == 1 ? Maths.weigh(weight.sum(), log) : Maths.weigh(weight, log).sum();
    return new Total(count, sum.plus(product));
  }

  private Node all(Node term) {
    return term.size() == 1 ? term.times(count) : term.sum();
  }
}
