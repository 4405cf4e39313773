package dev.lowvar.sampler.qmc;

import dev.lowvar.proposal.Affine;
import dev.lowvar.target.Evaluator;
import java.io.Serializable;

/** How an iteration's proposals are made and weighed. The target is evaluated between the steps. */
sealed interface Kernel extends Serializable permits IndependentKernel, LocalKernel {
  /** The standard normals behind one proposal. */
  int width();

  default void drawAuxiliary(Cloud cloud, Evaluator evaluator) {}

  void propose(Cloud cloud, Evaluator evaluator);

  /** Fills in the log weights of the proposals and of the chain's state. */
  void weigh(Cloud cloud, Evaluator evaluator);

  /** The same kind of kernel with this mean and covariance, for Algorithms 2, 4 and 7. */
  Kernel adaptedTo(Affine moments);
}
