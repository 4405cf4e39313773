package dev.lowvar.data;

import org.jspecify.annotations.Nullable;

/**
 * One thing wrong with a user's input.
 *
 * @param pointer JSON pointer into the request; empty for the whole input
 * @param line 1-based line in a program, expression or file
 * @param column 1-based column on that line
 */
public record Fault(
    String pointer, String message, @Nullable Integer line, @Nullable Integer column) {
  public Fault(String pointer, String message) {
    this(pointer, message, null, null);
  }
}
