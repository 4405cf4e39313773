package dev.lowvar.model;

import dev.lowvar.data.Dataset;
import java.util.Optional;

/** The uploads that a request may refer to. */
@FunctionalInterface
public interface Datasets {
  Datasets NONE = id -> Optional.empty();

  /** Empty when the caller has no dataset with this id. */
  Optional<Dataset> find(String id);
}
