package dev.lowvar.service.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.data.Json;
import dev.lowvar.run.Result;
import dev.lowvar.service.http.Ids;
import dev.lowvar.service.http.Page;
import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.http.Replies;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Database;
import dev.lowvar.service.storage.Kind;
import java.io.ByteArrayInputStream;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** Reads jobs, for every feature. A job of another owner is unknown. */
@Component
public final class Jobs {
  private static final String SELECT =
      "select id, status, model, seed, parent, dataset, created_at, started_at, finished_at, progress, verdict, error from jobs where owner = ?";

  private final Database database;
  private final Chunks chunks;

  Jobs(Database database, Chunks chunks) {
    this.database = database;
    this.chunks = chunks;
  }

  /** The job without its result, or a 404. */
  public Job get(String owner, String id) {
    return find(owner, id).orElseThrow(() -> Refusal.unknown("job"));
  }

  /** The request with its seed filled in, so that it reproduces the job. */
  public ObjectNode request(Job job) {
    return storedRequest(job.id()).put("seed", job.seed());
  }

  /** The final result, or the latest partial one, or a 409. */
  public Result result(Job job) {
    return Replies.JSON.readValue(resultJson(job), Result.class);
  }

  /** The request as it came. */
  public ObjectNode storedRequest(String id) {
    byte[] text = chunks.get(id, Kind.REQUEST).orElseThrow(() -> Refusal.unknown("job"));
    return (ObjectNode) Json.parse(new ByteArrayInputStream(text));
  }

  /** Whether the same request and seed would end in the same state. */
  public static boolean isFixedBySeed(Result result) {
    return !"seconds".equals(result.stoppedBy()) && !"cancel".equals(result.stoppedBy());
  }

  /** The 409 for a job that lacks something, with the reason. */
  public static Refusal lacks(Job job, String what) {
    String reason =
        switch (job.status()) {
          case QUEUED, RUNNING -> "yet: it is " + job.status().label();
          case FAILED -> "because it failed; its 'error' says why";
          case CANCELLED, SUCCEEDED -> "because it was stopped too early";
        };
    return Refusal.conflict("Job " + job.id() + " has no " + what + " " + reason + ".");
  }

  byte[] resultJson(Job job) {
    return chunks.get(job.id(), Kind.RESULT).orElseThrow(() -> lacks(job, "result"));
  }

  /** Adds the result to a job that has ended with one. */
  Job whole(Job job) {
    return job.verdict() == null
        ? job
        : job.withResult(
            chunks
                .get(job.id(), Kind.RESULT)
                .map(json -> new String(json, UTF_8))
                .orElseThrow(() -> Refusal.unknown("job")));
  }

  Optional<Job> find(String owner, String id) {
    return Ids.wellFormed(id)
        ? database.first(SELECT + " and id = ?", Jobs::job, owner, id)
        : Optional.empty();
  }

  Optional<Job> findByKey(String owner, String idempotencyKey) {
    return database.first(SELECT + " and idempotency_key = ?", Jobs::job, owner, idempotencyKey);
  }

  List<Job> list(String owner, @Nullable Status status, Page page) {
    String rest = " and id < ? order by id desc limit ?";
    return status == null
        ? database.list(SELECT + rest, Jobs::job, owner, page.before(), page.fetch())
        : database.list(
            SELECT + " and status = ?" + rest,
            Jobs::job,
            owner,
            status.label(),
            page.before(),
            page.fetch());
  }

  private static Job job(ResultSet row, int n) throws SQLException {
    return new Job(
        row.getString("id"),
        Status.of(row.getString("status")),
        row.getString("model"),
        row.getLong("seed"),
        row.getString("parent"),
        row.getString("dataset"),
        Instant.ofEpochMilli(row.getLong("created_at")),
        Database.instant(row, "started_at"),
        Database.instant(row, "finished_at"),
        row.getString("progress"),
        row.getString("verdict"),
        row.getString("error"),
        null);
  }
}
