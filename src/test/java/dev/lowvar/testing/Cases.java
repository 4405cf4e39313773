package dev.lowvar.testing;

import static dev.lowvar.testing.Case.Kind.EASY;
import static dev.lowvar.testing.Case.Kind.HARD;
import static dev.lowvar.testing.Case.Kind.WELL_BEHAVED;
import static java.lang.Double.NaN;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** The targets of the calibration. Their answers are closed forms or quadratures. */
public final class Cases {
  /** Rubin (1981): coaching effects in eight schools, and their standard errors. */
  private static final double[] EFFECTS = {28, 8, -3, 7, -1, 1, 18, 12};

  private static final double[] ERRORS = {15, 10, 16, 11, 9, 11, 10, 18};

  private Cases() {}

  public static Case named(String name) {
    return all().stream().filter(c -> c.name().equals(name)).findFirst().orElseThrow();
  }

  public static List<Case> all() {
    return List.of(
        stan(
            "beta(3, 9)",
            EASY,
            "real<lower=0, upper=1> p;",
            "2 ~ binomial(10, p);",
            Map.of("p", 0.25),
            -Math.log(11)),
        stan(
            "log-gamma chain, d = 4",
            EASY,
            "vector[4] x;",
            "vector[4] u = x - append_row(0, x[1:3]) / 2; target += sum(4 * u - exp(u)) - 4 * lgamma(4);",
            vector("x", 4, j -> Gamma.digamma(4) * (2 - Math.pow(0.5, j - 1))),
            0),
        stan(
            "Dirichlet, d = 4",
            EASY,
            "simplex[5] p;",
            "p ~ dirichlet([3, 5, 8, 4, 10]');",
            vector("p", 5, j -> new double[] {3, 5, 8, 4, 10}[j - 1] / 30),
            NaN),
        stan(
            "correlated normal, d = 10",
            EASY,
            "vector[10] x;",
            "x[1] ~ normal(1, 1); x[2:10] ~ normal(0.9 * x[1:9], 0.4);",
            vector("x", 10, j -> Math.pow(0.9, j - 1)),
            0),
        stan(
            "gamma(0.5)",
            WELL_BEHAVED,
            "real<lower=0> x;",
            "x ~ gamma(0.5, 2);",
            Map.of("x", 0.25),
            0),
        stan(
            "skew normal, d = 3",
            WELL_BEHAVED,
            "vector[3] x;",
            "x ~ skew_normal(0, 1, 6);",
            vector("x", 3, j -> 6 / Math.sqrt(37) * Math.sqrt(2 / Math.PI)),
            0),
        stan(
            "Student-t(5), d = 3",
            WELL_BEHAVED,
            "vector[3] x;",
            "x ~ student_t(5, [1, 2, 3], 2);",
            vector("x", 3, j -> j),
            0),
        stan(
            "Laplace, d = 5",
            WELL_BEHAVED,
            "vector[5] x;",
            "x ~ double_exponential(1, 2);",
            vector("x", 5, j -> 1),
            0),
        stan(
            "half normal, hard edge",
            WELL_BEHAVED,
            "real x;",
            "target += x > 0 ? -x^2 / 2 : negative_infinity();",
            Map.of("x", Math.sqrt(2 / Math.PI)),
            0.5 * Math.log(Math.PI / 2)),
        stan(
            "triangle, hard edges",
            WELL_BEHAVED,
            "real x; real y;",
            "target += x > -1 && y > -1 && x + y < 1 ? 0 : negative_infinity();",
            Map.of("x", 0.0, "y", 0.0),
            Math.log(4.5)),
        stan(
            "banana",
            WELL_BEHAVED,
            "real x; real y;",
            "x ~ normal(0, 1); y ~ normal(x^2 / 2, 0.5);",
            Map.of("x", 0.0, "y", 0.5),
            0),
        stan(
            "two near modes",
            WELL_BEHAVED,
            "real x;",
            "target += log_mix(0.5, normal_lpdf(x | -2, 1), normal_lpdf(x | 2, 1));",
            Map.of("x", 0.0),
            0),
        stan(
            "two far modes, d = 3",
            WELL_BEHAVED,
            "vector[3] x;",
            "target += log_mix(0.3, normal_lpdf(x | -10, 1), normal_lpdf(x | 10, 2));",
            vector("x", 3, j -> 4),
            0),
        stan(
            "six modes by relabelling",
            WELL_BEHAVED,
            "vector[3] x;",
            "for (y in {-4, 1, 9}) target += log_sum_exp(-square(x - y)); x ~ normal(0, 10);",
            vector("x", 3, j -> 2 / 1.005),
            NaN),
        schools(false),
        stan(
            "gamma(20), d = 30",
            WELL_BEHAVED,
            "vector<lower=0>[30] x;",
            "x ~ gamma(20, 4);",
            vector("x", 30, j -> 5),
            0),
        hierarchy(WELL_BEHAVED, 6, 8, true),
        hierarchy(WELL_BEHAVED, 25, 3, false),
        hierarchy(WELL_BEHAVED, 100, 5, true),
        stan(
            "skewed autoregression, d = 500",
            WELL_BEHAVED,
            "vector[500] x;",
            "vector[500] u = x - append_row(0, x[1:499]) / 2; target += sum(6 * u - exp(u)) - 500 * lgamma(6);",
            vector("x", 500, j -> Gamma.digamma(6) * (2 - Math.pow(0.5, j - 1))),
            0),
        stan(
            "narrow banana",
            HARD,
            "real x; real y;",
            "x ~ normal(1, 1); y ~ normal(x^2, 0.2);",
            Map.of("x", 1.0, "y", 2.0),
            0),
        ridge(0.2),
        stan(
            "funnel, d = 10",
            HARD,
            "real v; vector[9] x;",
            "v ~ normal(0, 3); x ~ normal(0, exp(v / 2));",
            Map.of("v", 0.0),
            0),
        schools(true));
  }

