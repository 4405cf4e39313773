package dev.lowvar.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The installed PostgreSQL, run on loopback over data in a temporary folder. */
final class PostgresCluster {
  /** PostgreSQL refuses to run as root. */
  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

  private static final String STAND_IN = "nobody";

  private final Path programs;
  private final Path data;

  /** pg_ctl detaches the server, which would outlive an interrupted run. */
  private final Thread atExit = new Thread(this::halt);

  private PostgresCluster(Path programs, Path data) {
    this.programs = programs;
    this.data = data;
  }

  /** Creates the data unless the folder has them. The superuser needs no password. */
  static PostgresCluster in(Path folder, String superuser) throws IOException {
    Path data = folder.resolve("postgres").toAbsolutePath();
    PostgresCluster cluster = new PostgresCluster(programs(), data);
    if (!Files.exists(data)) {
      Files.createDirectory(data);
      if (ROOT) {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx--x--x"));
        Files.setOwner(
            data,
            data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(STAND_IN));
      }
      cluster.run("initdb", "--no-sync", "--no-locale", "-EUTF8", "-Atrust", "-U" + superuser);
    }
    return cluster;
  }

  /** Returns the port, once the server accepts connections. */
  int start(int wanted) throws IOException {
    int port = wanted == 0 ? Ports.free() : wanted;
    String options = "-h 127.0.0.1 -k '' -p " + port;
    run("pg_ctl", "start", "--wait", "--log=server.log", "--options=" + options);
    Runtime.getRuntime().addShutdownHook(atExit);
    return port;
  }

  void stop() {
    if (Runtime.getRuntime().removeShutdownHook(atExit)) {
      halt();
    }
  }

  private void halt() {
    try {
      run("pg_ctl", "stop", "--wait", "--mode=fast");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void run(String program, String... arguments) throws IOException {
    Stream<String> user = ROOT ? Stream.of("runuser", "-u", STAND_IN, "--") : Stream.of();
    Stream<String> command = Stream.concat(user, Stream.of(programs.resolve(program).toString()));
    new Command(data, Map.of("PGDATA", data.toString()))
        .run(Stream.concat(command, Stream.of(arguments)).toArray(String[]::new));
  }

  /** On the PATH, or else the newest in Debian's folders, which are not on it. */
  private static Path programs() {
    File[] versions =
        Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    Stream<String> debian =
        Stream.of(versions).map(version -> version + "/bin").sorted(Comparator.reverseOrder());
    Optional<Path> found =
        Stream.concat(
                Pattern.compile(File.pathSeparator).splitAsStream(System.getenv("PATH")), debian)
            .map(Path::of)
            .filter(folder -> Files.isExecutable(folder.resolve("postgres")))
            .findFirst();
    Needs.that(found.isPresent(), "PostgreSQL");
    return found.orElseThrow();
  }
}
