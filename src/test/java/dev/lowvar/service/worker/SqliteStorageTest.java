package dev.lowvar.service.worker;

import com.zaxxer.hikari.HikariDataSource;
import dev.lowvar.testing.Service;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;

class SqliteStorageTest extends StorageSuite {
  @Override
  String[] openDatabase(Path folder) {
    return new String[0];
  }

  @Override
  void closeDatabase() {}

  /** Fills the disk, as SQLite sees it: the file may grow no more on any pooled connection. */
  @Override
  void refuseWrites(Service service, boolean refuse) throws SQLException {
    HikariDataSource pool = service.bean(HikariDataSource.class);
    if (refuse) {
      service.bean(JdbcTemplate.class).execute("vacuum");
    }
    List<Connection> connections = new ArrayList<>();
    while (connections.size() < pool.getMaximumPoolSize()) {
      connections.add(pool.getConnection());
    }
    for (Connection connection : connections) {
      try (connection;
          Statement statement = connection.createStatement()) {
        statement.execute("pragma max_page_count = " + (refuse ? 1 : Integer.MAX_VALUE));
      }
    }
  }
}
