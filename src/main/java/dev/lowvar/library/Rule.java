package dev.lowvar.library;

import dev.lowvar.graph.Violation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * The tag of each requirement that the library records.
 *
 * @param place as in the {@link CallSite}
 * @param subject such as {@code The argument sigma of normal_lpdf}
 * @param argument its position in the call, from 0 for a distribution's variate; -1 for none
 * @param indexed whether the subject has elements, of which one failed
 * @param expectation what follows "must be"; each {@code {}} stands for a witness after the first
 * @param declaration what would make a parameter meet it, such as {@code <lower=0>} or {@code
 *     simplex}; or empty. It may hold {@code {}} too.
 */
public record Rule(
    Object place,
    String subject,
    int argument,
    boolean indexed,
    String expectation,
    String declaration) {

  /** A sentence: "The argument sigma of normal_lpdf is -1, but must be positive." */
  public String explain(Violation violation) {
    List<Double> seen = violation.witnesses();
    String where = indexed ? " at element " + (violation.element() + 1) : "";
    String found = seen.isEmpty() ? "" : " is " + number(seen.get(0)) + where + ", but";
    return subject + found + " must be " + fill(expectation, seen) + ".";
  }

  /** The {@link #declaration} with its numbers, to suggest if the argument is a parameter. */
  public String suggestedDeclaration(Violation violation) {
    return fill(declaration, violation.witnesses());
  }

  private static String fill(String template, List<Double> witnesses) {
    String text = template;
    for (int i = 1; i < witnesses.size(); i++) {
      text = text.replaceFirst("\\{}", number(witnesses.get(i)));
    }
    return text;
  }

  private static String number(double x) {
    if (!Double.isFinite(x)) {
      return Double.isNaN(x) ? "NaN" : x > 0 ? "infinity" : "-infinity";
    }
    BigDecimal rounded = new BigDecimal(x, new MathContext(10)).stripTrailingZeros();
    return Math.abs(x) < 1e15 && Math.abs(x) > 1e-6 ? rounded.toPlainString() : rounded.toString();
  }
}
