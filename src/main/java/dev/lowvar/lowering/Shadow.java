package dev.lowvar.lowering;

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

  /** With, for each iteration, whether it may read the value from before the iteration. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Cell(Track track, int offset, boolean[] exposed) {
    int position(int iteration) {
      return (int) (track.shifts[iteration] + offset);
    }
  }

  private final MappedLoop loop;
  private final Store original;
  private final Store values;

  /** 1 in each cell that has been assigned. */
  private final Store assigned;

  /** For a counter, its supposed value at the start of each iteration. */
  private final double @Nullable [] guess;

  private final List<Track> tracks = new ArrayList<>();
  private final List<Cell> cells = new ArrayList<>();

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
      cells.add(new Cell(track, offset, new boolean[loop.count]));
    }
    if (fresh.length > 0) {
      Node at =
          selection.shift().plus(Node.constant(Arrays.stream(fresh).asDoubleStream().toArray()));
      values.append(guess == null ? loop.before(original, at) : loop.unstack(Node.constant(guess)));
      assigned.append(Node.ZERO.broadcast(fresh.length));
    }
    return Arrays.stream(offsets).map(offset -> track.cells.getOrDefault(offset, -1)).toArray();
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

  /** The last value assigned to each position, provided no iteration needed another's. */
  MappedLoop.Update update() {
    if (guess != null) {
      return new MappedLoop.Update(
          original, new int[] {0}, loop.stack(values.whole()).element(loop.count - 1));
    }
    double[][] writes = new double[cells.size()][];
    Arrays.setAll(writes, this::writes);
    int[] written =
        IntStream.range(0, writes.length)
            .filter(cell -> Arrays.stream(writes[cell]).anyMatch(x -> x != 0))
            .toArray();
    int[] writer = lastWriters(writes);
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

  /** Where parameters decide on an assignment, the cell is both read and written. */
  private double[] writes(int cell) {
    Node done = assigned.read(new int[] {cell});
    if (MappedLoop.isData(done)) {
      return loop.table(done);
    }
    Arrays.fill(cells.get(cell).exposed, true);
    return loop.table(Node.ONE);
  }

  /** For each position, 1 + iteration * cells + cell of its last assignment; 0 for none. */
  private int[] lastWriters(double[][] writes) {
    int[] writer = new int[original.size()];
    for (int i = 0, first = 1; i < loop.count; i++, first += cells.size()) {
      for (int cell = 0; cell < cells.size(); cell++) {
        int at = cells.get(cell).position(i);
        if (writes[cell][i] != 0 && at >= 0 && at < writer.length) {
          if (writer[at] >= first || (writer[at] > 0 && cells.get(cell).exposed[i])) {
            throw new Unmappable();
          }
          writer[at] = first + cell;
        }
      }
      for (int cell = 0; cell < cells.size(); cell++) {
        int at = cells.get(cell).position(i);
        boolean read = cells.get(cell).exposed[i] && at >= 0 && at < writer.length;
        if (read && writer[at] > 0 && writer[at] != first + cell) {
          throw new Unmappable();
        }
      }
    }
    return writer;
  }
}
