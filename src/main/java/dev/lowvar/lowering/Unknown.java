package dev.lowvar.lowering;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.language.Position;

/**
 * Something that shapes the graph, such as a size, is not constant. A mapped loop is then unrolled,
 * and generated quantities run point by point; elsewhere it is a feature that is not supported.
 */
final class Unknown extends RuntimeException {
  private final transient Position position;

  Unknown(Position position, String what) {
    super(what, null, false, false);
    this.position = position;
  }

  InvalidInput fault() {
    return position.fault(
        getMessage()
            + " depends on parameters, which is not supported outside generated quantities. Use a"
            + " size known from the data, and an 'if' for each element.");
  }
}
