package dev.lowvar.lowering;

import dev.lowvar.graph.Printer;
import java.util.ArrayList;
import java.util.List;

/** The first lines that a model prints. Safe to share. */
final class PrintLog {
  static final int MAX_LINES = 100;

  private final List<String> lines = new ArrayList<>();
  private volatile boolean full;

  Printer printer(Text text) {
    return new Printer() {
      @Override
      public void print(double[] values) {
        if (!full) {
          add(text.fill(values));
        }
      }

      @Override
      public boolean wantsMore() {
        return !full;
      }
    };
  }

  private synchronized void add(String line) {
    if (!full) {
      full = lines.size() == MAX_LINES;
      lines.add(full ? "(Only the first " + MAX_LINES + " lines are kept.)" : line);
    }
  }

  synchronized List<String> lines() {
    return List.copyOf(lines);
  }
}
