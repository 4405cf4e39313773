package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * An immutable flat vector of doubles, and how to compute it. Integers and truth values are doubles
 * too, indices start at 0, and matrices are row-major (see {@link Matrices}).
 *
 * <p>An operation on constants gives a constant at once, and nothing keeps it but its users. In an
 * elementwise operation an operand of size 1 is repeated; other sizes must agree. Comparisons give
 * 1 or 0, and any number but 0 is true.
 */
public final class Node {
  /** The most elements in one node. */
  public static final int MAX_SIZE = 1 << 26;

  private static final Node[] NONE = {};
  private static final AtomicInteger MADE = new AtomicInteger();

  public static final Node ZERO = constant(0);
  public static final Node ONE = constant(1);

  final Operation operation;
  final Node[] inputs;
  final int size;
  final int traits;

  /** How deeply nested the innermost loop is whose index this depends on; 0 for none. */
  final int loopDepth;

  private final double @Nullable [] values;

  /** Nodes made together then lie together in a hash table, which makes every pass faster. */
  private final int serial = MADE.getAndIncrement();

  Node(Leaf leaf, int size, int loopDepth, double @Nullable [] values) {
    this.operation = leaf;
    this.inputs = NONE;
    this.size = TooLarge.check(size);
    this.traits = Traits.of(leaf);
    this.loopDepth = loopDepth;
    this.values = values;
  }

  Node(Operation operation, int size, Node... inputs) {
    this.operation = operation;
    this.inputs = inputs;
    this.size = TooLarge.check(size);
    this.traits = Traits.of(operation, inputs);
    int depth = 0;
    for (Node input : inputs) {
      depth = Math.max(depth, input.loopDepth);
    }
    this.loopDepth = depth;
    this.values = null;
  }

  /** Takes the array over: it must not change afterwards. */
  public static Node constant(double... values) {
    return new Node(Leaf.CONSTANT, values.length, 0, values);
  }

  /** The constant 0, 1, ..., size - 1. */
  public static Node range(int size) {
    double[] values = new double[TooLarge.check(size)];
    Arrays.setAll(values, i -> i);
    return constant(values);
  }

  /** A new input of a {@link Program}, such as a model's unconstrained parameters. */
  public static Node input(int size) {
    return new Node(Leaf.INPUT, size, 0, null);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return serial;
  }

  public int size() {
    return size;
  }

  public boolean isConstant() {
    return values != null;
  }

  /** A constant's values, not copied: do not change them. */
  public double[] values() {
    if (values == null) {
      throw new IllegalStateException("This node is not constant.");
    }
    return values;
  }

  /** A constant's first value. */
  public double value() {
    return values()[0];
  }

  public boolean dependsOnInput() {
    return (traits & Traits.INPUT) != 0;
  }

  /** Whether this depends on the index of a {@link Loop}, and so is no constant until stacked. */
  public boolean dependsOnLoop() {
    return loopDepth > 0;
  }

  /** Whether this depends on a random draw. */
  public boolean isRandom() {
    return (traits & Traits.RANDOM) != 0;
  }

  /** Whether this depends on a comparison or rounding of an input, other than a smooth one. */
  public boolean jumps() {
    return (traits & Traits.JUMP) != 0;
  }

  /** The same values, declared not to {@link #jumps jump}: for the seam of a piecewise formula. */
  public Node smooth() {
    return Marker.SMOOTH.rebuild(this);
  }

  /** The same values, with no gradient. */
  public Node detach() {
    return Marker.DETACH.rebuild(this);
  }

  public Node negate() {
    return Elementwise.of(Arithmetic.NEGATE, this);
  }

  public Node abs() {
    return Elementwise.of(Arithmetic.ABS, this);
  }

  public Node sqrt() {
    return Elementwise.of(Arithmetic.SQRT, this);
  }

  public Node exp() {
    return Elementwise.of(Arithmetic.EXP, this);
  }

  public Node expm1() {
    return Elementwise.of(Arithmetic.EXPM1, this);
  }

  public Node log() {
    return Elementwise.of(Arithmetic.LOG, this);
  }

  public Node log1p() {
    return Elementwise.of(Arithmetic.LOG1P, this);
  }

  public Node log1pExp() {
    return Elementwise.of(Arithmetic.LOG1P_EXP, this);
  }

