package dev.lowvar.testing;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** A real PostgreSQL server: in a container where Docker runs, otherwise the installed one. */
public final class Postgres implements AutoCloseable {
  private static final String USER = "postgres";

  private final String url;
  private final Stoppable server;

  private interface Stoppable {
    void stop() throws IOException;
  }

  private Postgres(String url, Stoppable server) {
    this.url = url;
    this.server = server;
  }

  public static Postgres start(Path folder) throws IOException {
    // Testcontainers logs an error when it finds no Docker, so it is asked only where one may be.
    boolean configured =
        System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
    if (!configured || !DockerClientFactory.instance().isDockerAvailable()) {
      return installed(folder, 0);
    }
    PostgreSQLContainer container =
        new PostgreSQLContainer("postgres:17-alpine").withUsername(USER).withPassword(USER);
    container.start();
    return new Postgres(container.getJdbcUrl(), container::stop);
  }

  /** Started again on the same folder and port, it has the same data. Port 0 picks a free one. */
  public static Postgres installed(Path folder, int port) throws IOException {
    PostgresCluster cluster = PostgresCluster.in(folder, USER);
    return new Postgres(
        "jdbc:postgresql://127.0.0.1:" + cluster.start(port) + "/postgres", cluster::stop);
  }

  public int port() {
    return URI.create(url.substring("jdbc:".length())).getPort();
  }

  /** These settings, and those that point a service at this server. */
  public String[] settings(String... others) {
    Stream<String> own =
        Stream.of(
            "--spring.datasource.url=" + url,
            "--spring.datasource.username=" + USER,
            "--spring.datasource.password=" + USER);
    return Stream.concat(own, Stream.of(others)).toArray(String[]::new);
  }

  public Connection connect() throws SQLException {
    return DriverManager.getConnection(url, USER, USER);
  }

  @Override
  public void close() throws IOException {
    server.stop();
  }
}
