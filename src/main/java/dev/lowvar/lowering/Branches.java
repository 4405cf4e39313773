package dev.lowvar.lowering;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs code under conditions that are not known yet. A branch assigns as if it were taken; when it
 * closes, its assignments are undone and replaced by selects.
 */
final class Branches {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Change(int[] slots, Node elements) {}

  private record Branch(
      Node condition, Node outerMask, long birth, Map<Store, List<Change>> undo) {}

  private final Graph graph;
  private final Session session;
  private final List<Branch> open = new ArrayList<>();

  Branches(Graph graph, Session session) {
    this.graph = graph;
    this.session = session;
  }

  int depth() {
    return open.size();
  }

  /** The conjunction of the chosen conditions among the branches opened since a depth. */
  Node conditionSince(int depth, Predicate<Node> chosen) {
    return open.subList(depth, open.size()).stream()
        .map(Branch::condition)
        .filter(chosen)
        .reduce(Node::and)
        .orElse(Node.ONE);
  }

  void write(Store store, int[] slots, Node elements) {
    if (outlivesBranch(store)) {
      remember(store, new Change(slots, store.read(slots)));
    }
    store.write(slots, elements);
  }

  void writeAll(Store store, Node elements) {
    if (outlivesBranch(store)) {
      remember(store, new Change(store.allSlots(), store.whole()));
    }
    store.writeAll(elements);
  }

  private boolean outlivesBranch(Store store) {
    return !open.isEmpty() && store.birth < open.get(open.size() - 1).birth;
  }

  private void remember(Store store, Change before) {
    open.get(open.size() - 1).undo.computeIfAbsent(store, s -> new ArrayList<>()).add(before);
  }

  /** Runs both sides of a condition, and keeps for each point what its side assigned. */
  void choose(Node condition, Runnable ifTrue, Runnable ifFalse) {
    Map<Store, Change> yes = side(condition.truth(), ifTrue);
    Map<Store, Change> no = side(condition.not(), ifFalse);
    // Points that meet a dead end have no use for any value, so they get the other side's.
    merge(condition, yes != null ? yes : no != null ? no : Map.of(), no != null ? no : yes);
  }

  private @Nullable Map<Store, Change> side(Node condition, Runnable code) {
    open(condition);
    try {
      code.run();
      return undo();
    } catch (DeadEnd end) {
      abandon(end);
      return null;
    }
  }

  /** From now on, code runs only where the condition, a truth value, holds. */
  void open(Node condition) {
    open.add(new Branch(condition, graph.mask(), session.now(), new LinkedHashMap<>()));
    graph.setMask(graph.mask().isConstant() ? condition : graph.mask().and(condition));
  }

  void close() {
    Node condition = open.get(open.size() - 1).condition;
    merge(condition, undo(), Map.of());
  }

  /** Closes the innermost branch, whose points all meet this end. */
  void abandon(DeadEnd end) {
    end.record(graph);
    undo();
  }

  /** Closes branches as if they had never run. */
  void discardTo(int depth) {
    while (open.size() > depth) {
      undo();
    }
  }

  /** Closes the innermost branch, and returns what it had assigned, by ascending slot. */
  private Map<Store, Change> undo() {
    Branch branch = open.remove(open.size() - 1);
    graph.setMask(branch.outerMask);
    Map<Store, Change> assigned = new LinkedHashMap<>();
    branch.undo.forEach(
        (store, changes) -> {
          int[] slots = slots(changes.stream());
          assigned.put(store, new Change(slots, store.read(slots)));
          for (int i = changes.size() - 1; i >= 0; i--) {
            store.write(changes.get(i).slots, changes.get(i).elements);
          }
        });
    return assigned;
  }

  private void merge(Node condition, Map<Store, Change> yes, @Nullable Map<Store, Change> other) {
    Map<Store, Change> no = other == null ? yes : other;
    Set<Store> stores = new LinkedHashSet<>(yes.keySet());
    stores.addAll(no.keySet());
    for (Store store : stores) {
      int[] slots =
          slots(Stream.concat(Stream.ofNullable(yes.get(store)), Stream.ofNullable(no.get(store))));
      Node ifTrue = after(store, slots, yes.get(store));
      write(store, slots, select(condition, ifTrue, after(store, slots, no.get(store))));
    }
  }

  /** Keeps a constant that both sides share. */
  static Node select(Node condition, Node ifTrue, Node ifFalse) {
    boolean same =
        ifTrue.equals(ifFalse)
            || (ifTrue.isConstant()
                && ifFalse.isConstant()
                && Arrays.equals(ifTrue.values(), ifFalse.values()));
    return same ? ifTrue : condition.select(ifTrue, ifFalse);
  }

  private static Node after(Store store, int[] slots, @Nullable Change change) {
    if (change == null) {
      return store.read(slots);
    }
    if (change.slots.length == slots.length) {
      return change.elements;
    }
    Store copy = Store.scratch(store.read(slots), 0);
    copy.write(
        Arrays.stream(change.slots).map(slot -> Arrays.binarySearch(slots, slot)).toArray(),
        change.elements);
    return copy.whole();
  }

  private static int[] slots(Stream<Change> changes) {
    return changes.flatMapToInt(c -> Arrays.stream(c.slots)).sorted().distinct().toArray();
  }
}
