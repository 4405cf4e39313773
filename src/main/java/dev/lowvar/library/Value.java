package dev.lowvar.library;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.util.Arrays;
import java.util.List;

/**
 * A typed and shaped view of a node. The node may depend on parameters and on the index of a mapped
 * loop; the shape never does.
 *
 * @param shape the array sizes, then a vector's length or a matrix's rows and columns
 * @param node the elements in row-major order: the last index runs fastest
 */
public record Value(Type type, List<Integer> shape, Node node) {
  public Value {
    shape = List.copyOf(shape);
    if (shape.size() != type.rank() || count(shape) != node.size()) {
      throw new IllegalArgumentException(node.size() + " elements are no " + type + shape + ".");
    }
  }

  public static Value of(Type type, Node node, int... shape) {
    return new Value(type, Arrays.stream(shape).boxed().toList(), node);
  }

  public static Value integer(int value) {
    return of(Type.INT, Node.constant(value));
  }

  public static Value real(Node node) {
    return of(Type.REAL, node);
  }

  /**
   * The number of elements in a shape.
   *
   * @throws Misuse if a size is negative, or there are too many
   */
  public static int count(List<Integer> shape) {
    long count = 1;
    for (int size : shape) {
      if (size < 0) {
        throw new Misuse("A size is " + size + ", but cannot be negative.");
      }
      count = Math.min(count * size, Integer.MAX_VALUE);
    }
    if (count > Node.MAX_SIZE) {
      throw new Misuse("Sizes " + shape + " exceed the limit of " + Node.MAX_SIZE + " numbers.");
    }
    return (int) count;
  }

  /** The number of scalars. */
  public int size() {
    return node.size();
  }

  /** Other elements, in the same type and shape. */
  public Value with(Node elements) {
    return new Value(type, shape, elements);
  }

  /** This value with {@code real} in place of {@code int}. */
  public Value promoted() {
    return new Value(type.promoted(), shape, node);
  }

  /** The part at a first index, counted from 0 and not checked. It may vary, as in a loop. */
  public Value at(Node index) {
    List<Integer> rest = shape.subList(1, shape.size());
    return new Value(type.element(), rest, Nodes.run(node, index, count(rest)));
  }

  /**
   * A scalar that must be known while the model is built, such as a size.
   *
   * @throws NotKnown if it is not
   */
  public int asInt() {
    return (int) constants()[0];
  }

  /**
   * The elements, not copied.
   *
   * @throws NotKnown unless they are constant
   */
  public double[] constants() {
    if (!node.isConstant()) {
      throw new NotKnown();
    }
    return node.values();
  }

  /** The rows of a vector or matrix, or of those in an array. */
  int rows() {
    return type.base() == Type.Base.ROW_VECTOR ? 1 : shape.get(type.depth());
  }

  int columns() {
    return type.base() == Type.Base.VECTOR ? 1 : shape.get(shape.size() - 1);
  }

  /** The size of the first dimension. */
  int length() {
    return shape.get(0);
  }

  /** The size of the last dimension. */
  int width() {
    return shape.get(shape.size() - 1);
  }

  /** As in a message: {@code matrix[2, 3]}. */
  String describe() {
    return type.isArray()
        ? type + " of sizes " + shape
        : type + (shape.isEmpty() ? "" : "" + shape);
  }
}
