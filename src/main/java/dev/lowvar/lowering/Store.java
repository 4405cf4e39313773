package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable's current elements. Assigning some of them adds nothing to the graph: each element
 * only notes where it comes from, until it is read.
 */
final class Store {
  /** Up to this many runs of elements are read as slices, and more with one gather. */
  private static final int FEW_RUNS = 4;

  final Type type;
  final List<Integer> shape;

  /** By {@link Session#now}. */
  final long birth;

  private int size;

  /** All the elements, while that is known. */
  private @Nullable Node whole;

  /** Each element's value, or its position in its owner. Empty while {@link #whole} suffices. */
  private double[] numbers = {};

  /** Null for a constant element. Empty while all are constant. */
  private @Nullable Node[] owners = new Node[0];

  Store(Value value, long birth) {
    this(value.type(), value.shape(), birth);
    whole = value.node();
  }

  /** With no value yet: NaN, or the least int, as in Stan. */
  Store(Type type, List<Integer> shape, long birth) {
    this.type = type;
    this.shape = shape;
    this.birth = birth;
    size = Value.count(shape);
  }

  static Store scratch(Node elements, long birth) {
    return new Store(Value.of(Type.VECTOR, elements, elements.size()), birth);
  }

  int size() {
    return size;
  }

  int[] allSlots() {
    return IntStream.range(0, size).toArray();
  }

  /** Whether {@link #whole} costs nothing. */
  boolean isWhole() {
    return whole != null;
  }

  Node whole() {
    if (whole == null) {
      whole = assemble(allSlots());
    }
    return whole;
  }

  Value value() {
    return new Value(type, shape, whole());
  }

  Node read(int[] slots) {
    if (whole != null && numbers.length == 0) {
      return slots.length == 1 ? whole.element(slots[0]) : whole.gather(slots);
    }
    return assemble(slots);
  }

  void writeAll(Node elements) {
    whole = elements;
    if (numbers.length > 0) {
      numbers = new double[0];
      owners = new Node[0];
    }
  }

  /** Where a slot is repeated, the last one wins. */
  void write(int[] slots, Node elements) {
    split();
    whole = null;
    for (int i = 0; i < slots.length; i++) {
      set(slots[i], elements, i);
    }
  }

  /** Adds slots at the end, for a scratch store whose shape does not matter. */
  void append(Node elements) {
    split();
    int first = size;
    size += elements.size();
    if (size > numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * size);
      owners = Arrays.copyOf(owners, 2 * size);
    }
    write(IntStream.range(first, size).toArray(), elements);
  }

  private void split() {
    if (numbers.length > 0) {
      return;
    }
    numbers = new double[size];
    if (whole == null) {
      Arrays.fill(numbers, type.isIntegral() ? Integer.MIN_VALUE : Double.NaN);
    }
    for (int i = 0; whole != null && i < size; i++) {
      set(i, whole, i);
    }
  }

  private void set(int slot, Node source, int position) {
    boolean constant = source.isConstant();
    numbers[slot] = constant ? source.values()[position] : position;
    if (!constant && owners.length == 0) {
      owners = new Node[numbers.length];
    }
    if (owners.length > 0) {
      owners[slot] = constant ? null : source;
    }
  }

  private @Nullable Node owner(int slot) {
    return owners.length == 0 ? null : owners[slot];
  }

  private Node assemble(int[] slots) {
    split();
    List<Node> runs = new ArrayList<>();
    Map<Node, Boolean> seen = new HashMap<>();
    for (int first = 0, end; first < slots.length; first = end) {
      Node owner = owner(slots[first]);
      end = first + 1;
      while (end < slots.length && continues(slots[end - 1], slots[end])) {
        end++;
      }
      Node run =
          owner == null
              ? Node.constant(numbersAt(slots, first, end))
              : owner.slice((int) numbers[slots[first]], end - first);
      if (first == 0 && end == slots.length) {
        return run;
      }
      runs.add(run);
      if (owner != null) {
        seen.put(owner, true);
      }
      if (runs.size() > FEW_RUNS * (seen.size() + 1)) {
        return gather(slots);
      }
    }
    return Node.concat(runs);
  }

  private boolean continues(int slot, int next) {
    Node owner = owner(slot);
    return Objects.equals(owner, owner(next))
        && (owner == null || numbers[next] == numbers[slot] + 1);
  }

  private double[] numbersAt(int[] slots, int first, int end) {
    double[] values = new double[end - first];
    for (int i = first; i < end; i++) {
      values[i - first] = numbers[slots[i]];
    }
    return values;
  }

  /** Elements that interleave a few owners: one gather from the owners and the constants. */
  private Node gather(int[] slots) {
    List<Node> parts = new ArrayList<>();
    Map<Node, Integer> starts = new HashMap<>();
    int[] constants = Arrays.stream(slots).filter(slot -> owner(slot) == null).toArray();
    parts.add(Node.constant(numbersAt(constants, 0, constants.length)));
    int length = constants.length;
    int[] positions = new int[slots.length];
    for (int i = 0, constant = 0; i < slots.length; i++) {
      Node owner = owner(slots[i]);
      if (owner != null && starts.putIfAbsent(owner, length) == null) {
        parts.add(owner);
        length += owner.size();
      }
      positions[i] =
          owner == null ? constant++ : starts.getOrDefault(owner, 0) + (int) numbers[slots[i]];
    }
    return Node.concat(parts).gather(positions);
  }
}
