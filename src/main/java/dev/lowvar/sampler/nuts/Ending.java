package dev.lowvar.sampler.nuts;

/** Why a trajectory stopped growing. */
enum Ending {
  U_TURN,
  MAX_DEPTH,
  /** A divided move would have been divided otherwise on the way back; see {@link Leap}. */
  IRREVERSIBLE,
  /** The integrator lost the energy, or the gradient was not finite. */
  DIVERGENCE,
  /** It reached a point that the model rejects. */
  EDGE
}
