package dev.lowvar.bench;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.testing.Case;
import dev.lowvar.testing.Cases;
import dev.lowvar.testing.Coverage;
import dev.lowvar.testing.Runs;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Checks error bars against known answers: {@code Calibration [seeds [methods [targets]]]}. Methods
 * are separated by commas, and targets is a pattern. A named method gets the easy targets.
 */
public final class Calibration {
  private Calibration() {}

  public static void main(String[] arguments) {
    int seeds = Integer.parseInt(argument(arguments, 0, "200"));
    String methods = argument(arguments, 1, "auto,mp-qmcmc,adaptive-im,nuts,rwm,mala,ula");
    Pattern targets = Pattern.compile(argument(arguments, 2, "."));
    Kernels.best().warmUp();
    for (String method : Pattern.compile(",").splitAsStream(methods).toList()) {
      System.out.printf(
          "%n%s%n| target | reliable | covered | covered if reliable | beyond 6 (by chance) | evidence covered | evaluations | seen |%n|---|---|---|---|---|---|---|---|%n",
          method);
      List<Double> shares = new ArrayList<>();
      for (Case known : Cases.all()) {
        if (targets.matcher(known.name()).find()
            && (method.equals("auto") || known.kind() == Case.Kind.EASY || arguments.length > 2)) {
          Coverage coverage = new Coverage();
          String more =
              "\"stop\": {\"precision\": "
                  + known.precision()
                  + "}, \"sampler\": {\"method\": \""
                  + method
                  + "\"}";
          IntStream.rangeClosed(1, seeds)
              .parallel()
              .forEach(seed -> coverage.add(known, Runs.result(known.request(seed, more))));
          print(known, coverage);
          if (known.kind() != Case.Kind.HARD) {
            shares.add(Coverage.covered(coverage.errors));
          }
        }
      }
      System.out.println(
          "Mean coverage, hard targets aside: "
              + percent(shares.stream().mapToDouble(share -> share).average().orElse(Double.NaN)));
    }
  }

  private static void print(Case known, Coverage coverage) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %s | %d (%.2f) | %s | %,.0f | %s |%n",
        known.name(),
        percent((double) coverage.reliable / coverage.runs),
        percent(Coverage.covered(coverage.errors)),
        percent(Coverage.covered(coverage.reliableErrors)),
        Coverage.beyond(coverage.reliableErrors, 6),
        coverage.reliableErrors.size() * Coverage.CHANCE_OF_SIX,
        percent(Coverage.covered(coverage.evidenceErrors)),
        coverage.evaluations / coverage.runs,
        coverage.seen);
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private static String argument(String[] arguments, int place, String fallback) {
    return place < arguments.length ? arguments[place] : fallback;
  }
}
