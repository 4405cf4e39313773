package dev.lowvar.graph;

import dev.lowvar.numeric.Blocks;
import java.util.ArrayList;
import java.util.List;

/** A {@link Program}'s frame and steps, for one thread. */
final class Activation {
  /** The most elementwise nodes between two chances to interrupt. */
  private static final int MAX_TAPE = 512;

  final Frame frame;
  private final Layout layout;
  private final Stage[] stages;

  Activation(Program program, Blocks blocks, Runnable interrupt) {
    layout = program.layout;
    frame = new Frame(blocks, interrupt);
    stages = layout.stages.stream().map(Stage::new).toArray(Stage[]::new);
    program
        .sites()
        .filter(site -> site.node().operation instanceof Call.Reverse)
        .forEach(
            site ->
                frame.calls.computeIfAbsent(site.node().inputs[0], Call.State::new).gradient =
                    true);
  }

  /** Lays the frame out again, with nothing in it but the constants. */
  void resize(int width) {
    frame.resize(layout.slots(), width);
    frame.loadResidents(layout, 0);
  }

  /** Takes over the kernels and the shape of a frame in which this program is one step. */
  void follow(Frame outer) {
    if (!outer.blocks.equals(frame.blocks)) {
      frame.use(outer.blocks);
    }
    frame.points = outer.points;
    if (frame.width != outer.width || frame.misaligned()) {
      resize(outer.width);
    }
  }

  void run() {
    for (Stage stage : stages) {
      stage.run(frame);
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
