package dev.lowvar.graph;

/** A node, or the work of folding one, is beyond the limits. The message can be shown to users. */
public final class TooLarge extends RuntimeException {
  TooLarge(String message) {
    super(message);
  }

  static int check(long size) {
    if (size > Node.MAX_SIZE) {
      throw new TooLarge(
          "This needs " + size + " numbers at once; the limit is " + Node.MAX_SIZE + ".");
    }
    return (int) size;
  }

  static int product(int a, int b) {
    return check((long) a * b);
  }
}
