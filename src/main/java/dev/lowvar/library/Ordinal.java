package dev.lowvar.library;

import dev.lowvar.graph.Draw;
import dev.lowvar.graph.Node;

/** Ordered categories: a latent number falls between two of the cutpoints. */
final class Ordinal {
  private static final String GIVEN = "(ints y | reals eta, vectors c)";

  private Ordinal() {}

  static void register(Table table) {
    table.scalar("real ordered_logistic_lpmf" + GIVEN, c -> logistic(c, 1, 2));
    table.scalar("real ordered_probit_lpmf" + GIVEN, Ordinal::probit);
    random(table, "ordered_logistic", (u, p) -> p[0] + Variates.logistic(u));
    random(table, "ordered_probit", (u, p) -> p[0] + Variates.normal(u));
  }

  /** With the predictor and the cutpoints at these positions. */
  static Node logistic(Call call, int predictor, int cutpoints) {
    Intervals intervals = Intervals.of(call, predictor, cutpoints);
    Node eta = call.in(predictor, Domain.FINITE);
    // The difference of two logistic functions factors, with one term that needs no predictor.
    return Total.over(intervals.count())
        .plus(Maths.log1mExp(intervals.lower().minus(intervals.upper())).pick(intervals.chosen()))
        .minus(intervals.lower().pick(intervals.chosen()).minus(eta).log1pExp())
        .minus(eta.minus(intervals.upper().pick(intervals.chosen())).log1pExp())
        .sum();
  }

  private static Node probit(Call call) {
    Intervals intervals = Intervals.of(call, 1, 2);
    Node from = intervals.lower().pick(intervals.chosen()).minus(call.in(1, Domain.FINITE));
    Node to = intervals.upper().pick(intervals.chosen()).minus(call.node(1));
    // Reflecting into the lower tail keeps the difference from cancelling.
    Node reflect = from.greater(Node.ZERO);
    Node larger = Special.logPhi(Maths.piecewise(reflect, from.negate(), to));
    Node smaller = Special.logPhi(Maths.piecewise(reflect, to.negate(), from));
    return Total.over(intervals.count()).plus(Maths.logDiffExp(larger, smaller)).sum();
  }

  private static void random(Table table, String name, Draw latent) {
    table.scalar(
        "int " + name + "_rng(real eta, vector c)",
        c -> {
          c.subject(1).ordered();
          c.subject(0).require(c.node(0).abs().less(Nodes.INFINITY), "finite", "");
          return c.node(1).less(c.graph().random(latent, 1, c.node(0))).sum().plus(1);
        });
  }

  /** The ends of every category under each set of cutpoints, and which each observation is in. */
  private record Intervals(int count, Node lower, Node upper, Node chosen) {
    static Intervals of(Call call, int predictor, int cutpoints) {
      int count = call.commonSize(0, predictor);
      Value cuts = call.value(cutpoints);
      int k = cuts.width();
      int sets = cuts.type().isArray() ? cuts.length() : 1;
      boolean single = call.value(0).type().isScalar() && call.value(predictor).type().isScalar();
      call.match(sets == 1 || sets == count || single, 0, cutpoints);
      call.subject(cutpoints).ordered();
      Node all =
          Node.concat(Nodes.NEGATIVE_INFINITY, Nodes.INFINITY, call.in(cutpoints, Domain.FINITE));
      return new Intervals(
          single ? sets : count,
          Nodes.table(all, sets, k + 1, (i, j) -> j == 0 ? 0 : 1 + i * k + j),
          Nodes.table(all, sets, k + 1, (i, j) -> j == k ? 1 : 2 + i * k + j),
          call.subject(0).index(k + 1).plus(Node.range(sets).times(k + 1)));
    }
  }
}
