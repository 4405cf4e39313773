package dev.lowvar.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.data.Json;
import dev.lowvar.sampler.Method;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.Runs;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What every method must do, with each of its choices and estimators, on a skewed target. */
class ContractTest {
  private static final Known SKEWED = Known.skewed(2, 3);

  /** With 32 replicates, chance takes one of the 1000 or so estimates this far 1 time in 200. */
  private static final double TOLERANCE = 5.5;

  /**
   * The mode lies 0.28 sd from the mean, so a wrong sign or weight moves an estimate by some tenths
   * of that. Errors must be small enough to show it.
   */
  private static final double LARGEST_ERROR = 0.012;

  /** Each method as it is, and with each value of each option that is a choice or a flag. */
  static Stream<String> samplers() {
    List<String> samplers = new ArrayList<>();
    for (Method method : Methods.all()) {
      String name = "\"method\": \"" + method.name() + "\"";
      samplers.add(name);
      method
          .options()
          .forEach(
              option -> {
                List<?> values =
                    option.fallback() instanceof Boolean
                        ? List.of(true, false)
                        : (List<?>) option.schema().getOrDefault("enum", List.of());
                values.stream()
                    .filter(
                        value ->
                            !value.equals(option.fallback()) && !option.name().equals("metric"))
                    .forEach(
                        value ->
                            samplers.add(
                                name
                                    + ", \""
                                    + option.name()
                                    + "\": "
                                    + Json.MAPPER.writeValueAsString(value)));
              });
    }
    // Few proposals make the transition rule and the auxiliary point matter.
    for (String transition : List.of("barker", "peskun", "suwa-todo", "tjelmeland")) {
      for (String kernel : List.of("independent", "random-walk", "smmala")) {
        samplers.add(
            "\"method\": \"mp-qmcmc\", \"proposals\": 3, \"transition\": \"%s\", \"kernel\": \"%s\""
                .formatted(transition, kernel));
      }
    }
    samplers.add(
        "\"method\": \"mp-qmcmc\", \"proposals\": 7, \"kernel\": \"smmala\", \"metric\": \"local\", \"stepSize\": 1");
    return samplers.stream();
  }

  @ParameterizedTest
  @MethodSource("samplers")
  void everyEstimatorFindsTheMoments(String sampler) {
    Method method = method(sampler);
    Result result =
        Runs.result(
            SKEWED,
            "{\"sampler\": {%s}, \"estimators\": %s, \"replicates\": 32, \"stop\": {\"iterations\": %d}}"
                .formatted(
                    sampler,
                    Json.MAPPER.writeValueAsString(method.estimators()),
                    iterations(method.name(), sampler)));
    // Only independent proposals have weights that can be pooled.
    boolean local = sampler.contains("random-walk") || sampler.contains("smmala");
    assertThat(result.quantities().get(0).estimates().keySet())
        .containsAll(
            method.estimators().stream()
                .filter(name -> !(local && name.equals("pooled")))
                .toList());
    assertThat(result.quantities().get(0).estimator())
        .isEqualTo(sampler.contains("smmala") ? "weighted" : method.estimators().get(0));
    assertThat(List.copyOf(result.quantities().get(0).estimates().keySet()))
        .last()
        .isEqualTo("plain");
    for (int k = 0; k < result.quantities().size(); k++) {
      Result.Quantity quantity = result.quantities().get(k);
      double truth = SKEWED.truth(k);
      quantity
          .estimates()
          .forEach(
              (name, estimate) -> {
                if (!(method.name().equals("ula") && name.equals("plain"))) {
                  assertThat(Math.abs(estimate.mean() - truth) / estimate.mcse())
                      .as(name + " of " + quantity.name())
                      .isLessThan(TOLERANCE);
                  assertThat(estimate.mcse() / quantity.sd())
                      .as("error of " + name)
                      .isLessThan(LARGEST_ERROR);
                }
              });
    }
    if (result.logEvidence() != null) {
      assertThat(Math.abs(result.logEvidence().value()) / result.logEvidence().mcse())
          .isLessThan(TOLERANCE);
    }
  }

  private static int iterations(String method, String sampler) {
    if (method.equals("mp-qmcmc") || method.equals("auto")) {
      return sampler.contains("proposals") ? 4096 : sampler.contains("kernel") ? 512 : 32;
    }
    boolean quadratic = sampler.contains("full") || sampler.contains("controlVariate");
    return quadratic || method.equals("nuts") ? 2500 : 5000;
  }

