package dev.lowvar.library;

import dev.lowvar.graph.Node;
import java.util.function.UnaryOperator;

/** Functions that summarise a container. */
final class Reductions {
  private Reductions() {}

  static void register(Table table) {
    table.scalar("T min(T x, T y) for int/real", c -> c.node(0).min(c.node(1)));
    table.scalar("T max(T x, T y) for int/real", c -> c.node(0).max(c.node(1)));
    table.scalar("int min(array[] int x)", c -> minimum(nonEmpty(c)));
    table.scalar("int max(array[] int x)", c -> nonEmpty(c).maxima(1));
    table.scalar("int sum(array[] int x)", c -> c.node(0).sum());
    table.scalar("int prod(array[] int x)", c -> c.node(0).products(1));
    reduction(table, "min", Reductions::minimum);
    reduction(table, "max", x -> x.maxima(1));
    reduction(table, "sum", Node::sum);
    reduction(table, "prod", x -> x.products(1));
    reduction(table, "log_sum_exp", x -> x.logSumExps(1));
    reduction(table, "norm1", x -> x.abs().sum());
    reduction(table, "norm2", x -> x.square().sum().sqrt());
    table.scalar("real mean(sequence/matrix x)", c -> mean(nonEmpty(c)));
    table.scalar("real variance(sequence/matrix x)", c -> variance(nonEmpty(c)));
    table.scalar("real sd(sequence/matrix x)", c -> variance(nonEmpty(c)).sqrt());
    table.scalar("real squared_distance(reals x, reals y)", Reductions::squaredDistance);
    table.scalar("real distance(reals x, reals y)", c -> squaredDistance(c).sqrt());
    table.scalar("real quantile(sequence x, real p)", Reductions::quantiles);
    table.add("array[] real quantile(sequence x, array[] real p)", c -> c.like(1, quantiles(c)));
    table.add("T cumulative_sum(T x) for sequence", c -> c.like(0, c.node(0).cumulativeSums(1)));
    table.add("T softmax(T x) for vector/row_vector", c -> c.like(0, Maths.softmax(c.node(0))));
    table.add(
        "T log_softmax(T x) for vector/row_vector", c -> c.like(0, Maths.logSoftmax(c.node(0))));
  }

  private static void reduction(Table table, String name, UnaryOperator<Node> function) {
    table.scalar("real " + name + "(sequence/matrix x)", c -> function.apply(c.node(0)));
  }

  private static Node nonEmpty(Call call) {
    call.subject(0).requireWhole(Node.constant(call.value(0).size()), "of size 1 or more", "");
    return call.node(0);
  }

  private static Node minimum(Node x) {
    return Node.ZERO.minus(x.negate().maxima(1));
  }

  private static Node mean(Node x) {
    return x.sum().divide(x.size());
  }

  private static Node variance(Node x) {
    return x.minus(mean(x)).square().sum().divide(Math.max(x.size() - 1, 1));
  }

  private static Node squaredDistance(Call call) {
    call.match(call.value(0).size() == call.value(1).size(), 0, 1);
    return call.node(0).minus(call.node(1)).square().sum();
  }

  /** Definition 7 of Hyndman and Fan (1996). */
  private static Node quantiles(Call call) {
    Node sorted = Parts.sorted(call, nonEmpty(call));
    Node position = call.in(1, Domain.PROBABILITY).times(sorted.size() - 1);
    Node index = position.floor().smooth();
    Node below = sorted.pick(index);
    Node above = sorted.pick(Maths.ceil(position).smooth());
    return below.plus(above.minus(below).times(position.minus(index)));
  }
}
