package dev.lowvar.bench.evaluator;

import dev.lowvar.numeric.vector.PeakLoop;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The time of multiply-adds when nothing else holds the processor up. */
@State(Scope.Thread)
public class Peak {
  private static final int TURNS = 1000;

  /** In one call, which is timed whole because JMH samples in whole nanoseconds. */
  public static final int MULTIPLY_ADDS = TURNS * PeakLoop.CHAINS * PeakLoop.LANES;

  private final double[] numbers =
      new SplittableRandom(1).doubles(PeakLoop.LANES + PeakLoop.CHAINS).toArray();
  private final double[] sums = new double[PeakLoop.LANES];

  @Benchmark
  public double[] peakLoop() {
    PeakLoop.run(numbers, sums, TURNS);
    return sums;
  }
}
