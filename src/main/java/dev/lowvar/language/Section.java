package dev.lowvar.language;

import java.util.Locale;

/** The blocks of a program, in their order. */
public enum Section {
  FUNCTIONS,
  DATA,
  TRANSFORMED_DATA,
  PARAMETERS,
  TRANSFORMED_PARAMETERS,
  MODEL,
  GENERATED_QUANTITIES;

  /** Whether its variables are known before sampling. */
  public boolean isData() {
    return this == DATA || this == TRANSFORMED_DATA;
  }

  /** As Stan writes it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
