package dev.lowvar.testing;

import tools.jackson.databind.json.JsonMapper;

/** Small requests for tests of the service. */
public final class Requests {
  private static final String NORMAL =
      "\"target\": {\"logDensity\": \"normal_lpdf(x | 0, 1)\", \"parameters\": {\"x\": {}}}";

  /** Runs until it is stopped. */
  public static final String ENDLESS =
      normal("\"sampler\": {\"method\": \"rwm\"}, \"stop\": {\"precision\": 1e-15}");

  private Requests() {}

  /** A standard normal, with these further members. */
  public static String normal(String members) {
    return "{" + NORMAL + ", " + members + "}";
  }

  public static String quick(long seed) {
    return normal("\"seed\": " + seed);
  }

  /** Takes time in proportion to its iterations, and gives the same result however it is cut. */
  public static String counted(long seed, long warmup, long iterations) {
    return normal(
        "\"sampler\": {\"method\": \"rwm\", \"warmup\": %s}, \"stop\": {\"iterations\": %s}, \"seed\": %s"
            .formatted(warmup, iterations, seed));
  }

  public static String stan(String program) {
    return "{\"target\": {\"stan\": "
        + JsonMapper.shared().writeValueAsString(program)
        + "}, \"seed\": 1}";
  }

  public static String logistic(String dataset, String response, String members) {
    return """
        {"target": {"model": "logistic-regression", "dataset": "%s",
          "options": {"response": "%s", "priorScale": 1}}, %s}"""
        .formatted(dataset, response, members);
  }
}
