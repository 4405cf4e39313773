package dev.lowvar.bench.evaluator;

import java.util.SplittableRandom;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The time of one vector multiply-add when nothing else holds the processor up. */
@State(Scope.Thread)
public class Peak {
  public static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  /** Enough independent chains to fill two units with a latency of up to six cycles. */
  private static final int CHAINS = 12;

  private static final int TURNS = 1000;

  private final double[] numbers =
      new SplittableRandom(1).doubles(SPECIES.length() + CHAINS).toArray();
  private final double[] sums = new double[SPECIES.length()];

  @Benchmark
  @OperationsPerInvocation(CHAINS * TURNS)
  public double[] multiplyAdd() {
    DoubleVector x = DoubleVector.fromArray(SPECIES, numbers, CHAINS);
    DoubleVector a = DoubleVector.fromArray(SPECIES, numbers, 0);
    DoubleVector b = DoubleVector.fromArray(SPECIES, numbers, 1);
    DoubleVector c = DoubleVector.fromArray(SPECIES, numbers, 2);
    DoubleVector d = DoubleVector.fromArray(SPECIES, numbers, 3);
    DoubleVector e = DoubleVector.fromArray(SPECIES, numbers, 4);
    DoubleVector f = DoubleVector.fromArray(SPECIES, numbers, 5);
    DoubleVector g = DoubleVector.fromArray(SPECIES, numbers, 6);
    DoubleVector h = DoubleVector.fromArray(SPECIES, numbers, 7);
    DoubleVector i = DoubleVector.fromArray(SPECIES, numbers, 8);
    DoubleVector j = DoubleVector.fromArray(SPECIES, numbers, 9);
    DoubleVector k = DoubleVector.fromArray(SPECIES, numbers, 10);
    DoubleVector l = DoubleVector.fromArray(SPECIES, numbers, 11);
    for (int turn = 0; turn < TURNS; turn++) {
      a = x.fma(x, a);
      b = x.fma(x, b);
      c = x.fma(x, c);
      d = x.fma(x, d);
      e = x.fma(x, e);
      f = x.fma(x, f);
      g = x.fma(x, g);
      h = x.fma(x, h);
      i = x.fma(x, i);
      j = x.fma(x, j);
      k = x.fma(x, k);
      l = x.fma(x, l);
    }
    a.add(b)
        .add(c)
        .add(d)
        .add(e)
        .add(f)
        .add(g)
        .add(h)
        .add(i)
        .add(j)
        .add(k)
        .add(l)
        .intoArray(sums, 0);
    return sums;
  }
}
