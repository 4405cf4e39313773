package dev.lowvar.bench.evaluator;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.SplittableRandom;

/** An evaluator with a batch of points near the origin. */
record Points(Evaluator evaluator, Batch batch) {
  static Points of(Target target, int count) {
    Kernels.best().warmUp();
    Batch batch = target.batch(count);
    SplittableRandom random = new SplittableRandom(1);
    for (int p = 0; p < count; p++) {
      batch.setPoint(p, random.doubles(target.dimension(), -0.3, 0.3).toArray());
    }
    return new Points(target.evaluator(() -> {}), batch);
  }

  double evaluate() {
    evaluator.evaluate(batch, Want.DENSITY_AND_GRADIENT);
    return batch.logDensity[0];
  }
}
