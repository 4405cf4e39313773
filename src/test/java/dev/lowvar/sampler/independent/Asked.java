package dev.lowvar.sampler.independent;

import dev.lowvar.data.Field;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.testing.Known;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A known density with other quantities, and a cost to claim. */
record Asked(Known known, double work, List<ToDoubleFunction<double[]>> functions)
    implements Target {
  Asked(Known known, List<ToDoubleFunction<double[]>> functions) {
    this(known, known.work(), functions);
  }

  @Override
  public List<Quantity> quantities() {
    return IntStream.range(0, functions.size()).mapToObj(k -> new Quantity("f" + k)).toList();
  }

  @Override
  public Evaluator evaluator(Runnable interrupt) {
    Evaluator density = known.evaluator(interrupt);
    return (batch, want) -> {
      density.evaluate(batch, want.gradient() ? Want.DENSITY_AND_GRADIENT : Want.DENSITY);
      for (int p = 0; p < batch.size; p++) {
        for (int k = 0; k < functions.size(); k++) {
          boolean rejected = !Double.isFinite(batch.logDensity[p]);
          batch.quantities[k][p] =
              rejected ? Double.NaN : functions.get(k).applyAsDouble(batch.point(p));
        }
      }
    };
  }

  @Override
  public int dimension() {
    return known.dimension();
  }

  @Override
  public boolean continuous() {
    return true;
  }

  @Override
  public Optional<String> evidenceObstacle() {
    return Optional.empty();
  }

  @Override
  public long evaluatorBytes() {
    return known.evaluatorBytes();
  }

  @Override
  public double[] unconstrain(Field init) {
    return known.unconstrain(init);
  }

  @Override
  public String describe(double[] point) {
    return known.describe(point);
  }

  @Override
  public String explainRejection(double[] point) {
    return known.explainRejection(point);
  }
}
