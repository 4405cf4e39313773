package dev.lowvar.lowering;

import dev.lowvar.graph.Printer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first lines that a model prints. Safe to share. */
final class PrintLog {
  static final int MAX_LINES = 100;

  private final List<String> lines = new ArrayList<>();
  private volatile boolean full;

  /** Inherited, because deep recursion goes on in a thread of its own. */
  @SuppressWarnings("ThreadLocalUsage") // Each log has its own, set only for the length of a call.
  private final ThreadLocal<@Nullable List<String>> withheld = new InheritableThreadLocal<>();

  Printer printer(Text text) {
    return new Printer() {
      @Override
      public void print(double[] values) {
        if (wantsMore()) {
          List<String> own = withheld.get();
          if (own == null) {
            add(text.fill(values));
          } else {
            own.add(text.fill(values));
          }
        }
      }

      @Override
      public boolean wantsMore() {
        List<String> own = withheld.get();
        return !full && (own == null || own.size() <= MAX_LINES);
      }
    };
  }

  /** Does the work, and returns the action that logs what it printed. */
  Runnable withholding(Runnable work) {
    List<String> own = new ArrayList<>();
    withheld.set(own);
    try {
      work.run();
    } finally {
      withheld.remove();
    }
    return () -> own.forEach(this::add);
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
