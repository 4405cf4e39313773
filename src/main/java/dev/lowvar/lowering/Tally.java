package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What a mapped loop adds to an outer variable that it never reads. */
final class Tally {
  /** Addends and the slots they go to, over all iterations. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Addends(int[] slots, Node values) {}

  private final MappedLoop loop;
  private final Store store;
  private final List<Supplier<Addends>> pending = new ArrayList<>();

  Tally(MappedLoop loop, Store store) {
    this.loop = loop;
    this.store = store;
  }

  /** The values are stacked last, when a recurrence that they may use has been solved. */
  void add(Selection selection, Node values) {
    if (selection.offsets().length > 0) {
      pending.add(() -> stack(selection, values));
    }
  }

  private Addends stack(Selection selection, Node values) {
    if (selection.isFixed()) {
      return new Addends(selection.offsets(), loop.sum(values));
    }
    double[] positions = loop.table(selection.positions());
    int[] valid =
        IntStream.range(0, positions.length)
            .filter(i -> positions[i] >= 0 && positions[i] < store.size())
            .toArray();
    int[] slots = Arrays.stream(valid).map(i -> (int) positions[i]).toArray();
    return new Addends(slots, loop.stack(values).gather(valid));
  }

  MappedLoop.Update update() {
    List<Addends> added = pending.stream().map(Supplier::get).toList();
    int[] slots =
        added.stream().flatMapToInt(a -> Arrays.stream(a.slots)).sorted().distinct().toArray();
    Node total = store.read(slots);
    for (Addends addends : added) {
      if (Arrays.equals(addends.slots, slots)) {
        total = total.plus(addends.values);
      } else if (addends.slots.length > 0) {
        int[] at = Arrays.stream(addends.slots).map(s -> Arrays.binarySearch(slots, s)).toArray();
        total = total.plus(addends.values.scatter(at, slots.length));
      }
    }
    if (store.type.isIntegral()
        && total.isConstant()
        && Arrays.stream(total.values()).anyMatch(x -> x != (int) x)) {
      throw new Unmappable();
    }
    return new MappedLoop.Update(store, slots, total);
  }
}
