package dev.lowvar.sampler.qmc;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Square;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import java.util.Arrays;
import java.util.Optional;

/**
 * The kernel k(x, .) = N(x + drift G^-1 grad log pi, scale^2 G^-1) of equation 14, through the
 * auxiliary point of section 3.5.1: z comes from k(x, .), and all proposals from k(z, .). The joint
 * density gives point y the weight pi(y) k(y, z) / k(z, y); the printed ratio has a slip.
 *
 * @param shape whitens the target: a fixed G is the identity in its coordinates
 * @param drift half the squared step size; 0 for a random walk
 * @param curved whether G follows the negative Hessian at each point
 */
record LocalKernel(Affine shape, double drift, double scale, boolean curved) implements Kernel {
  private static final double DIFFERENCE = 1e-4;

  @Override
  public int width() {
    return shape.dimension();
  }

  @Override
  public void drawAuxiliary(Cloud cloud, Evaluator evaluator) {
    int n = cloud.size();
    Batch state = cloud.auxiliary;
    state.setPoint(0, cloud.points.point(n));
    for (int j = 0; j < width(); j++) {
      state.gradient[j][0] = cloud.points.gradient[j][n];
    }
    state.logDensity[0] = cloud.points.logDensity[n];
    Affine move = moves(state, 1, evaluator)[0];
    state.setPoint(0, shape.forward(move.forward(Batch.column(cloud.normals, n))));
  }

  @Override
  public void propose(Cloud cloud, Evaluator evaluator) {
    int n = cloud.size();
    Affine move = moves(cloud.auxiliary, 1, evaluator)[0];
    double[][] z = new double[width()][n];
    move.forward(cloud.normals, z, n);
    shape.forward(z, cloud.points.position, n);
    // The weights start as -log k(z, y), less what all points share.
    double[] lengths = Rows.squaredLengths(cloud.normals, n);
    double[] state = move.whiten(shape.whiten(cloud.points.point(n)));
    Arrays.setAll(
        cloud.logWeights, p -> (p < n ? lengths[p] : Rows.dot(state, state, width())) / 2);
  }

  @Override
  public void weigh(Cloud cloud, Evaluator evaluator) {
    int n = cloud.size() + 1;
    double[] auxiliary = shape.whiten(cloud.auxiliary.point(0));
    Rows.addScaled(cloud.logWeights, 1, cloud.points.logDensity, n);
    if (curved) {
      Affine[] back = moves(cloud.points, n, evaluator);
      for (int p = 0; p < n; p++) {
        double[] normal = back[p].whiten(auxiliary);
        cloud.logWeights[p] -= Rows.dot(normal, normal, width()) / 2 + back[p].logDeterminant();
      }
      return;
    }
    double[][] gaps = shape.whiten(cloud.points.position, n);
    double[][] score = score(cloud.points, n);
    for (int j = 0; j < width(); j++) {
      for (int p = 0; p < n; p++) {
        gaps[j][p] += drift * score[j][p] - auxiliary[j];
      }
    }
    Rows.addScaled(cloud.logWeights, -0.5 / (scale * scale), Rows.squaredLengths(gaps, n), n);
  }

  @Override
  public Kernel adaptedTo(Affine moments) {
    return new LocalKernel(moments, drift, scale, curved);
  }

  /** Whitened gradients; 0 where there is none, as the auxiliary point may leave the support. */
  private double[][] score(Batch points, int n) {
    if (drift == 0) {
      return new double[width()][n];
    }
    double[][] score = shape.whitenGradient(points.gradient, n);
    double[] lengths = Rows.squaredLengths(score, n);
    for (int p = 0; p < n; p++) {
      for (int j = 0; j < width() && !Double.isFinite(lengths[p] + points.logDensity[p]); j++) {
        score[j][p] = 0;
      }
    }
    return score;
  }

  /** k(x, .) in whitened coordinates, for each of the first n points x. */
  private Affine[] moves(Batch points, int n, Evaluator evaluator) {
    int d = width();
    double[][] z = shape.whiten(points.position, n);
    double[][] score = score(points, n);
    double[][][] curvature = curved ? curvature(z, score, n, evaluator) : new double[0][][];
    double[] scales = new double[d];
    Arrays.fill(scales, scale);
    Affine[] moves = new Affine[n];
    for (int p = 0; p < n; p++) {
      double[] centre = Batch.column(z, p);
      double[] slope = Batch.column(score, p);
      Optional<double[][]> covariance = curved ? inverseMetric(curvature[p]) : Optional.empty();
      Rows.addScaled(centre, drift, covariance.map(c -> Square.times(c, slope)).orElse(slope), d);
      moves[p] =
          covariance
              .flatMap(c -> Affine.ofCovariance(centre, c))
              .map(move -> move.scaled(scale))
              .orElseGet(() -> Affine.diagonal(centre, scales));
    }
    return moves;
  }

  /** Each point's negative Hessian, by forward differences. */
  private double[][][] curvature(double[][] z, double[][] score, int n, Evaluator evaluator) {
    int d = width();
    double[][][] curvature = new double[n][d][d];
    Batch moved = new Batch(d, 0, n);
    for (int j = 0; j < d; j++) {
      double[][] shifted = z.clone();
      shifted[j] = Arrays.stream(z[j]).map(x -> x + DIFFERENCE).toArray();
      shape.forward(shifted, moved.position, n);
      evaluator.evaluate(moved, Want.DENSITY_AND_GRADIENT);
      double[][] there = score(moved, n);
      for (int p = 0; p < n; p++) {
        for (int i = 0; i < d; i++) {
          curvature[p][j][i] = (score[i][p] - there[i][p]) / DIFFERENCE;
        }
      }
    }
    return curvature;
  }

  /**
   * The metric is the mean of the curvature and the fixed one. The curvature alone would throw the
   * chain so far out of a flat tail that it could never enter it. Empty where even the mean fails.
   */
  private static Optional<double[][]> inverseMetric(double[][] curvature) {
    return Square.cholesky(Square.symmetric(curvature, 0.5, 0.25))
        .flatMap(concave -> Square.invertSymmetric(Square.symmetric(curvature, 0.5, 0.5)));
  }
}
