package dev.lowvar.language;

import java.util.Locale;

/**
 * A type without its sizes: {@code array[,] vector} is {@code (VECTOR, 2)}.
 *
 * @param depth the number of array dimensions
 */
public record Type(Base base, int depth) {
  public static final Type INT = new Type(Base.INT, 0);
  public static final Type REAL = new Type(Base.REAL, 0);
  public static final Type VECTOR = new Type(Base.VECTOR, 0);
  public static final Type ROW_VECTOR = new Type(Base.ROW_VECTOR, 0);
  public static final Type MATRIX = new Type(Base.MATRIX, 0);
  public static final Type VOID = new Type(Base.VOID, 0);

  /** What is left of a type without its array dimensions. */
  public enum Base {
    INT,
    REAL,
    VECTOR,
    ROW_VECTOR,
    MATRIX,
    VOID;

    /** The number of sizes: 0 for a scalar, 1 for a vector, 2 for a matrix. */
    public int rank() {
      return switch (this) {
        case INT, REAL, VOID -> 0;
        case VECTOR, ROW_VECTOR -> 1;
        case MATRIX -> 2;
      };
    }
  }

  /** An array of this type. */
  public Type array() {
    return new Type(base, depth + 1);
  }

  /** The type that one index leaves: a matrix gives a row vector, and a vector a real. */
  public Type element() {
    if (depth > 0) {
      return new Type(base, depth - 1);
    }
    return base == Base.MATRIX ? ROW_VECTOR : REAL;
  }

  /** The number of sizes in a value's shape, the array dimensions first. */
  public int rank() {
    return depth + base.rank();
  }

  public boolean isArray() {
    return depth > 0;
  }

  /** Whether this is {@code int} or {@code real}. */
  public boolean isScalar() {
    return depth == 0 && (base == Base.INT || base == Base.REAL);
  }

  /** Whether this is {@code int} or an array of them. */
  public boolean isIntegral() {
    return base == Base.INT;
  }

  /** This type with {@code real} in place of {@code int}. */
  public Type promoted() {
    return base == Base.INT ? new Type(Base.REAL, depth) : this;
  }

  /** Whether a value of this type may stand where {@code wanted} is expected. */
  public boolean promotesTo(Type wanted) {
    return equals(wanted) || promoted().equals(wanted);
  }

  /** As Stan writes it: {@code array[,] real}. */
  @Override
  public String toString() {
    String name = base.name().toLowerCase(Locale.ROOT);
    return depth == 0 ? name : "array[" + ",".repeat(depth - 1) + "] " + name;
  }
}
