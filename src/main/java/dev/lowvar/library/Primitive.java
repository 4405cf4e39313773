package dev.lowvar.library;

import dev.lowvar.graph.Node;
import dev.lowvar.graph.ScalarFunction;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** A function computed one number at a time. Keep each in a constant, so that calls are shared. */
final class Primitive implements ScalarFunction {
  private final ToDoubleFunction<double[]> function;
  private final List<Partial> partials;
  private final boolean jumps;

  /** A derivative, from the arguments and the result. */
  interface Partial extends BiFunction<List<Node>, Node, Node> {}

  /** With a partial for each argument, or with none for a function that is itself a derivative. */
  Primitive(ToDoubleFunction<double[]> function, Partial... partials) {
    this(function, List.of(partials), false);
  }

  private Primitive(ToDoubleFunction<double[]> function, List<Partial> partials, boolean jumps) {
    this.function = function;
    this.partials = partials;
    this.jumps = jumps;
  }

  static Primitive unary(DoubleUnaryOperator function, BinaryOperator<Node> derivative) {
    return new Primitive(
        x -> function.applyAsDouble(x[0]), (x, y) -> derivative.apply(x.get(0), y));
  }

  static Primitive binary(DoubleBinaryOperator function, Partial... partials) {
    return new Primitive(x -> function.applyAsDouble(x[0], x[1]), partials);
  }

  /** A derivative that is computed directly from the arguments. */
  static Partial slope(ToDoubleFunction<double[]> derivative) {
    Primitive primitive = new Primitive(derivative);
    return (x, y) -> primitive.of(x.toArray(Node[]::new));
  }

  /** The same function, marked as discontinuous. */
  Primitive jumping() {
    return new Primitive(function, partials, true);
  }

  @Override
  public boolean jumps() {
    return jumps;
  }

  Node of(Node... arguments) {
    return Node.apply(this, arguments);
  }

  @Override
  public double apply(double[] arguments) {
    return function.applyAsDouble(arguments);
  }

  @Override
  public Node partial(int argument, List<Node> arguments, Node result) {
    return partials.isEmpty() ? Nodes.NAN : partials.get(argument).apply(arguments, result);
  }
}
