package dev.lowvar.lowering;

import static dev.lowvar.lowering.Programs.at;
import static dev.lowvar.lowering.Programs.stan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.library.Library;
import dev.lowvar.target.Batch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Seeded. Set the property lowvar.fuzz to multiply the number of cases. */
class RandomProgramsTest {
  private static final int SCALE = Integer.getInteger("lowvar.fuzz", 1);
  private static final Pattern TOKEN = Pattern.compile("\\w+|\"[^\"]*\"|[+<>=]=|%/%|\\.\\*|\\S");
  private static final String SAMPLE =
      """
      functions { real f(real a, array[] int k) { if (a > 1) return a; return k[1]; } }
      data { int<lower=0> N; array[N] int y; matrix[N, 2] X; }
      transformed data { vector[N] c = X[:, 1] - mean(X[:, 2]); int k = N %/% 2; }
      parameters { vector[2] b; real<lower=0, upper=3> s; simplex[N] w; cov_matrix[2] S; }
      transformed parameters { vector[N] e = X * b + c .* w; }
      model {
        b ~ multi_normal([0, 0]', S); s ~ normal(0, 1) T[0, 3];
        for (n in 1:N) { if (e[n] > 9) reject("e", e); target += poisson_log_lpmf(y[n] | e[n]); }
      }
      generated quantities { real r = s > 1 ? f(s, y) : normal_rng(k, s); array[2] real a = {1, r}; }
      """;
  private static final String DATA = "{'N': 3, 'y': [0, 2, 1], 'X': [[1, 2], [0, 1], [2, 0]]}";

  /** With x as data and no loop mapped, the body runs as plain sequential code. */
  private static double sequential(String body, double x1, double x2) {
    String program =
        RandomProgram.FUNCTIONS
            + "generated quantities { real out; { vector[2] x = [%s, %s]'; %s } }"
                .formatted(x1, x2, body.replace(RandomProgram.HOOK, "if (0) break;"));
    return at(stan(program)).quantities[0][0];
  }

  @Test
  void theGraphAgreesWithSequentialExecution() {
    for (int seed = 0; seed < 60 * SCALE; seed++) {
      String body = new RandomProgram(seed).body();
      Model model =
          stan(
              RandomProgram.FUNCTIONS
                  + "parameters { vector[2] x; } model { real out; "
                  + body
                  + " target += out; }");
      Random random = new Random(seed);
      double x1 = random.nextGaussian();
      double x2 = random.nextGaussian();
      Batch found = at(model, x1, x2);
      double expected = sequential(body, x1, x2);
      double scale = 1 + Math.abs(expected);
      assertThat(found.logDensity[0]).as(body).isCloseTo(expected, within(1e-9 * scale));
      double slope =
          (sequential(body, x1 + 1e-7, x2 + 2e-7) - sequential(body, x1 - 1e-7, x2 - 2e-7)) / 2e-7;
      assertThat(found.gradient[0][0] + 2 * found.gradient[1][0])
          .as(body)
          .isCloseTo(slope, within(1e-5 * (scale + Math.abs(slope))));
    }
  }

  @Test
  void mutatedProgramsAreRefusedCleanlyOrRun() {
    List<String> original = TOKEN.matcher(SAMPLE).results().map(MatchResult::group).toList();
    List<String> functions = List.copyOf(Library.STANDARD.names());
    List<String> oddities =
        List.of(
            "0",
            "-1",
            "2147483647",
            "1e999",
            "\"",
            "`",
            "/*",
            "é",
            "\u0000",
            "😀",
            "void",
            "target",
            "[]",
            "N:1",
            "\n",
            "while",
            "break");
    Random random = new Random(1);
    int accepted = 0;
    int trials = 2000 * SCALE;
    for (int trial = 0; trial < trials; trial++) {
      List<String> tokens = new ArrayList<>(original);
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(tokens.size());
        List<String> pool = List.of(original, original, oddities, functions).get(random.nextInt(4));
        String other = pool.get(random.nextInt(pool.size()));
        switch (random.nextInt(8)) {
          case 0 -> tokens.remove(at);
          case 1 -> tokens.add(at, other);
          case 2 -> tokens.subList(at + 1, tokens.size()).clear();
          default -> tokens.set(at, other);
        }
        tokens.add("");
      }
      accepted += runs(String.join(" ", tokens)) ? 1 : 0;
    }
    assertThat(accepted).isBetween(trials / 200, trials / 2);
  }

  private static boolean runs(String program) {
    try {
      Model model = stan(program, DATA);
      double[] point = new double[model.dimension()];
      if (!Double.isFinite(at(model, point).logDensity[0])) {
        assertThat(model.explainRejection(point)).contains("line");
      }
      return true;
    } catch (InvalidInput refusal) {
      assertThat(refusal.faults().get(0).pointer()).as(program).isNotEmpty();
      assertThat(refusal.getMessage()).as(program).doesNotContain("null", "Exception");
      return false;
    } catch (RuntimeException e) {
      throw new AssertionError(program, e);
    }
  }
}
