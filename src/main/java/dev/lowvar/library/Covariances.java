package dev.lowvar.library;

import static dev.lowvar.library.Domain.POSITIVE;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** The covariance functions of Rasmussen and Williams (2006), chapter 4. */
final class Covariances {
  private static final String POINTS = "array[] real/array[] vector/array[] row_vector";

  private Covariances() {}

  static void register(Table table) {
    stationary(table, "gp_exp_quad_cov", false, r2 -> r2.times(-0.5).exp());
    table.alias("cov_exp_quad", "gp_exp_quad_cov");
    stationary(table, "gp_exponential_cov", true, r -> r.negate().exp());
    stationary(
        table,
        "gp_matern32_cov",
        true,
        r -> r.times(Math.sqrt(3)).plus(1).times(r.times(-Math.sqrt(3)).exp()));
    stationary(
        table,
        "gp_matern52_cov",
        true,
        r ->
            r.times(5.0 / 3)
                .plus(Math.sqrt(5))
                .times(r)
                .plus(1)
                .times(r.times(-Math.sqrt(5)).exp()));
    add(
        table,
        "gp_periodic_cov",
        "real sigma, real length_scale, real period",
        (c, pairs) -> {
          int at = pairs.next();
          Node phase = pairs.distances(Node.ONE).times(Math.PI).divide(c.in(at + 2, POSITIVE));
          Node r = Maths.scaled(Trigonometry.SIN.of(phase), c.in(at + 1, POSITIVE));
          return pairs.matrix(r.square().times(-2).exp(), c.in(at, POSITIVE).square());
        });
    add(
        table,
        "gp_dot_prod_cov",
        "real sigma",
        (c, pairs) -> {
          Node second = Matrices.transpose(c.node(pairs.next() - 1), pairs.n(), pairs.dimensions());
          return Matrices.multiply(c.node(0), second, pairs.m(), pairs.dimensions(), pairs.n())
              .plus(c.in(pairs.next(), Domain.NON_NEGATIVE).square());
        });
  }

  /** A correlation that is a function of scaled distance, or else of its square. */
  private static void stationary(
      Table table, String name, boolean ofDistance, UnaryOperator<Node> correlation) {
    add(
        table,
        name,
        "real sigma, real/array[] real length_scale",
        (c, pairs) -> {
          int at = pairs.next();
          Node scale = c.in(at + 1, POSITIVE);
          c.match(
              c.value(at + 1).type().isScalar() || scale.size() == pairs.dimensions(), 0, at + 1);
          Node r = ofDistance ? pairs.distances(scale) : pairs.squaredDistances(scale);
          return pairs.matrix(correlation.apply(r), c.in(at, POSITIVE).square());
        });
  }

  private static void add(
      Table table, String name, String parameters, BiFunction<Call, Pairs, Node> body) {
    for (String points : List.of("T x", "T x1, T x2")) {
      table.add(
          "matrix " + name + "(" + points + ", " + parameters + ") for " + POINTS,
          c -> {
            Pairs pairs = new Pairs(c, points.length() > 3 ? 2 : 1);
            c.match(
                pairs.m() == 0
                    || pairs.n() == 0
                    || c.value(pairs.next() - 1).size() == (long) pairs.n() * pairs.dimensions(),
                0,
                1);
            boolean empty = Nodes.count(pairs.m(), pairs.n()) == 0;
            return c.result(empty ? Node.constant() : body.apply(c, pairs), pairs.m(), pairs.n());
          });
    }
  }

  /**
   * The pairs of points to compute: with one set of points, only those below the diagonal.
   *
   * @param next the first argument after the points
   */
  private record Pairs(Call call, int next) {
    int m() {
      return call.value(0).length();
    }

    int n() {
      return call.value(next - 1).length();
    }

    int dimensions() {
      return call.value(0).size() / m();
    }

    Node distances(Node scale) {
      // Where the points are data, this leaves the root to be folded.
      return scale.size() == 1
          ? Maths.scaled(root(squaredDistances(Node.ONE)), scale)
          : root(squaredDistances(scale));
    }

    Node squaredDistances(Node scale) {
      int n = n();
      int d = dimensions();
      int[] at = Nodes.positions(m(), n, (i, j) -> next == 2 || j < i);
      Node first =
          Nodes.table(call.in(0, Domain.FINITE), at.length, d, (k, j) -> at[k] / n * d + j);
      Node second = Nodes.table(call.node(next - 1), at.length, d, (k, j) -> at[k] % n * d + j);
      Node squares = first.minus(second).square();
      Node weights = Maths.inverse(scale.square());
      return scale.size() == 1
          ? squares.sums(at.length).times(weights)
          : Matrices.multiply(squares, weights, at.length, d, 1);
    }

    Node matrix(Node correlations, Node variance) {
      Node covariances = correlations.times(variance);
      return next == 2
          ? covariances
          : Nodes.table(
              Node.concat(variance, covariances),
              n(),
              n(),
              (i, j) ->
                  i == j ? 0 : 1 + Math.max(i, j) * (Math.max(i, j) - 1) / 2 + Math.min(i, j));
    }

    /** A root that passes no gradient back from coincident points. */
    private static Node root(Node square) {
      return Maths.piecewise(square.not(), Node.ZERO, square.sqrt());
    }
  }
}
