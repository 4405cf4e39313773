package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Operands;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs a body of scalar arithmetic where its leaves and outputs lie, since copying a row costs as
 * much as computing one.
 */
final class ScalarRunner implements BodyRunner {
  private enum Area {
    LEAF,
    OUTPUT,
    SCRATCH
  }

  /** The index is that of a leaf or an output. */
  private record Row(Area area, int index, int offset) {}

  /** Without a kind, a copy. The rows are the result and three operands. */
  private record Instruction(@Nullable Arithmetic kind, List<Row> rows) {}

  private static final Blocks.Loop COPY =
      new Blocks.Loop() {
        @Override
        public void run(double[] memory, Operands at) {
          System.arraycopy(memory, at.a, memory, at.result, at.length);
        }
      };

  private final Layout layout;
  private final List<Instruction> instructions = new ArrayList<>();
  private final Blocks.Loop[] loops;
  private final double work;

  /** For even and for odd iterations. */
  private final Operands[][] operands;

  /** For each instruction whose rows move on: its number, and the stride of each. */
  private final int[] moving;

  private int movingEnd;

  ScalarRunner(Body body) {
    translate(body);
    layout = body.program().layout;
    loops = new Blocks.Loop[instructions.size()];
    work = body.program().work() + loops.length;
    operands = new Operands[2][loops.length];
    for (Operands[] each : operands) {
      Arrays.setAll(each, i -> new Operands());
    }
    moving = new int[5 * loops.length];
  }

  static boolean fits(Body body) {
    return body.program()
        .sites()
        .allMatch(site -> site.node().size == 1 && site.node().operation instanceof Elementwise);
  }

  /** Follows which row stands for each slot of the body's program, as its steps write them. */
  private void translate(Body body) {
    Program program = body.program();
    Row[] rows = new Row[program.layout.slots()];
    Arrays.setAll(rows, slot -> new Row(Area.SCRATCH, 0, slot));
    Row[] leaves = rowsOf(Area.LEAF, body.leaves);
    System.arraycopy(leaves, 0, rows, program.inputSlot, leaves.length);
    Row[] outputs = rowsOf(Area.OUTPUT, body.outputs);
    Map<Integer, Row> outputAt = new HashMap<>();
    for (int i = 0; i < outputs.length; i++) {
      outputAt.putIfAbsent(program.outputSlots[i], outputs[i]);
    }
    Map<Integer, Node> lastWriters = new HashMap<>();
    program.sites().forEach(site -> lastWriters.put(site.result().slot(), site.node()));
    for (Site site : program.sites().toList()) {
      List<Row> read = site.inputs().stream().map(place -> rows[place.slot()]).toList();
      int slot = site.result().slot();
      if (site.node().equals(lastWriters.get(slot))) {
        rows[slot] = outputAt.getOrDefault(slot, rows[slot]);
      }
      add(((Elementwise) site.node().operation).kind(), rows[slot], read);
    }
    for (int i = 0; i < outputs.length; i++) {
      Row source = rows[program.outputSlots[i]];
      if (!source.equals(outputs[i])) {
        add(null, outputs[i], List.of(source));
      }
    }
  }

  private static Row[] rowsOf(Area area, List<Node> nodes) {
    List<Row> rows = new ArrayList<>();
    for (int index = 0; index < nodes.size(); index++) {
      for (int offset = 0; offset < nodes.get(index).size; offset++) {
        rows.add(new Row(area, index, offset));
      }
    }
    return rows.toArray(Row[]::new);
  }

  private void add(@Nullable Arithmetic kind, Row result, List<Row> read) {
    int count = read.size();
    instructions.add(
        new Instruction(
            kind, List.of(result, read.get(0), read.get(count / 2), read.get(count - 1))));
  }

  @Override
  public void run(Frame frame, int count, Track[] leaves, Track[] outputs, int scratch) {
    frame.loadResidents(layout, scratch);
    bind(frame, leaves, outputs, scratch);
    double[] memory = frame.memory;
    for (int t = 0; t < count; t++) {
      Operands[] now = operands[t & 1];
      for (int i = 0; i < loops.length; i++) {
        loops[i].run(memory, now[i]);
      }
      for (int i = 0; i < movingEnd; i += 5) {
        Operands at = now[moving[i]];
        at.result += moving[i + 1];
        at.a += moving[i + 2];
        at.b += moving[i + 3];
        at.c += moving[i + 4];
      }
      frame.spend(work);
    }
  }

  private void bind(Frame frame, Track[] leaves, Track[] outputs, int scratch) {
    movingEnd = 0;
    for (int i = 0; i < loops.length; i++) {
      Instruction instruction = instructions.get(i);
      List<Row> rows = instruction.rows;
      loops[i] = instruction.kind == null ? COPY : frame.loop(instruction.kind);
      for (int t = 0; t < 2; t++) {
        Operands at = operands[t][i];
        at.length = frame.width;
        at.result = frame.at(slot(rows.get(0), t, leaves, outputs, scratch));
        at.a = frame.at(slot(rows.get(1), t, leaves, outputs, scratch));
        at.b = frame.at(slot(rows.get(2), t, leaves, outputs, scratch));
        at.c = frame.at(slot(rows.get(3), t, leaves, outputs, scratch));
      }
      boolean moves = false;
      moving[movingEnd] = i;
      for (int j = 0; j < 4; j++) {
        int stride =
            slot(rows.get(j), 2, leaves, outputs, scratch)
                - slot(rows.get(j), 0, leaves, outputs, scratch);
        moving[movingEnd + 1 + j] = stride * frame.width;
        moves |= stride != 0;
      }
      movingEnd += moves ? 5 : 0;
    }
  }

  private static int slot(Row row, int iteration, Track[] leaves, Track[] outputs, int scratch) {
    return row.offset
        + switch (row.area) {
          case LEAF -> leaves[row.index].slot(iteration);
          case OUTPUT -> outputs[row.index].slot(iteration);
          case SCRATCH -> scratch;
        };
  }
}
