package dev.lowvar.service;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * Keeps HotSpot's optimising compiler for the engine. Left alone, it spends more CPU on the
 * frameworks than they will ever use, while the kernels wait in its queue. The quick compiler still
 * compiles everything.
 *
 * <p>Within the engine, it is kept from inlining kernels, streams, maps and the proposals' loops.
 * Each does a batch of work for a call, so a copy in every caller gains nothing and is slow to
 * compile.
 */
final class Compilation {
  private Compilation() {}

  /** A jar cannot carry compiler flags, so they are added as jcmd would add them. */
  static void favourEngine() {
    try (InputStream directives =
        Compilation.class.getResourceAsStream("compiler-directives.json")) {
      Path file = Files.createTempFile("lowvar", ".json");
      try {
        Files.write(file, Objects.requireNonNull(directives).readAllBytes());
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {"\"" + file + "\""}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | RuntimeException e) {
      // Another kind of JVM: the service is the same, and takes more CPU in its first minutes.
    }
  }
}
