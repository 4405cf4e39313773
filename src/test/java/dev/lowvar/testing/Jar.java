package dev.lowvar.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The packaged service as a process of its own, on a free loopback port. */
public final class Jar implements AutoCloseable {
  public static final List<String> VECTOR = List.of("--add-modules", "jdk.incubator.vector");

  private static final Pattern PORT = Pattern.compile("started on port (\\d+)");
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Process process;
  private final Path log;
  private final Thread reaper;
  private Api api;

  private Jar(Process process, Path log) {
    this.process = process;
    this.log = log;
    reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Starts the jar, with its data and its log in the folder, and waits until it is ready. */
  public static Jar launch(Path folder, List<String> javaOptions, String... settings)
      throws IOException {
    Jar jar = begin(folder, javaOptions, settings);
    jar.api();
    return jar;
  }

  /** As {@link #launch}, but leaves the waiting to {@link #api}. */
  public static Jar begin(Path folder, List<String> javaOptions, String... settings)
      throws IOException {
    Path log = Files.createTempFile(Files.createDirectories(folder), "service", ".log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(javaOptions);
    // A killed process leaves its temporary files behind.
    command.add("-Djava.io.tmpdir=" + folder);
    command.addAll(
        List.of(
            "-jar",
            System.getProperty("lowvar.jar", "target/lowvar.jar"),
            "--server.port=0",
            "--lowvar.data-dir=" + folder));
    command.addAll(List.of(settings));
    return new Jar(
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start(),
        log);
  }

  public synchronized Api api() {
    if (api == null) {
      await().atMost(PATIENCE).until(() -> !process.isAlive() || PORT.matcher(log()).find());
      Matcher port = PORT.matcher(log());
      assertThat(port.find()).as(this::log).isTrue();
      Api started = new Api(Integer.parseInt(port.group(1)));
      await()
          .atMost(PATIENCE)
          .until(() -> started.get("/actuator/health/readiness").status() == 200);
      api = started;
    }
    return api;
  }

  public long pid() {
    return process.pid();
  }

  /** The CPU time of the whole process so far. */
  public Duration cpu() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  public String log() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  /** Sends SIGTERM, and fails unless the process ends within the usual grace period. */
  @Override
  public void close() {
    process.destroy();
    try {
      process.onExit().orTimeout(30, TimeUnit.SECONDS).join();
    } finally {
      kill();
    }
  }
}
