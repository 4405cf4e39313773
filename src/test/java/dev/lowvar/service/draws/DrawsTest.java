package dev.lowvar.service.draws;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.estimator.Draws;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Needs;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Service;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class DrawsTest {
  private static final Api API = Service.shared().api();

  /** Element (i, j) of m is 10 i + j, give or take x / 1000. */
  private static final String DRAWS =
      "/v1/jobs/"
          + API.run(
                  Requests.stan(
                      """
      parameters { real x; }
      model { x ~ normal(0, 1); }
      generated quantities {
        matrix[2, 3] m = [[11, 12, 13], [21, 22, 23]] + x / 1000;
        real huge = positive_infinity();
      }"""))
              .get("id")
              .asString()
          + "/draws";

  private static List<CSVRecord> records(String text) throws IOException {
    return CSVFormat.RFC4180.parse(new StringReader(text)).getRecords();
  }

  @Test
  void csvAndJsonHoldTheSameNumbers() throws IOException {
    List<CSVRecord> csv = records(API.get(DRAWS).expect(200).text());
    JsonNode json = API.get(DRAWS + "?format=json").expect(200).json();
    assertThat(csv.get(0).toList())
        .startsWith("chain", "draw", "x")
        .contains("m[2,3]")
        .endsWith("huge")
        .isEqualTo(json.get("columns").valueStream().map(JsonNode::asString).toList());
    assertThat(csv).hasSize(json.get("rows").size() + 1).hasSizeGreaterThan(1000);
    for (int i = 1; i < csv.size(); i++) {
      JsonNode row = json.get("rows").get(i - 1);
      for (int k = 0; k < 9; k++) {
        assertThat(Double.parseDouble(csv.get(i).get(k))).isEqualTo(row.get(k).asDouble());
      }
      assertThat(csv.get(i).get(9)).isEqualTo("Inf");
      assertThat(row.get(9).isNull()).isTrue();
    }
  }

  @Test
  void variablesSelectWholeVariablesAndElements() throws IOException {
    assertThat(records(API.get(DRAWS + "?variables=m[2,%201],x").text()).get(0))
        .containsExactly("chain", "draw", "m[2,1]", "x");
    assertThat(records(API.get(DRAWS + "?variables=m,m[1,1]").text()).get(0)).hasSize(8);
    assertThat(API.get(DRAWS + "?variables=hugo").problem(422)).contains("Did you mean 'huge'");
    API.get(DRAWS + "?format=xml").problem(422);
  }

  @Test
  void stanCsvHasAFileForEachChainWithTheFirstIndexFastest() throws IOException {
    int chains = 0;
    try (ZipInputStream zip =
        new ZipInputStream(
            new ByteArrayInputStream(API.get(DRAWS + "?format=stan-csv&variables=m").bytes()))) {
      while (zip.getNextEntry() != null) {
        String text = new String(zip.readAllBytes(), UTF_8);
        List<String> table = text.lines().filter(line -> !line.startsWith("#")).toList();
        chains++;
        assertThat(text)
            .contains(
                "method = sample",
                "id = " + chains + "\n",
                "num_samples = " + (table.size() - 1) + "\n",
                "num_warmup = ",
                "thin = 1",
                "save_warmup = 0");
        assertThat(table.get(0)).endsWith(",m.1.1,m.2.1,m.1.2,m.2.2,m.1.3,m.2.3");
        assertThat(
                Stream.of(table.get(1).split(",", -1))
                    .skip(2)
                    .map(cell -> Math.round(Double.parseDouble(cell))))
            .containsExactly(11L, 21L, 12L, 22L, 13L, 23L);
      }
    }
    assertThat(chains).isEqualTo(16);
  }

  @Test
  void rAndPandasReadTheCsvWithNoOptions(@TempDir Path folder) throws Exception {
    Path file = Files.write(folder.resolve("draws.csv"), API.get(DRAWS).bytes());
    String read =
        "d <- read.csv(commandArgs(TRUE)); cat(ncol(d), all(sapply(d, is.numeric)), round(mean(d$m.2.3.)))";
    assertThat(output(Needs.program("Rscript").toString(), "-e", read, file.toString()))
        .isEqualTo("10 TRUE 23");
    Optional<String> python =
        Stream.of("python3", "/usr/bin/python3").filter(DrawsTest::hasPandas).findFirst();
    Needs.that(python.isPresent(), "pandas");
    read =
        "import pandas, sys; d = pandas.read_csv(sys.argv[1]); print(d.select_dtypes('number').shape[1], round(d['m[2,3]'].mean()))";
    assertThat(output(python.get(), "-c", read, file.toString())).isEqualTo("10 23");
  }

  private static boolean hasPandas(String python) {
    try {
      return output(python, "-c", "import importlib.util as u; print(bool(u.find_spec('pandas')))")
          .equals("True");
    } catch (IOException absent) {
      return false;
    }
  }

  private static String output(String... command) throws IOException {
    return new String(
            new ProcessBuilder(command)
                .redirectErrorStream(true)
                .start()
                .getInputStream()
                .readAllBytes(),
            UTF_8)
        .strip();
  }

  @Test
  void noHeadingIsAFormula() throws IOException {
    assertThat(records(Tables.heading("=1+\"a\",b") + "," + Tables.heading("@x")).get(0))
        .containsExactly("'=1+\"a\",b", "'@x");
  }

  @Test
  void storedDrawsComeBackSelectedAndThinned() throws IOException {
    double[][] values = {
      IntStream.range(0, 6000).asDoubleStream().toArray(), new Random(1).doubles(6000).toArray()
    };
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    DrawFormat.write(List.of("i", "µ"), new Draws(values, 2, 3000), stored);
    DrawReader reader = new DrawReader(new ByteArrayInputStream(stored.toByteArray()));
    assertThat(reader.names()).containsExactly("i", "µ");
    Draws thinned = reader.read(new int[] {1, 0}, 3);
    assertThat(thinned.of(1)).containsExactly(0, 1000, 2000, 3000, 4000, 5000);
    assertThat(thinned.of(0)[5]).isEqualTo(values[1][5000]);
  }
}
