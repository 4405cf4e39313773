package dev.lowvar.sampler.nuts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.lowvar.data.Field;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.diagnostic.Verdict;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.proposal.Search;
import dev.lowvar.run.Result;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import dev.lowvar.testing.Runs;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.SerializationUtils;

/** Each comparison of a run's means with the truth fails by chance once in 10,000. */
class NutsTest {
  private static final TDistribution STUDENT = new TDistribution(null, 15);

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 60})
  void findsTheMeansAndEvidenceOfASkewedTarget(int dimension) {
    Known target = Known.skewed(dimension, 4);
    Summary summary = run("{}", target, 400);
    assertRight(target, summary);
    assertThat(summary.evidence().value())
        .isBetween(-5.3 * summary.evidence().mcse(), 5.3 * summary.evidence().mcse());
    assertThat(summary.estimates().get("score-cv").mcse(0))
        .isLessThan(summary.estimates().get("plain").mcse(0));
    assertThat(summary.warnings()).allMatch(warning -> warning.verdict() == Verdict.RELIABLE);
  }

  /** The squared errors in units of mcse average 15 / 13; the bounds are beyond 1 in 10,000. */
  @Test
  void errorsAreHonest() {
    Known target = Known.skewed(2, 3);
    int seeds = 100;
    double[] squares = new double[3];
    for (int seed = 0; seed < seeds; seed++) {
      Summary summary = OneThread.run(Nuts.METHOD, "{}", target, 150, seed);
      squares[0] += Math.pow(z(target, summary.estimates().get("plain"), 1), 2) / seeds;
      squares[1] += Math.pow(z(target, summary.estimates().get("score-cv"), 1), 2) / seeds;
      squares[2] += Math.pow(summary.evidence().value() / summary.evidence().mcse(), 2) / seeds;
    }
    assertThat(Arrays.stream(squares).boxed()).allMatch(mean -> mean > 0.55 && mean < 2.1);
  }

  @Test
  void aDenseMetricUndoesAStrongCorrelation() {
    Known target = spiked(2, 1e4);
    Summary summary = run("{}", target, 200);
    assertRight(target, summary);
    assertThat(figure(summary, "meanLeapfrogSteps")).isLessThan(5);
  }

  @Test
  void aLowRankMetricUndoesOneWideDirectionAmongAThousand() {
    Known target = spiked(1000, 30);
    Summary summary = run("{}", target, 20);
    assertEquals("low-rank", summary.diagnostics().get("metric"));
    assertThat(figure(summary, "meanLeapfrogSteps")).isLessThan(40);
    assertRight(target, summary);
  }

  @Test
  void copesWithScalesFarApart() {
    Summary summary = run("{}", Known.normal(new double[] {1e9, 0}, new double[] {1, 1e-9}), 400);
    assertEquals(1, summary.sd()[0], 0.08);
    assertEquals(1e-9, summary.sd()[1], 0.08e-9);
  }

  @Test
  void aHardEdgeIsNoDivergenceAndSwitchesTheScoreOff() {
    Known flat =
        new Known(
            new double[] {0.5},
            new double[] {1.0 / 12},
            (x, gradient) -> x[0] > 0 && x[0] < 1 ? 0 : Double.NaN);
    for (Known target : new Known[] {Known.halfNormal(), flat}) {
      Summary summary = run("{}", target, 1000);
      assertRight(target, summary);
      assertThat(summary.estimates()).containsOnlyKeys("plain");
      assertThat(summary.warnings()).isEmpty();
      assertThat(figure(summary, "edgeHits")).isPositive();
      assertEquals(0, summary.evidence().value(), 5.3 * summary.evidence().mcse());
    }
  }

  /** A warm-up of 30 has no window long enough to fit a transport. */
  @ParameterizedTest
  @CsvSource({"30, 0", "200, 9"})
  void reachesIntoAFunnelsNeckByDividedMovesOrByStraighteningIt(int warmUp, int straightened) {
    Known funnel = Known.funnel(10);
    Summary summary = run("{\"warmup\": " + warmUp + "}", funnel, 1500);
    assertEquals(straightened, figure(summary, "straightened"));
    for (Estimates estimates : summary.estimates().values()) {
      assertEquals(0, z(funnel, estimates, 0), 5.3);
      assertEquals(0, z(funnel, estimates, 10), 5.3);
    }
    assertThat(Arrays.stream(summary.draws().of(0)).min().orElseThrow()).isLessThan(-7);
  }

  /** P(|x| > 3) is 0.0027, which no warm-up draws enough of to fit to. */
  @Test
  void aStraightenedBananaKeepsItsTailsAndItsEvidence() {
    Known banana = Known.banana(0.2);
    Summary summary = run("{}", banana, 1000);
    assertEquals(1, figure(summary, "straightened"));
    assertThat(figure(summary, "meanLeapfrogSteps")).isLessThan(10);
    assertRight(banana, summary);
    assertEquals(0, summary.evidence().value(), 5.3 * summary.evidence().mcse());
    assertThat(Arrays.stream(summary.draws().of(0)).map(Math::abs).max().orElseThrow())
        .isGreaterThan(3);
  }

  @Test
  void aFatalErrorWhereOnlyAFitLooksDoesNotEndTheJob() {
    Known banana = Known.banana(0.2);
    AtomicLong objections = new AtomicLong();
    Known guarded =
        new Known(
            banana.mean(),
            banana.variance(),
            (x, gradient) -> {
              if (Math.abs(x[0]) > 5.5 && Math.abs(x[1] - x[0] * x[0]) < 1) {
                objections.incrementAndGet();
                throw new InvalidInput("/target", "x is out of range.");
              }
              return banana.density().at(x, gradient);
            });
    Setup setup = new Setup(1, 16, 250, Nuts.METHOD.estimators(), Long.MAX_VALUE);
    Sampler sampler = new Nuts(guarded, setup, null);
    assertRight(guarded, new OneThread(guarded).run(sampler, new OneThread(banana).search(1), 300));
    assertThat(objections.get()).isPositive();
  }

  /** The truth is by quadrature over tau, with the rest integrated out. */
  @Test
  void centredEightSchoolsComeOutRight() {
    Result result =
        Runs.result(
            """
        {"target": {
           "logDensity": "normal_lpdf(y | theta, sigma) + normal_lpdf(theta | mu, tau) + normal_lpdf(mu | 0, 5) + cauchy_lpdf(tau | 0, 5)",
           "parameters": {"mu": {}, "tau": {"lower": 0}, "theta": {"size": 8}},
           "data": {"y": [28, 8, -3, 7, -1, 1, 18, 12], "sigma": [15, 10, 16, 11, 9, 11, 10, 18]}},
         "quantities": {"inNeck": "tau < 0.5"},
         "sampler": {"method": "nuts"}, "stop": {"iterations": 3000}}
        """);
    Result.Quantity tau = Runs.quantity(result, "tau");
    Result.Quantity inNeck = Runs.quantity(result, "inNeck");
    assertEquals(3.5977, tau.mean(), 5.3 * tau.mcse());
    assertEquals(0.1012, inNeck.mean(), 5.3 * inNeck.mcse());
    assertEquals(9, ((Number) result.diagnostics().get("straightened")).intValue());
  }

  @Test
  void divergencesRaiseTheTargetAndAreNotPassedAsReliable() {
    Known walled =
        new Known(
            new double[1],
            new double[1],
            (x, gradient) -> {
              double beyond = Math.max(0, x[0] - 1);
              gradient[0] = -x[0] - 1e14 * beyond;
              return -(x[0] * x[0] + 1e14 * beyond * beyond) / 2;
            });
    Summary summary = run("{}", walled, 200);
    assertThat(figure(summary, "targetAcceptance")).isGreaterThan(0.9);
    assertThat(summary.warnings())
        .anyMatch(
            warning ->
                warning.verdict() != Verdict.RELIABLE && warning.message().contains("non-centred"));
    assertNull(summary.evidence());
  }

  @Test
  void keepsToTheOptionsGiven() {
    Summary summary = run("{\"targetAcceptance\": 0.6, \"warmup\": 90}", Known.skewed(5, 1), 300);
    assertEquals(0.6, figure(summary, "acceptanceRate"), 0.08);
    assertEquals(90, figure(summary, "warmupIterations"));
    Summary shallow = run("{\"maxDepth\": 1}", Known.skewed(20, 5), 300);
    assertThat(figure(shallow, "meanLeapfrogSteps")).isLessThan(2);
    assertThat(shallow.warnings()).map(Warning::code).contains("max-depth");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 14, 15, 16, 33})
  void anyWarmUpLengthWorks(int length) {
    Known target = Known.skewed(3, 8);
    Summary summary = run("{\"warmup\": " + length + "}", target, 300);
    assertEquals(length, figure(summary, "warmupIterations"));
    assertRight(target, summary);
  }

  @Test
  void warmUpKeepsNearItsBudget() {
    Known target = Known.skewed(20, 5);
    AtomicLong count = new AtomicLong();
    Evaluator plain = target.evaluator(() -> {});
    Workers workers =
        new OneThread(
            target,
            (batch, want) -> {
              count.addAndGet(want.density() ? batch.size : 0);
              plain.evaluate(batch, want);
            });
    Sampler sampler = new Nuts(target, new Setup(1, 16, 10, Nuts.METHOD.estimators(), 5000), null);
    sampler.start(workers, new OneThread(target).search(1));
    while (sampler.warmUp(workers) < 1) {}
    assertThat(count.get()).isBetween(2000L, 6000L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void threadsAndCheckpointsChangeNoBit(boolean curved) {
    Known target = curved ? Known.banana(0.2) : Known.skewed(6, 2);
    Summary alone = runForty(new OneThread(target), false);
    Summary spread = runForty(new Threads(target), true);
    assertEquals(curved, figure(alone, "straightened") > 0);
    assertArrayEquals(
        alone.estimates().get("score-cv").mean(), spread.estimates().get("score-cv").mean());
    assertArrayEquals(alone.draws().of(3), spread.draws().of(3));
    assertEquals(alone.evidence(), spread.evidence());
  }

  private record Threads(Target target) implements Workers {
    @Override
    public Evaluator evaluator() {
      return target.evaluator(() -> {});
    }

    @Override
    public void forEach(int count, Task task) {
      IntStream.range(0, count).parallel().forEach(i -> task.run(count - 1 - i, evaluator()));
    }

    @Override
    public void checkInterrupt() {}
  }

  private static Summary runForty(Workers workers, boolean checkpoints) {
    Sampler sampler =
        new Nuts(
            workers.target(), new Setup(1, 40, 50, Nuts.METHOD.estimators(), Long.MAX_VALUE), null);
    double[] noInit = workers.target().unconstrain(Field.root(Json.parse("null")));
    sampler.start(workers, Search.run(workers, noInit, 40, new Rng(1), Long.MAX_VALUE));
    while (sampler.warmUp(workers) < 1) {
      sampler = checkpoints ? SerializationUtils.clone(sampler) : sampler;
    }
    while (sampler.iterations() < 200) {
      sampler = checkpoints ? SerializationUtils.clone(sampler) : sampler;
      sampler.advance(workers, 200);
    }
    sampler.finish(workers);
    return sampler.summary();
  }

  /** A standard normal stretched to this sd along the diagonal; not normalised. */
  private static Known spiked(int dimension, double sd) {
    double[] variance = new double[dimension];
    Arrays.fill(variance, 1 + (sd * sd - 1) / dimension);
    return new Known(
        new double[dimension],
        variance,
        (x, gradient) -> {
          double shared = Arrays.stream(x).sum() / dimension * (1 - 1 / (sd * sd));
          Arrays.setAll(gradient, j -> shared - x[j]);
          return Tables.dot(x, gradient) / 2;
        });
  }

  private static Summary run(String options, Known target, int iterations) {
    return OneThread.run(Nuts.METHOD, options, target, iterations, 1);
  }

  private static double figure(Summary summary, String name) {
    return ((Number) summary.diagnostics().get(name)).doubleValue();
  }

  private static double z(Known target, Estimates estimates, int k) {
    double rounding = 1e-7 * (1 + Math.abs(target.truth(k)));
    return (estimates.mean()[k] - target.truth(k)) / Math.max(rounding, estimates.mcse(k));
  }

  private static void assertRight(Known target, Summary summary) {
    int count = 2 * target.dimension();
    double limit = STUDENT.inverseCumulativeProbability(1 - 1e-4 / 4 / count);
    summary
        .estimates()
        .forEach(
            (name, estimates) -> {
              for (int k = 0; k < count; k++) {
                assertEquals(0, z(target, estimates, k), limit, name + " of quantity " + k);
              }
            });
  }
}
