package dev.lowvar.bench.speed;

import static dev.lowvar.bench.speed.Comparison.heading;
import static dev.lowvar.bench.speed.Comparison.line;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** How one long job scales with threads, and its memory with evaluations. */
public final class Scaling {
  private static final long LONG_JOB = 600_000;

  /** Several seconds, beside which the serial start and the JIT's own threads count little. */
  private static final long TIMED_JOB = 4 * LONG_JOB;

  private static final int REPEATS = 5;

  private Scaling() {}

  /**
   * The services take turns, so that a change in the machine's speed meets them all. Two that share
   * nothing show what the machine's second core is worth.
   */
  public static void printThreads(Posterior row) throws IOException, InterruptedException {
    try (Service one = new Service("--lowvar.threads=1");
        Service twin = new Service("--lowvar.threads=1");
        Service two = new Service("--lowvar.threads=2")) {
      Map<String, Object> onOne = request(one.target(row), TIMED_JOB);
      Map<String, Object> onTwin = request(twin.target(row), TIMED_JOB);
      Map<String, Object> onTwo = request(two.target(row), TIMED_JOB);
      one.result(onOne);
      twin.result(onTwin);
      two.result(onTwo);
      heading(
          row.name() + ", evaluations",
          "one thread, s",
          "two threads, s",
          "ratio",
          "the same for two separate services");
      for (int repeat = 0; repeat < REPEATS; repeat++) {
        long start = System.nanoTime();
        long evaluations = one.result(onOne).at("/cost/evaluations").asLong();
        double alone = Service.secondsSince(start);
        start = System.nanoTime();
        two.result(onTwo);
        double together = Service.secondsSince(start);
        start = System.nanoTime();
        JsonNode beside = twin.submit(onTwin, 0);
        one.result(onOne);
        twin.resultOf(beside);
        double apart = Service.secondsSince(start);
        line(
            evaluations,
            fixed(alone),
            fixed(together),
            fixed(alone / together),
            fixed(2 * alone / apart));
      }
    }
  }

  /** Samples the live heap for as long as each job runs. */
  public static void printMemory(Posterior row) throws IOException, InterruptedException {
    try (Service service = new Service("--lowvar.threads=1")) {
      Map<String, Object> target = service.target(row);
      service.result(request(target, LONG_JOB));
      heading(
          row.name() + ", evaluations",
          "live heap when idle, MB",
          "largest while running, MB",
          "samples");
      for (long evaluations : Arrays.asList(LONG_JOB, 10 * LONG_JOB)) {
        long idle = service.liveBytes();
        long largest = 0;
        int samples = 0;
        JsonNode job = service.submit(request(target, evaluations), 0);
        for (; !Service.ended(job); job = service.poll(job, 0), samples++) {
          largest = Math.max(largest, service.liveBytes());
        }
        line(job.at("/result/cost/evaluations"), fixed(idle / 1e6), fixed(largest / 1e6), samples);
      }
    }
  }

  private static Map<String, Object> request(Map<String, Object> target, long evaluations) {
    return Map.of("target", target, "stop", Map.of("evaluations", evaluations), "seed", 1);
  }

  private static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