  /** A parabola with both ends in the tails. Only y is checked, since x is right by symmetry. */
  public static Case ridge(double width) {
    return stan(
        "ridge of width " + width,
        HARD,
        "real x; real y;",
        "x ~ normal(0, 1); y ~ normal(x^2, " + width + ");",
        Map.of("y", 1.0),
        0);
  }

  private static Case stan(
      String name,
      Case.Kind kind,
      String parameters,
      String model,
      Map<String, Double> truth,
      double logEvidence) {
    return Case.stan(
        name,
        kind,
        "parameters { " + parameters + " } model { " + model + " }",
        Map.of(),
        truth,
        logEvidence);
  }

  private static Map<String, Double> vector(String name, int size, IntToDoubleFunction value) {
    Map<String, Double> truth = new HashMap<>();
    IntStream.rangeClosed(1, size)
        .forEach(j -> truth.put(name + "[" + j + "]", value.applyAsDouble(j)));
    return truth;
  }

  private static Case schools(boolean centred) {
    return groups(
        centred ? "eight schools, centred" : "eight schools",
        centred ? HARD : WELL_BEHAVED,
        EFFECTS,
        ERRORS,
        centred);
  }

  /** The smaller the spread of the groups, the more mass lies in the neck of the funnel. */
  public static Case hierarchy(Case.Kind kind, int count, double spread, boolean centred) {
    double[] effects =
        IntStream.range(0, count).mapToDouble(j -> 2 + spread * Math.sin(j * j)).toArray();
    double[] errors = IntStream.range(0, count).mapToDouble(j -> 1 + j % 4).toArray();
    return groups(
        count + " groups, " + (centred ? "centred" : "non-centred"),
        kind,
        effects,
        errors,
        centred);
  }

  /** Given tau the model is Gaussian, which leaves one integral, here over log tau. */
  private static Case groups(
      String name, Case.Kind kind, double[] y, double[] sigma, boolean centred) {
    Map<String, Double> sums = new HashMap<>();
    double total = 0;
    double step = 0.005;
    for (int i = -6000; i < 3000; i++) {
      double tau = Math.exp(i * step);
      double precision = 1 / 25.0;
      double pull = 0;
      double log = Math.log(2 * tau / (5 * Math.PI * (1 + tau * tau / 25)));
      for (int j = 0; j < y.length; j++) {
        double variance = sigma[j] * sigma[j] + tau * tau;
        precision += 1 / variance;
        pull += y[j] / variance;
        log -= (y[j] * y[j] / variance + Math.log(2 * Math.PI * variance)) / 2;
      }
      double mu = pull / precision;
      double weight = step * Math.exp(log + (pull * mu - Math.log(25 * precision)) / 2);
      total += weight;
      sums.merge("mu", weight * mu, Double::sum);
      sums.merge("tau", weight * tau, Double::sum);
      for (int j = 0; j < y.length; j++) {
        double kept = tau * tau / (tau * tau + sigma[j] * sigma[j]);
        sums.merge("theta[" + (j + 1) + "]", weight * (mu + kept * (y[j] - mu)), Double::sum);
      }
    }
    double evidence = total;
    sums.replaceAll((quantity, sum) -> sum / evidence);
    String program =
        "data { int J; vector[J] y; vector[J] sigma; } parameters { real mu; real<lower=0> tau; "
            + (centred
                ? "vector[J] theta; } model { theta ~ normal(mu, tau);"
                : "vector[J] z; } transformed parameters { vector[J] theta = mu + tau * z; } model { z ~ std_normal();")
            + " mu ~ normal(0, 5); tau ~ cauchy(0, 5); target += log(2); y ~ normal(theta, sigma); }";
    return Case.stan(
        name,
        kind,
        program,
        Map.of("J", y.length, "y", y, "sigma", sigma),
        sums,
        Math.log(evidence));
  }
}
