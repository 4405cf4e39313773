package dev.lowvar.bench;

import dev.lowvar.bench.speed.Comparison;
import dev.lowvar.bench.speed.Posterior;
import dev.lowvar.bench.speed.Posteriors;
import dev.lowvar.bench.speed.Scaling;
import dev.lowvar.bench.speed.Service;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The packaged service against Stan and JAGS, side by side. docs/benchmarks.md has the method. */
public final class Speed {
  private Speed() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length < 1 || arguments.length > 3) {
      System.err.println("usage: bench/run Speed POSTERIORDB_CHECKOUT [ROW_PATTERN [SEEDS]]");
      System.exit(2);
    }
    Pattern wanted = Pattern.compile(arguments.length > 1 ? arguments[1] : "");
    int seeds = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 0;
    List<Posterior> rows =
        Posteriors.all(Path.of(arguments[0])).stream()
            .filter(row -> wanted.matcher(row.group().word() + "/" + row.name()).find())
            .toList();
    if (!rows.isEmpty()) {
      try (Service service = new Service()) {
        new Comparison(service, seeds).print(rows);
      }
    }
    if (wanted.matcher("scaling/threads").find()) {
      Scaling.printThreads(Posteriors.logistic("german"));
    }
    if (wanted.matcher("scaling/memory").find()) {
      Scaling.printMemory(Posteriors.logistic("pima"));
    }
  }
}
