package dev.lowvar.transport;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;

/** Evaluates a target at straightened points. */
final class StraightEvaluator implements Evaluator {
  private final Transport transport;
  private final Evaluator evaluator;
  private Pass pass;

  StraightEvaluator(Transport transport, Evaluator evaluator) {
    this.transport = transport;
    this.evaluator = evaluator;
    pass = new Pass(transport, 0);
  }

  @Override
  public void evaluate(Batch batch, Want want) {
    if (pass.capacity() < batch.capacity()) {
      pass = new Pass(transport, batch.capacity());
    }
    int n = batch.size;
    pass.bend(batch.position, n);
    evaluator.evaluate(batch, want);
    if (want.density()) {
      pass.addLogJacobian(batch.logDensity, n);
    }
    if (want.gradient()) {
      pass.pullBack(batch.position, batch.gradient, n);
    }
    pass.restore(batch.position, n);
  }
}
