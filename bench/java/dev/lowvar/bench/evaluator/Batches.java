package dev.lowvar.bench.evaluator;

import dev.lowvar.bench.evaluator.Rounds.Series;
import dev.lowvar.bench.speed.Posterior;
import dev.lowvar.bench.speed.Posteriors;
import dev.lowvar.data.Json;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.testing.SharedData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The value and gradient of Stan programs, in the narrow batches of NUTS and in a full one. */
public final class Batches {
  private static final String LINE = "%-28s %-28s %-28s %s%n";

  private Batches() {}

  public static void run(Path posteriordb) throws IOException {
    System.out.printf("%n" + LINE, "us a point", "batch of 8", "16", Batch.PREFERRED_SIZE);
    for (Posterior row : Posteriors.all(posteriordb)) {
      if (row.group() != Posterior.Group.LOGISTIC) {
        Target target =
            SharedData.compile(
                Json.MAPPER.writeValueAsString(
                    Map.of("target", Map.of("stan", row.program(), "data", row.data()))));
        Rounds rounds = new Rounds();
        List<Series> times =
            Stream.of(8, 16, Batch.PREFERRED_SIZE)
                .map(points -> rounds.add(Points.of(target, points)))
                .toList();
        rounds.run();
        System.out.printf(LINE, row.name(), times.get(0), times.get(1), times.get(2));
      }
    }
  }
}
