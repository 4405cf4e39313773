package dev.lowvar.service.worker;

import dev.lowvar.run.Outcome;
import dev.lowvar.run.Progress;
import dev.lowvar.run.Result;
import dev.lowvar.service.draws.DrawFormat;
import dev.lowvar.service.http.Problem;
import dev.lowvar.service.http.Replies;
import dev.lowvar.service.job.Endings;
import dev.lowvar.service.job.JobMetrics;
import dev.lowvar.service.job.Tasks;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Database;
import dev.lowvar.service.storage.Kind;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Every write of a worker to a job, each of which fails unless the worker still holds the job. */
@Component
final class Claims {
  static final int MOST_CRASHES = 5;
  private static final Logger LOG = LoggerFactory.getLogger(Claims.class);
  private static final String JUST_STARTED =
      Replies.JSON.writeValueAsString(new Progress("warmup", 0, 0, null));
  private static final String HELD = " where id = ? and fence = ? and status = 'running'";

  private final Database database;
  private final Chunks chunks;
  private final Tasks tasks;
  private final Endings endings;
  private final JobMetrics metrics;

  Claims(Database database, Chunks chunks, Tasks tasks, Endings endings, JobMetrics metrics) {
    this.database = database;
    this.chunks = chunks;
    this.tasks = tasks;
    this.endings = endings;
    this.metrics = metrics;
  }

  /** What the job's row tells its worker. */
  enum Standing {
    HELD,
    CANCELLING,
    LOST
  }

  /** The memory that a job is thought to need; empty once it no longer waits. */
  Optional<Long> memory(String id) {
    return database.first(
        "select memory_bytes from jobs where id = ? and status = 'queued'",
        (row, n) -> row.getLong(1),
        id);
  }

  Optional<Claim> claim(String id, long fence) {
    long now = System.currentTimeMillis();
    return database.transaction(
        () -> {
          Optional<Claim> claim =
              database.first(
                  """
          update jobs set status = 'running', fence = ?, started_at = coalesce(started_at, ?),
            progress = case when started_at is null then ? else progress end
          where id = ? and fence < ? and status = 'queued'
          returning owner, seed, parent, stalls, created_at, started_at""",
                  (row, n) -> {
                    boolean resumed = row.getLong("started_at") != now;
                    if (!resumed) {
                      metrics.waited(Duration.ofMillis(now - row.getLong("created_at")));
                    }
                    return new Claim(
                        id,
                        fence,
                        row.getString("owner"),
                        row.getLong("seed"),
                        row.getString("parent") != null,
                        resumed,
                        row.getInt("stalls"));
                  },
                  fence,
                  now,
                  JUST_STARTED,
                  id,
                  fence);
          claim.ifPresent(held -> served(held.owner()));
          return claim;
        });
  }

  Standing standing(Claim claim) {
    return database
        .first(
            "select cancelling from jobs" + HELD,
            (row, n) -> row.getBoolean(1) ? Standing.CANCELLING : Standing.HELD,
            claim.id(),
            claim.fence())
        .orElse(Standing.LOST);
  }

  boolean progress(Claim claim, Progress progress) {
    String json = Replies.JSON.writeValueAsString(progress);
    return database.transaction(
        () ->
            database.update(
                "update jobs set progress = ?" + HELD, json, claim.id(), claim.fence()));
  }

  boolean partial(Claim claim, Result result) {
    byte[] json = Replies.JSON.writeValueAsBytes(result);
    return holding(claim, () -> chunks.replace(claim.id(), Kind.RESULT, json));
  }

  boolean checkpoint(Claim claim, byte[] checkpoint) {
    return holding(
        claim,
        () -> {
          chunks.replace(claim.id(), Kind.CHECKPOINT, checkpoint);
          database.update("update jobs set crashes = 0, stalls = 0 where id = ?", claim.id());
        });
  }

  boolean finish(Claim claim, Outcome.Finished finished) {
    Result result = finished.result();
    List<String> names = result.quantities().stream().map(Result.Quantity::name).toList();
    return holding(
        claim,
        () -> {
          endings.finish(
              claim.id(),
              result,
              out -> DrawFormat.write(names, finished.draws(), out),
              finished.checkpoint());
          database.afterCommit(() -> metrics.evaluated(result.cost().evaluations()));
        });
  }

  boolean cancel(Claim claim) {
    return holding(claim, () -> endings.cancel(claim.id()));
  }

  boolean fail(Claim claim, Problem problem) {
    return holding(claim, () -> endings.fail(claim.id(), problem));
  }

  /** Queues the job again, behind those that wait. */
  boolean handBack(Claim claim, boolean stalled) {
    return holding(
        claim,
        () -> {
          if (standing(claim) == Standing.CANCELLING) {
            endings.cancel(claim.id());
            return;
          }
          database.update(
              "update jobs set status = 'queued', stalls = stalls + ? where id = ?",
              stalled ? 1 : 0,
              claim.id());
          tasks.release(claim.id(), claim.fence(), System.currentTimeMillis());
          served(claim.owner());
        });
  }

  /** Takes a job from the worker that picked this version of its task and then fell silent. */
  boolean recover(String id, long fence) {
    record Lost(int crashes, boolean cancelling) {}
    return database.transaction(
        () -> {
          Optional<Lost> lost =
              database.first(
                  """
          update jobs set crashes = crashes + case when status = 'running' then 1 else 0 end,
            status = 'queued', fence = ?
          where id = ? and fence <= ? and status in ('queued', 'running')
          returning crashes, cancelling""",
                  (row, n) -> new Lost(row.getInt(1), row.getBoolean(2)),
                  fence,
                  id,
                  fence);
          if (lost.isEmpty()
              || !tasks.release(
                  id, fence, System.currentTimeMillis() + pause(lost.get().crashes()))) {
            return false;
          }
          LOG.warn(
              "Its worker is lost; that makes {} since its last checkpoint.", lost.get().crashes());
          database.afterCommit(metrics::recovered);
          if (lost.get().cancelling()) {
            endings.cancel(id);
          } else if (lost.get().crashes() >= MOST_CRASHES) {
            endings.fail(
                id,
                Problem.of(
                    HttpStatus.INTERNAL_SERVER_ERROR,
                    "The job's worker died "
                        + MOST_CRASHES
                        + " times in a row, so it is not tried again. It may need more memory than workers have."));
          }
          return true;
        });
  }

  /** Scatters jobs that died together again, so that one cannot keep taking the others with it. */
  private static long pause(int crashes) {
    return crashes < 2 ? 0 : ThreadLocalRandom.current().nextLong(2000L * crashes);
  }

  private void served(String owner) {
    database.update(
        "update owners set served_at = ? where name = ?", System.currentTimeMillis(), owner);
  }

  private boolean holding(Claim claim, Runnable writes) {
    return database.transaction(
        () -> {
          boolean held =
              database.update("update jobs set fence = fence" + HELD, claim.id(), claim.fence());
          if (held) {
            writes.run();
          }
          return held;
        });
  }
}
