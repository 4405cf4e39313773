package dev.lowvar.lowering;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Position;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Something that shapes the graph, such as a size, is not constant. A mapped loop is then split or
 * unrolled, and generated quantities run point by point; elsewhere it is not supported.
 */
final class Unknown extends RuntimeException {
  private final transient Position position;
  private final transient @Nullable Node size;

  Unknown(Position position, String what, @Nullable Node size) {
    super(what, null, false, false);
    this.position = position;
    this.size = size;
  }

  Unknown(Position position, String what) {
    this(position, what, null);
  }

  /** The scalar that had to be constant, if it is known which. */
  Optional<Node> size() {
    return Optional.ofNullable(size);
  }

  InvalidInput fault() {
    return position.fault(
        getMessage()
            + " depends on parameters, which is not supported outside generated quantities. Use a"
            + " size known from the data, and an 'if' for each element.");
  }
}
