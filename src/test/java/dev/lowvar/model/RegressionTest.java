package dev.lowvar.model;

import static dev.lowvar.model.Requests.compile;
import static dev.lowvar.model.Requests.logDensity;
import static dev.lowvar.model.Requests.quantities;
import static dev.lowvar.model.Requests.regression;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegressionTest {
  private static final Offset<Double> ROUNDING = within(1e-10);

  /** x has mean 12 and sample sd 2, so it standardises to -1, 0, 1. */
  private static final String THREE = "x,y\n10,%s\n12,%s\n14,%s\n";

  private static final String BINARY = THREE.formatted(0, 1, 1);

  private static double normal(double x, double mean, double sd) {
    return new NormalDistribution(mean, sd).logDensity(x);
  }

  @Test
  void logisticKeepsItsConstantsAndReportsInBothUnits() {
    Target target = regression("logistic", BINARY, "'predict': [{'x': 16, 'y': 0}]");
    double likelihood =
        -Math.log1p(Math.exp(-0.5)) - Math.log1p(Math.exp(-0.3)) - Math.log1p(Math.exp(-1.1));
    assertThat(logDensity(target, 0.3, 0.8))
        .isCloseTo(likelihood + normal(0.3, 0, 2.5) + normal(0.8, 0, 2.5), ROUNDING);
    Map<String, Double> found = quantities(target, 0.3, 0.8);
    assertThat(found.keySet())
        .containsExactly("intercept", "beta[1]", "raw_intercept", "raw_beta[1]", "prediction[1]");
    assertThat(found.get("raw_beta[1]")).isCloseTo(0.4, ROUNDING);
    assertThat(found.get("raw_intercept")).isCloseTo(-4.5, ROUNDING);
    assertThat(found.get("prediction[1]")).isCloseTo(1 / (1 + Math.exp(-1.9)), ROUNDING);
    assertThat(target.evidenceObstacle()).isEmpty();
    assertThat(target.notes()).isEmpty();
  }

  @Test
  void aFlatPriorPeaksAtThePublishedMaximumLikelihood() throws IOException {
    Target target =
        regression(
            "logistic",
            Files.readString(Path.of("examples/oring.csv")),
            "'response': 'damaged', 'priorScale': 'flat', 'standardize': false");
    double[] gradient = Requests.at(target, 15.042902, -0.23216275).gradientAt(0);
    assertThat(gradient).containsExactly(new double[2], within(1e-3));
    assertThat(target.evidenceObstacle()).get().asString().contains("flat");
  }

  @Test
  void poissonMatchesItsMassFunction() {
    Target target =
        regression("poisson", THREE.formatted(0, 3, 7), "'priorScale': 1, 'predict': [{'x': 12}]");
    double expected = normal(1, 0, 1) + normal(0.5, 0, 1);
    int[] counts = {0, 3, 7};
    for (int i = 0; i < 3; i++) {
      expected += new PoissonDistribution(Math.exp(0.5 + 0.5 * i)).logProbability(counts[i]);
    }
    assertThat(logDensity(target, 1, 0.5)).isCloseTo(expected, ROUNDING);
    assertThat(quantities(target, 1, 0.5).get("prediction[1]")).isCloseTo(Math.E, ROUNDING);
  }

  @Test
  void linearLearnsItsNoiseUnlessItIsGiven() {
    String csv = THREE.formatted(1, 5, 3);
    double rest =
        normal(1, 1, 1.5)
            + normal(5, 2, 1.5)
            + normal(3, 3, 1.5)
            + normal(2, 0, 2.5)
            + normal(1, 0, 2.5);
    Target known = regression("linear", csv, "'noiseScale': 1.5");
    assertThat(logDensity(known, 2, 1)).isCloseTo(rest, ROUNDING);
    assertThat(quantities(known, 2, 1)).doesNotContainKey("sigma");
    Target learnt = regression("linear", csv, "");
    double jacobian = Math.log(1.5);
    assertThat(logDensity(learnt, 2, 1, jacobian))
        .isCloseTo(rest + new ExponentialDistribution(2).logDensity(1.5) + jacobian, ROUNDING);
    assertThat(quantities(learnt, 2, 1, jacobian).get("sigma")).isCloseTo(1.5, ROUNDING);
  }

  @Test
  void zellnersPriorHasTheCovarianceOfLeastSquares() {
    // Centred, X'X is [[2, 1], [1, 2]], so (sigma^2 / g) (X'X)^-1 is 3 * 4 * [[2, -1], [-1, 2]] /
    // 3.
    String csv = "a,b,y\n0,0,1\n1,2,2\n2,1,4\n";
    String options = "'standardize': false, 'noiseScale': 2";
    double[] beta = {0.7, -0.2};
    double zellner =
        new MultivariateNormalDistribution(new double[2], new double[][] {{8, -4}, {-4, 8}})
            .density(beta);
    double change =
        logDensity(regression("linear", csv, options + ", 'g': " + 1 / 3.0), 1, 0.7, -0.2)
            - logDensity(regression("linear", csv, options), 1, 0.7, -0.2);
    assertThat(change)
        .isCloseTo(Math.log(zellner) - normal(0.7, 0, 2.5) - normal(-0.2, 0, 2.5), ROUNDING);
  }

  @Test
  void saysWhenThePriorIsNarrowForTheResponse() {
    assertThat(regression("linear", THREE.formatted(1000, 1200, 1400), "").notes())
        .singleElement()
        .asString()
        .contains("mean 1200", "'priorScale' to 3000");
  }

  @ParameterizedTest
  @CsvSource({
    "no,yes,Yes",
    "FALSE,TRUE,TRUE",
    "1,2,2",
    "-1,1,1",
    "alive,dead,dead",
    "control,case,case"
  })
  void codesTheResponseAndSaysHow(String zero, String one, String again) {
    Target target = regression("logistic", THREE.formatted(zero, one, again), "");
    assertThat(logDensity(target, 0.3, 0.8))
        .isEqualTo(logDensity(regression("logistic", BINARY, ""), 0.3, 0.8));
    assertThat(target.notes().get(0)).containsIgnoringCase("'" + one + "' as 1");
  }

  @Test
  void textIsDummyCodedAgainstItsFirstLevel() {
    Target text =
        regression(
            "logistic",
            "soil,y\nsand,1\nclay,0\nloam,1\nclay,1\n",
            "'predict': [{'soil': 'loam'}]");
    Target byHand =
        regression(
            "logistic", "l,s,y\n0,1,1\n0,0,0\n1,0,1\n0,0,1\n", "'predict': [{'l': 1, 's': 0}]");
    Target numbered =
        regression(
            "logistic",
            "g,y\n10,1\n2,0\n3,1\n2,1\n",
            "'categorical': ['g'], 'predict': [{'g': 3}]");
    for (Target coded : new Target[] {text, numbered}) {
      assertThat(logDensity(coded, 1, 2, 3)).isEqualTo(logDensity(byHand, 1, 2, 3));
      assertThat(quantities(coded, 1, 2, 3)).isEqualTo(quantities(byHand, 1, 2, 3));
    }
    assertThat(text.quantities()).extracting(Quantity::label).contains("soil=loam", "soil=sand");
  }

  @Test
  void dropsRowsOnlyOnRequestAndOnlyForColumnsInUse() {
    String csv = "x,z,y\n10,,0\n,1,1\n12,2,1\n13,3,NA\n14,4,1\n";
    assertThatThrownBy(() -> regression("logistic", csv, "'predictors': ['x']"))
        .hasMessageContainingAll("row 4 of column 'y'", "line 5", "dropMissing");
    Target target = regression("logistic", csv, "'predictors': ['x'], 'dropMissing': true");
    assertThat(logDensity(target, 1, 2))
        .isEqualTo(logDensity(regression("logistic", BINARY, ""), 1, 2));
    assertThat(target.notes()).singleElement().asString().contains("2 of 5", "row 2, 4");
  }

  @Test
  void takesAStanDataFileAndNoPredictors() {
    Target matrix =
        compile(
            "{'target': {'model': 'logistic-regression', 'data': {'N': 3, 'X': [[10, 1], [12, 5], [14, 2]], 'y': [0, 1, 1]}}}");
    Target columns = regression("logistic", "a,b,y\n10,1,0\n12,5,1\n14,2,1\n", "");
    assertThat(logDensity(matrix, 1, 2, 3)).isEqualTo(logDensity(columns, 1, 2, 3));
    assertThat(logDensity(regression("logistic", BINARY, "'predictors': []"), 0))
        .isCloseTo(3 * Math.log(0.5) + normal(0, 0, 2.5), ROUNDING);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          logistic | x,out/1,0/2,1            |                                 | option 'response'
          logistic | x,out/1,0/2,1            | 'response': 'Out'               | Did you mean 'out'
          logistic | x,y/1,0/2,1              | 'priorscale': 1                 | Did you mean 'priorScale'
          logistic | x,y/1,0/2,1              | 'priorScale': 0                 | above 0
          logistic | x,y/1,0/2,1              | 'predictors': ['y']             | is the response
          logistic | x,y/1,0/2,1              | 'predictors': ['x', 'x']        | listed twice
          logistic | x,y/1,0/2,1/3,2          |                                 | only two values
          logistic | x,y/1,2/2,2              |                                 | meaning is unknown
          logistic | x,c,y/1,7,0/2,7,1        |                                 | 'c' is constant
          logistic | x,c,y/1,a,0/2,a,1        |                                 | 'c' is constant
          logistic | x,z,y/1,1,0/2,2,1        |                                 | 'z' duplicates 'x'
          logistic | x,y/1,0/Inf,1            |                                 | is infinite
          logistic | x,y/1,0/?,1/3,1          |                                 | row 2 of column 'x'
          logistic | x,y/5%,0/10%,1/5%,1      |                                 | looks numeric
          logistic | x,y/a,0/b,1/c,0/d,1/e,0/f,1 |                              | as names or dates
          logistic | x,y/1,0/2,1              | 'predict': [{}]                 | no value for 'x'
          logistic | x,y/1,0/2,1              | 'predict': [{'x': 1, 'w': 1}]   | no column 'w'
          logistic | x,y/1,0/2,1              | 'predict': [{'x': null}]        | is missing
          logistic | x,y/a,0/b,1              | 'predict': [{'x': 'c'}]         | no row of the data
          logistic | x,z,y/1,3,0/2,5,1/4,9,0  | 'priorScale': 'flat'            | 'z' is a linear combination
          poisson  | x,y/1,2/2,1.5            |                                 | y[2]
          poisson  | x,y/1,-2/2,1             |                                 | whole number
          linear   | x,y/1,no/2,yes           |                                 | use logistic-regression
          linear   | x,y/1,2/2,2              |                                 | 'noiseScale'
          linear   | x,z,y/1,4,2/2,3,3        | 'g': 1                          | as many rows
          """)
  void namesWhatIsWrong(String family, String csv, String options, String message) {
    assertThatThrownBy(
            () -> regression(family, csv.replace('/', '\n'), options == null ? "" : options))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining(message);
  }
}
