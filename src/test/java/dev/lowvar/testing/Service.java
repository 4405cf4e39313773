package dev.lowvar.testing;

import dev.lowvar.service.LowvarApplication;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;

/** The service inside this process, on a free loopback port. */
public final class Service implements AutoCloseable {
  private static Service shared;

  private final ConfigurableApplicationContext context;

  private Service(ConfigurableApplicationContext context) {
    this.context = context;
  }

  /** One keyless service with two threads for all tests. Cancel any long job that you start. */
  public static synchronized Service shared() {
    if (shared == null) {
      try {
        Path folder = Files.createTempDirectory("lowvar-test");
        shared = start(folder, "--lowvar.threads=2");
        SpringApplication.getShutdownHandlers()
            .add(() -> FileSystemUtils.deleteRecursively(folder.toFile()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shared;
  }

  /** A service of the caller's own, with settings such as {@code --lowvar.threads=1}. */
  public static Service start(Path dataDir, String... settings) {
    Stream<String> usual =
        Stream.of(
            "--server.port=0", "--lowvar.data-dir=" + dataDir, "--logging.level.dev.lowvar=warn");
    return new Service(
        SpringApplication.run(
            LowvarApplication.class,
            Stream.concat(usual, Stream.of(settings)).toArray(String[]::new)));
  }

  public Api api() {
    return new Api(
        context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  @Override
  public void close() {
    context.close();
  }
}
