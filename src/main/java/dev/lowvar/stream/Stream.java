package dev.lowvar.stream;

import java.util.concurrent.atomic.AtomicReferenceArray;

/** A family of driving numbers. At level m, a period of it gives about 2^m tuples. */
public enum Stream {
  CUD("cud"),
  CUD_CHEN("cud-chen"),
  CUD_LCG("cud-lcg"),
  PSEUDO("pseudo");

  public static final int LOWEST_LEVEL = 10;

  /** A period is held as a table, of 4 MB at this level. Longer runs take several periods. */
  public static final int HIGHEST_LEVEL = 20;

  private static final AtomicReferenceArray<int[]> PERIODS =
      new AtomicReferenceArray<>(values().length * (HIGHEST_LEVEL + 1));

  private final String label;

  Stream(String label) {
    this.label = label;
  }

  /** Its name in a request. */
  public String label() {
    return label;
  }

  /** The tuples in a period, the zero tuple included. */
  public int tuples(int level) {
    return this == CUD_LCG ? Generators.modulus(level) : 1 << level;
  }

  @SuppressWarnings("EnumOrdinal") // Only a place in the cache.
  int[] period(int level) {
    return PERIODS.updateAndGet(
        ordinal() * (HIGHEST_LEVEL + 1) + level, known -> known != null ? known : generate(level));
  }

  private int[] generate(int level) {
    return switch (this) {
      case CUD -> Generators.harase(level);
      case CUD_CHEN -> Generators.chen(level);
      case CUD_LCG -> Generators.congruential(level);
      case PSEUDO -> throw new IllegalStateException("Pseudo-random numbers have no table");
    };
  }
}
