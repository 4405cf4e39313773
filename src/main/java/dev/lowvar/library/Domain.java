package dev.lowvar.library;

import dev.lowvar.graph.Node;
import java.util.Arrays;

/** The values that an argument may take. */
enum Domain {
  /** Any number, even an infinite one. */
  REAL,
  FINITE,
  POSITIVE,
  NON_NEGATIVE,
  PROBABILITY,
  /** Strictly between 0 and 1. */
  FRACTION,
  INTEGER,
  COUNT;

  /** A distribution's parameter. */
  record Parameter(String name, Domain domain) {
    String declaration() {
      return (domain == INTEGER || domain == COUNT ? "ints " : "reals ") + name;
    }
  }

  Parameter of(String name) {
    return new Parameter(name, this);
  }

  void require(Subject subject) {
    Node x = subject.node();
    // Scanning spares a large design matrix the copies that the comparison would make.
    if (!x.isConstant() || !Arrays.stream(x.values()).allMatch(Double::isFinite)) {
      boolean finite = this == FINITE || this == POSITIVE;
      subject.expect(
          finite ? x.abs().less(Nodes.INFINITY) : x.equalTo(x), finite ? "finite" : "a number");
    }
    switch (this) {
      case POSITIVE -> subject.require(x.greater(Node.ZERO), "positive", "<lower=0>");
      case NON_NEGATIVE, COUNT -> subject.between(Node.ZERO, Nodes.INFINITY);
      case PROBABILITY -> subject.between(Node.ZERO, Node.ONE);
      case FRACTION ->
          subject.require(
              x.greater(Node.ZERO).and(x.less(Node.ONE)),
              "strictly between 0 and 1",
              "<lower=0, upper=1>");
      case REAL, FINITE, INTEGER -> {}
    }
  }
}