  static Stream<String> methods() {
    return Methods.all().stream().map(Method::name);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void threadsAndInterruptionsChangeNothing(String method) {
    JsonNode request =
        Json.parse(
            "{\"sampler\": {\"method\": \"%s\"}, \"replicates\": 40, \"stop\": {\"precision\": 0.008}}"
                .formatted(method));
    Outcome.Finished undisturbed = Runs.finished(Plan.of(request, 7, SKEWED));
    AtomicReference<byte[]> checkpoint = new AtomicReference<>();
    Outcome outcome;
    int turns = 0;
    try (Engine engine = new Engine(3)) {
      do {
        outcome =
            engine.run(
                Plan.of(request, 7, SKEWED),
                checkpoint.get(),
                suspendingAfter(++turns < 6 ? turns : Integer.MAX_VALUE, checkpoint));
      } while (outcome instanceof Outcome.Suspended);
    }
    Outcome.Finished resumed = (Outcome.Finished) outcome;
    assertThat(turns).isGreaterThan(1);
    assertThat(withoutTimes(resumed.result())).isEqualTo(withoutTimes(undisturbed.result()));
    assertThat(resumed.draws().of(0)).isEqualTo(undisturbed.draws().of(0));
  }

  /** The line is printed so seldom that the log fills during sampling, from all replicates. */
  @Test
  void threadsDoNotChangeTheLog() {
    String request =
        """
        {"target": {"stan": "parameters { real x; } model { x ~ normal(0, 1); if (abs(x) < 0.003 && abs(x) > 0.001) print(x); }"},
         "sampler": {"method": "mp-qmcmc"}, "stop": {"evaluations": 300000}}""";
    List<String> alone = Runs.result(request).log();
    assertThat(alone).hasSize(101);
    try (Engine engine = new Engine(4)) {
      for (int repeat = 0; repeat < 3; repeat++) {
        Outcome shared = engine.run(Runs.plan(request), null, new Host() {});
        assertThat(((Outcome.Finished) shared).result().log()).isEqualTo(alone);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void anExtensionGoesOnWithoutWarmingUp(String method) {
    String request =
        "{\"sampler\": {\"method\": \"" + method + "\"}, \"stop\": {\"precision\": %s}}";
    Outcome.Finished first =
        Runs.finished(Plan.of(Json.parse(request.formatted(0.05)), 1, Known.halfNormal()));
    double wanted =
        first.result().quantities().stream().mapToDouble(q -> q.mcse() / q.sd()).max().orElseThrow()
            / 2;
    try (Engine engine = new Engine(1)) {
      Plan further = Plan.of(Json.parse(request.formatted(wanted)), 1, Known.halfNormal());
      Result result =
          ((Outcome.Finished) engine.extend(further, first.checkpoint(), new Host() {})).result();
      assertThat(result.cost().warmupEvaluations()).isZero();
      assertThat(result.cost().iterations()).isGreaterThan(first.result().cost().iterations());
      assertThat(result.stoppedBy()).isIn("precision", "evaluations");
      assertThat(result.stoppedBy().equals("precision"))
          .isEqualTo(!result.verdict().equals("unreliable"));
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void keepsToABudgetOfEvaluations(String method) {
    for (int budget : new int[] {10_000, 100_000}) {
      Result result =
          Runs.result(
              SKEWED,
              "{\"sampler\": {\"method\": \"%s\"}, \"stop\": {\"evaluations\": %d}}"
                  .formatted(method, budget));
      assertThat(result.stoppedBy()).isEqualTo("evaluations");
      assertThat(result.cost().evaluations()).isBetween(budget / 2L, budget + budget / 20L);
    }
  }

  /** Once warm-up is over, the posterior narrows, and an iteration takes many more gradients. */
  @Test
  void keepsToABudgetWhenIterationsGrowDearer() {
    AtomicInteger calls = new AtomicInteger();
    Known narrowing =
        new Known(
            new double[2],
            new double[2],
            (x, gradient) -> {
              double precision = calls.incrementAndGet() < 150_000 ? 1 : 400;
              gradient[0] = -x[0];
              gradient[1] = -precision * x[1];
              return (x[0] * gradient[0] + x[1] * gradient[1]) / 2;
            });
    Result result =
        Runs.result(
            narrowing,
            "{\"sampler\": {\"method\": \"nuts\"}, \"stop\": {\"evaluations\": 1000000}}");
    assertThat(result.cost().evaluations()).isBetween(500_000L, 1_050_000L);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void anExtensionKeepsToItsOwnLimit(String method) {
    String request =
        "{\"sampler\": {\"method\": \"" + method + "\"}, \"stop\": {\"iterations\": %d}}";
    Outcome.Finished first = Runs.finished(Plan.of(Json.parse(request.formatted(128)), 1, SKEWED));
    try (Engine engine = new Engine(1)) {
      Outcome more =
          engine.extend(
              Plan.of(Json.parse(request.formatted(8)), 1, SKEWED),
              first.checkpoint(),
              new Host() {});
      assertThat(((Outcome.Finished) more).result().cost().iterations()).isEqualTo(136);
    }
  }

  private static Host suspendingAfter(int slices, AtomicReference<byte[]> checkpoint) {
    AtomicInteger seen = new AtomicInteger();
    return new Host() {
      @Override
      public void progress(Progress progress) {
        seen.incrementAndGet();
      }

      @Override
      public boolean suspended() {
        return seen.get() >= slices;
      }

      @Override
      public void checkpoint(byte[] bytes) {
        checkpoint.set(bytes);
      }
    };
  }

  private static JsonNode withoutTimes(Result result) {
    JsonNode json = Json.MAPPER.valueToTree(result);
    ((ObjectNode) json.get("cost")).remove(List.of("cpuSeconds", "wallSeconds"));
    return json;
  }

  private static Method method(String sampler) {
    String name = Json.parse("{" + sampler + "}").get("method").stringValue();
    return Methods.all().stream()
        .filter(method -> method.name().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
