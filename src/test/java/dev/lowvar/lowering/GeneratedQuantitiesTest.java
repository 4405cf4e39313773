package dev.lowvar.lowering;

import static dev.lowvar.lowering.Programs.inputs;
import static dev.lowvar.lowering.Programs.quantities;
import static dev.lowvar.lowering.Programs.stan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Want;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratedQuantitiesTest {
  private static final int DRAWS = 2000;

  /** Means lie within 4.5 errors, so each check fails by chance once in 150,000 seeds. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '"',
      textBlock =
          """
          real y = normal_rng(3, 1); ¦ 3 ¦ 1
          real y = 0; for (i in 1:9) y += normal_rng(1, 1); ¦ 9 ¦ 3
          real y = -1; while (y < 0) y = normal_rng(0, 1); ¦ 0.797885 ¦ 0.602810
          int y = 0; while (1) { if (bernoulli_rng(0.25)) break; y += 1; } ¦ 3 ¦ 3.464102
          real y = 0; for (i in 1:poisson_rng(4)) y += exponential_rng(1); ¦ 4 ¦ 2.828427
          real y = 0; for (n in 1:9) { real z = -1; while (z < 0) z = normal_rng(0, 1); y += z; } ¦ 7.180961 ¦ 1.808431
          real y; { int n = poisson_rng(4); y = sum(exponential_rng(rep_vector(1, n))); } ¦ 4 ¦ 2.828427
          real y = {10, 20}[categorical_rng([0.5, 0.5]')]; ¦ 15 ¦ 5
          """)
  void simulates(String block, double mean, double sd) {
    Model model = stan("generated quantities { " + block + " }");
    assertThat(model.dimension()).isZero();
    assertThat(model.quantities().get(0).random()).isTrue();
    Batch batch = model.batch(DRAWS);
    Arrays.setAll(batch.seed, p -> p);
    model.evaluator(() -> {}).evaluate(batch, Want.QUANTITIES);
    double[] draws = batch.quantities[0];
    assertThat(Arrays.stream(draws).average().orElseThrow())
        .isCloseTo(mean, within(4.5 * sd / Math.sqrt(DRAWS)));
    double[] squares = Arrays.stream(draws).map(y -> (y - mean) * (y - mean)).toArray();
    double variance = Arrays.stream(squares).average().orElseThrow();
    double spread = Arrays.stream(squares).map(s -> (s - variance) * (s - variance)).sum();
    assertThat(variance).isCloseTo(sd * sd, within(4.5 * Math.sqrt(spread) / DRAWS + 1e-9));

    Batch alone = model.batch(1);
    alone.seed[0] = 77;
    model.evaluator(() -> {}).evaluate(alone, Want.QUANTITIES);
    assertThat(alone.quantities[0][0]).isEqualTo(draws[77]);
  }

  @Test
  void aSizeMayDependOnParameters() {
    Model model =
        stan(
            """
            parameters { real x; }
            generated quantities { real s = sum([1, 2, 4][1:to_int(x)]); }""");
    assertThat(quantities(model, 2.5).get("s")).isEqualTo(3);
    assertThat(quantities(model, 9).get("s")).isNaN();
  }

  @Test
  void recursionMayBranchOnParameters() {
    Model model =
        stan(
            """
            functions { int leaves(real x) { return x < 1 ? 1 : leaves(x / 2) + leaves(x / 4); } }
            parameters { real x; } generated quantities { int n = leaves(x); }""");
    assertThat(quantities(model, 9).get("n")).isEqualTo(8);
  }

  @Test
  void transformedDataDrawOnceFromTheSeed() {
    String program =
        "transformed data { real z = normal_rng(0, 1); } generated quantities { real y = z; }";
    Inputs first = inputs("{}");
    Inputs second = new Inputs(first.data(), first.quantities(), first.keep(), 2, () -> {});
    assertThat(stan(program, first).quantities().get(0).random()).isFalse();
    assertThat(quantities(stan(program, first)))
        .isEqualTo(quantities(stan(program, first)))
        .isNotEqualTo(quantities(stan(program, second)));
  }

  @Test
  void keepSelectsVariablesAndElements() {
    String program = "parameters { real a; matrix[2, 3] m; } generated quantities { real b = a; }";
    Model model =
        stan(program, inputs("{'keep': ['b', 'm[2, 1]'], 'quantities': {'c': 'm[1, 3] / 2'}}"));
    assertThat(model.quantities()).extracting(Quantity::name).containsExactly("m[2,1]", "b", "c");
    assertThat(quantities(model, 9, 1, 2, 3, 4, 5, 6).values()).containsExactly(4.0, 9.0, 1.5);
    assertThat(Programs.fault(() -> stan(program, inputs("{'keep': ['a', 'm[3,1]']}"))).pointer())
        .isEqualTo("/keep/1");
    assertThat(Programs.fault(() -> stan(program, inputs("{'quantities': {'b': 'a'}}"))).message())
        .contains("already reports 'b'");
  }
}
