package dev.lowvar.lowering;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Runs deep recursion on a stack of its own, so that its limit does not depend on the caller's. */
final class DeepStack {
  /** Calls from this depth on might not fit an ordinary thread. */
  static final int FROM_DEPTH = 20;

  /** Of starting a thread, in elements touched. */
  static final int COST = 50_000;

  /** Address space only, until it is used. */
  private static final long BYTES = 256L << 20;

  private DeepStack() {}

  /** Waits for the code, and throws what it throws. */
  static void run(Runnable code) {
    try {
      CompletableFuture.runAsync(
              code, task -> new Thread(null, task, "lowvar-recursion", BYTES).start())
          .join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
