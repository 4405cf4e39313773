package dev.lowvar.target;

/** What an evaluation must fill in. It may overwrite the rest of the batch's outputs. */
public enum Want {
  DENSITY,
  DENSITY_AND_GRADIENT,
  DENSITY_AND_QUANTITIES,
  EVERYTHING,
  /** Quantities of points known to be valid, without paying for the likelihood. */
  QUANTITIES;

  public boolean density() {
    return this != QUANTITIES;
  }

  public boolean gradient() {
    return this == DENSITY_AND_GRADIENT || this == EVERYTHING;
  }

  public boolean quantities() {
    return this != DENSITY && this != DENSITY_AND_GRADIENT;
  }
}
