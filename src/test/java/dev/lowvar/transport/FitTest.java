package dev.lowvar.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lowvar.proposal.Rows;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Fits to exact draws of targets whose right map is known. */
class FitTest {
  private static final int DRAWS = 600;

  private final Random random = new Random(1);

  @Test
  void findsTheNonCentredFormOfAFunnel() {
    Known funnel = Known.funnel(6);
    Transport transport = fit(funnel, funnelDraws(funnel));
    assertArrayEquals(new int[] {0}, transport.basis.drivers);
    // Four sds into the neck and the mouth, where no draw was.
    double[][] position = new double[6][];
    Arrays.setAll(position, j -> j == 0 ? new double[] {-12, 0, 12} : new double[] {1, 1, 1});
    transport.bend(position);
    for (int j = 1; j < 6; j++) {
      for (int p = 0; p < 3; p++) {
        assertEquals(position[0][p] / 2, Math.log(position[j][p]), 0.05);
      }
    }
  }

  /** The fit only approximates a parabola; the best straight line is 15 off at both ends. */
  @Test
  void followsABananaBeyondItsDraws() {
    Known banana = Known.banana(0.2);
    Transport transport = fit(banana, draws(banana, x -> x[1] = x[0] * x[0] + 0.2 * x[1]));
    double[][] ridge = {{-4, -2, 0, 1, 4}, new double[5]};
    transport.bend(ridge);
    assertArrayEquals(new double[] {16, 4, 0, 1, 16}, ridge[1], 1);
  }

  @Test
  void leavesAGaussianAlone() {
    Known normal = Known.normal(new double[4], new double[] {1, 1, 1, 1});
    Points draws = draws(normal, x -> {});
    assertEquals(0, fit(normal, draws).size());
    assertEquals(0, Flare.of(draws).size());
  }

  /** Held to one width, the straightened values cannot follow the funnel into its neck. */
  @Test
  void raysTellAMapThatLosesThePosteriorFromOneThatReachesItsEnd() {
    Known funnel = Known.funnel(2);
    Points draws = funnelDraws(funnel);
    Rays rays = new Rays(draws, new int[] {0});
    Transport right = fit(funnel, draws);
    double[][] terms = new double[Conditional.SLOPES][right.basis.size()];
    Transport rigid =
        new Transport(right.basis, List.of(new Conditional(1, new int[0], new double[0], terms)));
    assertThat(rays.follow(right, new OneThread(funnel)).leak()).isLessThan(1e-4);
    assertThat(rays.follow(rigid, new OneThread(funnel)).leak()).isGreaterThan(1e-2);
  }

  @Test
  void aFlareEvensOutASpreadThatGrowsToOneSide() {
    double[][] position = new double[2][4000];
    double[][] gradient = new double[2][4000];
    for (int p = 0; p < 4000; p++) {
      position[0][p] = random.nextGaussian();
      position[1][p] = random.nextGaussian() * Math.exp(0.6 * Math.max(0, position[0][p]));
      // As large as those of coordinates tied to many others.
      gradient[0][p] = 10 * random.nextGaussian();
      gradient[1][p] = 10 * random.nextGaussian();
    }
    assertThat(unevenness(position)).isGreaterThan(2);
    Flare.of(new Points(position, gradient, new double[4000])).straighten(position);
    // About 630 draws lie beyond 1, so the ratio is good to 3.3%.
    assertEquals(1, unevenness(position), 0.15);
  }

  /** The second coordinate's spread where the first is above 1, over that where it is negative. */
  private static double unevenness(double[][] position) {
    double[][] points = Rows.transpose(position, position[0].length);
    return Moments.sd(Arrays.stream(points).filter(x -> x[0] > 1).mapToDouble(x -> x[1]).toArray())
        / Moments.sd(Arrays.stream(points).filter(x -> x[0] < 0).mapToDouble(x -> x[1]).toArray());
  }

  private static Transport fit(Known target, Points draws) {
    return TransportFit.of(draws, Transport.NONE, new OneThread(target));
  }

  private Points funnelDraws(Known funnel) {
    return draws(
        funnel,
        x -> {
          x[0] *= 3;
          for (int j = 1; j < x.length; j++) {
            x[j] *= Math.exp(x[0] / 2);
          }
        });
  }

  private Points draws(Known target, Consumer<double[]> fromStandardNormal) {
    double[][] points = new double[DRAWS][target.dimension()];
    for (double[] point : points) {
      Arrays.setAll(point, j -> random.nextGaussian());
      fromStandardNormal.accept(point);
    }
    return Points.at(Rows.transpose(points, target.dimension()), new OneThread(target));
  }
}
