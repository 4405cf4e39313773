package dev.lowvar.sampler.qmc;

/** Running totals of weights, with a guide table that inverts them in constant time. */
final class Cumulative {
  private final double[] totals;
  private final int[] guide;
  private final double perCell;
  private final int last;

  Cumulative(double[] weights, int count) {
    totals = new double[count + 1];
    int lastPositive = 0;
    for (int i = 0; i < count; i++) {
      totals[i + 1] = totals[i] + weights[i];
      lastPositive = totals[i + 1] > totals[i] ? i : lastPositive;
    }
    last = lastPositive;
    perCell = count / totals[count];
    guide = new int[count + 2];
    for (int i = 0; i < last; i++) {
      guide[(int) (totals[i + 1] * perCell) + 1]++;
    }
    for (int cell = 1; cell < guide.length; cell++) {
      guide[cell] += guide[cell - 1];
    }
  }

  /** The sum of the weights before index i. */
  double before(int i) {
    return totals[i];
  }

  double total() {
    return totals[totals.length - 1];
  }

  /** The index whose stretch of the total holds this place; never one without weight. */
  int indexAt(double place) {
    int i = guide[Math.min(guide.length - 1, (int) (place * perCell))];
    while (i < last && totals[i + 1] <= place) {
      i++;
    }
    return i;
  }
}
