package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.List;

/** Runs any body as a program in a frame of its own, and copies rows in and out. */
final class FramedRunner implements BodyRunner {
  /** Rows of a leaf or an output, from an offset on, and their slot in the body's frame. */
  private record Run(int index, int offset, int inner, int rows) {}

  private final Activation activation;
  private final Run[] read;
  private final Run[] written;

  FramedRunner(Body body, Frame outer) {
    Program program = body.program();
    activation = new Activation(program, outer.blocks, outer.interrupt);
    read = new Run[body.leaves.size()];
    for (int i = 0, slot = program.inputSlot; i < read.length; i++) {
      read[i] = new Run(i, 0, slot, body.leaves.get(i).size);
      slot += read[i].rows;
    }
    List<Run> runs = new ArrayList<>();
    int[] slots = program.outputSlots;
    for (int i = 0, first = 0; i < body.outputs.size(); i++) {
      int end = first + body.outputs.get(i).size;
      for (int from = first, to; from < end; from = to) {
        to = from + 1;
        while (to < end && slots[to] == slots[to - 1] + 1) {
          to++;
        }
        runs.add(new Run(i, from - first, slots[from], to - from));
      }
      first = end;
    }
    written = runs.toArray(Run[]::new);
  }

  @Override
  public void run(Frame frame, int count, Track[] leaves, Track[] outputs, int scratch) {
    activation.follow(frame);
    Frame inner = activation.frame;
    for (int t = 0; t < count; t++) {
      for (Run run : read) {
        if (t == 0 || leaves[run.index].moves()) {
          copy(frame, leaves[run.index].slot(t), inner, run.inner, run.rows);
        }
      }
      activation.run();
      for (Run run : written) {
        copy(inner, run.inner, frame, outputs[run.index].slot(t) + run.offset, run.rows);
      }
      inner.spend(written.length);
    }
  }

  private static void copy(Frame source, int from, Frame target, int to, int rows) {
    System.arraycopy(
        source.memory, source.at(from), target.memory, target.at(to), rows * source.width);
  }
}
