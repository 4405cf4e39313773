package dev.lowvar.diagnostic;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lowvar.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** R draws the samples, and its packages posterior and loo give the expected figures. */
class AgreementWithRTest {
  private static final String SCRIPT =
      """
      if (!requireNamespace("posterior") || !requireNamespace("loo")) quit(status = 3)
      set.seed(1)
      ar <- function(n, m, phi) replicate(m, c(stats::filter(rnorm(n), phi, "recursive")))
      samples <- list(
        independent = ar(250, 16, 0), sticky = ar(500, 4, 0.9), antithetic = ar(250, 8, -0.6),
        odd = ar(101, 3, 0.5), short = ar(9, 4, 0), single = ar(400, 1, 0.3),
        slow = ar(3000, 2, 0.999), shifted = sweep(ar(200, 4, 0), 2, c(0, 0, 0, 2), "+"),
        scaled = sweep(ar(200, 4, 0), 2, c(1, 1, 1, 4), "*"), far = 1e9 + ar(200, 4, 0.2),
        cauchy = matrix(rcauchy(2000), 500), tied = matrix(rpois(1204, 6), 301))
      line <- function(...) cat(sprintf("%.17g", c(...)), "\\n")
      for (name in names(samples)) {
        x <- samples[[name]]
        k <- function(y) loo::psis(y, r_eff = 1)$diagnostics$pareto_k
        shape <- function(y) {
          top <- tail(sort(y), ceiling(min(0.2 * length(y), 3 * sqrt(length(y)))) + 1)
          loo::gpdfit(top[-1] - top[1])$k
        }
        cat(name, ncol(x), "\\n")
        line(x)
        line(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x),
          quantile(x, c(0.025, 0.5, 0.9)))
        if (name != "tied") line(k(c(x)), max(shape(x), shape(-x))) else cat("\\n")
      }
      """;

  @Test
  void rhatEffectiveSizesQuantilesAndParetoShapesMatch(@TempDir Path folder) throws Exception {
    Path script = Files.writeString(folder.resolve("expected.R"), SCRIPT);
    Path output = folder.resolve("expected.txt");
    Path errors = folder.resolve("errors.txt");
    int status =
        new ProcessBuilder(Needs.program("Rscript").toString(), script.toString())
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start()
            .waitFor();
    Needs.that(status != 3, "the R packages posterior and loo");
    assertEquals(0, status, Files.readString(errors));
    List<String> lines = Files.readAllLines(output);
    assertEquals(12 * 4, lines.size());
    for (int i = 0; i < lines.size(); i += 4) {
      String name = lines.get(i).trim();
      int chains = Integer.parseInt(name.substring(name.indexOf(' ') + 1));
      double[] draws = numbers(lines.get(i + 1));
      DrawStatistics found =
          new DrawAnalyser(chains, draws.length / chains, 0.025, 0.5, 0.9).analyse(draws);
      double[] q = found.quantiles();
      assertClose(
          name, lines.get(i + 2), found.rhat(), found.essBulk(), found.essTail(), q[0], q[1], q[2]);
      if (!lines.get(i + 3).isBlank()) {
        double ofWeights = Pareto.shapeOfLogWeights(draws, draws.length);
        assertClose(name, lines.get(i + 3), ofWeights, found.tailShape());
      }
    }
  }

  private static void assertClose(String name, String line, double... found) {
    double[] expected = numbers(line);
    for (int i = 0; i < found.length; i++) {
      double tolerance = Double.isFinite(expected[i]) ? 1e-9 * (1 + Math.abs(expected[i])) : 0;
      assertEquals(expected[i], found[i], tolerance, name + ", figure " + i);
    }
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.trim().replace("Inf", "Infinity").split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
