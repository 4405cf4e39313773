package dev.lowvar.lowering;

import static dev.lowvar.lowering.Programs.density;
import static dev.lowvar.lowering.Programs.fault;
import static dev.lowvar.lowering.Programs.stan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.data.Fault;
import dev.lowvar.target.Want;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
  private static void cancel() {
    throw new CancellationException();
  }

  /** The @ marks where the fault must point. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
          parameters { real x@ } ¦ A ';' is missing after 'x'
          parameters @{ real x; ¦ '{' is never closed
          @paramters { real x; } ¦ Did you mean 'parameters'?
          model { } @data { } ¦ in the order
          @real x; ¦ made of blocks
          parameters { @double x; } ¦ Did you mean 'real'?
          parameters { @vecotr[3] x; } ¦ Did you mean 'vector'?
          parameters { @rael<lower=0> x; } ¦ Did you mean 'real'?
          parameters { real<@lowr=0> x; } ¦ Did you mean 'lower'?
          parameters { @int k; } ¦ log_sum_exp
          parameters { @vector x; } ¦ 'vector[N] x'
          parameters { real @matrix; } ¦ reserved word
          parameters { real x; real @x; } ¦ already declared
          parameters { real @x = 1; } ¦ only declares
          parameters { real sigma; } model { @sigm ~ normal(0, 1); } ¦ Did you mean 'sigma'?
          parameters { real x; } model { x ~ @nromal(0, 1); } ¦ Did you mean 'normal'?
          parameters { real x; } model { x ~ @normal_lpdf(0, 1); } ¦ Did you mean 'normal'?
          parameters { real x; } model { x ~ @normal(0); } ¦ It takes:
          parameters { real x; } model { x ~ @poisson(1); } ¦ cannot take (real, int)
          parameters { real x; } model { @x = 1; } ¦ belongs to the parameters block
          parameters { real x; } model { @real<lower=0> z; } ¦ cannot be constrained
          parameters { real x; } model { real z = @normal_rng(0, 1); } ¦ generated quantities
          parameters { real x; } model { @normal_lpdf(x | 0, 1); } ¦ is not used
          parameters { real x; } model { real z; @z <- x; } ¦ Write '='
          parameters { real x; } model { if (x @= 1) { } } ¦ Write '=='
          parameters { real x; } model { vector[@x > 0] v; } ¦ not supported
          generated quantities { real y; @y ~ normal(0, 1); } ¦ _rng function
          transformed data { int n = @1.5; } ¦ to_int()
          transformed data { vector[2] v = @[1, 2]; } ¦ Transpose it
          transformed data { vector[2] @v = [1, 2, 3]'; } ¦ has sizes [2], but
          transformed data { vector[2] v; real z = @v[1, 1]; } ¦ Too many indexes
          transformed data { for (i in 1:2) @i = 3; } ¦ loop variable
          transformed data { @break; } ¦ only be used in a loop
          transformed data { int n = 100000 @* 100000; } ¦ overflows
          transformed data { int n = 1 @/ 0; } ¦ other than 0
          transformed data { real<lower=0> @z = -1; } ¦ -1
          transformed data { @reject("bad ", 1 + 1); } ¦ bad 2
          transformed data { vector[@-1] v; } ¦ cannot be negative
          parameters { vector[2000000000] @v; } ¦ beyond the limit
          functions { real f(real x) { return @f(x); } } transformed data { real z = f(1); } ¦ Does the recursion end?
          functions { real @f(real x) { if (x > 0) return 1; } } ¦ without a 'return'
          functions { real @f(real x); } ¦ no body
          functions { real f(@vector[3] x) { return 1; } } ¦ no sizes
          data { @tuple(real, int) t; } ¦ Tuples are not supported
          data { @complex z; } ¦ Complex numbers are not supported
          transformed data { vector[2] v = @fft([1, 2]'); } ¦ fft is not supported
          functions { @#include a.stan } ¦ #include is not supported
          model { @/* } ¦ never closed
          """)
  void pointsAtTheFault(String marked, String message) {
    String line = marked.replace("@", "");
    Fault fault = fault(() -> stan("// first line\n" + line));
    assertThat(fault.message()).contains(message);
    assertThat(fault.line()).isEqualTo(2);
    assertThat(fault.column()).isBetween(marked.indexOf('@') + 1, marked.indexOf('@') + 3);
  }

  @Test
  void nestingIsLimited() {
    for (String deep :
        new String[] {
          "real z = " + "(".repeat(20_000) + "1" + ")".repeat(20_000) + ";",
          "real z = " + "-".repeat(20_000) + "1;",
          "real z = 1" + " + 1".repeat(20_000) + ";",
          "real z = 1" + "^1".repeat(20_000) + ";",
          "if (1) ".repeat(20_000) + ";",
          "{".repeat(20_000) + "}".repeat(20_000)
        }) {
      assertThat(fault(() -> stan("model { " + deep + " }")).message())
          .contains("nested too deeply");
    }
    String sum = "parameters { real x; } model { target += x" + " + x".repeat(900) + "; }";
    assertThat(density(stan(sum), 1)).isEqualTo(901);
  }

  @Test
  void anEndlessLoopIsRefusedOrInterrupted() {
    String program = "transformed data { real z = 0; while (z < 1) z = z * 2; }";
    assertThat(fault(() -> stan(program)).message()).contains("never ends");
    Inputs none = Programs.inputs("{}");
    assertThatThrownBy(
            () ->
                stan(
                    program,
                    new Inputs(none.data(), none.quantities(), none.keep(), 1, FaultsTest::cancel)))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void longMappedLoopsCanBeInterrupted() {
    AtomicInteger calls = new AtomicInteger();
    Inputs none = Programs.inputs("{}");
    Runnable soon =
        () -> {
          if (calls.incrementAndGet() > 200) {
            cancel();
          }
        };
    String program =
        "transformed data { real s = 0; for (i in 1:200000) for (j in 1:200000) s += sqrt(i + j); }";
    assertThatThrownBy(
            () -> stan(program, new Inputs(none.data(), none.quantities(), none.keep(), 1, soon)))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void anEndlessLoopOnAParameterRejectsThePointOrIsInterrupted() {
    Model model = stan("parameters { real x; } model { real z = x; while (z < 1) z *= 2; }");
    assertThat(density(model, 0.1)).isZero();
    assertThat(model.explainRejection(new double[] {0})).contains("more than 100000 times");
    assertThatThrownBy(
            () -> model.evaluator(FaultsTest::cancel).evaluate(model.batch(1), Want.DENSITY))
        .isInstanceOf(CancellationException.class);
  }
}
