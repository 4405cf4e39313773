package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Rows;
import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.control.RobbinsMonro.Gains;
import java.io.Serializable;
import java.util.List;

/**
 * A loss on the asymptotic covariance of the coordinates, truncated at the length of a path
 * (section 5). Its gradient is estimated as the sum over lags l of a coefficient times G_l, the
 * score of the path's first l steps.
 */
sealed interface Criterion extends Serializable {
  /** For each path, the coefficient of each lag from 1 on. */
  double[][] coefficients(List<Path> paths);

  /** The mean autocorrelation time of the standardised coordinates, from one chain's jumps. */
  final class AutocorrelationTime implements Criterion {
    private final Affine fit;
    private final RobbinsMonro meanJumps;

    AutocorrelationTime(Affine fit, int lags) {
      this.fit = fit;
      double infinity = Double.POSITIVE_INFINITY;
      meanJumps = new RobbinsMonro(new double[lags], Gains.slow(1, infinity, false), infinity, 0);
    }

    @Override
    public double[][] coefficients(List<Path> paths) {
      // Subtracting the usual jump changes no expectation, as a score has mean 0.
      double[] usual = meanJumps.value();
      double[] excess = new double[usual.length];
      double[][] coefficients = new double[paths.size()][usual.length];
      for (int r = 0; r < paths.size(); r++) {
        double[] start = fit.whiten(paths.get(r).start());
        for (int l = 0; l < usual.length; l++) {
          double[] jump = minus(fit.whiten(paths.get(r).steps().get(l).state()), start);
          double surprise = Rows.dot(jump, jump) / start.length - usual[l];
          coefficients[r][l] = -surprise / (2 * usual.length + 1);
          excess[l] += surprise / paths.size();
        }
      }
      meanJumps.update(excess);
      return coefficients;
    }
  }

  /**
   * The paper's squared Frobenius norm, by the three-chain gradient of section 5.3: each chain in
   * turn gives the score, and the next two the covariance. It is divided by a constant that frees
   * the gains of the target's scale.
   */
  final class Frobenius implements Criterion {
    private final Affine frame;
    private final double[] mean;
    private double totalVariance;
    private long count;

    Frobenius(Affine frame, Affine fit) {
      this.frame = frame;
      mean = frame.forward(fit.location());
    }

    @Override
    public double[][] coefficients(List<Path> paths) {
      int chains = paths.size();
      int lags = paths.get(0).steps().size();
      double[][][] f = new double[chains][lags + 1][];
      for (int r = 0; r < chains; r++) {
        Path path = paths.get(r);
        for (int l = 0; l <= lags; l++) {
          double[] state = l == 0 ? path.start() : path.steps().get(l - 1).state();
          f[r][l] = minus(frame.forward(state), mean);
        }
        totalVariance += (Rows.dot(f[r][0], f[r][0]) - totalVariance) / (double) ++count;
      }
      double unit = totalVariance * (2 * lags + 1);
      double[][] coefficients = new double[chains][lags];
      for (int r = 0; r < chains; r++) {
        double[][] b = f[(r + 1) % chains];
        double[][] c = f[(r + 2) % chains];
        double left = 4 * Rows.dot(f[r][0], minus(b[0], c[0])) / unit;
        for (int m = 0; m <= lags; m++) {
          double[] gap = minus(b[m], c[m]);
          for (int l = 1; l <= lags; l++) {
            coefficients[r][l - 1] += left * (m == 0 ? 0.5 : 1) * Rows.dot(gap, f[r][l]) / unit;
          }
        }
      }
      return coefficients;
    }
  }

  private static double[] minus(double[] a, double[] b) {
    double[] difference = new double[a.length];
    for (int j = 0; j < a.length; j++) {
      difference[j] = a[j] - b[j];
    }
    return difference;
  }
}
