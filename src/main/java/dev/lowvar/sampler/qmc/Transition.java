package dev.lowvar.sampler.qmc;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A Markov chain on the indices of one iteration's points that keeps their weights stationary. None
 * builds its matrix, which would cost N^2.
 */
enum Transition {
  /** Equation 12: draw from the stationary distribution itself. */
  BARKER {
    @Override
    Step over(double[] weights, int count) {
      Cumulative sums = new Cumulative(weights, count);
      return (from, u) -> sums.indexAt(u * sums.total());
    }
  },

  /** Equation 13: propose another index uniformly, and accept as Metropolis would. */
  PESKUN {
    @Override
    Step over(double[] weights, int count) {
      return (from, u) -> {
        double place = u * (count - 1);
        int other = (int) place;
        int to = other < from ? other : other + 1;
        return (place - other) * weights[from] < weights[to] ? to : from;
      };
    }
  },

  /** Suwa and Todo (2010): lay the weights round a circle, and turn it by the largest. */
  SUWA_TODO {
    @Override
    Step over(double[] weights, int count) {
      Cumulative sums = new Cumulative(weights, count);
      double largest = Arrays.stream(weights, 0, count).max().orElseThrow();
      return (from, u) ->
          sums.indexAt((sums.before(from) + u * weights[from] + largest) % sums.total());
    }
  },

  /**
   * Tjelmeland (2004) scales up Barker's matrix until at most one diagonal entry is left. With the
   * weights ascending, the limit enters a lighter state j with a chance that depends on j alone,
   * and gives the rest to the heavier states in proportion to their weights.
   */
  TJELMELAND {
    @Override
    Step over(double[] weights, int count) {
      int[] order =
          IntStream.range(0, count)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> weights[i]))
              .mapToInt(i -> i)
              .toArray();
      int[] rank = new int[count];
      double[] ascending = new double[count];
      for (int r = 0; r < count; r++) {
        rank[order[r]] = r;
        ascending[r] = weights[order[r]];
      }
      Cumulative sums = new Cumulative(ascending, count);
      double[] entry = new double[count];
      double left = 1;
      for (int r = 0; r < count; r++) {
        entry[r] =
            r + 1 < count
                ? left * Math.min(1, ascending[r] / (sums.total() - sums.before(r + 1)))
                : left;
        left -= entry[r];
      }
      Cumulative entries = new Cumulative(entry, count);
      return (from, u) -> {
        int r = rank[from];
        double down = entries.before(r);
        if (u < down || r + 1 == count) {
          return order[entries.indexAt(u)];
        }
        double lighter = sums.before(r + 1);
        return order[sums.indexAt(lighter + (u - down) / (1 - down) * (sums.total() - lighter))];
      };
    }
  };

  /** One move of the chain, as a function of a uniform number. */
  interface Step {
    int next(int from, double u);
  }

  /** The chain on the first {@code count} weights, of which one at least is positive. */
  abstract Step over(double[] weights, int count);

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
