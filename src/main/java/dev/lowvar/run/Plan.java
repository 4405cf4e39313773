package dev.lowvar.run;

import dev.lowvar.data.Field;
import dev.lowvar.model.Datasets;
import dev.lowvar.model.Targets;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Simulation;
import dev.lowvar.target.Target;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A request that has been checked in full, with its target compiled. */
public final class Plan {
  private static final List<String> FIELDS =
      List.of(
          "target",
          "quantities",
          "sampler",
          "estimators",
          "stop",
          "replicates",
          "draws",
          "keep",
          "init",
          "seed");
  private static final int DEFAULT_REPLICATES = 16;
  private static final int DEFAULT_DRAWS = 4000;

  final Stop stop;
  final Method method;
  final Setup setup;

  /** The estimators that the request names, if it names any. */
  final List<String> asked;

  /** The draws of each replicate to hand back. */
  final int keptDraws;

  final double[] init;
  private final Target target;
  private final Field options;
  private final long samplerBytes;

  private Plan(Field request, Target target, long seed) {
    this.target = target;
    requireSize(request, target);
    stop = Stop.read(request.get("stop"));
    options = request.get("sampler");
    Field estimators = request.get("estimators");
    method = Methods.chosen(options.get("method"), estimators);
    Methods.checkOptions(method, options);
    asked =
        estimators.isPresent()
            ? estimators.elements().stream().map(Field::text).distinct().toList()
            : List.of();
    List<String> wanted =
        method.estimators().stream()
            .filter(
                name -> asked.isEmpty() ? !method.costly().contains(name) : asked.contains(name))
            .toList();
    int replicates = whole(request.get("replicates"), 2, Limits.REPLICATES, DEFAULT_REPLICATES);
    int draws = whole(request.get("draws"), 0, Limits.DRAWS, DEFAULT_DRAWS);
    keptDraws = (draws + replicates - 1) / replicates;
    // Quantiles and diagnostics need draws even when the user wants few.
    int needed = target.quantities().size() > 500 ? DEFAULT_DRAWS / 4 : DEFAULT_DRAWS;
    int traced = Math.max(keptDraws, Math.max(50, (needed + replicates - 1) / replicates));
    setup = new Setup(seed, replicates, traced, wanted, stop.evaluations() * 2 / 5);
    init = target.unconstrain(request.get("init"));
    // Making one also checks its options.
    samplerBytes = newSampler().bytes();
  }

  /**
   * Reads a request.
   *
   * @param interrupt called every few milliseconds of compiling; it throws to end the work
   * @throws dev.lowvar.data.InvalidInput for any fault that can be found without sampling
   */
  public static Plan of(JsonNode request, long seedIfNone, Datasets datasets, Runnable interrupt) {
    Field root = Field.root(request).only(FIELDS);
    long seed = seed(root, seedIfNone);
    return new Plan(root, Targets.compile(root, datasets, seed, interrupt), seed);
  }

  /** Reads the rest of a request whose target is already made. */
  public static Plan of(JsonNode request, long seedIfNone, Target target) {
    Field root = Field.root(request).only(FIELDS);
    return new Plan(root, target, seed(root, seedIfNone));
  }

  public long seed() {
    return setup.seed();
  }

  /** The time limit. */
  public double seconds() {
    return stop.seconds();
  }

  public Target target() {
    return target;
  }

  /** Roughly the most heap that the run will hold. */
  public long estimatedBytes(int threads) {
    long quantities = target.quantities().size();
    // A trace holds up to two copies of the draws, a result and its successor one each, and a
    // checkpoint the trace twice more while it is written.
    long draws = 8L * Double.BYTES * tracedValues();
    long search = 16L * 40 * Double.BYTES * target.dimension();
    return draws + search + 4000 * quantities + samplerBytes + threads * target.evaluatorBytes();
  }

  /** The values in a full set of draws, which set the cost of a snapshot and of a checkpoint. */
  long tracedValues() {
    return (long) setup.replicates() * setup.drawsPerReplicate() * (target.quantities().size() + 4);
  }

  Sampler newSampler() {
    return target.dimension() == 0
        ? new Simulation(target, setup)
        : method.factory().create(options, target, setup);
  }

  private static void requireSize(Field request, Target target) {
    if (target.dimension() > Limits.DIMENSION) {
      throw request
          .get("target")
          .invalid(
              "The model has "
                  + target.dimension()
                  + " parameters; the limit is "
                  + Limits.DIMENSION
                  + ".");
    }
    int quantities = target.quantities().size();
    if (quantities > Limits.QUANTITIES) {
      throw request
          .get("keep")
          .invalid(
              "The model has "
                  + quantities
                  + " quantities; the limit is "
                  + Limits.QUANTITIES
                  + ". Name those you need in 'keep'.");
    }
    if (quantities == 0) {
      throw request
          .get("target")
          .invalid(
              "There is nothing to estimate: the model has no parameter or quantity to report.");
    }
  }

  private static long seed(Field request, long fallback) {
    Field seed = request.get("seed");
    return seed.isPresent() ? seed.whole(Long.MIN_VALUE, Long.MAX_VALUE) : fallback;
  }

  private static int whole(Field field, int least, int most, int fallback) {
    return field.isPresent() ? (int) field.whole(least, most) : fallback;
  }
}
