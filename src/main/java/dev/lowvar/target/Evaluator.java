package dev.lowvar.target;

/**
 * Evaluates a target for one thread. A point's outputs depend on that point alone, bit for bit:
 * never on its lane, its neighbours, the batch size or the processor's vector width.
 */
public interface Evaluator {
  /**
   * Fills in the first {@code batch.size} points. A point the model rejects is no error.
   *
   * @throws dev.lowvar.data.InvalidInput for a fault that no other point would avoid
   */
  void evaluate(Batch batch, Want want);
}
