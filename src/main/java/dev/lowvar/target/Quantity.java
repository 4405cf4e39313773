package dev.lowvar.target;

import org.jspecify.annotations.Nullable;

/**
 * A scalar whose posterior is reported.
 *
 * @param name such as {@code sigma}, {@code beta[2]} or {@code m[1,2]}
 * @param label the user's own word for it, such as a column name
 * @param random whether it draws random numbers, and so is no function of the parameters alone
 */
public record Quantity(String name, @Nullable String label, boolean random) {
  public Quantity(String name) {
    this(name, null, false);
  }
}
