package dev.lowvar.language;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * The built-in functions, as the type checker sees them.
 *
 * <p>Operators go by their symbols, told apart by their number of arguments: {@code + - * / % %/% \
 * .* ./ ^ .^ == != < <= > >= ! '}. The language itself handles {@code && || ?:}, indexing, the
 * literals {@code {...}} and {@code [...]}, and {@code target()}. Distributions go by their full
 * names, such as {@code normal_lpdf}, {@code normal_lcdf} and {@code normal_rng}; the checker turns
 * {@code ~} and {@code _lupdf} into those.
 */
public interface Signatures {
  /** Every function's name. */
  Collection<String> names();

  /** The type of a call, promoting {@code int} as needed; empty when no signature fits. */
  Optional<Type> resultType(String name, List<Type> arguments);

  /** A function's signatures as a user would read them; empty when there is no such function. */
  List<String> describe(String name);

  /**
   * Whether the first argument of this function names a user's function, as an ODE solver's does.
   */
  boolean takesFunction(String name);

  /**
   * Types a call of a function that {@link #takesFunction}.
   *
   * @param arguments those after the user's function
   */
  Optional<HigherOrderCall> higherOrderCall(String name, List<Type> arguments);

  /** A call's result type, and how it will call the user's function. */
  record HigherOrderCall(Type result, List<Type> callbackArguments, Type callbackResult) {}
}
