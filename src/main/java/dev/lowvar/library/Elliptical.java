package dev.lowvar.library;

import static dev.lowvar.library.LinearAlgebra.factor;
import static dev.lowvar.numeric.special.Gaussian.LOG_SQRT_TWO_PI;

import dev.lowvar.graph.Draw;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.util.function.BiFunction;

/** The multivariate normal and Student distributions. */
final class Elliptical {
  static final Draw NORMAL = (u, p) -> Variates.normal(u);
  private static final Draw STRETCH = (u, p) -> Math.sqrt(p[0] / 2 / Variates.gamma(u, p[0] / 2));

  private Elliptical() {}

  static void register(Table table) {
    registerForms(table, "", "Sigma", LinearAlgebra::factor);
    registerForms(table, "_cholesky", "L", Elliptical::triangular);
    table.scalar(
        "real multi_normal_prec_lpdf(vectors y | vectors mu, matrix Omega)",
        c -> {
          int k = c.order(2);
          int count = observations(c, 0, 1);
          Node lower = factor(c, 2);
          Node z = Matrices.multiply(residuals(c, 1, count), lower, count, k, k);
          return normal(z, Nodes.logDiagonal(lower, k).negate(), count);
        });
    table.add(
        shaped("multi_normal_prec_rng(vectors mu, matrix Omega)", 0),
        c -> random(c, 0, (z, n) -> Matrices.solveLowerTransposed(factor(c, 1), z, c.order(1), n)));
  }

  /** How many vectors two arguments hold, where a single one is repeated. */
  static int observations(Call call, int first, int second) {
    Value a = call.value(first);
    Value b = call.value(second);
    int m = a.type().isArray() ? a.length() : 1;
    int n = b.type().isArray() ? b.length() : 1;
    call.match(m == 0 || n == 0 || a.width() == b.width(), first, second);
    call.match(m == n || !a.type().isArray() || !b.type().isArray(), first, second);
    return a.type().isArray() ? m : n;
  }

  /** A matrix of {@code count} rows, from that many vectors or from one. */
  static Node rows(Node vectors, int count, int width) {
    return count == 0
        ? Node.constant()
        : vectors.size() == width ? Nodes.asRows(vectors, count) : vectors;
  }

  static Node triangular(Call call, int argument) {
    call.order(argument);
    return call.subject(argument).triangular();
  }

  private static void registerForms(
      Table table, String form, String matrix, BiFunction<Call, Integer, Node> factor) {
    String given = "vectors mu, matrix " + matrix + ")";
    table.scalar(
        "real multi_normal" + form + "_lpdf(vectors y | " + given,
        c -> {
          Node lower = factor.apply(c, 2);
          return normal(
              whitened(c, 1, lower), Nodes.logDiagonal(lower, c.order(2)), observations(c, 0, 1));
        });
    table.add(
        shaped("multi_normal" + form + "_rng(" + given, 0),
        c ->
            random(
                c,
                0,
                (z, n) -> Matrices.multiply(factor.apply(c, 1), z, c.order(1), c.order(1), n)));
    table.scalar(
        "real multi_student_t" + form + "_lpdf(vectors y | real nu, " + given,
        c -> student(c, factor.apply(c, 3)));
    table.add(
        shaped("multi_student_t" + form + "_rng(real nu, " + given, 1),
        c ->
            random(
                c,
                1,
                (z, n) -> {
                  int k = c.order(2);
                  Node stretch = c.graph().random(STRETCH, n, c.in(0, Domain.POSITIVE));
                  return Matrices.multiply(factor.apply(c, 2), z, k, k, n)
                      .times(Nodes.asRows(stretch, k));
                }));
    table.scalar(
        "real multi_gp" + form + "_lpdf(matrix y | matrix " + matrix + ", vector w)",
        c -> processes(c, factor.apply(c, 1)));
  }

  private static Signature shaped(String text, int location) {
    return Signature.returning(
        "vectors " + text, types -> new Type(Type.Base.VECTOR, types.get(location).depth()));
  }

  /** y - mu, an observation to a row. The matrix follows mu. */
  private static Node residuals(Call call, int mu, int count) {
    int k = call.order(mu + 1);
    call.match(count == 0 || call.value(mu).width() == k, mu, mu + 1);
    return rows(call.in(0, Domain.REAL), count, k)
        .minus(rows(call.in(mu, Domain.FINITE), count, k));
  }

  /** The residuals made independent, an observation to a column. */
  private static Node whitened(Call call, int mu, Node lower) {
    int k = call.order(mu + 1);
    int count = observations(call, 0, mu);
    Node columns = Matrices.transpose(residuals(call, mu, count), count, k);
    return columns.size() == 0 ? columns : Matrices.solveLower(lower, columns, k, count);
  }

  private static Node normal(Node z, Node logScale, int count) {
    return z.square()
        .sum()
        .times(-0.5)
        .minus(logScale.times(count))
        .minus(z.size() * LOG_SQRT_TWO_PI);
  }

  private static Node student(Call call, Node lower) {
    int k = call.order(3);
    int count = observations(call, 0, 2);
    Node nu = call.in(1, Domain.POSITIVE);
    Node squares = Nodes.columnSums(whitened(call, 2, lower).square(), k, count);
    return Total.over(count)
        .plus(Special.LOG_RISING.of(nu.times(0.5), Node.constant(k / 2.0)))
        .minus(nu.times(Math.PI).log().times(k / 2.0))
        .minus(Nodes.logDiagonal(lower, k))
        .plus(nu.plus(k).times(-0.5), Maths.scaled(squares, nu).log1p())
        .sum();
  }

  /** Each row of y has mean 0 and the covariance divided by its weight. */
  private static Node processes(Call call, Node lower) {
    int n = call.order(1);
    int count = call.value(0).rows();
    call.match(call.value(0).columns() == n, 0, 1);
    call.match(call.value(2).size() == count, 0, 2);
    Node w = call.in(2, Domain.POSITIVE);
    Node z = Matrices.solveLower(lower, Matrices.transpose(call.node(0), count, n), n, count);
    return normal(z.times(Nodes.asRows(w.sqrt(), n)), Nodes.logDiagonal(lower, n), count)
        .plus(w.log().sum().times(n / 2.0));
  }

  /** mu plus a function of so many columns of standard normal draws. */
  private static Value random(Call call, int mu, BiFunction<Node, Integer, Node> deviations) {
    int k = call.order(mu + 1);
    int count = observations(call, mu, mu);
    call.match(count == 0 || call.value(mu).width() == k, mu, mu + 1);
    if (call.value(mu).size() == 0) {
      return call.like(mu, call.node(mu));
    }
    Node columns = deviations.apply(call.graph().random(NORMAL, k * count), count);
    return call.like(mu, call.in(mu, Domain.FINITE).plus(Matrices.transpose(columns, k, count)));
  }
}
