package dev.lowvar.service.worker;

import dev.lowvar.testing.Postgres;
import dev.lowvar.testing.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

class PostgresStorageTest extends StorageSuite {
  private Postgres postgres;

  @Override
  String[] openDatabase(Path folder) throws IOException {
    postgres = Postgres.start(folder);
    return postgres.settings();
  }

  @Override
  void closeDatabase() throws IOException {
    postgres.close();
  }

  /** Cuts every connection and turns read-only, as in a failover. */
  @Override
  void refuseWrites(Service service, boolean refuse) throws SQLException {
    try (Connection connection = postgres.connect();
        Statement statement = connection.createStatement()) {
      statement.execute("set default_transaction_read_only = off");
      statement.execute("alter system set default_transaction_read_only = " + refuse);
      statement.execute("select pg_reload_conf()");
      statement.execute(
          "select pg_terminate_backend(pid, 1000) from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()");
    }
  }
}
