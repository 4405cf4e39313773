package dev.lowvar.model;

import dev.lowvar.data.Field;
import dev.lowvar.target.Target;

/** Turns a request into the posterior it asks about. */
public final class Targets {
  private Targets() {}

  /**
   * Reads the request's {@code target}, {@code quantities} and {@code keep}, and no other member.
   *
   * @param seed for random numbers in {@code transformed data}
   * @param interrupt called every few milliseconds; it throws to end the work
   * @throws dev.lowvar.data.InvalidInput for any fault of syntax, type or data
   */
  @SuppressWarnings("DoNotCallSuggester")
  public static Target compile(Field request, Datasets datasets, long seed, Runnable interrupt) {
    throw request.get("target").invalid("This build cannot compile targets.");
  }
}
