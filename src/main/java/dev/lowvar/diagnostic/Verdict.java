package dev.lowvar.diagnostic;

/** How far a result can be trusted, from best to worst. */
public enum Verdict {
  RELIABLE,
  DOUBTFUL,
  UNRELIABLE
}
