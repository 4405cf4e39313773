package dev.lowvar.lowering;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Position;
import dev.lowvar.language.Symbol;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The state of code being run into one graph: its variables, branches and target. */
final class Machine {
  final Session session;
  final Graph graph;
  final Branches branches;
  final List<Term> terms = new ArrayList<>();

  /** The elements of each parameter that have been a density's variate. */
  final Map<Symbol, BitSet> variates = new HashMap<>();

  final Expressions expressions = new Expressions(this);
  final Statements statements = new Statements(this);

  Frame frame;

  /** The one loop being mapped; loops inside it are unrolled. */
  @Nullable MappedLoop mapped;

  /** False in a callback whose arguments already vary with some loop. */
  boolean mayMap = true;

  /** False on the constrained scale, where {@code jacobian +=} adds nothing. */
  boolean jacobians = true;

  /** False in the body of a repeated loop, whose terms are only a part of the target. */
  boolean knowsTarget = true;

  /** True in generated quantities, which can run {@link Pointwise} if something is unknown. */
  boolean mayFallBack;

  Machine(Session session, Graph graph) {
    this.session = session;
    this.graph = graph;
    branches = new Branches(graph, session);
    frame = new Frame(session.now());
  }

  Machine(Session session) {
    this(session, new Graph(session.interrupt));
  }

  void bind(Symbol symbol, Value value) {
    frame.put(symbol, new Store(value, session.now()));
  }

  /** Counts a result against the limits; in a mapped loop, once for each iteration. */
  void account(Node result, Position position) {
    long elements = result.size();
    if (mapped != null && result.dependsOnLoop()) {
      elements = mapped.charge(result.size());
    }
    session.step(elements, position);
    if (!result.isConstant()) {
      session.operation(MappedLoop.isData(result) ? 0 : elements, position);
    }
  }

  /** Adds a scalar to the target at the points that get here. */
  void addTerm(Node value, Position position) {
    terms.add(new Term(graph.mask().select(value, Node.ZERO), position));
  }

  /** The node, as a constant if it is the same in every iteration of the mapped loop. */
  Node settle(Node node) {
    return mapped == null || node.isConstant() ? node : mapped.settle(node);
  }

  /** Makes the points that get here fail unless the condition holds. */
  void require(Node condition, Text complaint) {
    if (!condition.isConstant()) {
      graph.require(condition, complaint, complaint.numbers().toArray(Node[]::new));
      return;
    }
    for (int i = 0; i < condition.size(); i++) {
      if (condition.values()[i] == 0) {
        int at = i;
        List<Node> numbers =
            complaint.numbers().stream().map(n -> n.element(n.size() == 1 ? 0 : at)).toList();
        throw new DeadEnd(new Text(complaint.pieces(), numbers, complaint.position()), true);
      }
    }
  }

  Value value(Symbol symbol, Position position) {
    Store store = frame.get(symbol);
    if (mapped != null && mapped.shadows(store)) {
      return read(store, Selection.all(store, position));
    }
    if (!store.isWhole()) {
      session.step(store.size(), position);
    }
    return store.value();
  }

  Value read(Store store, Selection selection) {
    Node elements;
    if (mapped != null && mapped.handles(store, selection)) {
      elements = mapped.read(store, selection);
    } else if (selection.isFixed()) {
      elements = store.read(selection.offsets());
    } else {
      elements = store.whole().pick(selection.positions());
    }
    return new Value(selection.type(), selection.shape(), elements);
  }

  void write(Store store, Selection selection, Node elements) {
    if (mapped != null && mapped.shadows(store)) {
      mapped.write(store, selection, elements);
    } else if (selection.isFixed()) {
      branches.write(store, selection.offsets(), elements);
    } else {
      if (mapped != null) {
        mapped.checkCost((long) store.size() * elements.size());
      }
      Node positions = selection.positions();
      Node slots = Node.range(store.size());
      Node updated = store.whole();
      for (int i = 0; i < elements.size(); i++) {
        account(updated, selection.position());
        updated = slots.equalTo(positions.element(i)).select(elements.element(i), updated);
      }
      branches.writeAll(store, updated);
    }
  }

  /**
   * Runs steps until one returns false or all points have jumped. After a jump that only some
   * points take, the later steps run in a branch; so they do after a step that opens one itself.
   */
  void sequence(BooleanSupplier step) {
    int outer = branches.depth();
    try {
      boolean more = true;
      while (more) {
        more = goOnWhere(frame.running()) && step.getAsBoolean();
      }
    } catch (DeadEnd end) {
      if (branches.depth() == outer) {
        throw end;
      }
      branches.abandon(end);
    }
    while (branches.depth() > outer) {
      branches.close();
    }
  }

  /**
   * Within a {@link #sequence}, narrows the later steps to some points; false if there are none.
   */
  boolean goOnWhere(Node condition) {
    Node settled = settle(condition);
    if (settled.isConstant()) {
      return settled.value() != 0;
    }
    branches.open(settled.truth());
    clear(frame.continuing);
    clear(frame.breaking);
    clear(frame.returning);
    return true;
  }

  void clear(Store flag) {
    Node set = flag.whole();
    if (!set.isConstant() || set.value() != 0) {
      branches.writeAll(flag, Node.ZERO);
    }
  }
}
