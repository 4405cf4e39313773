package dev.lowvar.lowering;

import static dev.lowvar.lowering.Programs.assertGradient;
import static dev.lowvar.lowering.Programs.at;
import static dev.lowvar.lowering.Programs.density;
import static dev.lowvar.lowering.Programs.fault;
import static dev.lowvar.lowering.Programs.quantities;
import static dev.lowvar.lowering.Programs.stan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatementsTest {
  private static final String FUNCTIONS =
      """
      functions {
        int fib(int n);
        int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
        real kind(int n) { return 1; }
        real kind(real x) { return 2; }
        real kind(real[] x) { return 3; }
        real clamp(real x) { if (x < 0) return 0; if (x > 1) return 1; return x; }
        real halve(real x) { return x < 1 ? x : halve(x / 2); }
        int first_above(vector v, real x) {
          for (i in 1:size(v)) if (v[i] > x) return i;
          return 0;
        }
        vector doubled(real x) { real z = x; while (1) { z *= 2; if (z > 20) return [z, x]'; } }
        real ramp_lpdf(real y, real a) { return log(a) + (a - 1) * log(y); }
        real ramp_lcdf(real y, real a) { return a * log(y); }
        void penalty_lp(real x) { target += -x; x ~ ramp(2); }
        real part_lpmf(array[] int s, int a, int b, real x) { return poisson_lupmf(s | x); }
        vector decay(real t, vector y, real k) { return -k * y; }
      }
      """;

  private static Model model(String body) {
    return stan(FUNCTIONS + "parameters { real x; } model { " + body + " }");
  }

  /** Each body is run at x = 3; its value is worked out by hand. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '"',
      textBlock =
          """
          target += 7 / 2 + (-7) / 2 * 10 + (-7) % 2 * 100; ¦ -127
          target += 2 * 7 %/% 2; ¦ 6
          int n = 7; n /= 2; n *= 3; n -= 1; target += n; ¦ 8
          real a = 1, b = a + x; target += b; ¦ 4
          real a[2, 2] = {{1, 2}, {3, x}}; target += a[2]; ¦ 6
          matrix[2, 3] m = [[1, 2, 3], [4, 5, 6]]; m[, 2] = [x, x]'; target += m[2, 2:]; ¦ 9
          matrix[2, 2] m = [[1, 2], [3, 4]]; real s = 0; for (e in m) s = 10 * s + e; target += s; ¦ 1324
          vector[3] v = [1, 2, x]'; v[{3, 1, 2}] = v; target += v' * [100, 10, 1]'; ¦ 231
          vector[3] v = [1, 2, x]'; v[2:3] = v[1:2]; target += v; target += v[3:2]; ¦ 4
          vector[2] v = [1, 2]'; v[{1, 1}] += [5, x]'; v .*= v; target += v; ¦ 20
          array[2] vector[2] a = {[1, 2]', [x, 4]'}; a[1][2] = 9; target += a[:, 2]; ¦ 13
          target += fib(10) + kind(1) * 100 + kind(x) * 1000 + kind({1}) * 10000; ¦ 32155
          target += clamp(x) + clamp(-x) + clamp(x / 4); ¦ 1.75
          target += halve(x); ¦ 0.75
          vector[3] v = [1, 4, 9]'; target += v[first_above(v, x)]; ¦ 4
          vector[3] v = [1, 4, 9]'; v[first_above(v, x)] = x; target += v; ¦ 13
          for (i in 1:10) { if (i > x + 0.5) break; target += i * x; } ¦ 18
          for (i in 1:10) { if (i < x + 0.5) continue; if (i == 6) break; target += i; } ¦ 9
          int i = 0; while (i < 4) { i += 1; if (i == 2) continue; target += i; } ¦ 8
          real z = x; while (z < 100) z *= x; target += z; ¦ 243
          real z = x; while (z < 20) { target += z; z *= 2; } ¦ 21
          real r = x; while (abs(r * r - x) > 1e-14) r = (r + x / r) / 2; target += r^4; ¦ 9
          for (i in 1:first_above([1, 2, 5]', x)) for (j in 1:i) target += j * x; ¦ 30
          target += doubled(x); ¦ 27
          for (n in 1:8) { real z = n * x; while (z > 5.5) z -= 5.5; target += z; } ¦ 20
          int k = 1; while (k < 5 && k < x + 0.5) { target += rep_vector(x, k); k += 1; } ¦ 18
          profile("a") { target += x; } target += target(); ¦ 6
          if (x < 0) reject("negative"); else if (x > 5) fatal_error("large"); target += x; ¦ 3
          penalty_lp(x); target += -log(6); ¦ -3
          target += reduce_sum(part_lupmf, {0, 0}, 1, x); ¦ -6
          """)
  void runsAsStanDoes(String body, double expected) {
    Model model = model(body);
    assertThat(density(model, 3)).isCloseTo(expected, within(1e-9));
    assertGradient(model, 3);
  }

  @Test
  void solvesAnOdeInsideALoop() {
    Model model =
        model("for (n in 1:6) target += log(ode_rk45(decay, [1]', 0, {0.1 * n}, x)[1, 1]);");
    assertThat(density(model, 3)).isCloseTo(-6.3, within(1e-4));
    assertThat(at(model, 3).gradient[0][0]).isCloseTo(-2.1, within(1e-4));
  }

  @Test
  void truncationRenormalisesAndRejects() {
    NormalDistribution normal = new NormalDistribution(1, 2);
    Model model = model("x ~ normal(1, 2) T[0, 4];");
    assertThat(density(model, 3))
        .isCloseTo(normal.logDensity(3) - Math.log(normal.probability(0, 4)), within(1e-12));
    assertThat(density(model, -1)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(density(model("2 ~ poisson(x) T[1, ];"), 3))
        .isCloseTo(Math.log(4.5 / Math.expm1(3)), within(1e-12));
    Model own = model("x ~ ramp(2) T[0.25, 0.75];");
    assertThat(density(own, 0.5)).isCloseTo(Math.log(2), within(1e-12));
    assertThat(own.explainRejection(new double[] {0.9})).contains("0.9 is above", "0.75");
  }

  @Test
  void rejectGivesItsMessageAndIsNoJump() {
    Model model = model("if (x < 0) reject(\"x is \", x, \" in \", [x, 1]); target += -x;");
    assertThat(density(model, -2)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(model.explainRejection(new double[] {-2})).startsWith("x is -2 in [-2,1] At line");
    assertThat(model.continuous()).isTrue();
    assertThat(model("if (x < 0) target += 1;").continuous()).isFalse();
    assertThat(model("real z = x; while (z > 1) z /= 2; target += z;").continuous()).isFalse();
  }

  @Test
  void aFatalFaultInABranchStopsOnlyWhenReached() {
    Model model =
        model("vector[2] v; if (x > 5) target += v[3]; if (x < 0) fatal_error(\"at \", x);");
    assertThat(density(model, 1)).isZero();
    assertThat(fault(() -> density(model, 6)).message()).contains("The index 3 is out of range");
    assertThat(fault(() -> density(model, -1)).message()).startsWith("at -1");
  }

  @Test
  void printGoesToABoundedLog() {
    Model model =
        stan(
            """
            transformed data { for (i in 1:6) { print("a", i); print({i, 2}); } }
            parameters { real x; } model { if (x > 0) print("x=", x); }""");
    assertThat(model.log()).hasSize(12).startsWith("a1", "[1,2]", "a2");
    density(model, -1);
    density(model, 0.5);
    assertThat(model.log()).hasSize(13).endsWith("x=0.5");
    for (int i = 0; i < 200; i++) {
      density(model, 1);
    }
    assertThat(model.log()).hasSize(PrintLog.MAX_LINES + 1);
  }

  @Test
  void transformedParametersAreCheckedAndReported() {
    Model model =
        stan(
            """
            parameters { real x; }
            transformed parameters { real<upper=4> y = x^2; jacobian += x; }
            generated quantities { int<lower=0> k = x > 0 ? 2 : -1; }""");
    assertThat(quantities(model, 1.5).toString()).isEqualTo("{x=1.5, y=2.25, k=2.0}");
    assertThat(density(model, 1.5)).isEqualTo(1.5);
    assertThat(quantities(model, -1).get("k")).isNaN();
    assertThat(density(model, -1)).isEqualTo(-1);
    assertThat(model.explainRejection(new double[] {3})).contains("y", "9", "4", "line 2");
  }
}
