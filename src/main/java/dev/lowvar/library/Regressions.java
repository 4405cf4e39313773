package dev.lowvar.library;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;

/** The GLM forms: a distribution whose location is alpha + x beta. */
final class Regressions {
  private static final String LINEAR = "matrix/row_vector x, reals alpha, vector/row_vector beta";

  private Regressions() {}

  static void register(Table table) {
    table.scalar(
        "real normal_id_glm_lpdf(reals y | " + LINEAR + ", reals sigma)",
        c -> Unbounded.NORMAL.logDensity(predicted(c, 1), 0, 1, 4));
    table.scalar(
        "real bernoulli_logit_glm_lpmf(ints y | " + LINEAR + ")",
        c -> Counts.BERNOULLI_LOGIT.logDensity(predicted(c, 1), 0, 1));
    table.add(
        "array[] int bernoulli_logit_glm_rng(" + LINEAR + ")",
        c -> Counts.BERNOULLI_LOGIT.random(predicted(c, 0), 0));
    table.scalar(
        "real binomial_logit_glm_lpmf(ints y | ints N, " + LINEAR + ")",
        c -> Counts.BINOMIAL_LOGIT.logDensity(predicted(c, 2), 0, 1, 2));
    table.scalar(
        "real poisson_log_glm_lpmf(ints y | " + LINEAR + ")",
        c -> Counts.POISSON_LOG.logDensity(predicted(c, 1), 0, 1));
    table.scalar(
        "real neg_binomial_2_log_glm_lpmf(ints y | " + LINEAR + ", reals phi)",
        c -> Counts.NEG_BINOMIAL_2_LOG.logDensity(predicted(c, 1), 0, 1, 4));
    table.scalar(
        "real ordered_logistic_glm_lpmf(ints y | matrix/row_vector x, vector beta, vector c)",
        c -> Ordinal.logistic(c.replacing(1, product(c, 1, 2)), 1, 3));
    table.scalar(
        "real categorical_logit_glm_lpmf(ints y | matrix/row_vector x, vector alpha, matrix beta)",
        Regressions::categorical);
  }

  /** The call with the linear predictor in the place of x. */
  private static Call predicted(Call call, int x) {
    Value slopes = product(call, x, x + 2);
    call.replacing(x, slopes).commonSize(x, x + 1);
    Node eta = slopes.node().plus(call.node(x + 1));
    boolean one = slopes.type().isScalar() && call.value(x + 1).type().isScalar();
    return call.replacing(x, one ? Value.real(eta) : Nodes.vector(eta));
  }

  /** x beta; a scalar, which every observation shares, if x is a row. */
  private static Value product(Call call, int x, int beta) {
    Value design = call.value(x);
    call.match(design.columns() == call.value(beta).size(), x, beta);
    Node product =
        Matrices.multiply(
            call.in(x, Domain.FINITE), call.node(beta), design.rows(), design.columns(), 1);
    return design.type().rank() == 1 ? Value.real(product) : Nodes.vector(product);
  }

  private static Node categorical(Call call) {
    Value x = call.value(1);
    Value beta = call.value(3);
    int n = x.rows();
    int k = beta.columns();
    call.match(x.columns() == beta.rows(), 1, 3);
    call.match(k > 0 && call.value(2).size() == k, 2, 3);
    Node logits =
        Matrices.multiply(call.in(1, Domain.FINITE), beta.node(), n, x.columns(), k)
            .plus(Nodes.asRows(call.node(2), n));
    if (x.type().rank() == 1) {
      return Categories.logits(call, logits);
    }
    call.match(call.value(0).type().isScalar() || call.value(0).size() == n, 0, 1);
    Node chosen = logits.pick(call.subject(0).index(k).plus(Node.range(n).times(k)));
    return chosen.sum().minus(logits.logSumExps(n).sum());
  }
}
