package dev.lowvar.bench;

import dev.lowvar.estimator.Evidence;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Summary;
import dev.lowvar.sampler.metropolis.MetropolisMethods;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * How often each estimator of rwm, mala and ula, and not just the headline, covers the first two
 * moments of a known target: {@code ChainCoverage [seeds]}.
 */
public final class ChainCoverage {
  private static final List<String> COLUMNS =
      List.of("poisson-cv", "mcis", "s-mcis", "lais", "plain", "logEvidence");

  private ChainCoverage() {}

  public static void main(String[] arguments) {
    int seeds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
    System.out.println("| target | method | " + String.join(" | ", COLUMNS) + " |");
    System.out.println("|---".repeat(COLUMNS.size() + 2) + "|");
    for (Method method :
        List.of(MetropolisMethods.RWM, MetropolisMethods.MALA, MetropolisMethods.ULA)) {
      print("log-gamma, d = 2", Known.skewed(2, 3), method, seeds);
      print("half-normal, hard edge", Known.halfNormal(), method, seeds);
    }
  }

  private static void print(String name, Known target, Method method, int seeds) {
    Map<String, IntSummaryStatistics> covered = new LinkedHashMap<>();
    for (int seed = 1; seed <= seeds; seed++) {
      Summary summary = OneThread.run(method, "{}", target, 2000, seed);
      summary
          .estimates()
          .forEach(
              (estimator, estimates) -> {
                for (int k = 0; k < estimates.mean().length; k++) {
                  count(
                      covered, estimator, estimates.mean()[k] - target.truth(k), estimates.mcse(k));
                }
              });
      Evidence evidence = summary.evidence();
      if (evidence != null) {
        count(covered, "logEvidence", evidence.value(), evidence.mcse());
      }
    }
    List<String> cells = new ArrayList<>(List.of(name, method.name()));
    for (String column : COLUMNS) {
      IntSummaryStatistics hits = covered.get(column);
      cells.add(hits == null ? "" : String.format(Locale.ROOT, "%.1f%%", 100 * hits.getAverage()));
    }
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  private static void count(
      Map<String, IntSummaryStatistics> covered, String column, double error, double mcse) {
    covered
        .computeIfAbsent(column, unused -> new IntSummaryStatistics())
        .accept(Math.abs(error) <= 2.13 * mcse ? 1 : 0);
  }
}
