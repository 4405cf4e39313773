package dev.lowvar.graph;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.target.Batch;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A graph compiled to run on batches of points. Immutable; each thread takes an executor. */
public final class Program {
  private static final int MAX_WIDTH = 64;

  /** Tiles of wider blocks would not stay in the first-level cache. */
  private static final int MAX_TILED_WIDTH = 32;

  /** Blocks are narrowed to keep a frame within this, down to {@link #EFFICIENT_WIDTH}. */
  private static final long CACHE_BYTES = 512 << 10;

  private static final int EFFICIENT_WIDTH = 16;

  /** Beyond this a frame is only one vector wide. */
  private static final long MODEST_BYTES = 32 << 20;

  /**
   * The same with a {@link Scan}, whose steps take nearly as long for one vector as for several.
   */
  private static final long SCAN_BYTES = 512 << 20;

  private static final int BYTES_PER_STEP = 64;

  final Layout layout;
  final Node input;
  final int inputSlot;
  final int seedSlot;

  /** The slot of each row of output. */
  final int[] outputSlots;

  final boolean random;

  private Program(Node input, List<Node> outputs) {
    // The parts of a concatenation are read where they lie.
    List<List<Node>> phases =
        Sweeps.of(
            outputs.stream()
                .flatMap(n -> n.operation instanceof Concat ? Stream.of(n.inputs) : Stream.of(n))
                .toList());
    List<Node> parts = phases.get(phases.size() - 1);
    this.input = input;
    layout = new Layout(List.of(input, Leaf.POINT_SEED), Schedule.of(phases), parts);
    inputSlot = layout.place(input).slot();
    seedSlot = layout.place(Leaf.POINT_SEED).slot();
    outputSlots =
        parts.stream()
            .flatMapToInt(
                part -> IntStream.range(0, part.size).map(i -> layout.place(part).slot() + i))
            .toArray();
    random = outputs.stream().anyMatch(Node::isRandom);
  }

  /**
   * Compiles one function. Slice the input and concatenate the output to have several of each.
   *
   * @param input made by {@link Node#input}; the only input on which the output depends
   */
  public static Program compile(Node input, Node output) {
    return compile(input, List.of(output));
  }

  /** With the outputs one after another. Unlike a concatenation, this never copies one. */
  static Program compile(Node input, List<Node> outputs) {
    return new Program(input, Fusion.apply(outputs));
  }

  /** The interrupt is called every few milliseconds of work. */
  public Executor executor(Runnable interrupt) {
    return executor(Kernels.best(), interrupt);
  }

  Executor executor(Kernels kernels, Runnable interrupt) {
    return new Executor(this, kernels, interrupt);
  }

  /** The output at one point, by a new executor. */
  public double[] evaluate(double[] point, long seed, Runnable interrupt) {
    Batch batch = new Batch(point.length, outputSlots.length, 1);
    batch.setPoint(0, point);
    batch.seed[0] = seed;
    executor(interrupt).run(batch.position, batch.seed, batch.quantities, 1);
    return Batch.column(batch.quantities, 0);
  }

  /** Roughly the arithmetic operations at one point. It does not depend on the processor. */
  public double work() {
    return sites().mapToDouble(Site::work).sum();
  }

  /** See {@link Routine#iterative}. */
  boolean iterative() {
    return bodies().anyMatch(Program::iterative)
        || sites()
            .anyMatch(
                site -> site.node().operation instanceof Call call && call.routine().iterative());
  }

  /** Roughly the heap that one executor holds. */
  public long bytes() {
    return bytes(maxWidth(Kernels.best().lanes()));
  }

  private long bytes(int width) {
    return frameBytes(width)
        + BYTES_PER_STEP * sites().count()
        + bodies().mapToLong(body -> body.bytes(width)).sum();
  }

  /** The most points that run at once. */
  int maxWidth(int lanes) {
    int width =
        layout.stages.stream().anyMatch(stage -> stage.rows() > 0) ? MAX_TILED_WIDTH : MAX_WIDTH;
    long most = bodies().findAny().isPresent() ? SCAN_BYTES : MODEST_BYTES;
    while (width > lanes && frameBytes(width) > (width > EFFICIENT_WIDTH ? CACHE_BYTES : most)) {
      width /= 2;
    }
    return width;
  }

  Stream<Site> sites() {
    return layout.stages.stream().flatMap(stage -> stage.sites().stream());
  }

  private Stream<Program> bodies() {
    return sites()
        .flatMap(
            site ->
                site.node().operation instanceof Scan scan
                    ? Stream.of(scan.body.program())
                    : Stream.empty())
        .distinct();
  }

  private long frameBytes(int width) {
    return (long) Double.BYTES * width * layout.slots();
  }
}
