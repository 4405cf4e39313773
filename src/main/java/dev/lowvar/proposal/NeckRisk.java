package dev.lowvar.proposal;

/**
 * Whether a posterior may have the neck of a funnel, as a hierarchical model does where its scale
 * is small. A neck holds mass in almost no volume, so neither proposals nor the search for the
 * {@link BlindSpot} fall into it; it shows only if an ascent ran down it, or as the misfit of a
 * Gaussian to the rest.
 *
 * <p>The thresholds are empirical, from normal hierarchies of 2 to 100 groups in both forms.
 */
public enum NeckRisk {
  LOW,
  /** A neck would show as a tail of the weights. */
  MIDDLING,
  /** Even healthy weights prove nothing. */
  HIGH;

  /** In a plane, the search for the blind spot is enough. */
  static final int LEAST_DIMENSION = 3;

  private static final double MIDDLING_MISFIT = 0.5;
  private static final double HIGH_MISFIT = 0.9;
  private static final double TELLING_SHAPE = 0.2;

  public static NeckRisk of(Start start, Proposal modes, Sample pilot) {
    if (start.neck()) {
      return HIGH;
    }
    // Several modes are far from one Gaussian for a reason of their own.
    if (modes.components().size() > 1 || modes.dimension() < LEAST_DIMENSION) {
      return LOW;
    }
    double misfit = pilot.misfit(modes.mainShape());
    return misfit > HIGH_MISFIT ? HIGH : misfit > MIDDLING_MISFIT ? MIDDLING : LOW;
  }

  /** Whether a run whose weights have a tail of this Pareto shape may have missed a neck. */
  public boolean stands(double paretoK) {
    return this == HIGH || (this == MIDDLING && paretoK > TELLING_SHAPE);
  }
}
