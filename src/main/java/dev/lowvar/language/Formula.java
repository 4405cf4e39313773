package dev.lowvar.language;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * A lone expression: a log density or a quantity. Its data have no declarations, so it is typed
 * more freely than a program: {@code /} is real division, and data serve as integers or arrays
 * where a function needs them.
 */
public final class Formula {
  private Formula() {}

  /** The variables that a formula may use. */
  public interface Names {
    Optional<Symbol> find(String name);

    /** For suggestions. */
    Collection<String> all();
  }

  /**
   * Parses and checks a formula.
   *
   * @param section the block whose rules apply, as for random numbers
   * @throws dev.lowvar.data.InvalidInput at the first fault
   */
  public static Expression read(
      Source source,
      Section section,
      Names names,
      List<UserFunction> functions,
      Signatures signatures) {
    Scope scope = new Scope(source, names);
    scope.enter(section);
    return new ExpressionChecker(scope, new Calls(scope, signatures, functions))
        .check(Syntax.formula(source).expression());
  }

  /** Whether a formula can write this name without backticks. */
  public static boolean isPlainName(String name) {
    return name.matches("\\p{L}[\\p{L}\\p{M}\\p{Nd}_]*");
  }
}
