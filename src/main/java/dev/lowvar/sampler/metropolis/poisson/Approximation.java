package dev.lowvar.sampler.metropolis.poisson;

import dev.lowvar.proposal.Affine;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The Gaussian of Assumption 1, N(mean, spread^2 I) in preconditioned coordinates.
 *
 * @param directions for each quantity, the unit vector along which it grows at the mean. For a
 *     coordinate this is Remark 1's permutation; it carries the method over to bounded parameters
 *     and derived quantities.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record Approximation(double[] mean, double spread, double[][] directions)
    implements Serializable {
  private static final int MOST_ENTRIES = 1 << 21;

  /** Short enough to be a gradient; then long enough to cross the step of an indicator. */
  private static final double[] REACHES = {0.01, 3};

  /** How many leading quantities get a control variate: all, unless the model is very large. */
  public static int covered(int dimension, int quantities) {
    return Math.min(quantities, MOST_ENTRIES / dimension);
  }

  /** Finds the directions by central differences. */
  public static Approximation of(Workers workers, Affine frame, double[] mean, double spread) {
    int count = covered(mean.length, workers.target().quantities().size());
    double[][] directions = new double[count][mean.length];
    boolean[] found = new boolean[count];
    int missing = count;
    for (int attempt = 0; attempt < REACHES.length && missing > 0; attempt++) {
      double[][] changes = changes(workers, frame, mean, spread * REACHES[attempt], count);
      for (int k = 0; k < count; k++) {
        if (!found[k] && normalise(changes[k])) {
          directions[k] = changes[k];
          found[k] = true;
          missing--;
        }
      }
    }
    return new Approximation(mean, spread, directions);
  }

  private static double[][] changes(
      Workers workers, Affine frame, double[] mean, double reach, int count) {
    double[][] changes = new double[count][mean.length];
    int pairs = Math.min(mean.length, Batch.PREFERRED_SIZE / 2);
    Batch batch = workers.target().batch(2 * pairs);
    for (int first = 0; first < mean.length; first += pairs) {
      batch.size = 2 * Math.min(pairs, mean.length - first);
      for (int p = 0; p < batch.size; p++) {
        double[] point = mean.clone();
        point[first + p / 2] += p % 2 == 0 ? reach : -reach;
        batch.setPoint(p, frame.forward(point));
      }
      workers.evaluator().evaluate(batch, Want.DENSITY_AND_QUANTITIES);
      for (int p = 0; p < batch.size; p += 2) {
        boolean valid = Double.isFinite(batch.logDensity[p] + batch.logDensity[p + 1]);
        for (int k = 0; valid && k < count; k++) {
          changes[k][first + p / 2] = batch.quantities[k][p] - batch.quantities[k][p + 1];
        }
      }
    }
    return changes;
  }

  /** Scales to unit length, unless the vector is 0 or not finite. */
  private static boolean normalise(double[] vector) {
    double length = Arrays.stream(vector).reduce(0, StrictMath::hypot);
    Arrays.setAll(vector, j -> vector[j] / length);
    return length > 0 && Double.isFinite(length);
  }
}
