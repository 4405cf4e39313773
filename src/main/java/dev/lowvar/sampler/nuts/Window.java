package dev.lowvar.sampler.nuts;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Evenly spaced draws of all chains over a stage of warm-up. */
final class Window implements Serializable {
  private static final int MOST_DRAWS = 1024;

  /** Bounds the memory in large models. */
  private static final int MOST_NUMBERS = 1 << 20;

  /** A gradient this many times the median length is weighted down to that length. */
  private static final double OUTLIER = 5;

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

  /** Of a full window, whose draws were made under {@code metric}. */
  MetricFit close(Metric metric, boolean edges) {
    double[][] positions = new double[metric.dimension()][draws.length];
    double[][] gradients = new double[metric.dimension()][draws.length];
    List<Draw> all = Arrays.asList(draws);
    metric.colourPositions(
        Draw.positions(all), positions, draws.length, metric.scratch(draws.length));
    metric.colourGradients(Draw.gradients(all), gradients, draws.length);
    double[] weights =
        weights(
            all.stream()
                .mapToDouble(draw -> Tables.dot(draw.gradient(), draw.gradient()))
                .toArray());
    return new MetricFit(positions, gradients, weights, edges);
  }

  /** One chain that has yet to arrive, or has strayed into a neck, must not set the metric. */
  private static double[] weights(double[] squaredSlopes) {
    double[] sorted = squaredSlopes.clone();
    Arrays.sort(sorted);
    double limit = OUTLIER * OUTLIER * sorted[sorted.length / 2];
    double[] weights =
        Arrays.stream(squaredSlopes).map(s -> s > limit && limit > 0 ? limit / s : 1).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }
}
