package dev.lowvar.lowering;

import dev.lowvar.graph.Loop;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Runs a loop's body once, for all iterations together. That they are independent is assumed, and
 * then tested on the positions they touched, after Rauchwerger and Padua (1999), "The LRPD test".
 * Outer variables do not change until the test has passed, so a failed attempt leaves no trace.
 */
final class MappedLoop {
  /** The most elements that bookkeeping may touch for one access, over all iterations. */
  private static final long MAX_COST = 20_000_000;

  /** A loop this short is unrolled if it prints, to keep its lines in order. */
  private static final int MOST_PRINTED_IN_ORDER = 1000;

  final int count;

  /** Whether iterations may pass values on; only what does so then runs in sequence. */
  final boolean recurs;

  private final Machine machine;
  private final Loop loop;
  private final int mostLags;
  private final long birth;
  private final int depth;
  private final Map<Store, Shadow> shadows = new LinkedHashMap<>();
  private final Map<Store, Tally> tallies = new LinkedHashMap<>();

  private long charged;

  /** The iterations may pass on at most {@code mostLags} values. */
  MappedLoop(Machine machine, Loop loop, int count, int mostLags) {
    this.mostLags = mostLags;
    recurs = mostLags > 0;
    this.machine = machine;
    this.loop = loop;
    this.count = count;
    birth = machine.session.now();
    depth = machine.branches.depth();
  }

  /**
   * Runs the iterations with these values of the loop variable.
   *
   * @param guesses for ints that pass from one iteration to the next, their values in each
   * @return false, with nothing changed, if a guess was missing or wrong; a missing one is added
   */
  boolean run(Statement.For statement, Node counters, Map<Store, double[]> guesses) {
    Accesses accesses = machine.session.accesses(statement);
    for (Symbol symbol : accesses.assigned) {
      Store store = machine.frame.get(symbol);
      if (accesses.summed.contains(symbol)) {
        tallies.put(store, new Tally(this, store));
      } else {
        shadows.put(store, new Shadow(this, store, birth, guesses.get(store)));
      }
    }
    int firstTerm = machine.terms.size();
    machine.mapped = this;
    new Loops(machine).iterate(statement, unstack(counters));
    boolean settled = true;
    for (Shadow shadow : shadows.values()) {
      settled &= shadow.countsAsGuessed(guesses);
    }
    if (settled) {
      commit(firstTerm);
    }
    return settled;
  }

  private void commit(int firstTerm) {
    Carried carried = new Carried(loop, mostLags);
    shadows.values().forEach(shadow -> shadow.analyse(carried));
    List<Term> terms = machine.terms.subList(firstTerm, machine.terms.size());
    carried.solve(terms.stream().map(Term::value).toList());
    List<Update> updates = new ArrayList<>();
    shadows.values().forEach(shadow -> updates.add(shadow.update()));
    tallies.values().forEach(tally -> updates.add(tally.update()));
    terms.replaceAll(term -> new Term(loop.sum(term.value()), term.position()));
    loop.commit();
    updates.forEach(update -> machine.branches.write(update.store, update.slots, update.elements));
  }

  /** What the whole loop leaves in an outer variable. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Update(Store store, int[] slots, Node elements) {}

  /** Whether a node is known, for each iteration, before sampling. */
  static boolean isData(Node node) {
    return !node.dependsOnInput() && !node.isRandom();
  }

  /** A node's values, iteration by iteration; it must be {@link #isData data}. */
  double[] table(Node node) {
    if (!isData(node)) {
      throw new Unmappable();
    }
    return stack(node).values();
  }

  Node stack(Node node) {
    checkCost(node.size());
    return loop.stack(node);
  }

  Node placeholder() {
    return loop.placeholder();
  }

  Node sum(Node node) {
    return loop.sum(node);
  }

  /** The inverse of {@link #stack}: each iteration's own part. */
  Node unstack(Node stacked) {
    int size = stacked.size() / count;
    return stacked.pick(loop.index().times(size).plus(Node.range(size)));
  }

  Node settle(Node node) {
    if (node.size() != 1 || !isData(node)) {
      return node;
    }
    double[] values = table(node);
    return Arrays.stream(values).allMatch(x -> x == values[0]) ? Node.constant(values[0]) : node;
  }

  /** Returns the elements that a result takes over all iterations, while the body's total fits. */
  long charge(int size) {
    charged += (long) size * count;
    if (charged > 2 * Session.MAX_ELEMENTS) {
      throw new Unmappable();
    }
    return (long) size * count;
  }

  void checkCost(long perIteration) {
    if (perIteration * count > Math.min(MAX_COST, Session.MAX_ELEMENTS)) {
      throw new Unmappable();
    }
  }

  void beforeInnerLoop(long iterations, boolean mappable) {
    if (mappable && iterations > count) {
      throw new Unmappable(Unmappable.Reason.YIELDS);
    }
  }

  void beforePrint() {
    if (count <= MOST_PRINTED_IN_ORDER) {
      throw new Unmappable();
    }
  }

  boolean shadows(Store store) {
    return shadows.containsKey(store);
  }

  boolean sums(Store store) {
    return tallies.containsKey(store);
  }

  /** Whether {@link #read} must, or had better, serve this read. */
  boolean handles(Store store, Selection selection) {
    return shadows(store)
        || (store.birth < birth
            && !store.isWhole()
            && !selection.isFixed()
            && isData(selection.shift()));
  }

  Node read(Store store, Selection selection) {
    Shadow shadow = shadows.get(store);
    return shadow == null
        ? before(store, selection.positions())
        : shadow.read(selection, machine.branches.conditionSince(depth, MappedLoop::isData));
  }

  /** Elements as they were before the loop. A position out of range gives some other element. */
  Node before(Store store, Node positions) {
    if (store.size() == 0) {
      throw new Unmappable();
    }
    double[] table = positions.isConstant() ? positions.values() : table(positions);
    Node elements =
        store.read(
            Arrays.stream(table)
                .mapToInt(at -> Math.max(0, Math.min((int) at, store.size() - 1)))
                .toArray());
    return positions.isConstant() ? elements : unstack(elements);
  }

  void write(Store store, Selection selection, Node elements) {
    Objects.requireNonNull(shadows.get(store)).write(machine.branches, selection, elements);
  }

  void accumulate(Store store, Selection selection, Node addends) {
    Node here = machine.branches.conditionSince(depth, condition -> true);
    Objects.requireNonNull(tallies.get(store)).add(selection, here.select(addends, Node.ZERO));
  }
}
