package dev.lowvar.transport;

import dev.lowvar.proposal.Rows;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A triangular transport map (Parno and Marzouk 2018) from straightened coordinates to the target's
 * own. It is linear given a few drivers, such as the log of a hierarchical scale, and leaves those
 * as they are. Every such map is a smooth bijection, so it leaves the posterior as it is; but a
 * poor one can hide a tail from the chains, which {@link Rays} checks.
 */
public final class Transport implements Serializable {
  public static final Transport NONE =
      new Transport(new Basis(new int[0], new double[0][], 0), List.of());

  final Basis basis;

  /** Each comes after those of its parents. */
  final List<Conditional> conditionals;

  /** The terms of all conditionals, in order. */
  final double[][] terms;

  final double[][] transposedTerms;

  Transport(Basis basis, List<Conditional> conditionals) {
    this.basis = basis;
    this.conditionals = List.copyOf(conditionals);
    terms = conditionals.stream().flatMap(c -> Arrays.stream(c.terms())).toArray(double[][]::new);
    transposedTerms = Rows.transpose(terms, basis.size());
  }

  /** How many coordinates it changes. */
  public int size() {
    return conditionals.size();
  }

  /** Roughly what it adds to a gradient, in the operations of {@link Target#work}. */
  public double work() {
    return size() == 0 ? 0 : terms.length * (60.0 + 4 * basis.size()) + 150 * basis.size();
  }

  /** Turns straightened points, the columns of a table, into the target's. */
  public void bend(double[][] position) {
    int n = position[0].length;
    new Pass(this, n).bend(position, n);
  }

  /** Turns the target's points, the columns of a table, into straightened ones. */
  public void straighten(double[][] position) {
    int n = position[0].length;
    new Pass(this, n).straighten(position, n);
  }

  /** A straightened copy, with the straightened density and its gradient. */
  public Points straightened(Points points) {
    Points copy = points.copy();
    int n = copy.size();
    Pass pass = new Pass(this, n);
    pass.straighten(copy.position(), n);
    pass.bend(copy.position(), n);
    pass.addLogJacobian(copy.logDensity(), n);
    pass.pullBack(copy.position(), copy.gradient(), n);
    pass.restore(copy.position(), n);
    return copy;
  }

  /** Workers whose evaluators take straightened points, and give their density and gradient. */
  public Workers over(Workers workers) {
    return size() == 0 ? workers : new Straightened(this, workers);
  }

  private record Straightened(Transport transport, Workers workers) implements Workers {
    @Override
    public Target target() {
      return workers.target();
    }

    @Override
    public Evaluator evaluator() {
      return new StraightEvaluator(transport, workers.evaluator());
    }

    @Override
    public void forEach(int count, Task task) {
      workers.forEach(
          count,
          (index, evaluator) -> task.run(index, new StraightEvaluator(transport, evaluator)));
    }

    @Override
    public void checkInterrupt() {
      workers.checkInterrupt();
    }
  }
}
