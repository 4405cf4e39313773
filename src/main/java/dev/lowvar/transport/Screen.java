package dev.lowvar.transport;

import dev.lowvar.proposal.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A cheap first look at which coordinates may drive others, and which may be their parents. */
final class Screen {
  /** Up to this dimension any coordinate may be a parent. */
  private static final int DENSE = 24;

  private static final int MOST_HUBS = 12;

  /** Only so many are looked at: those with the largest {@link #tie}. */
  private static final int MOST_SUSPECTS = 64;

  /** A squared correlation counts beyond this many times its mean by chance. */
  private static final double SIGNIFICANT = 20;

  private static final double MANY = 0.1;

  /** The coordinates that may be parents, those tied to the most others first. */
  final int[] hubs;

  private final int[] suspects;

  /** [suspect][coordinate]: how far the evidence that the one drives the other exceeds chance. */
  private final double[][] signs;

  Screen(Points draws) {
    double[][] position = draws.position();
    double[][] gradient = draws.gradient();
    int dimension = position.length;
    int n = position[0].length;
    suspects = mostTied(draws, MOST_SUSPECTS);
    hubs = hubs(gradient);
    double[][] narrow = new double[dimension][];
    double[][] low = new double[dimension][];
    for (int j = 0; j < dimension; j++) {
      double[][] errors = errors(position[j], gradient[j]);
      narrow[j] = errors[0];
      low[j] = errors[1];
    }
    double[][] levels = new double[suspects.length][];
    double[][] squares = new double[suspects.length][];
    for (int s = 0; s < suspects.length; s++) {
      levels[s] = Moments.standardised(position[suspects[s]]);
      squares[s] = Moments.standardised(Arrays.stream(levels[s]).map(t -> t * t).toArray());
    }
    signs = correlations(levels, narrow);
    double[][] curves = correlations(squares, low);
    for (int s = 0; s < suspects.length; s++) {
      for (int j = 0; j < dimension; j++) {
        double evidence = n * Math.max(signs[s][j] * signs[s][j], curves[s][j] * curves[s][j]);
        signs[s][j] = suspects[s] == j ? 0 : Math.max(0, evidence - SIGNIFICANT);
      }
    }
  }

  /** On a Gaussian, the coordinate's sd over its sd with the others held. */
  static double tie(Points draws, int j) {
    return Moments.sd(draws.position()[j]) * Moments.sd(draws.gradient()[j]);
  }

  static int[] mostTied(Points draws, int most) {
    return largest(IntStream.range(0, draws.position().length), j -> tie(draws, j), most);
  }

  /**
   * Gradients are correlated where the precision matrix has an entry. Their signs are too, and a
   * neck does not swamp those.
   */
  private int[] hubs(double[][] gradient) {
    int dimension = gradient.length;
    double[][] directions = new double[dimension][];
    Arrays.setAll(
        directions,
        j -> Moments.standardised(Arrays.stream(gradient[j]).map(Math::signum).toArray()));
    double[][] ties =
        correlations(
            Arrays.stream(suspects).mapToObj(j -> directions[j]).toArray(double[][]::new),
            directions);
    double chance = 1 + (dimension + 4 * Math.sqrt(2.0 * dimension)) / gradient[0].length;
    IntToDoubleFunction tied = s -> Rows.dot(ties[s], ties[s], dimension);
    IntStream all = IntStream.range(0, suspects.length);
    int[] chosen =
        dimension <= DENSE
            ? largest(all, tied, DENSE)
            : largest(all.filter(s -> tied.applyAsDouble(s) > chance), tied, MOST_HUBS);
    return Arrays.stream(chosen).map(s -> suspects[s]).toArray();
  }

  /** Of standardised rows. */
  private static double[][] correlations(double[][] left, double[][] right) {
    double[] weights = new double[left[0].length];
    Arrays.fill(weights, 1.0 / weights.length);
    return Rows.products(left, right, weights, weights.length);
  }

  /** Bounded signs that the best normal is too narrow at a draw, and that it lies too low. */
  private static double[][] errors(double[] position, double[] gradient) {
    int n = position.length;
    double centre = Moments.mean(position);
    double spread = 0;
    double slope = 0;
    for (int p = 0; p < n; p++) {
      spread += Math.abs(position[p] - centre);
      slope += Math.abs(gradient[p]);
    }
    double[] narrow = new double[n];
    double[] low = new double[n];
    for (int p = 0; p < n; p++) {
      double w = (position[p] - centre) * n / spread;
      double score = gradient[p] * n / slope;
      double size = 1 + w * w + score * score;
      narrow[p] = (w * w - score * score) / size;
      low[p] = (w + score) / Math.sqrt(size);
    }
    return new double[][] {Moments.standardised(narrow), Moments.standardised(low)};
  }

  /**
   * The likeliest next drivers. What those chosen explain does not count, or their stand-ins would
   * crowd out the scale of a second hierarchy.
   */
  int[] candidates(int[] chosen, int most) {
    double[] explained = signs(chosen);
    IntToDoubleFunction more =
        s ->
            IntStream.range(0, explained.length)
                .mapToDouble(
                    j -> contains(chosen, j) ? 0 : signs[s][j] / (1 + explained[j] / SIGNIFICANT))
                .sum();
    IntStream driving =
        IntStream.range(0, suspects.length)
            .filter(
                s ->
                    !contains(chosen, suspects[s])
                        && (explained.length <= DENSE || more.applyAsDouble(s) > 0));
    return Arrays.stream(largest(driving, more, most)).map(s -> suspects[s]).toArray();
  }

  /** The coordinates, hubs aside, that any of these may drive; the clearest first. */
  int[] driven(int[] drivers) {
    double[] total = signs(drivers);
    // One left out would keep a neck of its own, so where many show, all are taken.
    boolean all = Arrays.stream(total).filter(sign -> sign > 0).count() > MANY * total.length;
    IntStream leaves =
        IntStream.range(0, total.length)
            .filter(j -> (all || total[j] > 0) && !contains(hubs, j) && !contains(drivers, j));
    return largest(leaves, j -> total[j], total.length);
  }

  private double[] signs(int[] drivers) {
    double[] total = new double[signs[0].length];
    for (int s = 0; s < suspects.length; s++) {
      if (contains(drivers, suspects[s])) {
        Rows.addScaled(total, 1, signs[s], total.length);
      }
    }
    return total;
  }

  static boolean contains(int[] set, int member) {
    for (int entry : set) {
      if (entry == member) {
        return true;
      }
    }
    return false;
  }

  private static int[] largest(IntStream among, IntToDoubleFunction size, int most) {
    record Sized(int index, double size) {}
    return among
        .mapToObj(j -> new Sized(j, size.applyAsDouble(j)))
        .sorted(Comparator.comparingDouble(sized -> -sized.size))
        .limit(most)
        .mapToInt(Sized::index)
        .toArray();
  }
}
