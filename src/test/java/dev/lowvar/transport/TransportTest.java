package dev.lowvar.transport;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lowvar.target.Workers;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

/** A map with arbitrary terms, two drivers and a chain of parents, against finite differences. */
class TransportTest {
  private static final int D = 5;
  private static final int POINTS = 37;
  private static final double STEP = 1e-5;

  private final Random random = new Random(1);
  private final Workers workers = new OneThread(Known.normal(new double[D], filled(3)));
  private final Basis basis = new Basis(new int[] {1, 3}, table(D, 200, 1), 6);
  private final Transport transport =
      new Transport(basis, List.of(conditional(4), conditional(0, 4), conditional(2, 4, 0)));

  /** Wider than the basis's points, to reach where its bumps have stopped. */
  private final double[][] straight = table(D, POINTS, 2);

  @Test
  void straighteningUndoesBending() {
    double[][] position = bent(straight);
    transport.straighten(position);
    for (int j = 0; j < D; j++) {
      assertArrayEquals(straight[j], position[j], 1e-11);
    }
  }

  @Test
  void theDensityGainsTheDeterminantOfTheMap() {
    double[][][] jacobian = new double[POINTS][D][D];
    for (int j = 0; j < D; j++) {
      double[][] above = bent(shifted(j, STEP));
      double[][] below = bent(shifted(j, -STEP));
      for (int p = 0; p < POINTS; p++) {
        for (int i = 0; i < D; i++) {
          jacobian[p][i][j] = (above[i][p] - below[i][p]) / (2 * STEP);
        }
      }
    }
    double[] own = Points.at(bent(straight), workers).logDensity();
    double[] changed = straightened(straight).logDensity();
    for (int p = 0; p < POINTS; p++) {
      double determinant =
          new LUDecomposition(MatrixUtils.createRealMatrix(jacobian[p])).getDeterminant();
      assertEquals(own[p] + Math.log(determinant), changed[p], 1e-7);
    }
  }

  @Test
  void theGradientIsThatOfTheDensity() {
    double[][] gradient = straightened(straight).gradient();
    for (int j = 0; j < D; j++) {
      double[] above = straightened(shifted(j, STEP)).logDensity();
      double[] below = straightened(shifted(j, -STEP)).logDensity();
      for (int p = 0; p < POINTS; p++) {
        double slope = (above[p] - below[p]) / (2 * STEP);
        assertEquals(slope, gradient[j][p], 1e-6 * (1 + Math.abs(slope)));
      }
    }
  }

  @Test
  void pointsStraightenedAfterwardsAgreeWithTheEvaluator() {
    Points direct = straightened(straight);
    Points afterwards = transport.straightened(Points.at(bent(straight), workers));
    assertArrayEquals(direct.logDensity(), afterwards.logDensity(), 1e-9);
    for (int j = 0; j < D; j++) {
      assertArrayEquals(straight[j], afterwards.position()[j], 1e-9);
      assertArrayEquals(direct.gradient()[j], afterwards.gradient()[j], 1e-9);
    }
  }

  private Points straightened(double[][] position) {
    return Points.at(position, transport.over(workers));
  }

  private double[][] bent(double[][] position) {
    double[][] copy = Arrays.stream(position).map(double[]::clone).toArray(double[][]::new);
    transport.bend(copy);
    return copy;
  }

  private double[][] shifted(int j, double by) {
    double[][] copy = straight.clone();
    copy[j] = Arrays.stream(straight[j]).map(w -> w + by).toArray();
    return copy;
  }

  private Conditional conditional(int coordinate, int... parents) {
    return new Conditional(
        coordinate,
        parents,
        table(1, parents.length, 1)[0],
        table(Conditional.SLOPES + parents.length, basis.size(), 0.15));
  }

  private double[][] table(int rows, int columns, double sd) {
    double[][] table = new double[rows][columns];
    for (double[] row : table) {
      Arrays.setAll(row, p -> sd * random.nextGaussian());
    }
    return table;
  }

  private static double[] filled(double value) {
    double[] values = new double[D];
    Arrays.fill(values, value);
    return values;
  }
}
