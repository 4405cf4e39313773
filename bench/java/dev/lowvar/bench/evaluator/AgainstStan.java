package dev.lowvar.bench.evaluator;

import dev.lowvar.bench.evaluator.Rounds.Series;
import dev.lowvar.bench.speed.Posterior;
import dev.lowvar.bench.speed.Posteriors;
import dev.lowvar.data.Json;
import dev.lowvar.numeric.vector.PeakLoop;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.testing.SharedData;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.commons.math3.util.MathArrays;

/** German's value and gradient, in turns with Stan's and with a loop of multiply-adds alone. */
public final class AgainstStan {
  /** In the two matrix products: 1,000 rows of 24 predictors and an intercept. */
  private static final double MULTIPLY_ADDS = 2 * 1000 * 25;

  /** About a posterior standard deviation. */
  private static final double RADIUS = 0.1;

  private static final int TURNS = 1000;

  private AgainstStan() {}

  public static void run() throws IOException {
    Target target = SharedData.compile(German.BUILT_IN);
    Posterior german = Posteriors.logistic("german");
    // Stan's time depends on the point, through the branches of its exp and log1p.
    double[] mean =
        Json.MAPPER.treeToValue(german.reference().orElseThrow().get("mean"), double[].class);
    Points one = Points.near(mean, RADIUS, target, 1);
    one.evaluate();
    try (StanGradient peer = new StanGradient(german, one.batch().point(0))) {
      if (!(MathArrays.distance(peer.gradient, Batch.column(one.batch().gradient, 0)) < 1e-8)) {
        throw new IllegalStateException("Stan does not compute the same thing.");
      }
      Rounds rounds = new Rounds();
      Series peak = peak(rounds);
      Series stan = rounds.add(peer::microseconds);
      Map<Integer, Series> ours = new LinkedHashMap<>();
      for (int points : List.of(Batch.PREFERRED_SIZE, 16, 8, 1)) {
        ours.put(points, rounds.add(Points.near(mean, RADIUS, target, points)));
      }
      rounds.run();
      System.out.printf(
          "%nStan: %s us. Peak with %d lanes: %.0f GFLOPS.%n",
          stan, PeakLoop.LANES, 2e-3 * MULTIPLY_ADDS / peak.median());
      String row = "%-6s %-24s %-24s %s%n";
      System.out.printf(row, "batch", "us a point", "Stan / Lowvar", "share of peak");
      ours.forEach(
          (points, time) -> System.out.printf(row, points, time, stan.over(time), peak.over(time)));
    }
  }

  /** The time of German's multiply-adds when nothing else holds the processor up. */
  private static Series peak(Rounds rounds) {
    double[] numbers = new SplittableRandom(1).doubles(PeakLoop.LANES + PeakLoop.CHAINS).toArray();
    double[] sums = new double[PeakLoop.LANES];
    return rounds.add(
        () -> PeakLoop.run(numbers, sums, TURNS),
        TURNS * PeakLoop.CHAINS * PeakLoop.LANES / MULTIPLY_ADDS);
  }
}
