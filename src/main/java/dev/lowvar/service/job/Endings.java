package dev.lowvar.service.job;

import dev.lowvar.run.Progress;
import dev.lowvar.run.Result;
import dev.lowvar.service.http.Problem;
import dev.lowvar.service.http.Replies;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Database;
import dev.lowvar.service.storage.Kind;
import dev.lowvar.service.storage.Quotas;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** The ways in which a job ends. Each runs in a transaction that has already locked its row. */
@Component
public final class Endings {
  private final Database database;
  private final Chunks chunks;
  private final Quotas quotas;
  private final Tasks tasks;
  private final JobMetrics metrics;

  Endings(Database database, Chunks chunks, Quotas quotas, Tasks tasks, JobMetrics metrics) {
    this.database = database;
    this.chunks = chunks;
    this.quotas = quotas;
    this.tasks = tasks;
    this.metrics = metrics;
  }

  public void finish(String id, Result result, Chunks.Source draws, byte @Nullable [] checkpoint) {
    database.update("delete from chunks where holder = ? and kind <> 'request'", id);
    chunks.add(id, Kind.RESULT, Replies.JSON.writeValueAsBytes(result));
    chunks.add(id, Kind.DRAWS, draws);
    if (checkpoint != null) {
      chunks.add(id, Kind.CHECKPOINT, checkpoint);
    }
    if ("cancel".equals(result.stoppedBy())) {
      end(id, Status.CANCELLED, result.verdict(), null, null);
    } else {
      List<Result.Check> history = result.history();
      Double precision = history.isEmpty() ? null : history.get(history.size() - 1).precision();
      end(
          id,
          Status.SUCCEEDED,
          result.verdict(),
          new Progress("sampling", 1, result.cost().evaluations(), precision),
          null);
    }
  }

  /** For a job that is not in the engine's hands: what an earlier turn computed is kept. */
  public void cancel(String id) {
    String verdict = null;
    Optional<byte[]> partial = chunks.get(id, Kind.RESULT);
    if (partial.isPresent()) {
      ObjectNode result =
          ((ObjectNode) Replies.JSON.readTree(partial.get())).put("stoppedBy", "cancel");
      chunks.replace(id, Kind.RESULT, Replies.JSON.writeValueAsBytes(result));
      verdict = result.get("verdict").asString();
    }
    chunks.remove(id, Kind.ORIGIN);
    chunks.remove(id, Kind.ORIGIN_REQUEST);
    end(id, Status.CANCELLED, verdict, null, null);
  }

  public void fail(String id, Problem problem) {
    database.update("delete from chunks where holder = ? and kind <> 'request'", id);
    end(id, Status.FAILED, null, null, problem);
  }

  private void end(
      String id,
      Status status,
      @Nullable String verdict,
      @Nullable Progress progress,
      @Nullable Problem error) {
    record Charged(String owner, long bytes) {}
    Charged before =
        database
            .first(
                "select owner, stored_bytes from jobs where id = ?",
                (row, n) -> new Charged(row.getString(1), row.getLong(2)),
                id)
            .orElseThrow();
    long bytes = chunks.size(id);
    database.update(
        "update jobs set status = ?, finished_at = ?, verdict = ?, progress = coalesce(?, progress), error = ?, stored_bytes = ? where id = ?",
        status.label(),
        System.currentTimeMillis(),
        verdict,
        json(progress),
        json(error),
        bytes,
        id);
    tasks.remove(id);
    quotas.adjust(before.owner(), bytes - before.bytes());
    database.afterCommit(() -> metrics.ended(id, status, verdict));
  }

  private static @Nullable String json(@Nullable Object value) {
    return value == null ? null : Replies.JSON.writeValueAsString(value);
  }
}
