package dev.lowvar.library;

import static dev.lowvar.graph.Matrices.multiply;
import static dev.lowvar.graph.Matrices.transpose;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;

/** The likelihood of a Gaussian dynamic linear model, by the filter of Kalman (1960). */
final class DynamicLinear {
  /** Each step is stored as a few operations of its own. */
  private static final int MAX_STEPS = 10_000;

  private DynamicLinear() {}

  static void register(Table table) {
    table.scalar(
        "real gaussian_dlm_obs_lpdf(matrix y | matrix F, matrix G, matrix/vector V, matrix W, vector m0, matrix C0)",
        DynamicLinear::logDensity);
  }

  private static Node logDensity(Call call) {
    int n = call.order(2);
    int r = call.value(0).rows();
    int steps = call.value(0).columns();
    check(call, n, r);
    call.demand(steps <= MAX_STEPS, "there may be at most " + MAX_STEPS + " observations");
    Node series = transpose(call.in(0, Domain.FINITE), r, steps);
    Node design = transpose(call.node(1), n, r);
    Node transition = call.node(2);
    Node noise =
        call.value(3).type().rank() == 1 ? Nodes.diagonalMatrix(call.node(3), r, r) : call.node(3);
    Node mean = call.node(5);
    Node covariance = call.node(6);
    List<Node> terms = new ArrayList<>();
    for (int t = 0; t < steps; t++) {
      mean = multiply(transition, mean, n, n, 1);
      covariance =
          multiply(multiply(transition, covariance, n, n, n), transpose(transition, n, n), n, n, n)
              .plus(call.node(4));
      Node cross = multiply(design, covariance, r, n, n);
      Node lower = Matrices.cholesky(multiply(cross, call.node(1), r, n, r).plus(noise), r);
      Node z =
          Matrices.solveLower(
              lower, series.slice(t * r, r).minus(multiply(design, mean, r, n, 1)), r, 1);
      Node gain = Matrices.solveLower(lower, cross, r, n);
      terms.add(Special.logNormal(z).minus(Nodes.diagonal(lower, r, r).log()));
      mean = mean.plus(multiply(z, gain, 1, r, n));
      covariance = Nodes.mirror(covariance.minus(Nodes.transposeTimes(gain, r, n)), n);
    }
    return Node.concat(terms).sum();
  }

  private static void check(Call call, int n, int r) {
    call.demand(n > 0 && r > 0, "there must be a state and a series");
    call.match(call.value(1).columns() == r, 0, 1);
    call.match(call.value(3).rows() == r, 0, 3);
    for (int argument : new int[] {1, 4, 5, 6}) {
      call.match(call.value(argument).rows() == n, 2, argument);
    }
    for (int argument : new int[] {3, 4, 6}) {
      Subject covariance = call.subject(argument);
      if (covariance.value().type().rank() == 1) {
        call.in(argument, Domain.NON_NEGATIVE);
      } else {
        // Singular covariances are usual here, so the check is of a slightly inflated one.
        int k = call.order(argument);
        Node slack = Nodes.diagonal(covariance.node(), k, k).maxima(1).times(1e-10).plus(1e-100);
        covariance
            .with(
                covariance.value().with(covariance.node().plus(Nodes.diagonalMatrix(slack, k, k))))
            .factor();
      }
    }
  }
}
