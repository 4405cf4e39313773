package dev.lowvar.service.storage;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Runs SQL that both databases understand.
 *
 * <p>Two rules keep transactions from failing on each other. Each begins with a write, since SQLite
 * cannot turn a stale read into one. And each locks its job or dataset before its owner, so that
 * PostgreSQL meets no deadlock.
 */
@Component
public final class Database {
  private final JdbcTemplate jdbc;
  private final TransactionTemplate transactions;

  /** SQLite has one writer, and makes the others sleep and retry; a lock hands over at once. */
  private final @Nullable ReentrantLock writer;

  Database(HikariDataSource source, JdbcTemplate jdbc, PlatformTransactionManager manager) {
    this.jdbc = jdbc;
    transactions = new TransactionTemplate(manager);
    writer = isSqlite(source) ? new ReentrantLock(true) : null;
  }

  static boolean isSqlite(HikariDataSource source) {
    return source.getJdbcUrl().startsWith("jdbc:sqlite:");
  }

  /** Does the work in one transaction, which any exception rolls back. */
  public <T> T transaction(Supplier<T> work) {
    if (writer != null) {
      writer.lock();
    }
    try {
      return Objects.requireNonNull(transactions.execute(status -> work.get()));
    } catch (TransactionSystemException e) {
      // A full disk or a lost connection fails the rollback too, which would hide the cause.
      throw e.getApplicationException() instanceof RuntimeException cause ? cause : e;
    } finally {
      if (writer != null) {
        writer.unlock();
      }
    }
  }

  /** Runs the action if the current transaction commits. */
  public void afterCommit(Runnable action) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            action.run();
          }
        });
  }

  /** Whether the statement changed any row. */
  public boolean update(String sql, @Nullable Object... arguments) {
    return jdbc.update(sql, statement -> bind(statement, arguments)) > 0;
  }

  public <T> List<T> list(String sql, RowMapper<T> mapper, @Nullable Object... arguments) {
    return jdbc.query(sql, statement -> bind(statement, arguments), mapper);
  }

  public <T> Optional<T> first(String sql, RowMapper<T> mapper, @Nullable Object... arguments) {
    return list(sql, mapper, arguments).stream().findFirst();
  }

  /** The number that a query gives; 0 for no row. */
  public long number(String sql, @Nullable Object... arguments) {
    return first(sql, (row, n) -> row.getLong(1), arguments).orElse(0L);
  }

  public static @Nullable Instant instant(ResultSet row, String column) throws SQLException {
    long millis = row.getLong(column);
    return row.wasNull() ? null : Instant.ofEpochMilli(millis);
  }

  /** Spring's own binding asks the server for the type of each null. */
  private static void bind(PreparedStatement statement, @Nullable Object[] arguments)
      throws SQLException {
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
  }
}
