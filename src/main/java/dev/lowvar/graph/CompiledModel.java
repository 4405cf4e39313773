package dev.lowvar.graph;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A log density and its quantities, as one program for each {@link Want}. Programs are compiled
 * when first needed. Safe to share.
 */
public final class CompiledModel {
  private final Node position;
  private final Node smoothDensity;
  private final Node logDensity;
  private final Node quantities;
  private final Map<Want, Program> programs = new EnumMap<>(Want.class);
  private @Nullable Node gradient;

  /**
   * @param position made by {@link Node#input}
   * @param requirements where one fails the log density is negative infinity
   * @param quantities computed without the requirements; guard them with their own
   * @param interrupt called while data are reduced to sufficient statistics
   */
  public CompiledModel(
      Node position,
      Node logDensity,
      Requirements requirements,
      Node quantities,
      Runnable interrupt) {
    this.position = position;
    List<Node> simple =
        Algebra.simplify(List.of(logDensity, requirements.hold(), quantities), interrupt);
    List<Node> merged = Predictors.merge(simple.subList(0, 2));
    this.smoothDensity = merged.get(0);
    this.logDensity = merged.get(1).select(smoothDensity, Node.constant(Double.NEGATIVE_INFINITY));
    this.quantities = simple.get(2);
  }

  public Evaluator evaluator(Runnable interrupt) {
    return evaluator(Kernels.best(), interrupt);
  }

  Evaluator evaluator(Kernels kernels, Runnable interrupt) {
    Map<Want, Runner> runners = new EnumMap<>(Want.class);
    Function<Want, Runner> create = want -> new Runner(program(want), kernels, interrupt);
    return (batch, want) -> runners.computeIfAbsent(want, create).run(batch, want);
  }

  /** Roughly the arithmetic operations in one value and gradient. */
  public double work() {
    return program(Want.DENSITY_AND_GRADIENT).work();
  }

  /** See {@link Routine#iterative}. */
  public boolean iterative() {
    return program(Want.DENSITY_AND_GRADIENT).iterative();
  }

  /** Roughly the heap that one evaluator holds, if it is asked for two kinds of result. */
  public long evaluatorBytes() {
    return 2 * program(Want.DENSITY_AND_GRADIENT).bytes() + program(Want.QUANTITIES).bytes();
  }

  synchronized Program program(Want want) {
    return programs.computeIfAbsent(want, this::compile);
  }

  private Program compile(Want want) {
    List<Node> outputs = new ArrayList<>();
    if (want.density()) {
      outputs.add(logDensity);
    }
    if (want.gradient()) {
      gradient = gradient == null ? Gradient.of(smoothDensity, position) : gradient;
      outputs.add(gradient);
    }
    if (want.quantities()) {
      outputs.add(quantities);
    }
    return Program.compile(position, Node.concat(outputs));
  }

  /** An executor, and the rows of a batch in the order of its output. */
  private static final class Runner {
    private final Executor executor;
    private final double[][] rows;

    Runner(Program program, Kernels kernels, Runnable interrupt) {
      executor = program.executor(kernels, interrupt);
      rows = new double[program.outputSlots.length][];
    }

    void run(Batch batch, Want want) {
      if (want.density()) {
        rows[0] = batch.logDensity;
      }
      if (want.gradient()) {
        System.arraycopy(batch.gradient, 0, rows, 1, batch.gradient.length);
      }
      if (want.quantities()) {
        int count = batch.quantities.length;
        System.arraycopy(batch.quantities, 0, rows, rows.length - count, count);
      }
      executor.run(batch.position, batch.seed, rows, batch.size);
    }
  }
}
