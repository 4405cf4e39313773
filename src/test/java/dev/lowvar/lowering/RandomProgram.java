package dev.lowvar.lowering;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Writes random, well-typed statements over {@code x}, heavy in loops, branches, jumps and element
 * assignments. Each counting loop has a marker where {@link #HOOK} can add a statement.
 */
final class RandomProgram {
  static final String HOOK = "/*hook*/";

  static final String FUNCTIONS =
      """
      functions {
        real f(real a, int k) { for (j in 1:3) { if (a < j - 2.1) return a * j; } return k - a; }
        int wrap(int k, int n) { return 1 + abs(k) % n; }
      }
      """;

  private final Random random;
  private final List<String> counters = new ArrayList<>();
  private int names;

  RandomProgram(long seed) {
    random = new Random(seed);
  }

  /** A block that leaves its answer in {@code out}. */
  String body() {
    return """
        {
          vector[12] v = linspaced_vector(12, -1, 1); matrix[12, 2] m = rep_matrix(0.3, 12, 2);
          real s = 0.7; real t = x[1]; int p = 1;
          array[12] int g = {2, 1, 3, 3, 1, 2, 4, 1, 2, 2, 3, 1};
          %s %s
          out = s + 2 * t + p + linspaced_row_vector(12, 1, 2) * (v + m * [1, 3]');
        }"""
        .formatted(loop(3), statement(3));
  }

  private String statement(int depth) {
    return switch (random.nextInt(depth == 0 ? 5 : 12)) {
      case 0, 1 -> place() + " = " + real(2) + ";";
      case 2, 3 -> place() + " += " + real(2) + ";";
      case 4 ->
          pick(
              "p += " + integer() + ";",
              "p = " + integer() + ";",
              "m[" + index() + "] = [" + real(1) + ", t];");
      case 5, 6 -> "if (" + condition() + ") " + block(depth) + pick("", " else " + block(depth));
      case 7 ->
          counters.isEmpty()
              ? ";"
              : "if (" + condition() + ") " + pick("continue;", "continue;", "break;");
      case 8 -> counters.size() < 2 ? loop(depth) : block(depth);
      case 9 -> {
        String z = "z" + names++;
        yield "{ real %s = 2 + sin(%s); while (%1$s > 0.9) { %1$s *= 0.6; %s } }"
            .formatted(z, real(1), statement(0));
      }
      default -> block(depth);
    };
  }

  private String block(int depth) {
    return "{ " + statement(depth - 1) + " " + statement(depth - 1) + " }";
  }

  private String loop(int depth) {
    String range =
        counters.isEmpty() ? pick("1:12", "2:11") : pick("1:2", "1:" + index(), index() + ":7");
    String counter = "i" + names++;
    counters.add(counter);
    String body = block(depth);
    counters.remove(counter);
    return "for (%s in %s) { %s %s }".formatted(counter, range, HOOK, body);
  }

  private String place() {
    return pick(
        "s",
        "t",
        "v[" + index() + "]",
        "v[" + index() + "]",
        "m[" + index() + ", " + pick("1", "2") + "]");
  }

  private String counter() {
    return counters.isEmpty() ? "3" : counters.get(random.nextInt(counters.size()));
  }

  private String index() {
    return pick(
        counter(),
        counter(),
        counter(),
        "g[" + counter() + "]",
        "5",
        "wrap(" + integer() + ", 12)");
  }

  private String integer() {
    return pick("1", "p % 5", counter() + " - 2", "g[" + counter() + "]");
  }

  /** The thresholds are ones that no value meets exactly, so rounding cannot change a branch. */
  private String condition() {
    String numeric = real(1) + " > " + pick("0.1234", "-0.4321");
    String integral = integer() + pick(" > 2", " == 1");
    return pick(numeric, integral, integral, integral + pick(" && ", " || ") + numeric);
  }

  private String real(int depth) {
    return switch (random.nextInt(depth == 0 ? 4 : 10)) {
      case 0 -> place();
      case 1, 2 -> "x[wrap(" + counter() + ", 2)]";
      case 3 -> "0.1 * " + counter();
      case 4 -> "sin(" + real(depth - 1) + ")";
      case 5 -> "(" + real(depth - 1) + " - " + real(depth - 1) + ") / 2";
      case 6 -> "tanh(" + real(depth - 1) + ") * " + real(depth - 1);
      case 7 -> "(" + integer() + " > 1 ? " + real(depth - 1) + " : " + real(depth - 1) + ")";
      case 8 -> "f(" + real(depth - 1) + " + 0.0123, 2) / 3";
      default -> "mean(head(x, wrap(" + counter() + ", 2)))";
    };
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
