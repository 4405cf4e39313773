package dev.lowvar.graph;

import static java.util.Objects.requireNonNull;

import dev.lowvar.graph.Stretch.Rows;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans the {@link Sweeps}: in which each sum is taken, and which states each stretch keeps. */
final class Itinerary {
  /** A stretch, with the sums that it adds to and the states that later ones start from. */
  record Visit(Stretch stretch, List<Rows> sums, List<Rows> states) {}

  /** Even turns go forwards and odd ones backwards. Within a turn, fewer stretches go first. */
  private record Sweep(int turn, int stretches) {}

  private final Division division;

  /** The first turn that can use a node or its pieces. */
  private final Map<Node, Integer> ready = new HashMap<>();

  private final Map<Node, Stretch> excerpts = new HashMap<>();

  /** The sums of each sweep, and the recurrences whose states it keeps. */
  private final NavigableMap<Sweep, List<Node>> tasks =
      new TreeMap<>(Comparator.comparingInt(Sweep::turn).thenComparingInt(Sweep::stretches));

  /** For each recurrence, the rows that stretches start from and that none keeps yet. */
  private final Map<Node, NavigableSet<Integer>> wanted = new HashMap<>();

  Itinerary(List<Node> order, Division division) {
    this.division = division;
    order.forEach(this::place);
    delaySums(order);
  }

  /** The times that it goes over the rows. */
  long turns() {
    return tasks.keySet().stream().map(Sweep::turn).distinct().count();
  }

  @Nullable Stretch excerpt(Node node) {
    return excerpts.get(node);
  }

  /** The nodes that must be there whole before this one is made. */
  Node[] needs(Node node) {
    Stretch excerpt = excerpts.get(node);
    return excerpt == null
        ? node.inputs
        : Stream.concat(
                Arrays.stream(node.inputs).filter(input -> !division.inPieces(input)),
                excerpt.given.stream())
            .toArray(Node[]::new);
  }

  /** Planned from the last stretch to the first, since each keeps what later ones want. */
  List<List<Visit>> sweeps() {
    Deque<List<Visit>> sweeps = new ArrayDeque<>();
    tasks.descendingMap().forEach((sweep, nodes) -> sweeps.push(visits(sweep, nodes)));
    return List.copyOf(sweeps);
  }

  private int ready(Node node) {
    return ready.getOrDefault(node, 0);
  }

  private void place(Node node) {
    int turn = 0;
    List<Rows> read = piecesRead(node);
    if (!read.isEmpty() || node.operation instanceof Leg) {
      Stretch stretch = stretch(read);
      excerpts.put(node, stretch);
      turn = stretch.starts.keySet().stream().mapToInt(n -> ready(n) + 1).max().orElse(0);
    }
    turn = Arrays.stream(needs(node)).mapToInt(this::ready).reduce(turn, Math::max);
    if (division.isDivided(node)) {
      assign(node, new Sweep(turn++, division.stretches(node)));
    } else if (division.inPieces(node) && node.operation instanceof Recurrence recurrence) {
      turn = firstTurn(turn, recurrence.backwards());
      assign(node, new Sweep(turn, division.stretches(node)));
    } else if (node.operation instanceof Leg leg) {
      turn = firstTurn(turn, leg.scan().backwards);
    }
    ready.put(node, turn);
  }

  private static int firstTurn(int from, boolean backwards) {
    return (from % 2 == 1) == backwards ? from : from + 1;
  }

  /** The rows that are made for this node alone, outside any sweep. */
  private List<Rows> piecesRead(Node node) {
    if (node.operation instanceof Leg leg) {
      return IntStream.range(0, node.inputs.length)
          .filter(i -> division.inPieces(node.inputs[i]))
          .mapToObj(i -> leg.operand(node, i))
          .toList();
    }
    return division.isExcerpt(node) ? List.of(Rows.ofSlice(node)) : List.of();
  }

  private void assign(Node node, Sweep sweep) {
    tasks.computeIfAbsent(sweep, unused -> new ArrayList<>()).add(node);
  }

  /** A sum that no sweep needs joins the last, which probably makes its terms again anyway. */
  private void delaySums(List<Node> order) {
    List<Node> all = order.stream().filter(division::isDivided).toList();
    Set<Node> needed =
        new HashSet<>(Order.of(all.stream().flatMap(n -> Arrays.stream(n.inputs)).toList()));
    Map<Integer, Sweep> last = new HashMap<>();
    tasks.keySet().forEach(sweep -> last.put(sweep.stretches, sweep));
    Predicate<Node> free = node -> division.isDivided(node) && !needed.contains(node);
    tasks.values().forEach(nodes -> nodes.removeIf(free));
    all.stream()
        .filter(free)
        .forEach(n -> assign(n, requireNonNull(last.get(division.stretches(n)))));
    tasks.values().removeIf(List::isEmpty);
  }

  private List<Visit> visits(Sweep sweep, List<Node> nodes) {
    boolean backwards = sweep.turn % 2 == 1;
    Deque<Visit> visits = new ArrayDeque<>();
    for (int i = 0; i < sweep.stretches; i++) {
      int index = backwards ? i : sweep.stretches - 1 - i;
      List<Rows> asked = new ArrayList<>();
      List<Rows> sums = new ArrayList<>();
      List<Rows> states = new ArrayList<>();
      for (Node node : nodes) {
        Rows share = new Rows(node, Span.share(division.cut(node).rows(), index, sweep.stretches));
        asked.add(share);
        if (division.isDivided(node)) {
          sums.add(share);
        } else {
          Set<Integer> reached =
              backwards
                  ? wanted(node).headSet(share.span().to())
                  : wanted(node).tailSet(share.span().from());
          reached.forEach(row -> states.add(Rows.one(node, row)));
          reached.clear();
        }
      }
      asked.addAll(states);
      visits.push(new Visit(stretch(asked), sums, states));
    }
    return List.copyOf(visits);
  }

  private Stretch stretch(List<Rows> asked) {
    Stretch stretch = new Stretch(division, asked);
    stretch.starts.forEach((node, start) -> wanted(node).add(start.span().from()));
    return stretch;
  }

  private NavigableSet<Integer> wanted(Node node) {
    return wanted.computeIfAbsent(node, unused -> new TreeSet<>());
  }
}
