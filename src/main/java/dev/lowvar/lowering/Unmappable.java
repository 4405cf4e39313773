package dev.lowvar.lowering;

/** Ends an attempt to map a loop. */
final class Unmappable extends RuntimeException {
  enum Reason {
    /** The loop gives way to a longer one inside it, and might be mapped after all. */
    YIELDS,
    /** An iteration reads what an earlier one assigned. */
    RECURS,
    OTHER
  }

  final Reason reason;

  Unmappable(Reason reason) {
    super(null, null, false, false);
    this.reason = reason;
  }

  Unmappable() {
    this(Reason.OTHER);
  }
}
