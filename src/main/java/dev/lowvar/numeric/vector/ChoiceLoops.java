package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.ArithmeticLoops.a;
import static dev.lowvar.numeric.vector.ArithmeticLoops.b;
import static dev.lowvar.numeric.vector.ArithmeticLoops.c;
import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.LE;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Operands;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/** The operations of {@link Arithmetic} that choose between two values. */
final class ChoiceLoops {
  private ChoiceLoops() {}

  static Blocks.@Nullable Loop of(Arithmetic operation) {
    return switch (operation) {
      case FINITE_OR_ZERO ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                DoubleVector a = a(m, at, i);
                zero(SPECIES)
                    .blend(a, a.abs().lt(Double.POSITIVE_INFINITY))
                    .intoArray(m, at.result + i);
              }
            }
          };
      case MIN ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).min(b(m, at, i)).intoArray(m, at.result + i);
              }
            }
          };
      case MAX ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).max(b(m, at, i)).intoArray(m, at.result + i);
              }
            }
          };
      case LESS ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                zero(SPECIES).blend(1.0, a(m, at, i).lt(b(m, at, i))).intoArray(m, at.result + i);
              }
            }
          };
      case LESS_OR_EQUAL ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                zero(SPECIES)
                    .blend(1.0, a(m, at, i).compare(LE, b(m, at, i)))
                    .intoArray(m, at.result + i);
              }
            }
          };
      case EQUAL ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                zero(SPECIES).blend(1.0, a(m, at, i).eq(b(m, at, i))).intoArray(m, at.result + i);
              }
            }
          };
      case GAP ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                DoubleVector a = a(m, at, i);
                DoubleVector b = b(m, at, i);
                a.sub(b).blend(0.0, a.eq(b)).intoArray(m, at.result + i);
              }
            }
          };
      case LOGISTIC ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                DoubleVector b = b(m, at, i);
                broadcast(SPECIES, 1.0)
                    .blend(b, a(m, at, i).lt(0.0))
                    .div(b.add(1.0))
                    .intoArray(m, at.result + i);
              }
            }
          };
      case CHAIN ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                DoubleVector a = a(m, at, i);
                a.mul(b(m, at, i)).blend(0.0, a.eq(0.0)).intoArray(m, at.result + i);
              }
            }
          };
      case CHAIN_DIVIDE ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                DoubleVector a = a(m, at, i);
                a.div(b(m, at, i)).blend(0.0, a.eq(0.0)).intoArray(m, at.result + i);
              }
            }
          };
      case CHAIN_ADD ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                DoubleVector a = a(m, at, i);
                DoubleVector c = c(m, at, i);
                a.fma(b(m, at, i), c).blend(c, a.eq(0.0)).intoArray(m, at.result + i);
              }
            }
          };
      case SELECT ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                b(m, at, i).blend(c(m, at, i), a(m, at, i).eq(0.0)).intoArray(m, at.result + i);
              }
            }
          };
      default -> null;
    };
  }
}
