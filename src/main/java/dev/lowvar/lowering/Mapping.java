package dev.lowvar.lowering;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.graph.Loop;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.TooLarge;
import dev.lowvar.graph.Violation;
import dev.lowvar.language.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Tries to run a loop as a {@link MappedLoop}. Where a size differs between iterations, and their
 * order cannot matter, those of each size are mapped together.
 */
final class Mapping {
  /** Below this many iterations, gathering their operands costs more than it saves. */
  static final int FEWEST = 6;

  private final Machine machine;
  private final Statement.For statement;
  private final Accesses accesses;

  /** After a failure: by iteration, the size that was not constant; or nothing. */
  private double[] sizes = {};

  private boolean yielded;

  Mapping(Machine machine, Statement.For statement) {
    this.machine = machine;
    this.statement = statement;
    accesses = machine.session.accesses(statement);
  }

  /** Returns whether the iterations were run; if not, nothing was. */
  boolean attempt(long first, long last) {
    if (last - first < Session.MAX_ELEMENTS) {
      Node counters = Node.range((int) (last - first + 1)).plus((double) first);
      if (together(counters) || bySize(counters)) {
        return true;
      }
    }
    accesses.mappable = yielded;
    return false;
  }

  private boolean bySize(Node counters) {
    Map<Double, List<Integer>> groups = new TreeMap<>();
    for (int i = 0; i < sizes.length; i++) {
      groups.computeIfAbsent(sizes[i], size -> new ArrayList<>()).add(i);
    }
    if (!accesses.orderless || groups.size() < 2) {
      return false;
    }
    for (List<Integer> members : groups.values()) {
      Node group = counters.gather(members.stream().mapToInt(Integer::intValue).toArray());
      if (group.size() < FEWEST || !(together(group) || bySize(group))) {
        for (int i = 0; i < group.size(); i++) {
          new Loops(machine).iterate(statement, group.element(i));
        }
      }
    }
    return true;
  }

  private boolean together(Node counters) {
    int depth = machine.branches.depth();
    int terms = machine.terms.size();
    Map<Store, double[]> guesses = new HashMap<>();
    sizes = new double[0];
    // The first pass may only learn how variables such as 'pos += 1' advance.
    for (int pass = 0; pass < 2; pass++) {
      try (Loop loop = machine.graph.loop(counters.size())) {
        if (run(new MappedLoop(machine, loop, counters.size()), counters, guesses)) {
          return true;
        }
      } catch (Unmappable e) {
        yielded = e.yielding;
        guesses.clear();
      } catch (DeadEnd | InvalidInput | TooLarge | Violation.Certain e) {
        // If the fault is real, the unrolled loop meets it again, at its own iteration.
        guesses.clear();
      } finally {
        machine.mapped = null;
      }
      machine.branches.discardTo(depth);
      machine.clear(machine.frame.continuing);
      machine.clear(machine.frame.breaking);
      machine.terms.subList(terms, machine.terms.size()).clear();
      if (guesses.isEmpty()) {
        break;
      }
    }
    return false;
  }

  private boolean run(MappedLoop mapped, Node counters, Map<Store, double[]> guesses) {
    try {
      return mapped.run(statement, counters, guesses);
    } catch (Unknown e) {
      sizes = e.size().map(mapped::table).orElse(sizes);
      throw new Unmappable();
    }
  }
}
