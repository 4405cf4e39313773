package dev.lowvar.service.worker;

import com.github.kagkarlsson.scheduler.jdbc.DefaultJdbcCustomization;
import dev.lowvar.service.storage.Database;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Shares workers among owners. The owner who was served longest ago goes next, and a running job
 * gives way to an owner who has fewer running.
 */
@Component
final class Fairness {
  /** How long a job may keep a new job waiting, and one that has had a turn itself. */
  private static final long SHORT_TURN_MILLIS = 1000;

  private static final long LONG_TURN_MILLIS = 10_000;

  private final Database database;

  Fairness(Database database) {
    this.database = database;
  }

  boolean shouldGiveWay(Claim claim, long ranMillis) {
    // Turns that ended without a checkpoint were wasted. Doubling the next lets every job end.
    long counted = ranMillis >> Math.min(claim.stalls(), 20);
    return counted >= SHORT_TURN_MILLIS
        && database.number(
                """
        select 1 from scheduled_tasks t join jobs w on w.id = t.task_instance
        where w.status = 'queued' and w.owner <> ? and t.execution_time < ?
          and (w.started_at is null or ?)
          and (select count(*) from jobs r where r.status = 'running' and r.owner = w.owner)
            < (select count(*) from jobs r where r.status = 'running' and r.owner = ?)
        limit 1""",
                claim.owner(),
                System.currentTimeMillis() - Dispatcher.POLL.toMillis(),
                counted >= LONG_TURN_MILLIS,
                claim.owner())
            > 0;
  }

  /** Has db-scheduler pick in that order, and keep times as numbers, on either database. */
  static final class Order extends DefaultJdbcCustomization {
    Order() {
      super(true);
    }

    @Override
    public String createSelectDueQuery(
        String table, int limit, String condition, boolean byPriority) {
      return """
          select t.* from %s t
          where picked = ? and execution_time <= ? %s
          order by (select o.served_at from jobs j join owners o on o.name = j.owner where j.id = t.task_instance),
            execution_time, task_instance
          limit %s"""
          .formatted(table, condition, limit);
    }

    @Override
    public void setInstant(PreparedStatement statement, int index, @Nullable Instant value)
        throws SQLException {
      statement.setObject(index, value == null ? null : value.toEpochMilli(), Types.BIGINT);
    }

    @Override
    public @Nullable Instant getInstant(ResultSet row, String column) throws SQLException {
      return Database.instant(row, column);
    }
  }
}
