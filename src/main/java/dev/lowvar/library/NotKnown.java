package dev.lowvar.library;

/**
 * A size or setting is not constant. If it depends only on a mapped loop's index, the same call
 * works once the loop is unrolled.
 */
public final class NotKnown extends RuntimeException {
  NotKnown() {
    super("A size or setting here must be known from the data, before sampling starts.");
  }
}
