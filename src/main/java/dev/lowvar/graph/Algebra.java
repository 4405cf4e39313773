package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites that hold for real numbers and change only the rounding. They come before
 * differentiation, so the gradient gains too. Scalars are combined before they meet a long node,
 * logs cancel exponentials, and sums go to {@link Totals}.
 */
final class Algebra {
  private Algebra() {}

  static List<Node> simplify(List<Node> roots, Runnable interrupt) {
    List<Node> nodes = RunningTotals.collect(Baselines.pin(Rewriter.share(roots)));
    // A second round, because one chain may drive another, as a trend drives a level.
    List<Node> rolled = Chains.roll(nodes);
    nodes = Packs.join(rolled.equals(nodes) ? rolled : Chains.roll(rolled));
    return Rewriter.apply(
        nodes,
        (node, original, rewritten) -> {
          if (node.operation instanceof Sum) {
            interrupt.run();
          }
          return simplify(node);
        });
  }

  private static Node simplify(Node node) {
    if (node.operation instanceof Sum && node.size == 1) {
      return Totals.of(node.inputs[0]);
    }
    if (node.operation instanceof Slice slice) {
      return endRows(node, slice.from());
    }
    if (!(node.operation instanceof Elementwise elementwise)) {
      return node;
    }
    Node a = node.inputs[0];
    boolean regroup =
        node.size >= Scaled.LONG
            && !node.jumps()
            && !node.isRandom()
            && !Baselines.readsPinned(node);
    return switch (elementwise.kind()) {
      case LOG -> Objects.requireNonNullElse(log(a), node);
      case LOG1P -> Elementwise.is(a, Arithmetic.NEGATE) ? logOfRest(a.inputs[0], node) : node;
      // What jumps or is random may be a whole number, which must stay exact.
      case NEGATE -> regroup ? product(a, Node.constant(-1)) : node;
      case MULTIPLY -> regroup ? product(a, node.inputs[1]) : node;
      // Untrue only where exp underflows, and there the exact value would pass.
      case LESS ->
          Constants.allAre(a, 0) && Elementwise.is(node.inputs[1], Arithmetic.EXP)
              ? Node.ONE.broadcast(node.size)
              : node;
      case DIVIDE -> regroup ? quotient(a, node.inputs[1]) : node;
      case POW -> node.jumps() || node.isRandom() ? node : power(node);
      case ADD, SUBTRACT -> regroup ? shifted(node) : node;
      default -> node;
    };
  }

  /**
   * Either end of a long series is differentiated apart. Of a filter's results often only the last
   * is used; and the first one's adjoint would need a sweep of its own to reach the parameters. The
   * value stays that of the series, so that a row less itself is exactly zero.
   */
  private static Node endRows(Node slice, int from) {
    Node series = slice.inputs[0];
    boolean end = slice.size < Scaled.LONG && (from == 0 || from + slice.size == series.size);
    Rowwise rows = end && series.size >= Division.FEWEST_ROWS ? Rowwise.of(series) : null;
    return rows == null
        ? slice
        : Marker.REROUTE.rebuild(
            slice, rows.on(IntStream.range(from, from + slice.size).toArray()));
  }

  private static @Nullable Node log(Node x) {
    if (x.operation instanceof Slice || x.operation instanceof Gather) {
      Node whole = x.inputs[0];
      return Elementwise.is(whole, Arithmetic.EXP) ? x.operation.rebuild(whole.inputs[0]) : null;
    }
    if (!(x.operation instanceof Elementwise elementwise)) {
      return null;
    }
    return switch (elementwise.kind()) {
      case EXP -> x.inputs[0];
      case SQRT -> x.inputs[0].log().times(0.5);
      case INV_LOGIT -> x.inputs[0].negate().log1pExp().negate();
      default -> null;
    };
  }

  /** Through the log where that is defined alike, as an exact power is thirty times slower. */
  private static Node power(Node node) {
    Node base = node.inputs[0];
    Node exponent = node.inputs[1];
    return Signs.positive(base)
            || Constants.allMatch(exponent, x -> Double.isFinite(x) && x != Math.rint(x))
        ? Objects.requireNonNullElseGet(log(base), base::log).times(exponent).exp()
        : node;
  }

  /** log(1 - p). */
  private static Node logOfRest(Node p, Node otherwise) {
    return Elementwise.is(p, Arithmetic.INV_LOGIT) ? p.inputs[0].log1pExp().negate() : otherwise;
  }

  private static Scaled factors(Node node) {
    return node.size == 1 ? new Scaled(Node.ONE, node) : Scaled.of(node);
  }

  private static Node product(Node a, Node b) {
    Scaled x = factors(a);
    Scaled y = factors(b);
    return x.core().times(y.core()).times(x.scale().times(y.scale()));
  }

  private static Node quotient(Node a, Node b) {
    Scaled x = factors(a);
    Scaled y = factors(b);
    Node core =
        Elementwise.is(y.core(), Arithmetic.EXP)
            ? x.core().times(product(y.core().inputs[0], Node.constant(-1)).exp())
            : x.core().divide(y.core());
    return core.times(x.scale().divide(y.scale()));
  }

  /** Turns (v + s) + t into v + (s + t), and likewise with differences. */
  private static Node shifted(Node node) {
    int side = node.inputs[0].size == 1 ? 1 : 0;
    Node inner = node.inputs[side];
    boolean additive =
        Elementwise.is(inner, Arithmetic.ADD) || Elementwise.is(inner, Arithmetic.SUBTRACT);
    if (node.inputs[1 - side].size > 1
        || !additive
        || inner.inputs[0].size == inner.inputs[1].size) {
      return node;
    }
    int innerSide = inner.inputs[0].size == 1 ? 1 : 0;
    Node shift = replace(node, side, replace(inner, innerSide, Node.ZERO));
    Node v = inner.inputs[innerSide];
    return subtracts(node, side) == subtracts(inner, innerSide) ? v.plus(shift) : shift.minus(v);
  }

  private static boolean subtracts(Node node, int side) {
    return side == 1 && Elementwise.is(node, Arithmetic.SUBTRACT);
  }

  private static Node replace(Node node, int input, Node by) {
    Node[] inputs = node.inputs.clone();
    inputs[input] = by;
    return node.operation.rebuild(inputs);
  }
}
