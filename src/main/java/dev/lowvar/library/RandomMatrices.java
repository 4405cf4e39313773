package dev.lowvar.library;

import static dev.lowvar.library.Domain.POSITIVE;
import static dev.lowvar.library.Elliptical.triangular;
import static dev.lowvar.library.LinearAlgebra.factor;
import static dev.lowvar.library.LinearAlgebra.inverseOfLower;
import static dev.lowvar.library.Nodes.logDiagonal;
import static dev.lowvar.numeric.special.Logs.LOG_TWO;

import dev.lowvar.graph.Draw;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;

/** Distributions of correlation and covariance matrices, all by way of Cholesky factors. */
final class RandomMatrices {
  private static final Draw CHI = (u, p) -> Math.sqrt(2 * Variates.gamma(u, p[0] / 2));

  private RandomMatrices() {}

  static void register(Table table) {
    table.scalar(
        "real lkj_corr_lpdf(matrix y | real eta)",
        c -> {
          int k = c.order(0);
          return lkj(c, c.subject(0).correlationFactor(), k);
        });
    table.scalar(
        "real lkj_corr_cholesky_lpdf(matrix L | real eta)",
        c -> lkj(c, triangular(c, 0), c.order(0)).plus(logProductJacobian(c, 1)));
    table.add("matrix lkj_corr_rng(int K, real eta)", c -> squared(c, drawLkj(c), c.size(0)));
    table.add(
        "matrix lkj_corr_cholesky_rng(int K, real eta)",
        c -> c.result(drawLkj(c), c.size(0), c.size(0)));
    registerWishart(table, "wishart", false);
    registerWishart(table, "inv_wishart", true);
  }

  private static void registerWishart(Table table, String name, boolean inverse) {
    table.scalar(
        "real " + name + "_lpdf(matrix W | real nu, matrix Sigma)",
        c -> wishart(c, factor(c, 0), factor(c, 2), inverse));
    table.scalar(
        "real " + name + "_cholesky_lpdf(matrix L_W | real nu, matrix L_S)",
        c ->
            wishart(c, triangular(c, 0), triangular(c, 2), inverse)
                .plus(logProductJacobian(c, 0))
                .plus(c.order(0) * LOG_TWO));
    table.add(
        "matrix " + name + "_rng(real nu, matrix Sigma)",
        c -> squared(c, drawWishart(c, factor(c, 1), inverse), c.order(1)));
    table.add(
        "matrix " + name + "_cholesky_rng(real nu, matrix L_S)",
        c -> c.like(1, drawWishart(c, triangular(c, 1), inverse)));
  }

  private static Value squared(Call call, Node lower, int k) {
    return call.result(Nodes.timesTranspose(lower, k, k), k, k);
  }

  /** Of the map from L to L L', less its constant; {@code fixed} is 1 if the diagonal is. */
  private static Node logProductJacobian(Call call, int fixed) {
    int k = call.order(0);
    Node powers = Nodes.constants(k, i -> k - i - fixed);
    return Nodes.diagonal(call.node(0), k, k).log().times(powers).sum();
  }

  /** Lewandowski, Kurowicka and Joe (2009), equation 16. */
  private static Node lkj(Call call, Node lower, int k) {
    Node eta = call.in(1, POSITIVE);
    Node ranks = Node.range(k);
    Node shapes = ranks.minus(1).times(0.5).plus(eta).max(eta);
    Node logVolume = ranks.times(Special.LOG_BETA.of(shapes, Node.constant(0.5))).sum();
    return logDiagonal(lower, k).times(eta.minus(1).times(2)).minus(logVolume);
  }

  private static Node wishart(Call call, Node variate, Node scale, boolean inverse) {
    int k = call.order(0);
    call.match(k == call.order(2), 0, 2);
    Node nu = freedom(call, 1, k);
    Node over = inverse ? scale : variate;
    Node under = inverse ? variate : scale;
    return logDiagonal(over, k)
        .minus(logDiagonal(under, k))
        .minus(k * LOG_TWO / 2)
        .times(nu)
        .minus(logDiagonal(variate, k).times(k + 1))
        .minus(Matrices.solveLower(under, over, k, k).square().sum().times(0.5))
        .minus(Special.logMultiGamma(k, nu.times(0.5)));
  }

  private static Node freedom(Call call, int argument, int k) {
    Node least = Node.constant(k - 1);
    call.subject(argument)
        .require(call.node(argument).greater(least), "above {}", "<lower={}>", least);
    return call.node(argument);
  }

  /** A lower triangle of normal draws, with a diagonal of chi draws: Bartlett (1933). */
  private static Node bartlett(Call call, Node freedoms) {
    int k = freedoms.size();
    int[] below = Nodes.positions(k, k, (i, j) -> j < i);
    Node normals = call.graph().random(Elliptical.NORMAL, below.length).scatter(below, k * k);
    return normals.plus(Nodes.diagonalMatrix(call.graph().random(CHI, k, freedoms), k, k));
  }

  /** The correlations of a Wishart matrix with 2 eta + K - 1 degrees of freedom. */
  private static Node drawLkj(Call call) {
    int k = call.size(0);
    Node nu = call.in(1, POSITIVE).times(2).plus(k - 1);
    Node lower = bartlett(call, nu.minus(Node.range(k)));
    return lower.divide(Nodes.asColumns(lower.square().sums(k).sqrt(), k));
  }

  /** For the inverse, the degrees of freedom run the other way (Axen 2023). */
  private static Node drawWishart(Call call, Node scale, boolean inverse) {
    int k = call.order(1);
    Node freedoms = freedom(call, 0, k).minus(Node.range(k));
    Node standard =
        inverse
            ? inverseOfLower(bartlett(call, Nodes.reverse(freedoms)), k)
            : bartlett(call, freedoms);
    return Matrices.multiply(scale, standard, k, k, k);
  }
}
