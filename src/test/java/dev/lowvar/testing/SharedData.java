package dev.lowvar.testing;

import dev.lowvar.data.Dataset;
import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.data.file.DatasetReader;
import dev.lowvar.data.file.ReadOptions;
import dev.lowvar.model.Targets;
import dev.lowvar.target.Target;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Optional;

/** Targets on the data sets beside the checkout. */
public final class SharedData {
  private SharedData() {}

  /** Compiles a request in which a dataset's id is its name, such as {@code pima}. */
  public static Target compile(String request) {
    return Targets.compile(
        Field.root(Json.parse(request)), name -> Optional.of(read(name)), 1, () -> {});
  }

  public static Dataset read(String name) {
    try (InputStream in = Files.newInputStream(Needs.shared("data/" + name + ".csv"))) {
      return DatasetReader.read(in, "text/csv", ReadOptions.DETECT, 1_000_000);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
