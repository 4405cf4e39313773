package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Type;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Elements of a variable, by their row-major positions: each is its offset plus a shift.
 *
 * @param shift the part that is not known yet: one number for all, or one for each; else constant 0
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Selection(Type type, List<Integer> shape, int[] offsets, Node shift, Position position) {

  static Selection all(Store store, Position position) {
    return new Selection(store.type, store.shape, store.allSlots(), Node.ZERO, position);
  }

  /** Evaluates the indexes, and requires them to lie within the store's sizes. */
  static Selection of(Machine machine, Store store, Expression.Indexed indexed) {
    Builder builder = new Builder(machine, indexed);
    for (int i = 0; i < store.shape.size(); i++) {
      int size = store.shape.get(i);
      int stride = Value.count(store.shape.subList(i + 1, store.shape.size()));
      if (i >= indexed.indexes().size()) {
        builder.keep(IntStream.range(0, size).toArray(), stride);
      } else if (indexed.indexes().get(i) instanceof Expression.Range range) {
        builder.range(range, size, stride);
      } else if (indexed.indexes().get(i) instanceof Expression.At at) {
        builder.at(machine.expressions.evaluate(at.value()), size, stride);
      }
    }
    return new Selection(
        indexed.type(), builder.shape, builder.offsets, builder.shift, indexed.position());
  }

  boolean isFixed() {
    return shift.isConstant();
  }

  Node positions() {
    return shift.plus(Node.constant(Arrays.stream(offsets).asDoubleStream().toArray()));
  }

  /** Takes one dimension after another. */
  private static final class Builder {
    private final Machine machine;
    private final Expression.Indexed indexed;
    private final List<Integer> shape = new ArrayList<>(2);
    private int[] offsets = {0};
    private Node shift = Node.ZERO;

    Builder(Machine machine, Expression.Indexed indexed) {
      this.machine = machine;
      this.indexed = indexed;
    }

    void at(Value index, int size, int stride) {
      Node node = index.node();
      check(node, size);
      if (index.type().isScalar()) {
        move(node, stride);
      } else if (node.isConstant()) {
        keep(Arrays.stream(node.values()).mapToInt(i -> (int) i - 1).toArray(), stride);
      } else {
        int count = node.size();
        keep(new int[count], stride);
        int[] cycle = IntStream.range(0, offsets.length).map(i -> i % count).toArray();
        shift = shift.plus(node.minus(1).times(stride).gather(cycle));
      }
    }

    void range(Expression.Range range, int size, int stride) {
      Node from = range.from() == null ? Node.ONE : machine.expressions.scalar(range.from());
      Node to = range.to() == null ? Node.constant(size) : machine.expressions.scalar(range.to());
      Node span = machine.settle(to.minus(from));
      if (!span.isConstant()) {
        throw new Unknown(indexed.position(), "The length of this range", span);
      }
      if (span.value() >= 0) {
        check(from, size);
        check(to, size);
        move(from, stride);
      }
      keep(IntStream.range(0, (int) Math.min(span.value() + 1, size + 1.0)).toArray(), stride);
    }

    private void move(Node index, int stride) {
      if (index.isConstant()) {
        for (int i = 0; i < offsets.length; i++) {
          offsets[i] += ((int) index.value() - 1) * stride;
        }
      } else {
        shift = shift.plus(index.minus(1).times(stride));
      }
    }

    void keep(int[] indices, int stride) {
      shape.add(indices.length);
      int[] outer = offsets;
      int count = indices.length;
      offsets = new int[Declarations.count(shape, indexed.position())];
      Arrays.setAll(offsets, i -> outer[i / count] + indices[i % count] * stride);
      if (shift.size() > 1 || offsets.length == 0) {
        shift = shift.gather(IntStream.range(0, offsets.length).map(i -> i / count).toArray());
      }
    }

    private void check(Node index, int size) {
      if (index.isConstant() && index.size() == 1 && index.value() >= 1 && index.value() <= size) {
        return;
      }
      String name =
          indexed.base() instanceof Expression.Read read
              ? "'" + read.symbol().name() + "'"
              : "this value";
      machine.require(
          index.greaterOrEqual(Node.ONE).and(index.lessOrEqual(Node.constant(size))),
          Text.of(
              indexed.position(),
              "The index {} is out of range: " + name + " has indexes 1 to " + size + " here.",
              index));
    }
  }
}
