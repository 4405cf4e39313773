package dev.lowvar.graph;

import dev.lowvar.graph.Sheet.Range;
import java.util.Arrays;

/** The steps of matrix operations on {@link Sheet}s. */
final class LargeMatrices {
  /**
   * Works on one point of one group, given the addresses of its first input, last input and result.
   */
  private interface Task {
    void run(Frame frame, int first, int last, int result);
  }

  private LargeMatrices() {}

  static Step cholesky(Site site, int groups, int n) {
    Sheet upper = new Sheet(n, n, null);
    return each(
        site,
        groups,
        upper,
        (frame, matrix, unused, result) -> {
          upper.read(frame, matrix, true);
          upper.factor(frame);
          upper.write(frame, result, true);
        });
  }

  static Step solve(Site site, TriangularSolve shape) {
    Sheet lower = new Sheet(shape.n(), shape.n(), null);
    Sheet x = new Sheet(shape.n(), shape.m(), lower);
    return each(
        site,
        shape.groups(),
        x,
        (frame, factor, b, result) -> {
          lower.read(frame, factor, false);
          x.read(frame, b, false);
          x.solve(frame, lower, shape.transposed(), false);
          x.write(frame, result, false);
        });
  }

  static Step product(Site site, Product shape) {
    Sheet a = new Sheet(shape.m(), shape.k(), null);
    Sheet b = new Sheet(shape.k(), shape.n(), a);
    Sheet c = new Sheet(shape.m(), shape.n(), b);
    return each(
        site,
        shape.groups(),
        c,
        (frame, left, right, result) -> {
          a.read(frame, left, false);
          b.read(frame, right, false);
          for (int i = 0; i < c.rows; i += Sheet.LARGE) {
            c.multiply(
                frame,
                i,
                a,
                false,
                b,
                new Range(i, Math.min(c.rows, i + Sheet.LARGE)),
                new Range(0, b.rows),
                new Range(0, c.columns));
          }
          c.write(frame, result, false);
        });
  }

  /**
   * Murray (2016), "Differentiation of the Cholesky decomposition", equations 9 and 10, in one step
   * that skips the zeros and the mirrored halves.
   */
  record CholeskyAdjoint(int groups, int n) implements Operation {
    @Override
    public Node rebuild(Node... inputs) {
      return new Node(this, inputs[0].size, inputs);
    }

    @Override
    public Step step(Site site) {
      Sheet lower = new Sheet(n, n, null);
      Sheet adjoint = new Sheet(n, n, lower);
      Sheet s = new Sheet(n, n, adjoint);
      return each(
          site,
          groups,
          s,
          (frame, factor, given, result) -> {
            double[] work = frame.workspace(s.end());
            lower.read(frame, factor, false);
            adjoint.read(frame, given, false);
            if (!keepLower(work, adjoint, 1)) {
              adjoint.write(frame, result, false);
              return;
            }
            for (int i = 0; i < n; i += Sheet.BAND) {
              Range band = new Range(i, Math.min(n, i + Sheet.BAND));
              s.multiply(
                  frame, i, lower, true, adjoint, band, new Range(i, n), new Range(0, band.to()));
            }
            mirror(work, s, true);
            s.solve(frame, lower, true, false);
            // The lower triangle of the transpose is all that the second solve needs.
            mirror(work, s, false);
            s.solve(frame, lower, true, true);
            keepLower(work, s, 0.5);
            s.write(frame, result, false);
          });
    }

    /**
     * Clears what is above the diagonal and scales what is on it; true unless only zeros remain.
     */
    private boolean keepLower(double[] work, Sheet sheet, double diagonal) {
      boolean used = false;
      for (int i = 0; i < n; i++) {
        Arrays.fill(work, sheet.at(i, i + 1), sheet.at(i, n), 0);
        work[sheet.at(i, i)] *= diagonal;
        for (int j = 0; !used && j <= i; j++) {
          used = work[sheet.at(i, j)] != 0;
        }
      }
      return used;
    }

    /** Copies each entry below the diagonal to its mirror image, or that image to it. */
    private void mirror(double[] work, Sheet sheet, boolean upwards) {
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
          work[upwards ? sheet.at(j, i) : sheet.at(i, j)] =
              work[upwards ? sheet.at(i, j) : sheet.at(j, i)];
        }
      }
    }

    @Override
    public double work(Node node) {
      return 2.0 * n * node.size;
    }
  }

  private static Step each(Site site, int groups, Sheet last, Task task) {
    Node node = site.node();
    int second = node.inputs.length - 1;
    return frame -> {
      frame.workspace(last.end());
      for (int group = 0; group < groups; group++) {
        int first = frame.at(site.input(0).slot() + node.inputs[0].size / groups * group);
        int other = frame.at(site.input(second).slot() + node.inputs[second].size / groups * group);
        int result = frame.at(site.result().slot() + node.size / groups * group);
        for (int p = 0; p < frame.points; p++) {
          task.run(frame, first + p, other + p, result + p);
        }
      }
    };
  }
}
