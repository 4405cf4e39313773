package dev.lowvar.library;

import static dev.lowvar.library.Calls.assertClose;
import static dev.lowvar.library.Calls.matrix;
import static dev.lowvar.library.Calls.number;
import static dev.lowvar.library.Calls.vector;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.expm1;

import dev.lowvar.graph.Node;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The densities that come from stochastic processes, against closed forms. */
class ProcessTest {
  @Test
  void wienerHasTheMassOfItsUpperBound() {
    double mass =
        IntStream.range(-90, 50)
            .mapToDouble(i -> exp(i / 10.0))
            .map(t -> exp(number("wiener_lpdf", t + 0.2, 1.5, 0.2, 0.3, 0.8)) * t / 10)
            .sum();
    assertClose("mass", mass, expm1(-2 * 0.8 * 1.5 * 0.3) / expm1(-2 * 0.8 * 1.5), 1e-10, 0);
    for (double y : new double[] {0.25, 1.1, 30}) {
      Calls.assertGradient(
          "wiener",
          x ->
              Calls.call(
                      "wiener_lpdf",
                      IntStream.range(0, 5).mapToObj(i -> Value.real(x.element(i))).toArray())
                  .node(),
          y,
          1.5,
          0.2,
          0.3,
          0.8);
    }
  }

  /** A level with a slope of its own: y(t) = level + t slope + t steps of noise + error. */
  @Test
  void aDynamicLinearModelIsMultivariateNormal() {
    double[] y = {1.2, 0.4, 2.5, 3.1};
    Node covariance =
        Nodes.constants(
            16,
            k -> {
              int s = k / 4 + 1;
              int t = k % 4 + 1;
              return 2 + 0.5 * s * t + 0.3 * Math.min(s, t) + (s == t ? 0.7 : 0);
            });
    assertClose(
        "density",
        number(
            "gaussian_dlm_obs_lpdf",
            matrix(1, y),
            matrix(2, 1, 0),
            matrix(2, 1, 1, 0, 1),
            vector(0.7),
            matrix(2, 0.3, 0, 0, 0),
            vector(1, 0.5),
            matrix(2, 2, 0, 0, 0.5)),
        number(
            "multi_normal_lpdf", vector(y), vector(1.5, 2, 2.5, 3), matrix(4, covariance.values())),
        1e-13,
        0);
  }
}
