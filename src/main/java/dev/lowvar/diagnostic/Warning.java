package dev.lowvar.diagnostic;

import java.io.Serializable;

/**
 * Something the user should know about a result.
 *
 * @param code a stable name in kebab case, for programs
 * @param message what was seen and what to change, in plain words
 * @param verdict the best verdict that a result with this warning can have
 */
public record Warning(String code, String message, Verdict verdict) implements Serializable {
  public static Warning note(String code, String message) {
    return new Warning(code, message, Verdict.RELIABLE);
  }

  public static Warning doubtful(String code, String message) {
    return new Warning(code, message, Verdict.DOUBTFUL);
  }

  public static Warning unreliable(String code, String message) {
    return new Warning(code, message, Verdict.UNRELIABLE);
  }
}
