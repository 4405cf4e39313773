package dev.lowvar.library;

import static dev.lowvar.numeric.Elementary.exp;
import static dev.lowvar.numeric.Elementary.invLogit;
import static dev.lowvar.numeric.Elementary.log;

import dev.lowvar.graph.Node;
import dev.lowvar.numeric.NormalQuantile;
import java.util.function.DoubleSupplier;

/** Exact samplers. Each ends for any parameters, and gives NaN for invalid ones. */
final class Variates {
  /** Counts up to about this are simulated directly; larger ones are first split. */
  private static final int SMALL = 24;

  private static final double LARGEST_COUNT = 1e15;

  private Variates() {}

  /** Requires draws to fit in an int. */
  static void requireIntegers(Call call, Node draws) {
    new Subject(call.site(), "A draw of " + call.name(), -1, Nodes.vector(draws), 0)
        .require(
            draws.lessOrEqual(Node.constant(Integer.MAX_VALUE)), "small enough for an int", "");
  }

  static double normal(DoubleSupplier u) {
    return NormalQuantile.of(u.getAsDouble());
  }

  static double exponential(DoubleSupplier u) {
    return -log(u.getAsDouble());
  }

  static double logistic(DoubleSupplier u) {
    double p = u.getAsDouble();
    return log(p / (1 - p));
  }

  static double gamma(DoubleSupplier u, double shape) {
    return exp(logGamma(u, shape));
  }

  /** Marsaglia and Tsang (2000), in logs so that small shapes do not underflow. */
  static double logGamma(DoubleSupplier u, double shape) {
    if (!(shape > 0 && shape < Double.POSITIVE_INFINITY)) {
      return Double.NaN;
    }
    if (shape < 1) {
      return logGamma(u, shape + 1) - exponential(u) / shape;
    }
    double d = shape - 1.0 / 3;
    while (true) {
      double z = normal(u);
      double t = 1 + z / Math.sqrt(9 * d);
      double v = t * t * t;
      if (v > 0 && -exponential(u) < z * z / 2 + d * (1 - v + log(v))) {
        return log(d * v);
      }
    }
  }

  static double beta(DoubleSupplier u, double a, double b) {
    return invLogit(logGamma(u, a) - logGamma(u, b));
  }

  /** Splits at the median order statistic: Devroye (1986), section X.4.3. */
  static double binomial(DoubleSupplier u, double n, double p) {
    if (!(n >= 0 && n <= LARGEST_COUNT && p >= 0 && p <= 1)) {
      return Double.NaN;
    }
    if (n > SMALL) {
      double rank = Math.ceil(n / 2);
      double median = beta(u, rank, n + 1 - rank);
      return median <= p
          ? rank + binomial(u, n - rank, (p - median) / (1 - median))
          : binomial(u, rank - 1, p / median);
    }
    int successes = 0;
    for (int i = 0; i < n; i++) {
      successes += u.getAsDouble() < p ? 1 : 0;
    }
    return successes;
  }

  /** Jumps to a late arrival of the process: Ahrens and Dieter (1974), algorithm PG. */
  static double poisson(DoubleSupplier u, double rate) {
    if (!(rate >= 0 && rate <= LARGEST_COUNT)) {
      return rate > 0 ? rate : Double.NaN;
    }
    if (rate > SMALL) {
      double arrivals = Math.floor(rate * 7 / 8);
      double time = gamma(u, arrivals);
      return time < rate
          ? arrivals + poisson(u, rate - time)
          : binomial(u, arrivals - 1, rate / time);
    }
    double limit = exp(-rate);
    int count = 0;
    for (double product = u.getAsDouble(); product > limit; product *= u.getAsDouble()) {
      count++;
    }
    return count;
  }

  static double negativeBinomial(DoubleSupplier u, double shape, double scale) {
    return poisson(u, gamma(u, shape) * scale);
  }

  /** Puts the items in random order by repeated halving, and counts among the first drawn. */
  static double hypergeometric(DoubleSupplier u, double drawn, double successes, double failures) {
    double wanted = drawn;
    double a = successes;
    double b = failures;
    double found = 0;
    if (!(wanted >= 0 && a >= 0 && b >= 0 && wanted <= a + b && a + b <= LARGEST_COUNT)) {
      return Double.NaN;
    }
    while (wanted >= 1 && a >= 1 && b >= 1) {
      double earlyA = binomial(u, a, 0.5);
      double earlyB = binomial(u, b, 0.5);
      boolean allTaken = earlyA + earlyB <= wanted;
      found += allTaken ? earlyA : 0;
      wanted -= allTaken ? earlyA + earlyB : 0;
      a = allTaken ? a - earlyA : earlyA;
      b = allTaken ? b - earlyB : earlyB;
    }
    return found + (b < 1 ? wanted : 0);
  }

  /** An angle about 0: Best and Fisher (1979). Beyond their range it is uniform, or normal. */
  static double vonMises(DoubleSupplier u, double kappa) {
    if (!(kappa > 1e-8 && kappa < 1e8)) {
      return kappa > 1 ? normal(u) / Math.sqrt(kappa) : Math.PI * (2 * u.getAsDouble() - 1);
    }
    double half = 0.5 / kappa;
    double r = half + Math.sqrt(1 + half * half);
    while (true) {
      double z = StrictMath.cos(Math.PI * u.getAsDouble());
      double f = (1 + r * z) / (r + z);
      double c = kappa * (r - f);
      if (log(c) + exponential(u) + 1 >= c) {
        return Math.copySign(StrictMath.acos(Math.max(-1, Math.min(1, f))), u.getAsDouble() - 0.5);
      }
    }
  }
}
