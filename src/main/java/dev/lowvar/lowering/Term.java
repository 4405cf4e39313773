package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Position;
import java.util.List;

/** A scalar added to the log density, and the statement that adds it. */
record Term(Node value, Position position) {
  static Node total(List<Term> terms) {
    Node total = Node.ZERO;
    for (Term term : terms) {
      total = total.plus(term.value);
    }
    return total;
  }
}
