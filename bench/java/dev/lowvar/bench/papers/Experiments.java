package dev.lowvar.bench.papers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A paper's experiments by name, so that one can be rerun alone. */
final class Experiments {
  private final Map<String, Runnable> all = new LinkedHashMap<>();

  Experiments add(String name, Runnable experiment) {
    all.put(name, experiment);
    return this;
  }

  /** Runs those named, or all when none is. */
  void run(String[] names) {
    List<String> chosen = names.length == 0 ? List.copyOf(all.keySet()) : List.of(names);
    if (!all.keySet().containsAll(chosen)) {
      System.err.println("The experiments are " + String.join(", ", all.keySet()) + ".");
      System.exit(2);
    }
    chosen.forEach(name -> all.get(name).run());
  }
}
