package dev.lowvar.library;

import static dev.lowvar.library.Calls.matrix;
import static dev.lowvar.library.Calls.vector;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

/**
 * Moments of the draws that are not single numbers, against closed forms. Each of some 100 checks
 * allows 5 standard errors, so about 1 seed in 10,000 would fail by chance.
 */
class RandomVectorsTest {
  private static final int DRAWS = 20_000;
  private static final double[] COVARIANCE = {4, 1, 0.5, 1, 3, -0.8, 0.5, -0.8, 2};
  private static final Value SIGMA = matrix(3, COVARIANCE);
  private static final Value FACTOR = Calls.call("cholesky_decompose", SIGMA);
  private static final Value CHANCES = vector(0.2, 0, 0.5, 0.3);

  @Test
  void ellipticalDrawsHaveTheirCovariance() {
    Value mu = Calls.vectors(2, 1, 2, 3, -1, -2, -3);
    assertCovariance(draws("multi_normal_rng", mu, SIGMA), 1);
    assertCovariance(draws("multi_normal_cholesky_rng", mu, FACTOR), 1);
    assertCovariance(draws("multi_normal_prec_rng", mu, Calls.call("inverse", SIGMA)), 1);
    assertCovariance(draws("multi_student_t_rng", 12.0, mu, SIGMA), 1.2);
  }

  @Test
  void wishartDrawsHaveTheirMeans() {
    double[][] wishart = draws("wishart_rng", 4.5, SIGMA);
    double[][] inverse = draws("inv_wishart_rng", 14.0, SIGMA);
    for (int k : new int[] {0, 1, 2, 4, 5, 8}) {
      assertMean(d -> wishart[k][d], 4.5 * COVARIANCE[k]);
      assertMean(d -> inverse[k][d], COVARIANCE[k] / 10);
    }
  }

  @Test
  void everyCorrelationHasTheSameBetaDistribution() {
    double[][] x = draws("lkj_corr_rng", 4, 1.5);
    for (int k : new int[] {1, 2, 3, 6, 7, 11}) {
      assertMean(d -> x[k][d] * x[k][d], 1 / (2 * 1.5 + 4 - 1));
    }
  }

  @Test
  void categoriesHaveTheirChances() {
    Value logits = Calls.call("log", CHANCES);
    double[] plain = draws("categorical_rng", CHANCES)[0];
    double[] fromLogits = draws("categorical_logit_rng", logits)[0];
    double[][] counts = draws("multinomial_rng", CHANCES, 100);
    for (int k : new int[] {0, 1, 2, 3}) {
      double chance = CHANCES.constants()[k];
      assertMean(d -> plain[d] == k + 1 ? 1 : 0, chance);
      assertMean(d -> fromLogits[d] == k + 1 ? 1 : 0, chance);
      assertMean(d -> counts[k][d], 100 * chance);
    }
    assertMean(d -> counts[0][d] * counts[2][d], 100 * 99 * 0.2 * 0.5);
    double[][] shares = draws("dirichlet_rng", vector(0.001, 0.002, 0.001));
    assertMean(d -> shares[1][d], 0.5);
    double[][] mixed = draws("dirichlet_multinomial_rng", vector(1, 3), 5);
    assertMean(d -> mixed[0][d] * (mixed[0][d] - 1), 20 * 2.0 / 20);
    for (String name : new String[] {"ordered_logistic", "ordered_probit"}) {
      double[] y = draws(name + "_rng", 0.3, vector(-0.5, 1.1))[0];
      assertMean(
          d -> y[d] == 3 ? 1 : 0, exp(Calls.number(name + "_lpmf", 3, 0.3, vector(-0.5, 1.1))));
    }
  }

  @Test
  void hiddenStatesMatchAnEnumeration() {
    Value[] given = {
      matrix(2, log(0.9), log(0.2), log(0.1), log(0.6)),
      matrix(2, 0.7, 0.3, 0.4, 0.6),
      vector(0.2, 0.8)
    };
    double[] paths = {0.18 * 0.7 * 0.2, 0.18 * 0.3 * 0.6, 0.08 * 0.4 * 0.2, 0.08 * 0.6 * 0.6};
    double total = paths[0] + paths[1] + paths[2] + paths[3];
    double first = (paths[0] + paths[1]) / total;
    double second = (paths[0] + paths[2]) / total;
    Calls.assertClose(
        "chances",
        Calls.call("hmm_hidden_state_prob", (Object[]) given).constants(),
        new double[] {first, second, 1 - first, 1 - second},
        1e-14);
    double[][] z = draws("hmm_latent_rng", (Object[]) given);
    for (int path : new int[] {0, 1, 2}) {
      assertMean(d -> 2 * z[0][d] + z[1][d] - 3 == path ? 1 : 0, paths[path] / total);
    }
  }

  private static double[][] draws(String name, Object... arguments) {
    return Calls.draws(DRAWS, name, arguments);
  }

  private static void assertCovariance(double[][] x, double inflation) {
    for (int k : new int[] {0, 1, 2, 4, 5, 8}) {
      int i = k / 3;
      int j = k % 3;
      assertMean(d -> (x[3 + i][d] + i + 1) * (x[3 + j][d] + j + 1), inflation * COVARIANCE[k]);
    }
    assertMean(d -> x[0][d] * x[3][d], -1);
  }

  private static void assertMean(IntToDoubleFunction quantity, double expected) {
    SummaryStatistics seen = new SummaryStatistics();
    IntStream.range(0, DRAWS).mapToDouble(quantity).forEach(seen::addValue);
    assertThat(Math.abs(seen.getMean() - expected))
        .isLessThanOrEqualTo(5 * seen.getStandardDeviation() / Math.sqrt(DRAWS));
  }
}
