package dev.lowvar.service.storage;

import dev.lowvar.service.http.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Large values, cut into rows so that they stream. Writes belong in the caller's transaction. */
@Component
public final class Chunks {
  /** Under half of the collector's smallest region, above which arrays are costly to allocate. */
  private static final int SIZE = 256 << 10;

  private final Database database;

  Chunks(Database database) {
    this.database = database;
  }

  /** Writes a value. */
  @FunctionalInterface
  public interface Source {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Stores a value that the holder does not have yet, and gives its size. */
  public long add(String holder, Kind kind, byte[] value) {
    for (int from = 0; from < value.length; from += SIZE) {
      insert(
          holder,
          kind,
          from / SIZE,
          Arrays.copyOfRange(value, from, Math.min(value.length, from + SIZE)));
    }
    return value.length;
  }

  /** As {@link #add(String, Kind, byte[])}, holding one chunk in memory. */
  public long add(String holder, Kind kind, Source source) {
    Sink sink = new Sink(holder, kind);
    try {
      source.writeTo(sink);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sink.finish();
  }

  public long replace(String holder, Kind kind, byte[] value) {
    remove(holder, kind);
    return add(holder, kind, value);
  }

  /** False if there is no such value. */
  public boolean copy(String from, Kind kind, String to, Kind as) {
    return database.update(
        "insert into chunks (holder, kind, ordinal, format, content) select ?, ?, ordinal, format, content from chunks where holder = ? and kind = ?",
        to,
        as.label(),
        from,
        kind.label());
  }

  public void remove(String holder, Kind kind) {
    database.update("delete from chunks where holder = ? and kind = ?", holder, kind.label());
  }

  public void removeAll(String holder) {
    database.update("delete from chunks where holder = ?", holder);
  }

  public long size(String holder) {
    return database.number("select sum(length(content)) from chunks where holder = ?", holder);
  }

  /** The whole value, read in one statement and so never a mixture of two writes. */
  public Optional<byte[]> get(String holder, Kind kind) {
    List<byte[]> parts =
        database.list(
            "select format, content from chunks where holder = ? and kind = ? order by ordinal",
            (row, n) -> content(row, kind),
            holder,
            kind.label());
    if (parts.size() <= 1) {
      return parts.stream().findFirst();
    }
    ByteBuffer whole = ByteBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(whole::put);
    return Optional.of(whole.array());
  }

  /** Streams a value that no longer changes. A slow reader holds no connection. */
  public Optional<InputStream> open(String holder, Kind kind) {
    return chunk(holder, kind, 0).map(first -> new Tap(holder, kind, first));
  }

  private Optional<byte[]> chunk(String holder, Kind kind, int ordinal) {
    return database.first(
        "select format, content from chunks where holder = ? and kind = ? and ordinal = ?",
        (row, n) -> content(row, kind),
        holder,
        kind.label(),
        ordinal);
  }

  private static byte[] content(ResultSet row, Kind kind) throws SQLException {
    if (row.getInt(1) > kind.format) {
      throw new Refusal(
          HttpStatus.SERVICE_UNAVAILABLE,
          "A later release stored this " + kind.label() + ", and only such a release can read it.");
    }
    return row.getBytes(2);
  }

  private void insert(String holder, Kind kind, int ordinal, byte[] content) {
    database.update(
        "insert into chunks (holder, kind, ordinal, format, content) values (?, ?, ?, ?, ?)",
        holder,
        kind.label(),
        ordinal,
        kind.format,
        content);
  }

  private final class Sink extends OutputStream {
    private final String holder;
    private final Kind kind;
    private final ByteBuffer buffer = ByteBuffer.allocate(SIZE);
    private int written;

    Sink(String holder, Kind kind) {
      this.holder = holder;
      this.kind = kind;
    }

    @Override
    public void write(int value) {
      makeRoom();
      buffer.put((byte) value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      for (int done = 0; done < length; ) {
        makeRoom();
        int step = Math.min(length - done, buffer.remaining());
        buffer.put(bytes, offset + done, step);
        done += step;
      }
    }

    private void makeRoom() {
      if (!buffer.hasRemaining()) {
        insert(holder, kind, written++, buffer.array());
        buffer.clear();
      }
    }

    long finish() {
      insert(holder, kind, written, Arrays.copyOf(buffer.array(), buffer.position()));
      return (long) written * SIZE + buffer.position();
    }
  }

  private final class Tap extends InputStream {
    private final String holder;
    private final Kind kind;
    private ByteBuffer buffer;
    private int next = 1;

    Tap(String holder, Kind kind, byte[] first) {
      this.holder = holder;
      this.kind = kind;
      buffer = ByteBuffer.wrap(first);
    }

    @Override
    public int read() {
      return hasMore() ? Byte.toUnsignedInt(buffer.get()) : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      if (length > 0 && !hasMore()) {
        return -1;
      }
      int step = Math.min(length, buffer.remaining());
      buffer.get(into, offset, step);
      return step;
    }

    private boolean hasMore() {
      if (!buffer.hasRemaining()) {
        chunk(holder, kind, next++).ifPresent(content -> buffer = ByteBuffer.wrap(content));
      }
      return buffer.hasRemaining();
    }
  }
}
