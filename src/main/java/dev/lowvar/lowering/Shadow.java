package dev.lowvar.lowering;

import dev.lowvar.graph.Loop;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One iteration's private copy of the elements that it touches in an outer variable. A cell of the
 * copy stands for one position in each iteration, as {@code x[n]} does.
 */
final class Shadow {
  /** The cells of one way of indexing: by offset, with the shift in each iteration. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Track(double[] shifts, Map<Integer, Integer> cells) {}

  private final MappedLoop loop;
  private final Store original;
  private final Store values;

  /** 1 in each cell that has been assigned. */
  private final Store assigned;

  /** For a counter, its supposed value at the start of each iteration. */
  private final double @Nullable [] guess;

  private final List<Track> tracks = new ArrayList<>();
  private final List<Cell> cells = new ArrayList<>();

  /** In a recurrence, what stands for each cell's value at the start of an iteration. */
  private final List<Node> placeholders = new ArrayList<>();

  private int[] writer = {};

  Shadow(MappedLoop loop, Store original, long birth, double @Nullable [] guess) {
    this.loop = loop;
    this.original = original;
    this.guess = guess;
    values = Store.scratch(Node.constant(), birth);
    assigned = Store.scratch(Node.constant(), birth);
  }

  /** The read happens at most in the iterations where {@code reached}, which is data, is true. */
  Node read(Selection selection, Node reached) {
    int[] slots = slots(selection);
    for (int slot : slots) {
      Node done = assigned.read(new int[] {slot});
      if (!done.isConstant() || done.value() == 0) {
        double[] exposed = loop.table(MappedLoop.isData(done) ? reached.and(done.not()) : reached);
        for (int i = 0; i < exposed.length; i++) {
          cells.get(slot).exposed[i] |= exposed[i] != 0;
        }
      }
    }
    return values.read(slots);
  }

  void write(Branches branches, Selection selection, Node elements) {
    int[] slots = slots(selection);
    branches.write(values, slots, elements);
    branches.write(assigned, slots, Node.ONE.broadcast(slots.length));
  }

  private int[] slots(Selection selection) {
    int[] offsets = selection.offsets();
    if (offsets.length == 0) {
      return offsets;
    }
    if (selection.shift().size() != 1) {
      throw new Unmappable();
    }
    Track track = track(loop.table(selection.shift()));
    int[] fresh =
        Arrays.stream(offsets).filter(o -> !track.cells.containsKey(o)).distinct().toArray();
    loop.checkCost((long) cells.size() + fresh.length);
    for (int offset : fresh) {
      track.cells.put(offset, cells.size());
      cells.add(new Cell(track.shifts, offset));
    }
    if (fresh.length > 0) {
      values.append(initial(selection.shift(), fresh));
      assigned.append(Node.ZERO.broadcast(fresh.length));
    }
    return Arrays.stream(offsets).map(offset -> track.cells.getOrDefault(offset, -1)).toArray();
  }

  private Node initial(Node shift, int[] offsets) {
    if (guess != null) {
      return loop.unstack(Node.constant(guess));
    }
    if (!loop.recurs) {
      return loop.before(
          original, shift.plus(Node.constant(Arrays.stream(offsets).asDoubleStream().toArray())));
    }
    List<Node> fresh = Arrays.stream(offsets).mapToObj(offset -> loop.placeholder()).toList();
    placeholders.addAll(fresh);
    return Node.concat(fresh);
  }

  private Track track(double[] shifts) {
    for (Track track : tracks) {
      if (Arrays.equals(track.shifts, shifts)) {
        return track;
      }
    }
    tracks.add(new Track(shifts, new HashMap<>()));
    return tracks.get(tracks.size() - 1);
  }

  /**
   * False if this is an int that the data carry from one iteration to the next, and it did not
   * start each where the last left it. A guess is then made that each adds what it added this time.
   */
  boolean countsAsGuessed(Map<Store, double[]> guesses) {
    if (!isCounter()) {
      return guess == null;
    }
    double[] ends = loop.table(values.whole());
    if (guess != null) {
      return Arrays.equals(ends, 0, ends.length - 1, guess, 1, ends.length);
    }
    double[] starts = new double[ends.length];
    starts[0] = original.whole().value();
    for (int i = 1; i < starts.length; i++) {
      starts[i] = starts[i - 1] + ends[i - 1] - starts[0];
    }
    guesses.put(original, starts);
    return false;
  }

  private boolean isCounter() {
    return original.type.isIntegral()
        && original.type.isScalar()
        && cells.size() == 1
        && original.whole().isConstant()
        && MappedLoop.isData(values.whole())
        && IntStream.range(0, loop.count).anyMatch(i -> cells.get(0).exposed[i]);
  }

  /** Tests how iterations depend on each other, and hands over what they pass on. */
  void analyse(Carried carried) {
    if (guess != null) {
      return;
    }
    for (int c = 0; c < cells.size(); c++) {
      findWrites(cells.get(c), assigned.read(new int[] {c}));
    }
    writer = Cell.replay(cells, loop.count, original.size());
    if (!loop.recurs && cells.stream().anyMatch(cell -> cell.source >= 0)) {
      throw new Unmappable(Unmappable.Reason.RECURS);
    }
    for (int c = 0; c < placeholders.size(); c++) {
      Cell cell = cells.get(c);
      IntStream iterations = IntStream.range(0, cell.source < 0 ? loop.count : cell.lag);
      Node before =
          loop.before(original, Node.constant(iterations.mapToDouble(cell::position).toArray()));
      if (cell.source < 0) {
        carried.define(placeholders.get(c), before);
      } else {
        carried.add(
            new Loop.Lag(placeholders.get(c), before, values.read(new int[] {cell.source})));
      }
    }
  }

  /** An assignment that only may happen can count as one that writes back what it read. */
  private void findWrites(Cell cell, Node done) {
    boolean exact = done.isConstant() || (MappedLoop.isData(done) && !loop.recurs);
    if (!exact) {
      Arrays.fill(cell.exposed, true);
    }
    cell.writes = loop.table(exact ? done : Node.ONE);
  }

  /** The last value assigned to each position. */
  MappedLoop.Update update() {
    if (guess != null) {
      Node last = loop.stack(values.whole()).element(loop.count - 1);
      return new MappedLoop.Update(original, new int[] {0}, last);
    }
    int[] written =
        IntStream.range(0, cells.size())
            .filter(cell -> Arrays.stream(cells.get(cell).writes).anyMatch(x -> x != 0))
            .toArray();
    int[] slots = IntStream.range(0, writer.length).filter(slot -> writer[slot] > 0).toArray();
    int[] sources = new int[slots.length];
    for (int i = 0; i < slots.length; i++) {
      int access = writer[slots[i]] - 1;
      sources[i] =
          access / cells.size() * written.length
              + Arrays.binarySearch(written, access % cells.size());
    }
    Node elements = slots.length == 0 ? Node.constant() : loop.stack(values.read(written));
    return new MappedLoop.Update(original, slots, elements.gather(sources));
  }
}
