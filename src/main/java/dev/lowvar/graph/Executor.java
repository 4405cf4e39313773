package dev.lowvar.graph;

import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Program} on one thread, a block of points at a time. Once it has seen its largest
 * batch it allocates nothing. A point's outputs do not depend on its lane or on the batch's size.
 */
public final class Executor {
  /** The most elementwise nodes between two chances to interrupt. */
  private static final int MAX_TAPE = 512;

  private static final int WORK_TO_BIND_A_STEP = 1000;

  private final Program program;
  private final Frame frame;
  private final Kernels kernels;
  private final Stage[] stages;
  private final double work;
  private final double resizeWork;
  private int maxWidth;
  private double idleWork;

  Executor(Program program, Kernels kernels, Runnable interrupt) {
    this.program = program;
    this.kernels = kernels;
    frame = new Frame(kernels.blocks(), interrupt);
    maxWidth = program.maxWidth(frame.blocks.lanes());
    work = program.work();
    resizeWork = WORK_TO_BIND_A_STEP * (double) program.sites().count();
    stages = program.layout.stages.stream().map(Stage::new).toArray(Stage[]::new);
    program
        .sites()
        .filter(site -> site.node().operation instanceof Call.Reverse)
        .forEach(
            site ->
                frame.calls.computeIfAbsent(site.node().inputs[0], Call.State::new).gradient =
                    true);
  }

  /** For a program that draws no random numbers. */
  public void run(double[][] input, double[][] output, int points) {
    run(input, null, output, points);
  }

  /**
   * Fills {@code output[i][p]} from {@code input[j][p]} and {@code seeds[p]}, for p below points.
   */
  public void run(double[][] input, long @Nullable [] seeds, double[][] output, int points) {
    Blocks blocks = kernels.blocks();
    if (!blocks.equals(frame.blocks)) {
      frame.use(blocks);
      maxWidth = program.maxWidth(blocks.lanes());
    }
    for (int first = 0; first < points; first += maxWidth) {
      int count = Math.min(maxWidth, points - first);
      prepare(count);
      double[] memory = frame.memory;
      blocks.load(
          input,
          first,
          count,
          memory,
          frame.at(program.inputSlot),
          program.input.size,
          frame.width);
      for (int p = 0; program.random && p < count; p++) {
        memory[frame.at(program.seedSlot) + p] =
            Randomness.key(Objects.requireNonNull(seeds)[first + p]);
      }
      for (Stage stage : stages) {
        stage.run(frame);
      }
      blocks.store(memory, frame.at(0), program.outputSlots, frame.width, output, first, count);
    }
  }

  private void prepare(int points) {
    int width = Math.max(frame.blocks.lanes(), Integer.highestOneBit(2 * points - 1));
    frame.points = points;
    // Chains and solvers change their batches often, so narrow only once idle lanes have cost as
    // much.
    idleWork = width < frame.width ? idleWork + (frame.width - width) * work : 0;
    if (width > frame.width || idleWork > resizeWork || frame.misaligned()) {
      idleWork = 0;
      frame.resize(program.layout.slots(), width);
      List<Layout.Resident> residents = program.layout.residents;
      for (int i = 0; i < residents.size(); i++) {
        frame.load(residents.get(i).constant(), residents.get(i).slot());
      }
    }
  }

  /** The steps of one stage, with the work of each in one tile. */
  private static final class Stage {
    private final int rows;
    private final Step[] steps;
    private final double[] work;

    Stage(Layout.Stage stage) {
      rows = stage.rows();
      List<List<Site>> runs = runs(stage.sites());
      double share = rows == 0 ? 1 : (double) Schedule.TILE_ROWS / rows;
      steps = runs.stream().map(Stage::step).toArray(Step[]::new);
      work =
          runs.stream()
              .mapToDouble(run -> share * run.stream().mapToDouble(Site::work).sum())
              .toArray();
    }

    void run(Frame frame) {
      frame.maxRows = rows == 0 ? Integer.MAX_VALUE : Schedule.TILE_ROWS;
      frame.firstRow = 0;
      do {
        for (int i = 0; i < steps.length; i++) {
          steps[i].run(frame);
          frame.spend(work[i]);
        }
        frame.firstRow += Schedule.TILE_ROWS;
      } while (frame.firstRow < rows);
    }

    /** Consecutive elementwise sites together, logistic pairs too, and each other site alone. */
    private static List<List<Site>> runs(List<Site> sites) {
      List<List<Site>> runs = new ArrayList<>();
      for (int first = 0, end; first < sites.size(); first = end) {
        int limit = Math.min(sites.size(), first + MAX_TAPE);
        end = first + 1;
        while (end < limit && elementwise(sites.get(first)) && elementwise(sites.get(end))) {
          end++;
        }
        if (end < limit && LogisticSums.isPair(sites.get(first).node(), sites.get(end).node())) {
          end++;
        }
        runs.add(List.copyOf(sites.subList(first, end)));
      }
      return runs;
    }

    private static Step step(List<Site> run) {
      Site first = run.get(0);
      if (elementwise(first)) {
        return new Tape(run);
      }
      return run.size() == 2
          ? LogisticSums.step(first, run.get(1))
          : first.node().operation.step(first);
    }

    private static boolean elementwise(Site site) {
      return site.node().operation instanceof Elementwise;
    }
  }
}