  public Node invLogit() {
    return Elementwise.of(Arithmetic.INV_LOGIT, this);
  }

  public Node floor() {
    return Elementwise.of(Arithmetic.FLOOR, this);
  }

  public Node plus(Node other) {
    return Elementwise.of(Arithmetic.ADD, this, other);
  }

  public Node plus(double other) {
    return plus(constant(other));
  }

  public Node minus(Node other) {
    return Elementwise.of(Arithmetic.SUBTRACT, this, other);
  }

  public Node minus(double other) {
    return minus(constant(other));
  }

  public Node times(Node other) {
    return Elementwise.of(Arithmetic.MULTIPLY, this, other);
  }

  public Node times(double other) {
    return times(constant(other));
  }

  public Node divide(Node other) {
    return Elementwise.of(Arithmetic.DIVIDE, this, other);
  }

  public Node divide(double other) {
    return divide(constant(other));
  }

  public Node pow(Node other) {
    return Elementwise.of(Arithmetic.POW, this, other);
  }

  public Node min(Node other) {
    return Elementwise.of(Arithmetic.MIN, this, other);
  }

  public Node max(Node other) {
    return Elementwise.of(Arithmetic.MAX, this, other);
  }

  public Node logSumExp(Node other) {
    return Elementwise.of(Arithmetic.LOG_SUM_EXP, this, other);
  }

  public Node less(Node other) {
    return Elementwise.of(Arithmetic.LESS, this, other);
  }

  public Node lessOrEqual(Node other) {
    return Elementwise.of(Arithmetic.LESS_OR_EQUAL, this, other);
  }

  public Node equalTo(Node other) {
    return Elementwise.of(Arithmetic.EQUAL, this, other);
  }

  public Node square() {
    return times(this);
  }

  public Node greater(Node other) {
    return other.less(this);
  }

  public Node greaterOrEqual(Node other) {
    return other.lessOrEqual(this);
  }

  public Node not() {
    return equalTo(ZERO);
  }

  /** 1 where this is not 0. */
  public Node truth() {
    return Elementwise.isTruthValue(this) ? this : not().not();
  }

  public Node and(Node other) {
    return select(other.truth(), ZERO);
  }

  public Node or(Node other) {
    return select(ONE, other.truth());
  }

  /** Chooses by this condition. The side not taken reaches neither the value nor the gradient. */
  public Node select(Node ifTrue, Node ifFalse) {
    return Elementwise.of(Arithmetic.SELECT, this, ifTrue, ifFalse);
  }

  /** Applies a function elementwise, in a plain loop. */
  public static Node apply(ScalarFunction function, Node... arguments) {
    return new Application(function).rebuild(arguments);
  }

  public static Node concat(Node... parts) {
    return Concat.of(List.of(parts));
  }

  /** Costs the number of parts, so keep a vector that is filled piece by piece as its pieces. */
  public static Node concat(List<Node> parts) {
    return Concat.of(parts);
  }

  public Node element(int index) {
    return slice(index, 1);
  }

  public Node slice(int from, int length) {
    return new Slice(from, length).rebuild(this);
  }

  /** Element i is this[indices[i]]. Takes the array over. */
  public Node gather(int... indices) {
    return new Gather(new Indices(indices)).rebuild(this);
  }

  /** As {@link #gather}, with indices that may vary. An index out of range gives NaN. */
  public Node pick(Node indices) {
    return new Pick().rebuild(this, indices);
  }

  /** A node of {@code length} zeros, with this[i] added at indices[i]: ragged sums. */
  public Node scatter(int[] indices, int length) {
    return new Scatter(new Indices(indices), length).rebuild(this);
  }

  /** This node if it has that length; else its one element repeated. */
  public Node broadcast(int length) {
    return new Broadcast(length).rebuild(this);
  }

  public Node sum() {
    return sums(1);
  }

  /** The sum of each of {@code segments} runs of equal length; likewise the four below. */
  public Node sums(int segments) {
    return new Sum(segments).rebuild(this);
  }

  public Node maxima(int segments) {
    return new Maximum(segments).rebuild(this);
  }

  public Node logSumExps(int segments) {
    return Segments.logSumExps(this, segments);
  }

  public Node products(int segments) {
    return Segments.products(this, segments);
  }

  public Node cumulativeSums(int segments) {
    return new CumulativeSum(segments, false).rebuild(this);
  }
}
