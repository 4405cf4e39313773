package dev.lowvar.lowering;

import java.util.List;

/** One position of a variable in each iteration of a mapped loop, such as {@code x[n - 1]}. */
final class Cell {
  /** By iteration, whether it may read the value from before that iteration. */
  final boolean[] exposed;

  /** By iteration, 0 unless it is assigned. */
  double[] writes = {};

  /** If it reads what another cell assigned, that cell's number; else -1. */
  int source = -1;

  /** How many iterations earlier the source assigned it. */
  int lag;

  private final double[] shifts;
  private final int offset;

  /** The last iteration that read a value from before the loop. */
  private int lastOriginal = -1;

  Cell(double[] shifts, int offset) {
    this.shifts = shifts;
    this.offset = offset;
    exposed = new boolean[shifts.length];
  }

  int position(int iteration) {
    return (int) (shifts[iteration] + offset);
  }

  /**
   * Replays a loop's accesses to a variable of this size, and finds each cell's source.
   *
   * @return for each position, 1 + iteration * cells + cell of its last assignment; 0 for none
   * @throws Unmappable if cells overlap within an iteration, or a cell has no one source and lag
   */
  static int[] replay(List<Cell> cells, int iterations, int size) {
    int[] writer = new int[size];
    int count = cells.size();
    for (int i = 0, first = 1; i < iterations; i++, first += count) {
      for (Cell cell : cells) {
        if (cell.reads(i, size)) {
          cell.noteRead(i, writer[cell.position(i)] - 1, count);
        }
      }
      for (int c = 0; c < count; c++) {
        int at = cells.get(c).position(i);
        if (cells.get(c).writes[i] != 0 && at >= 0 && at < size) {
          if (writer[at] >= first) {
            throw new Unmappable();
          }
          writer[at] = first + c;
        }
      }
      for (int c = 0; c < count; c++) {
        int last = cells.get(c).reads(i, size) ? writer[cells.get(c).position(i)] : 0;
        if (last >= first && last != first + c) {
          throw new Unmappable();
        }
      }
    }
    return writer;
  }

  private boolean reads(int iteration, int size) {
    return exposed[iteration] && position(iteration) >= 0 && position(iteration) < size;
  }

  private void noteRead(int iteration, int access, int count) {
    if (access < 0) {
      lastOriginal = iteration;
    } else if (source < 0) {
      source = access % count;
      lag = iteration - access / count;
    }
    if (source >= 0
        && (lastOriginal >= lag || (access >= 0 && access != (iteration - lag) * count + source))) {
      throw new Unmappable(Unmappable.Reason.RECURS);
    }
  }
}
