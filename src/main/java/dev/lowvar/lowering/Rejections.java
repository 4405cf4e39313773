package dev.lowvar.lowering;

import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import dev.lowvar.graph.Violation;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Section;
import dev.lowvar.library.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Says why a point is rejected, in the terms of the user's program. */
final class Rejections {
  private Rejections() {}

  static boolean isDensity(String function) {
    return function.endsWith("_lpdf") || function.endsWith("_lpmf");
  }

  /** The requirement that fails, or else the first term that is not finite. */
  static Optional<String> explain(Density density, double[] point, Runnable interrupt) {
    Optional<Violation> violation =
        density.requirements().firstViolation(density.position(), point, 0, interrupt);
    if (violation.isPresent()) {
      Text text = text(violation.get());
      return Optional.of(text.position().explain(text.known()));
    }
    List<Term> terms = density.terms();
    Node all = Node.concat(terms.stream().map(Term::value).toList());
    double[] values = Program.compile(density.position(), all).evaluate(point, 0, interrupt);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        String advice =
            Double.isNaN(values[i])
                ? " Look for the log or root of a negative number, 0/0, or a variable used before"
                    + " it is assigned; a parameter may need a bound."
                : " A parameter may need a bound, or the start may lie outside the support.";
        return Optional.of(
            terms
                .get(i)
                .position()
                .explain(
                    "This term of the log density is " + Text.number(values[i]) + "." + advice));
      }
    }
    return Optional.empty();
  }

  /** For a point where the density itself is finite. */
  static String explainGradient(Density density, double[] point, Runnable interrupt) {
    Node gradient = Gradient.of(density.logDensity(), density.position());
    double[] values = Program.compile(density.position(), gradient).evaluate(point, 0, interrupt);
    return density.slots().stream()
        .filter(
            s -> !Arrays.stream(values, s.first(), s.first() + s.size()).allMatch(Double::isFinite))
        .findFirst()
        .map(slot -> "The log density is finite, but its gradient by '" + slot.name() + "' is not.")
        .orElse("The log density and its gradient are finite here.");
  }

  static Text text(Violation violation) {
    if (violation.tag() instanceof Text text) {
      double[] numbers = violation.witnesses().stream().mapToDouble(Double::doubleValue).toArray();
      return Text.of(text.position(), text.fill(numbers));
    }
    Rule rule = (Rule) violation.tag();
    if (rule.place() instanceof Expression call) {
      return Text.of(call.position(), rule.explain(violation) + advice(rule, violation, call));
    }
    return Text.of((Position) rule.place(), rule.explain(violation));
  }

  /** The declaration that would keep a parameter within what the call needs. */
  private static String advice(Rule rule, Violation violation, Expression call) {
    if (rule.declaration().isEmpty()
        || rule.argument() < 0
        || rule.argument() >= call.operands().size()) {
      return "";
    }
    Expression argument = call.operands().get(rule.argument());
    while (argument instanceof Expression.Indexed || argument instanceof Expression.Cast) {
      argument = argument.operands().get(0);
    }
    if (!(argument instanceof Expression.Read read)
        || read.symbol().section() != Section.PARAMETERS) {
      return "";
    }
    String declaration = rule.suggestedDeclaration(violation);
    if (declaration.startsWith("<") && call.position().source().pointer().endsWith("/logDensity")) {
      declaration =
          declaration.replaceAll("(\\w+)=", "\"$1\": ").replace('<', '{').replace('>', '}');
    }
    return " Declare '" + read.symbol().name() + "' with " + declaration + ".";
  }
}
