package dev.lowvar.graph;

import dev.lowvar.graph.Loop.Lag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/**
 * Which lags of a loop read which. They are solved apart where they can be, so that one may be
 * linear or unused though another is not.
 */
final class Dependence {
  private final List<Lag> lags;

  /** For each lag, those whose placeholders its source needs within one iteration. */
  private final List<BitSet> reads;

  private final BitSet unsolved = new BitSet();

  Dependence(Loop loop, List<Lag> lags) {
    this.lags = lags;
    unsolved.set(0, lags.size());
    BitSet none = new BitSet();
    Map<Node, BitSet> byNode = new HashMap<>();
    for (int i = 0; i < lags.size(); i++) {
      byNode.computeIfAbsent(lags.get(i).placeholder(), unused -> new BitSet()).set(i);
    }
    for (Node node : Order.of(lags.stream().map(Lag::source).toList(), loop::varies)) {
      BitSet own = byNode.computeIfAbsent(node, unused -> new BitSet());
      Arrays.stream(node.inputs).forEach(input -> own.or(byNode.getOrDefault(input, none)));
    }
    reads = lags.stream().map(lag -> byNode.getOrDefault(lag.source(), none)).toList();
  }

  /**
   * Offers each lag, once all the others that it reads are solved.
   *
   * @param solver is told whether the lag reads itself, and says whether it solved it
   */
  void solveSingly(BiPredicate<Lag, Boolean> solver) {
    BitSet offered = new BitSet();
    for (int before = -1; offered.cardinality() > before; ) {
      before = offered.cardinality();
      for (int i = offered.nextClearBit(0); i < lags.size(); i = offered.nextClearBit(i + 1)) {
        int lag = i;
        if (reads.get(i).stream().noneMatch(j -> j != lag && unsolved.get(j))) {
          offered.set(i);
          unsolved.set(i, !solver.test(lags.get(i), reads.get(i).get(i)));
        }
      }
    }
  }

  /** The other lags, in groups of which none reads another. */
  List<List<Lag>> groups() {
    List<BitSet> groups = new ArrayList<>();
    for (int i : unsolved.stream().toArray()) {
      BitSet group = (BitSet) reads.get(i).clone();
      group.and(unsolved);
      group.set(i);
      groups.stream().filter(group::intersects).forEach(group::or);
      groups.removeIf(group::intersects);
      groups.add(group);
    }
    return groups.stream().map(group -> group.stream().mapToObj(lags::get).toList()).toList();
  }
}
