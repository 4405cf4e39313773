package dev.lowvar.lowering;

import static dev.lowvar.lowering.Programs.at;
import static dev.lowvar.lowering.Programs.fault;
import static dev.lowvar.lowering.Programs.stan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Source;
import dev.lowvar.library.Library;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mapped loop must give what the same body gives one iteration at a time. */
class LoopsTest {
  private static final String PROGRAM =
      """
      transformed data {
        int N = %d;
        vector[N] y = linspaced_vector(N, -1, 2);
        array[N] int g;
        for (n in 1:N) g[n] = 1 + (n * 7) %% 3;
      }
      parameters { vector[3] b; }
      model {
        vector[3 * N] v = rep_vector(0.5, 3 * N); matrix[N, 3] m = rep_matrix(0.25, N, 3);
        vector[3] t = b; real s = 1; int pos = 1; int i = 0;
        %s
        target += sum(sin(v + linspaced_vector(3 * N, 0, 1))) + sum(m * b) + t' * b + s + pos;
      }""";

  /** It costs nothing unrolled, but makes a body count as a long one. */
  private static final String PADDING = "{ int u = n" + " + 0".repeat(10) + "; } ";

  private static String counted(int count, String body) {
    return PROGRAM.formatted(count, "for (n in 1:N) { " + body + " }");
  }

