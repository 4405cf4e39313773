package dev.lowvar.service.report;

import dev.lowvar.run.Result;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks the quantities to show when there are too many. */
final class Shortlist {
  /** So many of the least precise are always shown, as the warnings are likely to name them. */
  private static final int WORST = 20;

  private Shortlist() {}

  /** Ascending indices. Variables take turns, so that a long vector cannot crowd out a scalar. */
  static int[] of(List<Result.Quantity> quantities, int most) {
    int[] turn = new int[quantities.size()];
    Map<String, Integer> seen = new HashMap<>();
    for (int k = 0; k < turn.length; k++) {
      turn[k] = seen.merge(quantities.get(k).name().replaceFirst("\\[.*", ""), 1, Integer::sum);
    }
    Comparator<Integer> byEss =
        Comparator.comparingDouble(
            k -> Objects.requireNonNullElse(quantities.get(k).ess(), Double.POSITIVE_INFINITY));
    return Stream.concat(
            indices(turn.length).sorted(byEss).limit(WORST),
            indices(turn.length).sorted(Comparator.comparingInt(k -> turn[k])))
        .distinct()
        .limit(most)
        .mapToInt(Integer::intValue)
        .sorted()
        .toArray();
  }

  private static Stream<Integer> indices(int count) {
    return IntStream.range(0, count).boxed();
  }
}
