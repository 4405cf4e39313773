package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Position;
import dev.lowvar.library.Value;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/**
 * A message with gaps for numbers that may not be known yet.
 *
 * @param pieces what stands before each number, and after the last
 * @param numbers scalars
 */
record Text(List<String> pieces, List<Node> numbers, Position position) {
  private static final int MAX_NUMBERS = 100;
  private static final int MAX_LENGTH = 1000;
  private static final MathContext DIGITS = new MathContext(6);

  /** Each {@code {}} in the template is a gap. */
  static Text of(Position position, String template, Node... numbers) {
    return new Text(
        List.of(template.split("\\{}", numbers.length + 1)), List.of(numbers), position);
  }

  /** Containers are written in brackets, as Stan prints them. */
  static Text of(Position position, List<String> texts, List<Value> values) {
    Text text = new Text(new ArrayList<>(List.of(texts.get(0))), new ArrayList<>(), position);
    for (int i = 0; i < values.size(); i++) {
      text.append(values.get(i).node(), 0, values.get(i).shape());
      text.append(texts.get(i + 1));
    }
    return text;
  }

  private void append(Node elements, int first, List<Integer> shape) {
    if (shape.isEmpty()) {
      numbers.add(elements.element(first));
      pieces.add("");
      return;
    }
    List<Integer> rest = shape.subList(1, shape.size());
    append("[");
    for (int i = 0; i < shape.get(0); i++) {
      append(i > 0 ? "," : "");
      if (numbers.size() >= MAX_NUMBERS || pieces.get(numbers.size()).length() > MAX_LENGTH) {
        append("...");
        break;
      }
      append(elements, first + i * Value.count(rest), rest);
    }
    append("]");
  }

  private void append(String words) {
    pieces.set(numbers.size(), pieces.get(numbers.size()) + words);
  }

  String fill(double[] values) {
    StringBuilder line = new StringBuilder(pieces.get(0));
    for (int i = 0; i < values.length; i++) {
      line.append(number(values[i])).append(pieces.get(i + 1));
    }
    return line.length() > MAX_LENGTH ? line.substring(0, MAX_LENGTH) + "..." : line.toString();
  }

  /** The message before sampling; a number that depends on parameters shows as nan. */
  String known() {
    return fill(
        numbers.stream().mapToDouble(n -> n.isConstant() ? n.value() : Double.NaN).toArray());
  }

  static String number(double x) {
    if (!Double.isFinite(x)) {
      return Double.isNaN(x) ? "nan" : x > 0 ? "inf" : "-inf";
    }
    if (x == Math.rint(x) && Math.abs(x) < 1e15) {
      return Long.toString((long) x);
    }
    BigDecimal rounded = new BigDecimal(x, DIGITS).stripTrailingZeros();
    return Math.abs(x) < 1e15 && Math.abs(x) > 1e-5 ? rounded.toPlainString() : rounded.toString();
  }
}
