package dev.lowvar.service.job;

import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Database;
import dev.lowvar.service.storage.Quotas;
import java.time.Instant;
import java.util.List;
import org.springframework.stereotype.Component;

/** Cancels and deletes jobs. A worker that has the job finds out from its row. */
@Component
final class Removals {
  private final Database database;
  private final Chunks chunks;
  private final Quotas quotas;
  private final Tasks tasks;
  private final Endings endings;
  private final Signals signals;
  private final Handover handover;

  Removals(
      Database database,
      Chunks chunks,
      Quotas quotas,
      Tasks tasks,
      Endings endings,
      Signals signals,
      Handover handover) {
    this.database = database;
    this.chunks = chunks;
    this.quotas = quotas;
    this.tasks = tasks;
    this.endings = endings;
    this.signals = signals;
    this.handover = handover;
  }

  void cancel(String id) {
    database.transaction(
        () -> {
          boolean queued =
              database
                  .first(
                      "update jobs set cancelling = true where id = ? and status in ('queued', 'running') returning status",
                      (row, n) -> row.getString(1),
                      id)
                  .filter("queued"::equals)
                  .isPresent();
          if (queued) {
            endings.cancel(id);
          }
          return queued;
        });
    announce(id);
  }

  void delete(String owner, String id) {
    database.transaction(
        () -> {
          long bytes = database.number("delete from jobs where id = ? returning stored_bytes", id);
          tasks.remove(id);
          chunks.removeAll(id);
          quotas.adjust(owner, -bytes);
          return bytes;
        });
    announce(id);
  }

  /** Deletes some of the jobs that ended before this time; false if there was none. */
  boolean expire(Instant endedBefore) {
    List<String[]> old =
        database.list(
            "select owner, id from jobs where finished_at < ? limit 1000",
            (row, n) -> new String[] {row.getString(1), row.getString(2)},
            endedBefore.toEpochMilli());
    old.forEach(job -> delete(job[0], job[1]));
    return !old.isEmpty();
  }

  private void announce(String id) {
    handover.take(id);
    signals.changed(id);
  }
}
