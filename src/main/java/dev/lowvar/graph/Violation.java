package dev.lowvar.graph;

import java.util.List;

/**
 * A requirement that failed.
 *
 * @param tag as given to {@link Graph#require}
 * @param element the first element of the condition that is false
 * @param witnesses the witnesses' values at that element
 */
public record Violation(Object tag, int element, List<Double> witnesses) {
  /** Thrown while building, when a requirement fails whatever the inputs are. */
  public static final class Certain extends RuntimeException {
    private final transient Violation violation;

    Certain(Violation violation) {
      super(violation.toString());
      this.violation = violation;
    }

    public Violation violation() {
      return violation;
    }
  }
}
