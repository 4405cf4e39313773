package dev.lowvar.run;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run's state as bytes: a format version, then its Java serialisation. A checkpoint only saves
 * time. Where a later release cannot read one, the run starts again from its request and seed.
 */
final class Checkpoints {
  /** Roughly what it costs to write one and store it durably, for each value of the draws. */
  static final double SECONDS_PER_VALUE = 1.6e-7;

  /** Raise it when a field keeps its name and type but changes its meaning. */
  private static final int VERSION = 1;

  private static final ObjectInputFilter OWN_CLASSES =
      ObjectInputFilter.Config.createFilter(
          "maxdepth=64;dev.lowvar.**;java.lang.*;java.util.*;java.util.concurrent.atomic.*;!*");

  private Checkpoints() {}

  static byte[] write(State state) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1 << 18);
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeInt(VERSION);
      out.writeObject(state);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings(
      "BanSerializableRead") // The bytes are our own, and the filter admits no others.
  static Optional<State> read(byte @Nullable [] checkpoint) {
    if (checkpoint == null) {
      return Optional.empty();
    }
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(checkpoint))) {
      in.setObjectInputFilter(OWN_CLASSES);
      return in.readInt() == VERSION ? Optional.of((State) in.readObject()) : Optional.empty();
    } catch (IOException | ClassNotFoundException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }
}
