package dev.lowvar.library;

import static dev.lowvar.library.Domain.COUNT;
import static dev.lowvar.library.Domain.POSITIVE;
import static dev.lowvar.library.Special.logFactorial;

import dev.lowvar.graph.Draw;
import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;

/** Distributions over categories, their counts and their proportions. */
final class Categories {
  private static final Draw UNIFORM = (u, p) -> u.getAsDouble();
  private static final Draw LOG_GAMMA_DRAW = (u, p) -> Variates.logGamma(u, p[0]);
  private static final Draw BINOMIAL = (u, p) -> Variates.binomial(u, p[0], p[1]);

  private Categories() {}

  static void register(Table table) {
    registerCategorical(table);
    Ordinal.register(table);
    registerMultinomial(table);
    table.scalar("real dirichlet_lpdf(vectors theta | vectors alpha)", Categories::dirichlet);
    table.add("vector dirichlet_rng(vector alpha)", c -> c.like(0, drawSimplex(c)));
  }

  /** A category counted from 0, with chances in proportion to the weights. */
  static Node draw(Graph graph, Node weights) {
    Node cumulative = weights.cumulativeSums(1);
    Node point = graph.random(UNIFORM, 1).times(cumulative.element(weights.size() - 1));
    return cumulative.less(point).sum();
  }

  /** The sum of the log chances of the categories in the first argument. */
  static Node logits(Call call, Node logits) {
    Node chosen = logits.pick(call.subject(0).index(logits.size()));
    return chosen.sum().minus(logits.logSumExps(1).times(chosen.size()));
  }

  static Node simplex(Call call, int argument) {
    call.subject(argument).simplex();
    return nonEmpty(call, argument);
  }

  private static void registerCategorical(Table table) {
    table.scalar(
        "real categorical_lpmf(ints y | vector theta)",
        c -> {
          Node theta = simplex(c, 1);
          Node y = c.subject(0).index(theta.size());
          return (y.size() < theta.size() ? theta.pick(y).log() : theta.log().pick(y)).sum();
        });
    table.scalar(
        "real categorical_logit_lpmf(ints y | vector beta)", c -> logits(c, nonEmpty(c, 1)));
    table.scalar("int categorical_rng(vector theta)", c -> draw(c.graph(), simplex(c, 0)).plus(1));
    table.scalar(
        "int categorical_logit_rng(vector beta)",
        c -> {
          Node chances = Maths.softmax(nonEmpty(c, 0));
          c.subject(0).require(chances.equalTo(chances), "finite", "");
          return draw(c.graph(), chances).plus(1);
        });
  }

  private static void registerMultinomial(Table table) {
    table.scalar(
        "real multinomial_lpmf(array[] int y | vector theta)",
        c -> arrangements(c).plusLog(c.node(0), simplex(c, 1).log()).sum());
    table.scalar(
        "real multinomial_logit_lpmf(array[] int y | vector gamma)",
        c -> arrangements(c).plusLog(c.node(0), Maths.logSoftmax(nonEmpty(c, 1))).sum());
    table.scalar(
        "real dirichlet_multinomial_lpmf(array[] int y | vector alpha)",
        c ->
            arrangements(c)
                .plus(Stirling.logRising(c.in(1, POSITIVE), c.node(0)))
                .sum()
                .minus(Stirling.logRising(nonEmpty(c, 1).sum(), c.node(0).sum())));
    table.add(
        "array[] int multinomial_rng(vector theta, int N)", c -> drawCounts(c, simplex(c, 0)));
    table.add(
        "array[] int multinomial_logit_rng(vector gamma, int N)",
        c -> drawCounts(c, Maths.softmax(nonEmpty(c, 0))));
    table.add(
        "array[] int dirichlet_multinomial_rng(vector alpha, int N)",
        c -> drawCounts(c, drawSimplex(c)));
  }

  private static Node nonEmpty(Call call, int argument) {
    call.demand(call.value(argument).width() > 0, "there must be at least one category");
    return call.node(argument);
  }

  /** The log of the multinomial coefficient. */
  private static Total arrangements(Call call) {
    int categories = call.commonSize(0, 1);
    Node y = call.in(0, COUNT);
    return new Total(categories, logFactorial(y.sum())).minus(logFactorial(y));
  }

  private static Node dirichlet(Call call) {
    int count = Elliptical.observations(call, 0, 1);
    if (count == 0) {
      return Node.ZERO;
    }
    int k = call.value(0).width();
    Node logTheta = Elliptical.rows(simplex(call, 0).log(), count, k);
    Node alpha = call.in(1, POSITIVE);
    int given = alpha.size() / k;
    Node constant =
        Stirling.logGamma(alpha.sums(given)).minus(Stirling.logGamma(alpha).sums(given));
    Node weights = Elliptical.rows(alpha.minus(1), count, k);
    return Total.over(count).plus(constant).sum().plus(Maths.weigh(weights, logTheta).sum());
  }

  private static Node drawSimplex(Call call) {
    int k = nonEmpty(call, 0).size();
    return Maths.softmax(call.graph().random(LOG_GAMMA_DRAW, k, call.in(0, POSITIVE)));
  }

  /** Each count is binomial, given those before it. */
  private static Value drawCounts(Call call, Node chances) {
    Node remaining = Nodes.reverse(Nodes.reverse(chances).cumulativeSums(1));
    Node shares =
        Maths.piecewise(chances.not(), Node.ZERO, chances.divide(remaining).min(Node.ONE));
    Node trials = call.in(1, COUNT);
    List<Node> counts = new ArrayList<>();
    for (int k = 0; k < chances.size(); k++) {
      counts.add(call.graph().random(BINOMIAL, 1, trials, shares.element(k)));
      trials = trials.minus(counts.get(k));
    }
    return call.like(0, Node.concat(counts));
  }
}
