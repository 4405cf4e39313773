package dev.lowvar.deployment;

import dev.lowvar.data.Json;
import dev.lowvar.testing.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.util.FileSystemUtils;

/**
 * The Dockerfile's own steps, carried out with no container engine: each stage is a folder, and
 * this machine's JDK and Maven stand in for the base images. Users and ownership are not applied.
 */
final class Image {
  private final Map<String, Path> stages = new HashMap<>();
  private final Map<String, String> environment = new HashMap<>();
  private final List<String> entrypoint = new ArrayList<>();
  private final boolean compile;
  private Path root;
  private Path workdir;

  /** Without {@code compile}, the jar that is already built stands in for the Maven step. */
  Image(Path folder, boolean compile) throws IOException {
    this.compile = compile;
    for (String line : Files.readAllLines(Path.of("Dockerfile"))) {
      if (line.isBlank() || line.startsWith("#")) {
        continue;
      }
      String instruction = line.substring(0, line.indexOf(' '));
      String rest = line.substring(line.indexOf(' ') + 1);
      switch (instruction) {
        case "FROM" -> {
          root = Files.createTempDirectory(folder, "stage");
          stages.put(rest.replaceFirst(".* AS ", ""), root);
          environment.clear();
        }
        case "WORKDIR" -> workdir = Files.createDirectories(inside(root, rest));
        case "COPY" -> copy(List.of(rest.split(" ", -1)));
        case "RUN" -> run(rest.replaceFirst("^--mount=type=cache\\S* ", ""));
        case "ENV" -> {
          String[] pair = rest.split("=", 2);
          environment.put(
              pair[0], pair[1].startsWith("/") ? inside(root, pair[1]).toString() : pair[1]);
        }
        case "ENTRYPOINT" -> Json.parse(rest).forEach(word -> entrypoint.add(word.asString()));
        case "USER", "VOLUME", "EXPOSE" -> {}
        default -> throw new IllegalStateException("Cannot carry out: " + line);
      }
    }
  }

  /** Starts the entry point as a container would, but on loopback. The caller ends it. */
  Process start(Map<String, String> more, List<String> arguments, Path log) throws IOException {
    Map<String, String> all = new HashMap<>(environment);
    all.putAll(more);
    all.put("SERVER_ADDRESS", "127.0.0.1");
    all.put("SERVER_PORT", "0");
    List<String> words = new ArrayList<>(entrypoint);
    words.addAll(arguments);
    return new Command(workdir, all).start(words, log);
  }

  Path path(String absolute) {
    return inside(root, absolute);
  }

  private void run(String command) throws IOException {
    if (command.startsWith("mvn ") && !compile) {
      Files.copy(
          Path.of(System.getProperty("lowvar.jar", "target/lowvar.jar")),
          Files.createDirectory(workdir.resolve("target")).resolve("lowvar.jar"));
    } else {
      new Command(workdir, environment).run("sh", "-c", command);
    }
  }

  private void copy(List<String> words) throws IOException {
    String source = words.get(words.size() - 2);
    String target = words.get(words.size() - 1);
    boolean staged = words.get(0).startsWith("--from=");
    if (!staged && !Files.readAllLines(Path.of(".dockerignore")).contains("!" + source)) {
      throw new IllegalStateException(".dockerignore hides " + source);
    }
    Path to = target.startsWith("/") ? inside(root, target) : workdir.resolve(target);
    Files.createDirectories(to.getParent());
    FileSystemUtils.copyRecursively(
        staged ? inside(stages.get(words.get(0).replace("--from=", "")), source) : Path.of(source),
        to);
  }

  private static Path inside(Path stage, String absolute) {
    return stage.resolve(absolute.substring(1));
  }
}
