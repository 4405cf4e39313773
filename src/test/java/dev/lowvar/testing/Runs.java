package dev.lowvar.testing;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.model.Datasets;
import dev.lowvar.run.Engine;
import dev.lowvar.run.Host;
import dev.lowvar.run.Outcome;
import dev.lowvar.run.Plan;
import dev.lowvar.run.Result;
import dev.lowvar.target.Target;

/** Runs requests on the engine, with no service around it. The seed is 1 unless one is given. */
public final class Runs {
  private static final Engine ENGINE = new Engine(1);

  private Runs() {}

  public static Plan plan(String request) {
    return Plan.of(Json.parse(request), 1, Datasets.NONE, () -> {});
  }

  public static Result result(String request) {
    return finished(plan(request)).result();
  }

  /** Runs a target that is already made; the request gives the rest. */
  public static Result result(Target target, String request) {
    return finished(Plan.of(Json.parse(request), 1, target)).result();
  }

  /** Throws {@link InvalidInput} if the run fails. */
  public static Outcome.Finished finished(Plan plan) {
    Outcome outcome = ENGINE.run(plan, null, new Host() {});
    if (outcome instanceof Outcome.Failed failed) {
      throw new InvalidInput(failed.faults());
    }
    return (Outcome.Finished) outcome;
  }

  public static Result.Quantity quantity(Result result, String name) {
    return result.quantities().stream()
        .filter(q -> q.name().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
