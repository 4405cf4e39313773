package dev.lowvar.library;

import dev.lowvar.graph.Node;
import dev.lowvar.numeric.special.Gaussian;
import java.util.Arrays;

/**
 * Logs of gamma functions of positive numbers, for densities. Long vectors of parameters take
 * Stirling's series after a fixed shift (Abramowitz and Stegun 1964, 6.1.40), which has no branch
 * and so runs on the vector kernels. Anything else takes one scalar operation.
 */
final class Stirling {
  private static final int SHIFT = 8;
  private static final int LONG = 8;
  private static final double[] SERIES = {
    1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12
  };

  /** Beyond this the shift's product would overflow, and its effect is below rounding. */
  private static final Node HUGE = Node.constant(1e30);

  private Stirling() {}

  static Node logGamma(Node x) {
    if (!isLong(x)) {
      return Special.LOG_GAMMA.of(x);
    }
    Node z = x.plus(SHIFT);
    Node leading = z.minus(0.5).times(z.log()).minus(z).plus(Gaussian.LOG_SQRT_TWO_PI);
    return leading.plus(remainder(z)).minus(shiftProduct(x).log());
  }

  /** The log of Gamma(x + n) / Gamma(x), without cancellation when x dwarfs n. */
  static Node logRising(Node x, Node n) {
    if (!isLong(x, n)) {
      return Special.LOG_RISING.of(x, n);
    }
    Node z = x.plus(SHIFT);
    Node end = z.plus(n);
    Node leading = end.minus(0.5).times(Maths.scaled(n, z).log1p()).plus(n.times(z.log().minus(1)));
    Node shifts = Maths.scaled(shiftProduct(x.plus(n)), shiftProduct(x)).log();
    return leading.plus(remainder(end).minus(remainder(z))).minus(shifts);
  }

  static Node logBeta(Node a, Node b) {
    if (!isLong(a, b)) {
      return Special.LOG_BETA.of(a, b);
    }
    Node smaller = Maths.piecewise(a.less(b), a, b);
    return logGamma(smaller).minus(logRising(Maths.piecewise(a.less(b), b, a), smaller));
  }

  private static boolean isLong(Node... arguments) {
    return Arrays.stream(arguments).anyMatch(Node::dependsOnInput)
        && Arrays.stream(arguments).anyMatch(x -> x.size() >= LONG || x.dependsOnLoop());
  }

  /** x (x + 1) ... (x + 7), with the factors paired from the outside in. */
  private static Node shiftProduct(Node x) {
    Node bounded = x.min(HUGE);
    Node q = bounded.times(bounded.plus(SHIFT - 1));
    return q.times(q.plus(6)).times(q.plus(10).times(q.plus(12)));
  }

  private static Node remainder(Node z) {
    Node inverse = Maths.inverse(z);
    Node square = inverse.square();
    Node sum = Node.constant(SERIES[0]);
    for (int k = 1; k < SERIES.length; k++) {
      sum = sum.times(square).plus(SERIES[k]);
    }
    return sum.times(inverse);
  }
}
