package dev.lowvar.lowering;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Position;

/**
 * No point can go on from here. The innermost open branch records that for the points that take it;
 * with none open, it is a fault of the program.
 */
final class DeadEnd extends RuntimeException {
  private final transient Text text;
  private final boolean fatal;

  /** A fatal end stops the job when a point gets there; any other rejects that point. */
  DeadEnd(Text text, boolean fatal) {
    super(null, null, false, false);
    this.text = text;
    this.fatal = fatal;
  }

  static DeadEnd fatal(Position position, String message) {
    return new DeadEnd(Text.of(position, message), true);
  }

  /** Applies to the points under the graph's mask. */
  void record(Graph graph) {
    if (fatal) {
      graph.print(
          Node.concat(text.numbers()),
          values -> {
            throw text.position().fault(text.fill(values));
          });
    } else {
      graph.require(Node.ZERO, text, text.numbers().toArray(Node[]::new));
    }
  }

  InvalidInput fault() {
    return text.position().fault(text.known());
  }
}
