package dev.lowvar.bench.speed;

import dev.lowvar.bench.speed.Posterior.Group;
import dev.lowvar.data.Json;
import dev.lowvar.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import tools.jackson.databind.JsonNode;

/** The benchmark's rows. */
public final class Posteriors {
  private static final List<String> LOGISTIC =
      List.of("ripley", "pima", "heart", "australian", "german");

  private static final List<String> POSTERIORDB =
      List.of(
          "eight_schools-eight_schools_noncentered",
          "garch-garch11",
          "arK-arK",
          "low_dim_gauss_mix-low_dim_gauss_mix",
          "gp_pois_regr-gp_pois_regr",
          "hmm_example-hmm_example",
          "diamonds-diamonds",
          "hudson_lynx_hare-lotka_volterra",
          "arma-arma11",
          "kidiq-kidscore_momiq",
          "mesquite-logmesquite",
          "nes2000-nes");

  private Posteriors() {}

  public static List<Posterior> all(Path checkout) throws IOException {
    List<Posterior> rows = new ArrayList<>();
    for (String name : LOGISTIC) {
      rows.add(logistic(name));
    }
    JsonNode references = Json.parse(shared("reference/posteriordb/posteriors.json"));
    for (String name : POSTERIORDB) {
      rows.add(posteriordb(checkout, references.get(name)));
    }
    rows.add(hierarchical());
    rows.add(volatility());
    return rows;
  }

  /** Lowvar's built-in model on the file as it is; the peers get standardised columns. */
  public static Posterior logistic(String name) throws IOException {
    String csv = shared("data/" + name + ".csv");
    double[][] table =
        csv.lines()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    int predictors = table[0].length - 1;
    double[][] x = new double[table.length][predictors];
    for (int k = 0; k < predictors; k++) {
      double[] column = StatUtils.normalize(Runs.column(table, k));
      for (int n = 0; n < x.length; n++) {
        x[n][k] = column[n];
      }
    }
    int[] y = Arrays.stream(table).mapToInt(row -> (int) row[predictors]).toArray();
    return new Posterior(
        Group.LOGISTIC,
        name,
        Map.of("model", "logistic-regression", "options", Map.of("response", "y", "priorScale", 1)),
        csv,
        Files.readString(Peers.FOLDER.resolve("logistic.stan")),
        Map.of("N", x.length, "K", predictors, "X", x, "y", y),
        Stream.concat(Stream.of("intercept"), indexed("beta", predictors)).toList(),
        Optional.of(Json.parse(shared("reference/logistic.json")).get(name)));
  }

  /** No reference covers generated quantities, so neither side computes them. */
  private static Posterior posteriordb(Path checkout, JsonNode reference) throws IOException {
    String model = reference.get("model").asString();
    String text =
        Files.readString(checkout.resolve("posterior_database/models/stan/" + model + ".stan"));
    String program = text.replaceFirst("(?ms)^generated quantities.*", "");
    String data =
        shared("reference/posteriordb/data/" + reference.get("data").asString() + ".json");
    return new Posterior(
        Group.POSTERIORDB,
        model,
        Map.of("stan", program),
        data,
        program,
        Json.parse(data),
        reference.get("names").valueStream().map(JsonNode::asString).toList(),
        Optional.of(reference));
  }

  /** 100 parameters, on data simulated from the model. */
  private static Posterior hierarchical() throws IOException {
    Random random = new Random(1);
    int groups = 95;
    double[] slopes = {0.8, -0.5, 0.2};
    double[] intercepts =
        IntStream.range(0, groups).mapToDouble(j -> -0.4 + 0.7 * random.nextGaussian()).toArray();
    double[][] x = new double[1000][slopes.length];
    int[] group = new int[x.length];
    int[] y = new int[x.length];
    for (int n = 0; n < x.length; n++) {
      group[n] = 1 + random.nextInt(groups);
      double logit = intercepts[group[n] - 1];
      for (int k = 0; k < slopes.length; k++) {
        x[n][k] = random.nextGaussian();
        logit += slopes[k] * x[n][k];
      }
      y[n] = random.nextDouble() * (1 + StrictMath.exp(-logit)) < 1 ? 1 : 0;
    }
    return large(
        "hierarchical",
        Map.of("N", x.length, "K", slopes.length, "J", groups, "X", x, "group", group, "y", y),
        Stream.of(Stream.of("mu", "tau"), indexed("beta", slopes.length), indexed("z", groups))
            .flatMap(names -> names));
  }

  /** 500 steps, simulated with mu = -1, phi = 0.95 and sigma = 0.25. */
  private static Posterior volatility() throws IOException {
    Random random = new Random(2);
    double[] y = new double[500];
    double level = 0.25 * random.nextGaussian() / Math.sqrt(1 - 0.95 * 0.95);
    for (int t = 0; t < y.length; t++) {
      y[t] = StrictMath.exp((level - 1) / 2) * random.nextGaussian();
      level = 0.95 * level + 0.25 * random.nextGaussian();
    }
    return large(
        "volatility",
        Map.of("T", y.length, "y", y),
        Stream.concat(Stream.of("mu", "phi", "sigma"), indexed("z", y.length)));
  }

  private static Posterior large(String name, Map<String, Object> data, Stream<String> names)
      throws IOException {
    String program = Files.readString(Peers.FOLDER.resolve(name + ".stan"));
    return new Posterior(
        Group.LARGE,
        name,
        Map.of("stan", program),
        Json.MAPPER.writeValueAsString(data),
        program,
        data,
        names.toList(),
        Optional.empty());
  }

  private static Stream<String> indexed(String name, int size) {
    return IntStream.rangeClosed(1, size).mapToObj(i -> name + "[" + i + "]");
  }

  private static String shared(String relative) throws IOException {
    return Files.readString(Needs.shared(relative));
  }
}
