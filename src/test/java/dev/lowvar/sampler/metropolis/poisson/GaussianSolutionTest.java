package dev.lowvar.sampler.metropolis.poisson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are from 30-digit quadrature. A vector is its first entry and the rest. */
class GaussianSolutionTest {
  @ParameterizedTest
  @CsvSource({
    "false, 1, 5.6644, 0.7, 0, 0.7, 0, 2.7937141103, 0.4367794527, 0.2052338392",
    "false, 2, 2.8322, 1, -0.5, 1, -0.5, 4.0516736441, 0.3488602257, 0.4361660756",
    "false, 10, 0.56644, -1.5, 1, -1.5, 1, -7.2355544067, 0.2807395568, -1.5781152887",
    "false, 100, 0.056644, 0.8, 1, 0.8, 1, 4.0590015331, 0.2375364140, 0.9390554133",
    "true, 1, 3, 0.7, 0, -0.35, 0, 1.4318463032, 0.6161615500, -0.1083369335",
    "true, 2, 1.5, 1, -0.5, 0.25, -0.125, 1.7843494379, 0.7561663754, 0.1742798381",
    "true, 10, 1.2, -1.5, 1, -0.6, 0.4, -1.3084222034, 0.6898363011, -0.3003189669",
    "true, 100, 0.6, 0.8, 1, 0.56, 0.7, 0.2889232994, 0.5668489680, 0.1073382777",
    "true, 2, 1.5, 1, -0.5, 0.4, 0.1, 1.7843494379, 0.7485744256, 0.2750591296",
    "true, 100, 0.6, 0.8, 1, 0.5, 0.72, 0.2889232994, 0.5039181930, 0.0833815522"
  })
  void theSolutionAndItsIntegralsMatchQuadrature(
      boolean langevin,
      int d,
      double c2,
      double x,
      double otherX,
      double k,
      double otherK,
      double value,
      double acceptance,
      double acceptedValue) {
    // The second direction shares the series with the first, and must not disturb it.
    GaussianSolution solution = new GaussianSolution(langevin, d, 2);
    double radius2 = x * x + (d - 1) * otherX * otherX;
    double centre2 = k * k + (d - 1) * otherK * otherK;
    double[] out = new double[2];

    solution.values(new double[] {x, 0}, radius2, out);
    assertThat(out).containsExactly(new double[] {value, 0}, within(1e-9));
    assertThat(solution.meanAcceptance(radius2, centre2, c2)).isCloseTo(acceptance, within(1e-9));
    solution.meanAcceptedValues(radius2, new double[] {k, Math.sqrt(centre2)}, centre2, c2, out);
    assertThat(out[0]).isCloseTo(acceptedValue, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"2, 2.8322, 1600, 0.4975303410", "1000, 0.0056644, 1000, 0.2344321566"})
  void nothingUnderflowsFarFromTheOrigin(int d, double c2, double radius2, double acceptance) {
    assertThat(new GaussianSolution(false, d, 1).meanAcceptance(radius2, radius2, c2))
        .isCloseTo(acceptance, within(1e-9));
  }

  @Test
  void atTheOriginTheAcceptanceHasAClosedForm() {
    assertThat(new GaussianSolution(false, 3, 1).meanAcceptance(0, 0, 2))
        .isCloseTo(StrictMath.pow(3, -1.5), within(1e-12));
  }
}
