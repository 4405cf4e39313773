package dev.lowvar.sampler.metropolis.importance;

import java.io.Serializable;

/**
 * Which proposals are weighed against one mixture.
 *
 * @param full whether a mixture is one chain's successive states, as in eq 2. Otherwise it is a
 *     subset (Remark 2.4): the states of several chains, {@link #STRIDE} steps apart.
 * @param size the states in a mixture, after which another is begun
 * @param controlVariate whether appendix B's is applied, which needs successive states
 */
public record Layout(boolean full, int size, boolean controlVariate) implements Serializable {
  /**
   * An accepted proposal becomes the next state, whose kernel then sits on top of it and lowers its
   * weight. That biases the full form; after this many steps the chain has all but forgotten.
   */
  public static final int STRIDE = 32;

  /** Each proposal against its own kernel alone: S-MCIS. */
  public static final Layout SINGLE = new Layout(true, 1, false);

  private static final int FULL_SIZE = 16_384;
  private static final int DOUBLES_IN_A_GROUP = 1 << 21;

  /** More states are needed to cover more dimensions; very many quantities leave room for fewer. */
  public static int defaultSize(boolean full, int dimension, int quantities) {
    int room = DOUBLES_IN_A_GROUP / STRIDE / (2 * dimension + quantities + 1);
    return full ? FULL_SIZE : Math.max(STRIDE, Math.min(room, dimension <= 4 ? 256 : 1024));
  }

  /** The mixtures that so many chains side by side fill at one time, for each kernel. */
  public int open(int lanes) {
    return full ? lanes : (STRIDE + lanes - 1) / lanes * lanes;
  }
}
