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

  /**
   * A recurrence that unrolls to fewer operations is quick to prepare so. Beyond this, preparing it
   * would take longer than a job of the usual length gains from its somewhat faster steps.
   */
  private static final int FEWEST_RECURRING = 1000;

  /**
   * The same if it passes on more values than its body has operations. Recorded, it takes that
   * state apart element by element, which can be ten times slower than the unrolled vector steps.
   */
  private static final int FEWEST_WIDE = 40_000;

  private static final int MAX_LAGS = 512;

  private final Machine machine;
  private final Statement.For statement;
  private final Accesses accesses;

  /** After a failure: by iteration, the size that was not constant; or nothing. */
  private double[] sizes = {};

  private Unmappable.Reason reason = Unmappable.Reason.OTHER;

  Mapping(Machine machine, Statement.For statement) {
    this.machine = machine;
    this.statement = statement;
    accesses = machine.session.accesses(statement);
  }

  /** Returns whether the iterations were run; if not, nothing was. */
  boolean attempt(long first, long last) {
    if (last - first < Session.MAX_ELEMENTS / 4) {
      machine.session.step(4 * (last - first), statement.position());
      Node counters = Node.range((int) (last - first + 1)).plus((double) first);
      if (together(counters) || bySize(counters)) {
        return true;
      }
    }
    accesses.mappable = reason == Unmappable.Reason.YIELDS;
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
    Map<Store, double[]> guesses = new HashMap<>();
    long before = machine.session.operations();
    if (pass(counters, guesses, 0)) {
      return true;
    }
    long each = machine.session.operations() - before;
    long unrolled = each * counters.size();
    // The first pass may only have learnt how variables such as 'pos += 1' advance.
    if (!guesses.isEmpty() && pass(counters, guesses, 0)) {
      return true;
    }
    int mostLags = unrolled < FEWEST_WIDE ? (int) Math.min(each, MAX_LAGS) : MAX_LAGS;
    return reason == Unmappable.Reason.RECURS
        && unrolled >= FEWEST_RECURRING
        && pass(counters, guesses, mostLags);
  }

  private boolean pass(Node counters, Map<Store, double[]> guesses, int mostLags) {
    int depth = machine.branches.depth();
    int terms = machine.terms.size();
    sizes = new double[0];
    reason = Unmappable.Reason.OTHER;
    try (Loop loop = machine.graph.loop(counters.size())) {
      if (run(new MappedLoop(machine, loop, counters.size(), mostLags), counters, guesses)) {
        return true;
      }
    } catch (Unmappable e) {
      reason = e.reason;
    } catch (DeadEnd | InvalidInput | TooLarge | Violation.Certain e) {
      // If the fault is real, the unrolled loop meets it again, at its own iteration.
    } finally {
      machine.mapped = null;
    }
    machine.branches.discardTo(depth);
    machine.clear(machine.frame.continuing);
    machine.clear(machine.frame.breaking);
    machine.terms.subList(terms, machine.terms.size()).clear();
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
