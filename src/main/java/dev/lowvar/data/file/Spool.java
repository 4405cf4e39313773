package dev.lowvar.data.file;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An upload that can be read more than once, since its last line can change how its first is read.
 * A large one waits in a temporary file, so that only its cells take heap.
 */
final class Spool implements Closeable {
  private static final int MOST_IN_MEMORY = 4 << 20;

  private final byte[] head;
  private @Nullable Path file;

  private Spool(byte[] head) {
    this.head = head;
  }

  static Spool of(InputStream in) throws IOException {
    Spool spool = new Spool(in.readNBytes(MOST_IN_MEMORY));
    if (spool.head.length == MOST_IN_MEMORY) {
      Path file = Files.createTempFile("lowvar-upload", null);
      spool.file = file;
      try (OutputStream out = Files.newOutputStream(file)) {
        out.write(spool.head);
        in.transferTo(out);
      } catch (IOException | RuntimeException e) {
        spool.close();
        throw e;
      }
    }
    return spool;
  }

  /** The first few megabytes. */
  byte[] head() {
    return head;
  }

  InputStream open() throws IOException {
    return file == null ? new ByteArrayInputStream(head) : Files.newInputStream(file);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      Files.deleteIfExists(file);
    }
  }
}
