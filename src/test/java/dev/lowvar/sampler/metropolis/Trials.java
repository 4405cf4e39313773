package dev.lowvar.sampler.metropolis;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.estimator.Estimates;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Target;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.Arrays;
import java.util.stream.Stream;

/** What the tests of these samplers share. Options are JSON with single quotes. */
final class Trials {
  /** With 16 replicates, an honest estimate is this many errors off once in 40,000 times. */
  static final double ERRORS = 6;

  private Trials() {}

  static Method method(String name) {
    return Stream.of(MetropolisMethods.RWM, MetropolisMethods.MALA, MetropolisMethods.ULA)
        .filter(method -> method.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  static Summary run(String method, String options, Target target, long iterations) {
    return OneThread.run(method(method), options.replace('\'', '"'), target, iterations, 1);
  }

  static Known standardNormal(int dimension) {
    double[] ones = new double[dimension];
    Arrays.fill(ones, 1);
    return Known.normal(new double[dimension], ones);
  }

  static Estimates estimates(Summary summary, String estimator) {
    return requireNonNull(summary.estimates().get(estimator), estimator + summary.warnings());
  }

  static double number(Summary summary, String diagnostic) {
    return (double) requireNonNull(summary.diagnostics().get(diagnostic));
  }

  static void assertRight(Summary summary, String estimator, Known target) {
    Estimates estimates = estimates(summary, estimator);
    for (int k = 0; k < estimates.mean().length; k++) {
      assertThat(estimates.mean()[k])
          .as("%s of quantity %d", estimator, k)
          .isCloseTo(target.truth(k), within(ERRORS * estimates.mcse(k)));
    }
  }

  /** The variance reduction, over the first so many quantities together. */
  static double gain(Summary summary, String estimator, int quantities) {
    double plain = 0;
    double reduced = 0;
    for (int k = 0; k < quantities; k++) {
      plain += StrictMath.pow(estimates(summary, "plain").mcse(k), 2);
      reduced += StrictMath.pow(estimates(summary, estimator).mcse(k), 2);
    }
    return plain / reduced;
  }
}
