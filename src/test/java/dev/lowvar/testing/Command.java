package dev.lowvar.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Another program, run to its end in a folder and with more in its environment. */
public record Command(Path folder, Map<String, String> environment) {
  public static final Command HERE = new Command(Path.of("."), Map.of());
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** Its output and errors together. It must succeed. */
  public String run(String... words) throws IOException {
    Path log = Files.createTempFile("lowvar-command", ".log");
    try {
      int status = finish(start(List.of(words), log));
      String output = Files.readString(log);
      assertThat(status).as("%s wrote:%n%s", List.of(words), output).isZero();
      return output;
    } finally {
      Files.delete(log);
    }
  }

  public boolean succeeds(String... words) throws IOException {
    Path log = Files.createTempFile("lowvar-command", ".log");
    try {
      return finish(start(List.of(words), log)) == 0;
    } finally {
      Files.delete(log);
    }
  }

  /** The caller ends the process. */
  public Process start(List<String> words, Path log) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    // The developer's own key and proxy are not for the services that tests start.
    builder.environment().keySet().removeIf(name -> name.startsWith("LOWVAR_"));
    builder.environment().put("no_proxy", "127.0.0.1,localhost");
    builder.environment().putAll(environment);
    return builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  private static int finish(Process process) {
    try {
      return process.onExit().orTimeout(15, TimeUnit.MINUTES).join().exitValue();
    } finally {
      process.destroyForcibly();
    }
  }
}
