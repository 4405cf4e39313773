package dev.lowvar.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Things beyond a JDK and Maven. A test that lacks one is skipped, or fails when CI is set. */
public final class Needs {
  private Needs() {}

  /** A file of the reference material that lies beside the checkout, in {@code ../shared}. */
  public static Path shared(String relative) {
    Path path = Path.of("..", "shared", relative).toAbsolutePath().normalize();
    that(Files.exists(path), "../shared/" + relative);
    return path;
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    that(found.isPresent(), name);
    return found.orElseThrow();
  }

  public static void that(boolean present, String what) {
    if (present) {
      return;
    }
    if (System.getenv("CI") != null) {
      fail("This test needs " + what);
    }
    abort("This test needs " + what);
  }
}
