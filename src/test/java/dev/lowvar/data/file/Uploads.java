package dev.lowvar.data.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.data.Column;
import dev.lowvar.data.Dataset;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads files that a test holds in memory. */
public final class Uploads {
  private Uploads() {}

  public static Dataset read(String text) {
    return read(text.getBytes(UTF_8), Map.of());
  }

  public static Dataset read(byte[] bytes, Map<String, String> query) {
    return read(bytes, query, 10_000_000);
  }

  static Dataset read(byte[] bytes, Map<String, String> query, long mostCells) {
    try {
      return DatasetReader.read(
          new ByteArrayInputStream(bytes), "text/csv", ReadOptions.read(query), mostCells);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Such as {@code x=1|2.5 y='a'|?}: text is quoted, and a gap is a question mark. */
  static String show(Dataset dataset) {
    return dataset.columns().stream().map(Uploads::show).collect(Collectors.joining(" "));
  }

  private static String show(Column column) {
    String quote = column.type() == Column.Type.TEXT ? "'" : "";
    return IntStream.range(0, column.values().length)
        .mapToObj(i -> column.gaps().get(i) ? "?" : quote + column.text(i) + quote)
        .collect(Collectors.joining("|", column.name() + "=", ""));
  }
}
