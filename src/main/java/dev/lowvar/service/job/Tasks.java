package dev.lowvar.service.job;

import dev.lowvar.service.storage.Database;
import org.springframework.stereotype.Component;

/**
 * A job's row in db-scheduler's table. The scheduler picks rows, beats their hearts and finds the
 * dead; the rows are added and removed here, because that must share a transaction with the job's
 * own row, and the scheduler's methods commit by themselves.
 */
@Component
public final class Tasks {
  public static final String NAME = "job";

  private final Database database;

  Tasks(Database database) {
    this.database = database;
  }

  void add(String id, long due) {
    database.update(
        "insert into scheduled_tasks (task_name, task_instance, execution_time, picked, version) values (?, ?, ?, false, 1)",
        NAME,
        id,
        due);
  }

  /** Lets any worker pick the task again, unless it has moved on from this version. */
  public boolean release(String id, long version, long due) {
    return database.update(
        """
        update scheduled_tasks set picked = false, picked_by = null, last_heartbeat = null,
          execution_time = ?, version = version + 1
        where task_instance = ? and version = ?""",
        due,
        id,
        version);
  }

  void remove(String id) {
    database.update("delete from scheduled_tasks where task_instance = ?", id);
  }
}
