package dev.lowvar.bench.papers;

import static java.util.Objects.requireNonNull;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.proposal.Search;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Target;
import dev.lowvar.testing.OneThread;
import dev.lowvar.testing.SharedData;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;

/** Metropolis chains that are looked at after several lengths. JSON here has single quotes. */
final class ChainRun {
  private final Sampler sampler;
  private final OneThread workers;
  private long nanoseconds;

  /** Warms the chains up. */
  ChainRun(
      Method method,
      String options,
      Target target,
      Start start,
      long seed,
      List<String> estimators) {
    Setup setup = new Setup(seed, start.points().size(), 1, estimators, Long.MAX_VALUE);
    sampler =
        method.factory().create(Field.root(Json.parse(options.replace('\'', '"'))), target, setup);
    workers = new OneThread(target);
    workers.run(sampler, start, 1);
  }

  /** Each {@code %s} is replaced by a value as JSON. */
  static Target compile(String request, Object... values) {
    Object[] json = Arrays.stream(values).map(Json.MAPPER::writeValueAsString).toArray();
    return SharedData.compile(request.replace('\'', '"').formatted(json));
  }

  /** The service's own start, for so many chains. */
  static Start search(Target target, int chains, long seed) {
    double[] none = target.unconstrain(Field.root(Json.parse("null")));
    return Search.run(new OneThread(target), none, chains, new Rng(seed), Long.MAX_VALUE);
  }

  static Estimates estimates(Summary summary, String estimator) {
    return requireNonNull(summary.estimates().get(estimator));
  }

  static double diagnostic(Summary summary, String name) {
    return (double) requireNonNull(summary.diagnostics().get(name));
  }

  Summary after(long iterations) {
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    while (sampler.iterations() < iterations) {
      sampler.advance(workers, iterations);
    }
    Summary summary = sampler.summary();
    nanoseconds += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
    return summary;
  }

  /** Spent on sampling and estimating, without warm-up. */
  double cpuSeconds() {
    return (double) nanoseconds / 1e9;
  }
}
