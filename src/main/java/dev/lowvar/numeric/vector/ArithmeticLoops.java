package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Operands;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/** The operations of {@link Arithmetic} that need no comparison. */
final class ArithmeticLoops {
  private ArithmeticLoops() {}

  static Blocks.@Nullable Loop of(Arithmetic operation) {
    return switch (operation) {
      case NEGATE ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).neg().intoArray(m, at.result + i);
              }
            }
          };
      case ABS ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).abs().intoArray(m, at.result + i);
              }
            }
          };
      case SQRT ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).sqrt().intoArray(m, at.result + i);
              }
            }
          };
      case EXP ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              VectorElementary.exp(m, at.a, m, at.result, at.length, 0);
            }
          };
      case DECAY ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              VectorElementary.exp(m, at.a, m, at.result, at.length, Long.MIN_VALUE);
            }
          };
      case LOG ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              VectorElementary.log(m, at.a, m, at.result, at.length, 0);
            }
          };
      case LOG1P ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              VectorElementary.log(m, at.a, m, at.result, at.length, 1);
            }
          };
      case ADD ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).add(b(m, at, i)).intoArray(m, at.result + i);
              }
            }
          };
      case SUBTRACT ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).sub(b(m, at, i)).intoArray(m, at.result + i);
              }
            }
          };
      case MULTIPLY ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).mul(b(m, at, i)).intoArray(m, at.result + i);
              }
            }
          };
      case DIVIDE ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).div(b(m, at, i)).intoArray(m, at.result + i);
              }
            }
          };
      case FMA ->
          new Blocks.Loop() {
            @Override
            public void run(double[] m, Operands at) {
              for (int i = 0; i < at.length; i += LANES) {
                a(m, at, i).fma(b(m, at, i), c(m, at, i)).intoArray(m, at.result + i);
              }
            }
          };
      default -> ChoiceLoops.of(operation);
    };
  }

  static DoubleVector a(double[] memory, Operands at, int i) {
    return fromArray(SPECIES, memory, at.a + (i & at.aMask));
  }

  static DoubleVector b(double[] memory, Operands at, int i) {
    return fromArray(SPECIES, memory, at.b + (i & at.bMask));
  }

  static DoubleVector c(double[] memory, Operands at, int i) {
    return fromArray(SPECIES, memory, at.c + (i & at.cMask));
  }
}
