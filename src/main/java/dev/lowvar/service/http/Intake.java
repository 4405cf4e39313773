package dev.lowvar.service.http;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.service.MemoryPool;
import dev.lowvar.service.Settings;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/**
 * Reads request bodies within their limits. What requests hold in memory comes out of one quarter
 * of the heap, so many large ones at once wait or are refused, and running jobs are safe.
 */
@Component
public final class Intake {
  /** Bytes of heap that a byte of JSON takes once parsed, and that a cell of a file takes. */
  private static final int JSON_GROWTH = 16;

  private static final int CELL_BYTES = 16;
  private static final int FILE_GROWTH = 4;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final MemoryPool pool = new MemoryPool(Runtime.getRuntime().maxMemory() / 4);

  /** For what ordinary requests need, so that they never wait behind a large upload. */
  private final MemoryPool reserve = new MemoryPool(Runtime.getRuntime().maxMemory() / 16);

  private final Settings.Bounds limits;

  Intake(Settings settings) {
    limits = settings.limits();
  }

  /** A JSON body, and its text as it came. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  public record Body(JsonNode json, byte[] text) {}

  public long mostCells() {
    return pool.bytes() / CELL_BYTES;
  }

  /** The memory of one request, to be closed when the request no longer holds what it read. */
  public Allowance open() {
    return new Allowance();
  }

  /** One request's part of the pool. */
  public final class Allowance implements AutoCloseable {
    private final MemoryPool.Loan large = pool.loan();
    private final MemoryPool.Loan small = reserve.loan();
    private long taken;

    private Allowance() {}

    public void take(long bytes) {
      taken += bytes;
      MemoryPool.Loan loan = taken <= reserve.bytes() / 8 ? small : large;
      if (!loan.grow(bytes, PATIENCE)) {
        throw Refusal.busy("Other large requests are being read. Try again shortly.");
      }
    }

    /** Reads JSON whatever the content type, since curl's default names a form. */
    public Body json(HttpServletRequest request) throws IOException {
      byte[] text =
          new Metered(
                  request.getInputStream(),
                  request.getContentLengthLong(),
                  limits.body().toBytes(),
                  JSON_GROWTH,
                  " Upload large data to /v1/datasets.")
              .readAllBytes();
      try {
        return new Body(Json.parse(new ByteArrayInputStream(text)), text);
      } catch (InvalidInput e) {
        throw new Refusal(Problem.of(HttpStatus.BAD_REQUEST, e.faults()));
      } catch (tools.jackson.core.JacksonException e) {
        throw new Refusal(HttpStatus.BAD_REQUEST, "The body is not JSON text in UTF-8.");
      }
    }

    /** Bounds an upload; its length is negative when unknown. */
    public InputStream file(InputStream in, long length) {
      return new Metered(in, length, limits.upload().toBytes(), FILE_GROWTH, "");
    }

    @Override
    public void close() {
      small.close();
      large.close();
    }

    private final class Metered extends FilterInputStream {
      private static final int STEP = 1 << 16;

      private final long limit;
      private final int growth;
      private final String advice;
      private long count;
      private long paid;

      Metered(InputStream in, long declared, long limit, int growth, String advice) {
        super(in);
        this.limit = limit;
        this.growth = growth;
        this.advice = advice;
        check(declared);
        // All at once where possible: requests that each hold a part could wait for each other.
        payUpTo(declared);
      }

      @Override
      public int read() throws IOException {
        int value = in.read();
        count(value < 0 ? 0 : 1);
        return value;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int read = in.read(into, offset, length);
        count(Math.max(read, 0));
        return read;
      }

      private void count(int read) {
        count += read;
        check(count);
        if (count > paid) {
          payUpTo(count + STEP);
        }
      }

      private void payUpTo(long bytes) {
        if (bytes > paid) {
          take((bytes - paid) * growth);
          paid = bytes;
        }
      }

      private void check(long length) {
        if (length > limit) {
          throw new Refusal(
              HttpStatus.CONTENT_TOO_LARGE,
              "The body is over the limit of " + Replies.size(limit) + "." + advice);
        }
      }
    }
  }
}
