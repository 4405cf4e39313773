package dev.lowvar.data.file;

import dev.lowvar.data.Dataset;
import dev.lowvar.data.InvalidInput;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads an upload: delimited text, or JSON records, columns or Stan-layout variables. */
public final class DatasetReader {
  private DatasetReader() {}

  /**
   * Reads the stream to its end; the caller bounds its length.
   *
   * @param contentType as the client sent it; only a hint, since clients often send a wrong one
   * @param mostCells the largest number of cells to accept, at 8 bytes of heap each
   * @throws InvalidInput if the file is unreadable or ambiguous
   */
  @SuppressWarnings("DoNotCallSuggester")
  public static Dataset read(
      InputStream in, @Nullable String contentType, ReadOptions options, long mostCells)
      throws IOException {
    throw new InvalidInput("", "This build cannot read files.");
  }
}
