package dev.lowvar.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.testing.Runs;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StochasticVolatilityTest {
  private static Target target(String returns, String prior) {
    return Runs.plan(
            """
            {"target": {"model": "stochastic-volatility", "data": {"r": %s},
                        "options": {"response": "r", "prior": "%s"}}}"""
                .formatted(returns, prior))
        .target();
  }

  /** Eq 24 in terms of h, times the Jacobian of the coordinates. */
  @ParameterizedTest
  @ValueSource(strings = {"beta-gamma", "gaussian"})
  void theDensityIsThePapers(String prior) {
    double[] returns = {0.3, -1.2, 0};
    double[] x = {-0.8, 2.5, -2, 0.4, -1, 0.7, 0.2};
    Target target = target("[0.3, -1.2, 0]", prior);
    Batch batch = target.batch(1);
    batch.setPoint(0, x);
    target.evaluator(() -> {}).evaluate(batch, Want.EVERYTHING);

    double m = x[0];
    double share = 1 / (1 + StrictMath.exp(-x[1]));
    double phi = 2 * share - 1;
    double s2 = StrictMath.exp(x[2]);
    double expected = normal(m, 0, 10);
    if (prior.equals("gaussian")) {
      expected +=
          normal(
              x[1],
              Gamma.digamma(20) - Gamma.digamma(0.2),
              Gamma.trigamma(20) + Gamma.trigamma(0.2));
      expected += normal(x[2], Gamma.digamma(0.5) + StrictMath.log(2), Math.PI * Math.PI / 2);
    } else {
      expected +=
          new BetaDistribution(20, 0.2).logDensity(share) + StrictMath.log(share * (1 - share));
      expected += new GammaDistribution(0.5, 2).logDensity(s2) + x[2];
    }
    int first = x.length;
    double stationary = s2 / (1 - phi * phi);
    expected += normal(batch.quantities[first][0], m, stationary) + StrictMath.log(stationary) / 2;
    for (int t = 1; t <= returns.length; t++) {
      double h = batch.quantities[first + t][0];
      expected += normal(h, m + phi * (batch.quantities[first + t - 1][0] - m), s2) + x[2] / 2;
      expected += normal(returns[t - 1], 0, StrictMath.exp(h));
    }

    assertThat(target.quantities().get(first).name()).isEqualTo("h0");
    assertThat(batch.logDensity[0]).isCloseTo(expected, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"[1, null]", "[1, \"Inf\"]"})
  void aReturnThatIsNoNumberIsNamed(String returns) {
    assertThatThrownBy(() -> target(returns, "gaussian"))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining("r[2]");
  }

  @Test
  void aTableOfReturnsIsRefused() {
    assertThatThrownBy(() -> target("[[1, 2], [3, 4]]", "gaussian"))
        .hasMessageContaining("one column");
  }

  private static double normal(double x, double mean, double variance) {
    return new NormalDistribution(mean, Math.sqrt(variance)).logDensity(x);
  }
}
