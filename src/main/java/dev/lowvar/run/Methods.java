package dev.lowvar.run;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.data.Option;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.auto.Auto;
import dev.lowvar.sampler.independent.AdaptiveIm;
import dev.lowvar.sampler.metropolis.MetropolisMethods;
import dev.lowvar.sampler.nuts.Nuts;
import dev.lowvar.sampler.qmc.MpQmcmc;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The catalogue of samplers. To add one, give it a {@link Method} and list that here. */
public final class Methods {
  private static final List<Method> ALL =
      List.of(
          // The default comes first.
          Auto.METHOD,
          MpQmcmc.METHOD,
          AdaptiveIm.METHOD,
          MetropolisMethods.RWM,
          MetropolisMethods.MALA,
          MetropolisMethods.ULA,
          Nuts.METHOD);

  private static final String EXAMPLE =
      """
      {"target": {"logDensity": "normal_lpdf(y | mu, sigma) + normal_lpdf(mu | 0, 10) + lognormal_lpdf(sigma | 0, 1)",
                  "parameters": {"mu": {}, "sigma": {"lower": 0}},
                  "data": {"y": [1.2, 0.4, 2.2, 1.9, 0.8, 1.1, 1.7, 2.6, 0.3, 1.5]}},
       "sampler": {"method": "%s"}, "stop": {"precision": 0.02}, "seed": 1}
      """;

  private Methods() {}

  public static List<Method> all() {
    return ALL;
  }

  /** A whole request that runs as it is. */
  public static JsonNode example(Method method) {
    return Json.parse(EXAMPLE.replace("%s", method.name()));
  }

  /** Refuses unknown options, and says so when one belongs to another method. */
  static void checkOptions(Method method, Field options) {
    options
        .members()
        .forEach(
            (name, field) -> {
              List<String> owners =
                  ALL.stream()
                      .filter(other -> optionNames(other).contains(name))
                      .map(Method::name)
                      .toList();
              if (!owners.isEmpty() && !owners.contains(method.name())) {
                throw field.invalid(
                    "'"
                        + name
                        + "' is not an option of "
                        + method.name()
                        + ". Set sampler.method to "
                        + String.join(" or ", owners)
                        + " to use it.");
              }
            });
    options.only(optionNames(method));
  }

  private static List<String> optionNames(Method method) {
    return Stream.concat(Stream.of("method"), method.options().stream().map(Option::name)).toList();
  }

  /** The method that a request names. Under auto, estimators that need another method pick it. */
  static Method chosen(Field name, Field estimators) {
    List<String> names = ALL.stream().map(Method::name).toList();
    Method named = name.isPresent() ? ALL.get(names.indexOf(name.oneOf(names))) : Auto.METHOD;
    if (!estimators.isPresent()) {
      return named;
    }
    List<String> known =
        ALL.stream().flatMap(method -> method.estimators().stream()).distinct().toList();
    List<String> asked = estimators.elements().stream().map(field -> field.oneOf(known)).toList();
    if (named.equals(Auto.METHOD)) {
      if (Auto.COMMON_ESTIMATORS.containsAll(asked)) {
        return named;
      }
      return ALL.stream()
          .skip(1)
          .filter(method -> method.estimators().containsAll(asked))
          .findFirst()
          .orElseThrow(
              () ->
                  estimators.invalid(
                      "No one method has all these estimators; GET /v1/samplers lists those of each."));
    }
    for (Field field : estimators.elements()) {
      if (!named.estimators().contains(field.text())) {
        throw field.invalid(
            named.name()
                + " has no estimator '"
                + field.text()
                + "'. It has "
                + String.join(", ", named.estimators())
                + ".");
      }
    }
    return named;
  }
}
