package dev.lowvar.client;

import dev.lowvar.testing.Command;
import dev.lowvar.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the interpreters that users call the service from. */
final class Tools {
  private Tools() {}

  /** Of the Pythons on the PATH, often only one has pandas. */
  static String pythonWithPandas() throws IOException {
    String check = "import importlib.util as u, sys; sys.exit(not u.find_spec('pandas'))";
    List<Path> pythons =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, "python3"))
            .filter(Files::isExecutable)
            .toList();
    String found = "";
    for (Path python : pythons) {
      if (found.isEmpty() && Command.HERE.succeeds(python.toString(), "-c", check)) {
        found = python.toString();
      }
    }
    Needs.that(!found.isEmpty(), "Python with pandas");
    return found;
  }

  static String rscript(String... packages) throws IOException {
    String rscript = Needs.program("Rscript").toString();
    String check = "stopifnot(length(find.package(c('%s'))) == %s)";
    Needs.that(
        Command.HERE.succeeds(
            rscript, "-e", check.formatted(String.join("', '", packages), packages.length)),
        "the R packages " + List.of(packages));
    return rscript;
  }
}
