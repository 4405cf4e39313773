package dev.lowvar.sampler.qmc;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.List;

/**
 * Scratch space for one iteration of one chain: n proposals, then the chain's state in column n.
 */
final class Cloud {
  final Batch points;

  /** The point z of section 3.5.1, for kernels that have one. It is driven by tuple n. */
  final Batch auxiliary;

  /** The tuples as they come; the last row draws the indices. */
  final double[][] uniforms;

  final double[][] normals;

  /** The stationary distribution of the index, up to a constant. */
  final double[] logWeights;

  /** See {@link EvidenceControl#sum}. Chains share clouds, so all of them set it or none. */
  double fitRatios;

  Cloud(Target target, int width, int capacity) {
    points = target.batch(capacity + 1);
    auxiliary = target.batch(1);
    uniforms = new double[width + 1][capacity + 1];
    normals = new double[width][capacity + 1];
    logWeights = new double[capacity + 1];
  }

  /** The number of proposals. */
  int size() {
    return points.size;
  }

  /** Evaluates several small batches as one, so that their chains share the lanes. */
  static void evaluateTogether(List<Batch> parts, Batch joint, Evaluator evaluator, Want want) {
    if (parts.size() == 1) {
      evaluator.evaluate(parts.get(0), want);
      return;
    }
    joint.size = 0;
    for (Batch part : parts) {
      copy(part.position, 0, joint.position, joint.size, part.size);
      System.arraycopy(part.seed, 0, joint.seed, joint.size, part.size);
      joint.size += part.size;
    }
    evaluator.evaluate(joint, want);
    int from = 0;
    for (Batch part : parts) {
      System.arraycopy(joint.logDensity, from, part.logDensity, 0, part.size);
      copy(joint.gradient, from, part.gradient, 0, part.size);
      copy(joint.quantities, from, part.quantities, 0, part.size);
      from += part.size;
    }
  }

  private static void copy(double[][] from, int start, double[][] to, int place, int count) {
    for (int j = 0; j < from.length; j++) {
      System.arraycopy(from[j], start, to[j], place, count);
    }
  }
}
