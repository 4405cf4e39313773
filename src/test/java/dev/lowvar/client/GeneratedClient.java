package dev.lowvar.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.testing.Command;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** A Java client that openapi-generator makes from the committed file, and a program on it. */
final class GeneratedClient {
  private static final Path PROGRAM =
      Path.of("src/test/resources/dev/lowvar/client/EachForm.java.txt");

  private GeneratedClient() {}

  /** Generates and compiles in the folder, and gives what the program prints. */
  static String run(Path folder, Command user) throws IOException {
    user.run(
        Command.JAVA,
        "-XX:TieredStopAtLevel=1",
        "-jar",
        "target/dependency/openapi-generator-cli.jar",
        "generate",
        "--input-spec=openapi/openapi.yaml",
        "--generator-name=java",
        "--library=native",
        "--additional-properties=openApiNullable=false,useJakartaEe=true",
        "--output=" + folder);
    // The service's own libraries include those that the client needs.
    String libraries = System.getProperty("java.class.path");
    Path classes = Files.createDirectories(folder.resolve("classes"));
    Files.copy(PROGRAM, folder.resolve("src/main/java/EachForm.java"));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    try (Stream<Path> files = Files.walk(folder.resolve("src/main/java"))) {
      String[] arguments =
          Stream.concat(
                  Stream.of("-proc:none", "-cp", libraries, "-d", classes),
                  files.filter(Files::isRegularFile))
              .map(Object::toString)
              .toArray(String[]::new);
      int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments);
      assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }
    return user.run(Command.JAVA, "-cp", classes + File.pathSeparator + libraries, "EachForm");
  }
}
