package dev.lowvar.lowering;

import static dev.lowvar.lowering.Programs.assertGradient;
import static dev.lowvar.lowering.Programs.density;
import static dev.lowvar.lowering.Programs.fault;
import static dev.lowvar.lowering.Programs.formula;
import static dev.lowvar.lowering.Programs.quantities;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  private static final String X = "{'x': {}}";
  private static final String DATA =
      """
      {'data': {'y': [0, 1, 1], 'z': [0.5, 2, 4], 'g': [2, 1, 2], 'n': 3, 'in': 7,
                'X': [[1, 2], [3, 4], [5, 6]], 'body mass': [10, 20], 'größe': 1.5}}""";

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          1 / 2 * x; 1
          n / 2; 1.5
          -x^2; -4
          2^3^2; 512
          2^-1; 0.5
          7 %/% 2 + n % 2; 4
          100000 * 100000; 1e10
          3000000000 + 1e2 + .5 + 1.; 3000000101.5
          x > 1 && x < 3 ? 5 : 6; 5
          0 || !x; 0
          sum(z^2); 20.25
          sum(1 / z); 2.75
          sum(z .* y) + z' * y; 12
          sum(z[g]) + z[n - 1] + sum(z[2:]); 12.5
          sum(X * [1, x]') + X[2, 1] + X[3][2]; 42
          sum(`body mass`) + größe + in; 38.5
          bernoulli_lpmf(y | 0.5) / log(0.5); 3
          bernoulli_lpmf(1 - y | 0.25) - log(0.25 * 0.75^2); 0
          binomial_lpmf(y[2] | n, 0.5) - log(0.375); 0
          """)
  void evaluatesAsWritten(String expression, double expected) {
    assertThat(density(formula(expression, X, DATA), 2)).isCloseTo(expected, within(1e-12));
  }

  @Test
  void boundsAddTheirJacobians() {
    Model model =
        formula("normal_lpdf(z | X * b, s)", "{'b': {'size': 'cols(X)'}, 's': {'lower': 0}}", DATA);
    double squares = 0.25 + 4 + 16;
    assertThat(density(model, 0, 0, Math.log(2)))
        .isCloseTo(-1.5 * Math.log(8 * Math.PI) - squares / 8 + Math.log(2), within(1e-12));
    assertGradient(model, 0.3, -0.2, 0.1);
  }

  @Test
  void quantitiesUseDataAndEachOther() {
    String request =
        "{'data': {'z': [1, 2]}, 'quantities': {'w': 'x * z', 'big': 'w[2] > 5', 'half': '1 / 2'}}";
    assertThat(quantities(formula("-x^2", X, request), 3).toString())
        .isEqualTo("{x=3.0, w[1]=3.0, w[2]=6.0, big=1.0, half=0.5}");
  }

  @Test
  void aFailingQuantityLeavesTheOthers() {
    String request = "{'quantities': {'bad': 'normal_rng(0, x)', 'good': '2 * x'}}";
    assertThat(quantities(formula("-x^2", X, request), -1).toString())
        .isEqualTo("{x=-1.0, bad=NaN, good=-2.0}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          x + ; 4; Something must follow '+'
          (x + 1; 1; '(' is never closed
          2 x; 3; Is an operator
          x ** 2; 4; Write '^'
          x ~ normal(0, 1); 3; normal_lpdf(y | mu, sigma)
          1 + body_mas; 5; Did you mean `body mass`?
          normal(x | 0, 1); 1; Did you mean 'normal_lpdf'?
          lgama(x); 1; Did you mean 'lgamma'?
          sum(z * z); 7; Write '.*'
          x * z; 3; Add its terms up with sum()
          z[4]; 1; The index 4 is out of range: 'z' has indexes 1 to 3
          bernoulli_lpmf(z | 0.5); 16; this holds 0.5
          normal_rng(x, 1); 1; cannot be used in this expression
          """)
  void faultsSayWhereAndWhat(String expression, int column, String message) {
    Fault fault = fault(() -> formula(expression, X, DATA));
    assertThat(fault.message()).contains(message).contains(expression);
    assertThat(fault.pointer()).isEqualTo("/target/logDensity");
    assertThat(fault.line()).isEqualTo(1);
    assertThat(fault.column()).isEqualTo(column);
  }

  @Test
  void parametersAreChecked() {
    assertThat(fault(() -> formula("x", "{'x': {'lower': 1, 'upper': 1}}", "{}")).pointer())
        .isEqualTo("/x");
    assertThat(fault(() -> formula("x", "{'x': {'lowr': 1}}", "{}")).message()).contains("'lower'");
    assertThat(fault(() -> formula("n", "{'n': {}}", DATA)).message()).contains("both a parameter");
    assertThat(fault(() -> formula("1", "{'x': {'size': 2000000000}}", "{}")).pointer())
        .isEqualTo("/x/size");
  }

  @Test
  void aBranchOnAParameterIsNotContinuous() {
    Model half = formula("x > 0 ? -x^2/2 : negative_infinity()", X, "{}");
    assertThat(half.continuous()).isFalse();
    assertThat(density(half, -1)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(formula("-abs(x)", X, "{}").continuous()).isTrue();
  }

  @Test
  void rejectionsNameTheTerm() {
    assertThat(formula("-x^2 + log(x)", X, "{}").explainRejection(new double[] {-1}))
        .contains("is nan", "column 8");
    assertThat(formula("gamma_lpdf(x | 2, 1)", X, "{}").explainRejection(new double[] {-1}))
        .contains("Declare 'x' with {\"lower\": 0}");
  }
}
