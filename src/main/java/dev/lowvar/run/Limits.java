package dev.lowvar.run;

/** What a request may ask of a run. Memory has its own limit, which the host sets. */
public final class Limits {
  public static final int DIMENSION = 100_000;
  public static final int QUANTITIES = 200_000;
  public static final int REPLICATES = 1024;
  public static final int DRAWS = 1_000_000;
  public static final long WORK = 1_000_000_000_000_000L;

  private Limits() {}
}
