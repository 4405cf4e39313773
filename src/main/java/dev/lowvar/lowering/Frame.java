package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Symbol;
import dev.lowvar.language.Type;
import dev.lowvar.library.Value;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The variables of the program's blocks, or of one call of a function. A jump sets a flag, which is
 * a variable like any other, so that it can hold at some points and not at others.
 */
final class Frame {
  final long birth;
  final Store continuing;
  final Store breaking;
  final Store returning;

  /** Made by the first {@code return}, which gives it its shape. */
  @Nullable Store result;

  /** Parts of variables whose values were worked out before a repeated loop began. */
  final IdentityHashMap<Expression, Value> hoisted = new IdentityHashMap<>(1);

  private final IdentityHashMap<Symbol, Store> stores = new IdentityHashMap<>(8);

  Frame(long birth) {
    this.birth = birth;
    Value no = Value.of(Type.INT, Node.ZERO);
    continuing = new Store(no, birth);
    breaking = new Store(no, birth);
    returning = new Store(no, birth);
  }

  Store get(Symbol symbol) {
    return Objects.requireNonNull(stores.get(symbol), symbol.name());
  }

  void put(Symbol symbol, Store store) {
    stores.put(symbol, store);
  }

  /** True where no jump is under way. */
  Node running() {
    return unless(continuing, unless(breaking, unless(returning, Node.ONE)));
  }

  private static Node unless(Store flag, Node condition) {
    Node set = flag.whole();
    if (set.isConstant()) {
      return set.value() == 0 ? condition : Node.ZERO;
    }
    return condition.and(set.not());
  }
}
