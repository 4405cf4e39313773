package dev.lowvar.bench.evaluator;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.Arrays;
import java.util.SplittableRandom;

/** An evaluator with a batch of points near each other. */
record Points(Evaluator evaluator, Batch batch) {
  static Points of(Target target, int count) {
    return near(new double[target.dimension()], 0.3, target, count);
  }

  static Points near(double[] centre, double radius, Target target, int count) {
    Kernels.best().warmUp();
    Batch batch = target.batch(count);
    SplittableRandom random = new SplittableRandom(1);
    for (int p = 0; p < count; p++) {
      batch.setPoint(
          p, Arrays.stream(centre).map(x -> x + random.nextDouble(-radius, radius)).toArray());
    }
    return new Points(target.evaluator(() -> {}), batch);
  }

  double evaluate() {
    evaluator.evaluate(batch, Want.DENSITY_AND_GRADIENT);
    return batch.logDensity[0];
  }
}
