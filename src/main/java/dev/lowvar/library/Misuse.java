package dev.lowvar.library;

/** A call that can work at no point, as when sizes differ. The message is a sentence for users. */
public final class Misuse extends RuntimeException {
  Misuse(String message) {
    super(message);
  }
}
