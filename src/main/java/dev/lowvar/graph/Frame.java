package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Operands;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The memory of a running program: rows of {@link #width} numbers, one for each point. */
final class Frame {
  /** About a millisecond of vector code. */
  private static final double WORK_BETWEEN_INTERRUPTS = 4e6;

  private static final int INTERRUPTS_BETWEEN_ALIGNMENTS = 16;
  private static final int SPARE_ROWS = 2;
  private static final double[] MINUS_ONE = {-1};

  Blocks blocks;
  final Runnable interrupt;

  /** The state of each routine, by the node of its forward call. */
  final Map<Node, Call.State> calls = new HashMap<>();

  private final Map<Body, BodyRunner> runners = new HashMap<>();

  double[] memory = {};

  /** A power of two. */
  int width;

  /** Changes whenever addresses do. */
  int version;

  /** The points in use. The other lanes hold numbers of no interest. */
  int points = 1;

  /** The current tile; outside a tile loop, all rows. */
  int firstRow;

  int maxRows = Integer.MAX_VALUE;

  private final Blocks.Loop[] loops = new Blocks.Loop[Arithmetic.values().length];
  private final Operands operands = new Operands();
  private double[] workspace = {};
  private double work;
  private int interrupts;
  private int alignment;
  private int origin;

  Frame(Blocks blocks, Runnable interrupt) {
    this.blocks = blocks;
    this.interrupt = interrupt;
  }

  /** Changes kernels; a resize must follow. */
  void use(Blocks other) {
    blocks = other;
    width = 0;
    Arrays.fill(loops, null);
  }

  /** Leaves the contents undefined. */
  void resize(int slots, int width) {
    this.width = width;
    int length = 3 * blocks.lanes() + (SPARE_ROWS + slots) * width;
    if (memory.length < length) {
      memory = new double[length];
      alignment = blocks.alignedStart(memory, 0);
    }
    origin = 2 * blocks.lanes() + alignment + SPARE_ROWS * width;
    version++;
  }

  /** Whether the collector has moved the memory, so that it should be laid out again. */
  boolean misaligned() {
    if (interrupts < INTERRUPTS_BETWEEN_ALIGNMENTS) {
      return false;
    }
    interrupts = 0;
    int before = alignment;
    alignment = blocks.alignedStart(memory, before);
    return alignment != before;
  }

  /** At least so many numbers for one step's own use. Growing it loses them. */
  double[] workspace(int length) {
    if (workspace.length < length) {
      workspace = new double[length];
    }
    return workspace;
  }

  BodyRunner runner(Body body) {
    BodyRunner runner = runners.get(body);
    if (runner == null) {
      runner = BodyRunner.of(body, this);
      runners.put(body, runner);
    }
    return runner;
  }

  /** The address of two rows that nothing reads. */
  int waste() {
    return origin - SPARE_ROWS * width;
  }

  int at(int slot) {
    return origin + slot * width;
  }

  /** The address of a node's first row. */
  int at(Place place) {
    return at(place.slot());
  }

  /** The address of a node's first row in the current tile. */
  int inTile(Place place) {
    return at(place.slot() + (place.tileOnly() ? 0 : firstRow));
  }

  /** How many of a node's rows the current tile has. */
  int rows(Node node) {
    return rows(node.size);
  }

  int rows(int size) {
    return Math.min(maxRows, size - firstRow);
  }

  void load(Node constant, int slot) {
    blocks.spread(constant.values(), 0, memory, at(slot), constant.size, width);
  }

  /** For a layout whose first row lies at this slot. */
  void loadResidents(Layout layout, int first) {
    for (int i = 0; i < layout.residents.size(); i++) {
      Layout.Resident resident = layout.residents.get(i);
      load(resident.constant(), first + resident.slot());
    }
  }

  void clear(int to, int rows) {
    blocks.clear(memory, to, rows * width);
  }

  void copy(int to, int from, int rows) {
    System.arraycopy(memory, from, memory, to, rows * width);
  }

  /** Sets some rows to a function of as many rows at {@code a} and the single row at {@code b}. */
  void apply(Arithmetic operation, int to, int a, int b, int rows) {
    operands.result = to;
    operands.length = rows * width;
    operands.a = a;
    operands.b = b;
    operands.bMask = width - 1;
    operands.c = a;
    loop(operation).run(memory, operands);
  }

  /** Sets the row at {@code to} to -1 over another. */
  void minusReciprocal(int to, int from) {
    blocks.spread(MINUS_ONE, 0, memory, to, 1, width);
    apply(Arithmetic.DIVIDE, to, to, from, 1);
  }

  Blocks.Loop loop(Arithmetic operation) {
    @SuppressWarnings("EnumOrdinal") // An index into a table of this class alone.
    int index = operation.ordinal();
    if (loops[index] == null) {
      loops[index] = blocks.loop(operation);
    }
    return loops[index];
  }

  /** Counts operations done at every point, and calls the interrupt now and then. */
  void spend(double operations) {
    work += operations * width;
    if (work > WORK_BETWEEN_INTERRUPTS) {
      work = 0;
      interrupts++;
      interrupt.run();
    }
  }
}
