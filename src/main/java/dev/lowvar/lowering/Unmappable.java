package dev.lowvar.lowering;

/** Ends an attempt to map a loop, which is then unrolled. */
final class Unmappable extends RuntimeException {
  /** Whether the loop gives way to a longer one inside it, and might be mapped after all. */
  final boolean yielding;

  Unmappable(boolean yielding) {
    super(null, null, false, false);
    this.yielding = yielding;
  }

  Unmappable() {
    this(false);
  }
}
