package dev.lowvar.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Command;
import dev.lowvar.testing.Jar;
import dev.lowvar.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The packaged service, with a key, as seen from other languages. */
class ClientsIT {
  private static final String KEY = "a-key-for-the-clients-test";

  @TempDir private static Path folder;
  private static Jar service;
  private static Api api;
  private static Command user;

  @BeforeAll
  static void start() throws IOException {
    service = Jar.launch(folder, Jar.VECTOR, "--lowvar.api-keys=tester:" + KEY);
    api = service.api().withKey(KEY);
    user =
        new Command(
            Path.of("."),
            Map.of(
                "LOWVAR_URL", api.base().toString(),
                "LOWVAR_KEY", KEY,
                "PYTHONPATH", Path.of("clients/python").toAbsolutePath().toString()));
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void thePythonClientPassesItsTests() throws IOException {
    String output =
        user.run(Tools.pythonWithPandas(), "-B", "-m", "unittest", "discover", "clients/python");
    assertThat(output).containsPattern("Ran [1-9]\\d+ tests").doesNotContain("skipped");
  }

  @Test
  void theManualsPythonRuns() throws IOException {
    Matcher block =
        Pattern.compile("(?s)```python\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/clients.md")));
    String program = String.join("", block.results().map(found -> found.group(1)).toList());
    Files.copy(Path.of("examples/oring.csv"), folder.resolve("oring.csv"));
    assertThat(
            new Command(folder, user.environment())
                .run(Tools.pythonWithPandas(), "-B", "-c", program))
        .contains("Verdict: reliable");
  }

  @Test
  void thePythonExampleRuns() throws IOException {
    predictsDamage(user.run(Needs.program("python3").toString(), "-B", "examples/oring.py"));
  }

  @Test
  void theCurlExampleRuns() throws IOException {
    Needs.program("curl");
    Needs.program("jq");
    predictsDamage(user.run("examples/oring.sh"));
  }

  @Test
  void theJavaScriptExampleRuns() throws IOException {
    predictsDamage(user.run(Needs.program("node").toString(), "examples/oring.mjs"));
  }

  @Test
  void theExampleInRRuns() throws IOException {
    predictsDamage(user.run(Tools.rscript("curl", "jsonlite"), "examples/oring.R"));
  }

  @Test
  void aGeneratedClientRunsEachTargetForm() throws IOException {
    List<String> lines = GeneratedClient.run(folder.resolve("generated"), user).lines().toList();
    assertThat(lines).hasSize(3);
    for (String line : lines) {
      // Each target is N(3, 1). A tenth of the sd is ten times the default precision.
      assertThat(Double.parseDouble(line)).isCloseTo(3, within(0.1));
    }
  }

  @Test
  void pandasAndRReadTheDrawsAndGetTheServicesMeans() throws IOException {
    String rscript = Tools.rscript("rstan");
    String python = Tools.pythonWithPandas();
    // Every element has its own mean, so a transposed matrix cannot pass.
    JsonNode job =
        api.run(
            """
            {"target": {"stan": "parameters { real<lower=0> s; matrix[2, 3] m; } model { s ~ gamma(3, 1); for (i in 1:2) for (j in 1:3) m[i, j] ~ normal(10 * i + j, 1); }"},
             "seed": 1}
            """);
    String draws = "/v1/jobs/" + job.get("id").asString() + "/draws";
    Path csv = Files.write(folder.resolve("draws.csv"), api.get(draws).expect(200).bytes());
    Path zip =
        Files.write(
            folder.resolve("draws.zip"), api.get(draws + "?format=stan-csv").expect(200).bytes());
    String scripts = "src/test/resources/dev/lowvar/client/";
    String output =
        user.run(rscript, scripts + "means.R", csv.toString(), zip.toString())
            + user.run(python, scripts + "means.py", csv.toString());
    for (String reader : List.of("read.csv", "read_stan_csv", "pandas")) {
      List<String[]> rows =
          output
              .lines()
              .map(line -> line.split(" ", -1))
              .filter(row -> row[0].equals(reader))
              .toList();
      assertThat(rows).as(output).hasSize(7);
      for (String[] row : rows) {
        JsonNode quantity = Api.quantity(job, row[1]);
        double error = Math.hypot(Double.parseDouble(row[3]), quantity.get("mcse").asDouble());
        // Errors from 16 chains: each of the 7 means is 6 errors out 1 time in 40,000.
        assertThat(Double.parseDouble(row[2]))
            .as(reader + " " + row[1])
            .isCloseTo(quantity.get("mean").asDouble(), within(6 * error));
        assertThat(error).isLessThan(0.1);
      }
    }
  }

  /** Five errors, from 16 replicates, are a false alarm 1 time in 6,000; 1e-5 is for rounding. */
  private static void predictsDamage(String output) throws IOException {
    Matcher found = Pattern.compile("31 F\\) = (\\S+) \\+- (\\S+)").matcher(output);
    assertThat(found.find()).as(output).isTrue();
    assertThat(Double.parseDouble(found.group(1)))
        .isCloseTo(damageByQuadrature(), within(5 * Double.parseDouble(found.group(2)) + 1e-5));
  }

  private static double damageByQuadrature() throws IOException {
    List<String[]> rows =
        Files.readAllLines(Path.of("examples/oring.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .toList();
    double[] degrees = rows.stream().mapToDouble(row -> Double.parseDouble(row[0])).toArray();
    double mean = StatUtils.mean(degrees);
    double sd = Math.sqrt(StatUtils.variance(degrees));
    double mass = 0;
    double damage = 0;
    for (double a = -10; a < 10; a += 0.125) {
      for (double b = -10; b < 10; b += 0.125) {
        double weight = Math.exp(-(a * a + b * b) / (2 * 2.5 * 2.5));
        for (int i = 0; i < degrees.length; i++) {
          int sign = rows.get(i)[1].equals("1") ? 1 : -1;
          weight /= 1 + Math.exp(-sign * (a + b * (degrees[i] - mean) / sd));
        }
        mass += weight;
        damage += weight / (1 + Math.exp(-a - b * (31 - mean) / sd));
      }
    }
    return damage / mass;
  }
}