  /** A while loop is never mapped. */
  private static void assertSameAsUnrolled(int count, String body) {
    String unrolled = PROGRAM.formatted(count, "while (i < N) { i += 1; int n = i; " + body + " }");
    Batch expected = at(stan(unrolled), 0.3, -0.4, 0.9);
    Batch found = at(stan(counted(count, body)), 0.3, -0.4, 0.9);
    assertThat(found.logDensity[0])
        .isFinite()
        .isCloseTo(expected.logDensity[0], within(1e-9 * count));
    assertThat(found.gradientAt(0)).containsExactly(expected.gradientAt(0), within(1e-9 * count));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y[n] ~ normal(b[g[n]], exp(b[1]));",
        "v[n] = b[1] * y[n]; v[n] += b[2]; y[n] ~ normal(v[n], 1);",
        "s = b[2] * y[n]; target += -s^2;",
        "s = s + b[1] * y[n] - 1;",
        "t[g[n]] += y[n] * b[1];",
        "t[g[n]] = y[n] * b[1];",
        "for (k in 1:3) t[k] = normal_lpdf(y[n] | b[k], 1); target += log_sum_exp(t);",
        "for (k in 1:3) m[n, k] = b[k] * y[n]; target += log_sum_exp(m[n]);",
        "if (y[n] > 0) { s = b[1] * y[n]; target += s; }",
        "if (y[n] > b[1]) v[n] = b[2]; else target += b[3];",
        "if (y[n] > b[1]) s += b[2];",
        "if (n > 1) target += y[n - 1] * b[1]; if (n > 3) target += y[n - 3:n - 1]' * b;",
        "if (g[n] == 2) continue; v[2 * n] = b[1];",
        "for (k in 1:g[n]) v[n] += b[k];",
        "for (k in n:min(N, n + g[n])) s += y[k] * b[1];",
        "v[pos] = b[1] * y[n]; pos += g[n];",
        "if (y[n] > 0) { v[pos] = b[1]; pos += 1; }",
        "v[n] = v[n + 1] * b[1];",
        "target += log_sum_exp(head(b, g[n]));",
        "vector[g[n]] u = b[1:g[n]]; v[n] = dot_self(u) + sum(tail(b, 1 + n % 2));",
        "vector[3] u = b; u[g[n]] = y[n]; target += dot_self(u);",
        "real z = exp(b[g[n]]) * 4; while (z > 1) z *= 0.5; v[n] = z;"
      })
  void independentIterationsAreRecordedOnce(String body) {
    assertSameAsUnrolled(20, body);

    assertRecordedOnce(body);
  }

  /** Unrolled, the loop would need more operations than it has iterations. */
  private static void assertRecordedOnce(String body) {
    Program program = Program.read(new Source(counted(20_000, body), ""), Library.STANDARD);
    Machine machine = new Machine(new Session(() -> {}, new PrintLog()));
    Declarations.runBlock(machine, program, Section.TRANSFORMED_DATA);
    Density.record(machine, program);
    assertThat(machine.session.operations()).isBetween(1L, 300L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v[n + 1] = v[n] * b[1] + y[n];",
        "s = s * b[1] + y[n];",
        "s += y[n] * b[1]; target += s;",
        "t[g[n]] *= 1 + y[n] * b[1] / 10;",
        "v[n] = b[1] * n; target += v[N + 1 - n];",
        "v[n] = b[1]; v[N + 1 - n] = b[2] * n;",
        "v[g[n]] = b[1] * n; target += v[2];",
        "if (y[n] > b[1]) s = y[n] * b[2]; target += s;",
        "if (g[n] == 1) s = y[n] * b[2]; target += s;",
        "pos = (pos * 3) % 7; v[pos] += b[1];",
        "if (pos < 5) pos += 1; v[n] = pos * b[1];",
        "pos = pos + (pos > 3 ? 2 : 1); v[n] = pos * b[1];",
        "s = sum(head(b, g[n]));",
        "if (n == 9) break; target += b[1];",
        "m[n] = b' * n; target += sum(m) / 100;",
        "for (k in 1:3 * N) v[k] += b[1] * y[n] / k;"
      })
  void dependentIterationsKeepTheirOrder(String body) {
    assertSameAsUnrolled(20, body);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v[n + 1] = sqrt(1 + v[n]^2 * b[1] + y[n]^2); y[n] ~ normal(b[2], v[n]);",
        "if (n > 4) v[n] = tanh(v[n - 1] * b[1] + v[n - 4] * b[2] + y[n]);",
        "if (g[n] == 1) s = sin(s) * b[2] + y[n]; t[g[n]] += s / N;",
        "if (s > y[n]) s = s * b[1]; else s += b[3]; target += s;",
        "v[pos] = s; s = y[n] * b[1]; pos += g[n];",
        "if (n > 1) for (k in 1:3) m[n, k] = log_sum_exp(m[n - 1] + k * b') - 4 * y[n]^2;",
        "t = softmax(t .* b + y[n]); target += t[1];"
      })
  void aLongRecurrenceIsRecordedOnce(String body) {
    assertSameAsUnrolled(200, PADDING + body);
    assertRecordedOnce(body);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v[n + 1] = y[n] - (b[2] + b[1] * v[n]);",
        "s = -(s * b[1] * y[n] - s / (3 + b[2]) + b[3]); target += s^2 / N;",
        "s = (1 - b[1]) * s + b[1] * y[n]; v[n] = s;",
        "s = y[n] - s; target += s * b[1];",
        "t[1] += b[1] * (t[2] - t[1]); t[2] = b[2] * t[2] + y[n]; target += t[1]^2 / N;",
        "v[n + 1] = sqrt(b[3] + b[1] * square(v[n]) + (y[n] - b[2])^2);",
        "v[n + 1] = sqrt(exp(b[3]) + (1 - inv_logit(b[1])) * square(v[n]) + (y[n] - b[2])^2);",
        "y[n] ~ normal(b[2], s); s = sqrt(1 + b[1] * s^2 * y[n]^2 / 4);"
      })
  void aLongLinearRecurrenceCostsAsMuchForEachStepAsAShortOne(String body) {
    assertSameAsUnrolled(200, PADDING + body);
    assertThat(stan(counted(20_000, body)).work() / stan(counted(200, body)).work())
        .isLessThan(120);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s = log_sum_exp(s * b[1], b[2] - y[n]^2);",
        "if (n > 2) v[n] = y[n] - b[1] * v[n - 1] - b[2] * v[n - 2];",
        "v[n + 1] = y[n] - (b[2] + b[1] * v[n]);",
        "v[n + 1] = sqrt(b[3] + b[1] * square(v[n]) + (y[n] - b[2])^2); y[n] ~ normal(0, v[n]);",
        "if (n > 1) for (k in 1:3) m[n, k] = log_sum_exp(m[n - 1] + k * b') - 4 * y[n]^2 - 3;",
        "t = exp(t .* b + y[n]); s = sum(t); target += log(s); t /= s;",
        "real u = t[1]; t[1] = t[2]; t[2] = u; target += u * y[n];",
        "y[n] ~ normal(s, 1); s = t[1]; t[1] = b[2] * y[n];",
        "if (n > 12) v[n] = tanh(b[1] * v[n - 12] + b[3] * v[n - 1] + y[n]);",
        "if (s > y[n]) s = s * b[1]; else s += b[3]; target += s;",
        "g[n] ~ categorical_logit(b * y[n]);"
      })
  void thousandsOfRowsGiveWhatSingleStepsGive(String body) {
    assertSameAsUnrolled(4500, body);
  }

  @Test
  void aLagMayBeLongerThanMostOfTheLoop() {
    assertSameAsUnrolled(1000, "if (n > 700) v[n] = sin(v[n - 700] * b[1] + v[n - 1]) + y[n];");
    assertSameAsUnrolled(
        5000, "v[n + 1500] = sin(v[n] * b[1]) + b[2] * y[n]; v[n + 1500] *= b[3];");
  }

  @Test
  void aRecurrenceThatTheDensityDoesNotUseCostsItNothing() {
    String used = PADDING + "s = sin(s) * b[1] + y[n];";
    String unused = "w = w > y[n] ? w * b[2] : w + b[3];";
    String alone = counted(500, used).replace("real s = 1;", "real s = 1; real w = 1;");
    Target both = stan(alone.replace(used, used + unused));
    assertThat(both.work()).isEqualTo(stan(alone).work());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if (n == 1) v[n] = b[1]; else v[n] = sin(v[n - 1] * b[2]) + y[n];",
        "if (y[n] > 0) s = tanh(s * b[1]) + b[2];",
        "s = sin(pow(s^2, b[3])) + y[n];",
        "if (y[n] > d) d = y[n]; s = tanh(s * b[1] + d);",
        "d = 0.5 * d + y[n]; s = d > 1 ? sin(s) : s * b[1];",
        "s = sin(s * b[1]) + y[n]; if (s > d) d = s;"
      })
  void aRecordedRecurrenceStaysContinuous(String body) {
    assertThat(withUnused(body).continuous()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s = s > y[n] ? s * b[1] : sin(s);",
        "s = y[n] > b[1] ? s * b[2] : sin(s);",
        "s = s ? sin(s) * b[1] : 1;",
        "s = sin(s) + floor(s * b[1]);",
        "d = sin(d * b[1]) + y[n]; s = sin(s) + b[d > 0 ? 1 : 2];",
        "d = d > b[1] ? d / 2 : d + 1; s = sin(s) + d;",
        "t = tanh(t .* b + y[n]); target += t[1] > 0;"
      })
  void aJumpInARecordedRecurrenceIsSeen(String body) {
    assertThat(withUnused(body).continuous()).isFalse();
  }

  /** With a variable d that the density does not read after the loop. */
  private static Target withUnused(String body) {
    return stan(counted(200, PADDING + body).replace("real s = 1;", "real s = 1; real d = 0;"));
  }

  @Test
  void aRecurrenceOnDataStaysKnownThoughOneOnParametersReadsIt() {
    String program =
        """
        parameters { vector[3] b; }
        model {
          array[200] int c; c[1] = 1; real s = 0;
          for (n in 2:200) { c[n] = c[n - 1] % 3 + 1; s = tanh(s * b[1] + c[n - 1]); }
          target += s + sum(head(b, c[200]));
        }""";
    assertThat(at(stan(program), 0.3, -0.4, 0.9).gradientAt(0)).endsWith(1, 0);
  }

  @Test
  void aShortRecurrenceOnALongVectorCostsNoMoreThanUnrolled() {
    String program =
        """
        parameters { vector[3] b; }
        model {
          vector[100] s = linspaced_vector(100, 0, 1) * b[1]; int n = 0;
          %s s = s * b[2] + sin(%s); target += normal_lpdf(sum(s) | 0, 1); }
        }""";
    Target counted = stan(program.formatted("for (i in 1:300) {", "i"));
    Target unrolled = stan(program.formatted("while (n < 300) { n += 1;", "n"));
    assertThat(counted.evaluatorBytes()).isLessThanOrEqualTo(unrolled.evaluatorBytes());
  }

  @Test
  void aNegativeVarianceSpoilsTheRestOfALongRecurrence() {
    String body = PADDING + "s = sqrt(b[1] * s^2 + (n == 100 ? b[2] : 1));";
    assertThat(at(stan(counted(200, body)), 0.3, -0.4, 0.9).logDensity[0]).isFinite();
    assertThat(Double.isFinite(at(stan(counted(200, body)), 0.3, -0.5, 0.9).logDensity[0]))
        .isFalse();
    for (String term :
        new String[] {"0.2 - inv_logit(b[3])", "1 - exp(b[3])", "exp(b[1]) * b[2]"}) {
      String once = "s = sqrt(inv_logit(b[2] - 3) * s^2 + (n == 100 ? %s : 1));".formatted(term);
      assertThat(
              Double.isFinite(at(stan(counted(200, PADDING + once)), 0.3, -0.5, 0.9).logDensity[0]))
          .as(term)
          .isFalse();
    }
  }

  @Test
  void aFaultNamesTheIterationsOwnValues() {
    assertThat(fault(() -> stan(counted(20, "target += y[n + 1] * b[1];"))).message())
        .contains("The index 21 is out of range: 'y' has indexes 1 to 20");
  }
}
