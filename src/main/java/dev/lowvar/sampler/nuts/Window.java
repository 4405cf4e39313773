package dev.lowvar.sampler.nuts;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Evenly spaced draws of all chains over a stage of warm-up. */
final class Window implements Serializable {
  private static final int MOST_DRAWS = 1024;

  /** Bounds the memory in large models. */
  private static final int MOST_NUMBERS = 1 << 20;

  private final int chains;
  private final long start;
  private final int spacing;
  private final Draw[] draws;

  /**
   * For the {@code length} transitions that follow the first {@code start}.
   *
   * @param width the dimension plus the number of quantities
   */
  Window(int width, int chains, long start, int length) {
    this.chains = chains;
    this.start = start;
    int room = room(width, chains);
    spacing = Math.max(1, (length + room - 1) / room);
    draws = new Draw[length / spacing * chains];
  }

  /** The most draws that a window keeps of each chain. */
  static int room(int width, int chains) {
    return Math.max(1, Math.min(MOST_DRAWS, MOST_NUMBERS / width) / chains);
  }

  /** Chains write to different places, so they may do so at once. */
  void add(int c, Chain chain) {
    long taken = chain.iterations - start;
    if (taken % spacing == 0) {
      draws[(int) (taken / spacing - 1) * chains + c] = Draw.of(chain);
    }
  }

  /** The draws up to transition {@code end}, which every chain has made. */
  List<Draw> draws(long end) {
    return Arrays.asList(draws).subList(0, (int) (end - start) / spacing * chains);
  }

  int size() {
    return draws.length;
  }

  /** Of a full window, whose draws were made under {@code metric}: a column for each. */
  double[][] positions(Metric metric) {
    double[][] positions = new double[metric.dimension()][draws.length];
    metric.colourPositions(
        Draw.positions(Arrays.asList(draws)),
        positions,
        draws.length,
        metric.scratch(draws.length));
    return positions;
  }

  /** Of a full window, whose draws were made under {@code metric}. */
  MetricFit close(Metric metric, boolean edges) {
    double[][] gradients = new double[metric.dimension()][draws.length];
    metric.colourGradients(Draw.gradients(Arrays.asList(draws)), gradients, draws.length);
    double[] squaredSlopes =
        Arrays.stream(draws)
            .mapToDouble(draw -> Tables.dot(draw.gradient(), draw.gradient()))
            .toArray();
    return new MetricFit(positions(metric), gradients, squaredSlopes, edges);
  }
}
