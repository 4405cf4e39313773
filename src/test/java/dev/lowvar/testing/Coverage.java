package dev.lowvar.testing;

import dev.lowvar.run.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How often a method's intervals held the truth, over seeds of one case. */
public final class Coverage {
  /** The 97.5% point of Student's t with 15 degrees of freedom, for 16 replicates. */
  public static final double WIDTH = 2.13;

  /** The chance that such a t is beyond 6 on either side. */
  public static final double CHANCE_OF_SIX = 2.43e-5;

  /** Errors in units of mcse: of all runs, and of the runs called reliable. */
  public final List<Double> errors = new ArrayList<>();

  public final List<Double> reliableErrors = new ArrayList<>();
  public final List<Double> evidenceErrors = new ArrayList<>();

  /** How many runs picked each method, or gave each warning. */
  public final Map<String, Integer> seen = new TreeMap<>();

  public int runs;
  public int reliable;
  public double evaluations;

  /** Runs seeds 1 to {@code seeds}, with these further members of the request. */
  public static Coverage of(Case known, String more, int seeds) {
    Coverage coverage = new Coverage();
    for (int seed = 1; seed <= seeds; seed++) {
      coverage.add(known, Runs.result(known.request(seed, more)));
    }
    return coverage;
  }

  public synchronized void add(Case known, Result result) {
    runs++;
    evaluations += (double) result.cost().evaluations();
    errors.addAll(known.errors(result));
    seen.merge(result.method(), 1, Integer::sum);
    result.warnings().forEach(warning -> seen.merge(warning.code(), 1, Integer::sum));
    if (result.verdict().equals("reliable")) {
      reliable++;
      reliableErrors.addAll(known.errors(result));
      if (result.logEvidence() != null && !Double.isNaN(known.logEvidence())) {
        evidenceErrors.add(
            (result.logEvidence().value() - known.logEvidence()) / result.logEvidence().mcse());
      }
    }
  }

  /** The share of errors within the interval; NaN when there are none. */
  public static double covered(List<Double> errors) {
    return 1 - (double) beyond(errors, WIDTH) / errors.size();
  }

  public static long beyond(List<Double> errors, double width) {
    return errors.stream().filter(error -> !(Math.abs(error) <= width)).count();
  }
}
