package dev.lowvar.service.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.Json;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Command;
import dev.lowvar.testing.Jar;
import dev.lowvar.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** The page, the report and Swagger UI in a real browser. Pictures go to target/screenshots. */
class BrowserIT {
  private static final String KEY = "a-key-for-the-browser-test";
  private static final String MARKUP = "</script><i>dose";

  @TempDir static Path folder;
  private static Jar jar;
  private static Browser browser;
  private static Api api;

  @BeforeAll
  static void startAndEnterTheKey() throws IOException {
    Needs.program("chromedriver");
    jar = Jar.begin(folder, List.of("-XX:TieredStopAtLevel=1"), "--lowvar.api-keys=ann:" + KEY);
    browser = new Browser(folder);
    api = jar.api().withKey(KEY);
    browser.open(api.base());
    browser.find("[name=key]").sendKeys("wrong", Keys.ENTER);
    browser.see("That key was refused");
    browser.photograph("key");
    browser.find("[name=key]").sendKeys(KEY, Keys.ENTER);
    browser.see("Fit a Bayesian model");
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.complaints()).isEmpty();
  }

  @AfterAll
  static void stop() {
    if (jar != null) {
      jar.kill();
    }
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void aSpreadsheetBecomesAReport() throws IOException {
    StringBuilder sheet = new StringBuilder("plant;" + MARKUP + ";height (cm)\n");
    for (int i = 0; i < 40; i++) {
      // Least squares gives a slope of 3, since each dose has one plant above the line and one
      // below.
      sheet.append("p%s;%s;%s,5\n".formatted(i, i / 2, 200 + 3 * (i / 2) + 4 * (i % 2)));
    }
    browser.open(api.base());
    browser
        .present("[type=file]")
        .sendKeys(Files.writeString(folder.resolve("plants.csv"), sheet).toString());
    browser.see("Ready, with 3 parameters");
    assertThat(browser.find(".dataset").getText())
        .contains("40 rows", MARKUP, "height_cm", "decimal");
    browser.photograph("upload");

    browser.find("[name=seed]").sendKeys("1", Keys.ENTER);
    browser.find(".densities canvas");
    browser.photograph("job");
    JsonNode job = api.job(shownJob());
    copiedCodeGives(job);

    browser.press("Save report");
    Path saved = folder.resolve("report-" + shownJob() + ".html");
    browser.open(browser.until("the download", () -> Files.exists(saved) ? saved.toUri() : null));
    browser.find(".densities canvas");
    browser.photograph("report");
    assertThat(browser.find(".banner h2").getText()).isEqualTo("These estimates are reliable");
    assertThat(browser.texts("i")).isEmpty();
    assertThat(browser.texts(".estimates td:first-child").get(4)).contains("raw_beta[1]", MARKUP);
    String slope = browser.texts(".estimates td:nth-child(2)").get(4);
    assertThat(Double.parseDouble(slope.substring(0, slope.indexOf(' '))))
        .isCloseTo(3, within(6 * Api.quantity(job, "raw_beta[1]").get("mcse").asDouble() + 1e-9));
  }

  private static void copiedCodeGives(JsonNode job) throws IOException {
    Command shell = new Command(Path.of("clients", "python"), Map.of("LOWVAR_KEY", KEY));
    String curl = snippet("curl").replace("curl ", Needs.program("curl") + " --silent ");
    assertThat(Api.fixedBySeed(Json.parse(shell.run("sh", "-c", curl))))
        .isEqualTo(Api.fixedBySeed(job));
    assertThat(shell.run(Needs.program("python3").toString(), "-B", "-c", snippet("Python")))
        .contains("raw_beta[1]");
  }

  private static String snippet(String language) {
    browser.press(language);
    String code = browser.find("dialog pre").getText();
    browser.press("Close");
    assertThat(code).doesNotContain(KEY);
    return code + "\n";
  }

  @Test
  void aFaultIsMarkedThenTheJobIsRunCancelledAndExtended() throws IOException {
    browser.open(api.base());
    browser.present("[value=stan]").click();
    browser
        .find("[name=stan]")
        .sendKeys("parameters { real mu; }\nmodel {\n  muu ~ normal(0, 1);\n}");
    browser.find("[name=method]").sendKeys("rwm");
    browser.find("[name=precision]").sendKeys("1e-15");
    browser.press("Run");
    assertThat(browser.find(".fault").getText()).contains("'muu'");
    assertThat(browser.present(".stripe").getDomAttribute("data-line")).isEqualTo("3");
    browser.photograph("error");

    // The caret is at the fault.
    browser
        .find("textarea:focus")
        .sendKeys(Keys.RIGHT, Keys.DELETE, Keys.chord(Keys.CONTROL, Keys.ENTER));
    browser.find(".progress canvas");
    browser.photograph("progress");
    browser.press("Cancel");
    browser.see("The run was cancelled");
    String cancelled = shownJob();

    browser.press("Extend");
    browser.find("[name=further]").sendKeys(Keys.chord(Keys.CONTROL, "a"), "0.02", Keys.ENTER);
    browser.see("goes on from job " + cancelled);
    browser.press("Jobs");
    browser.see(cancelled);
    assertThat(browser.texts(".jobs tbody tr").get(0)).contains("extended");
    browser.photograph("jobs");
  }

  @Test
  void aThousandQuantitiesArePagedAndFiltered() {
    JsonNode job =
        api.run(
            """
            {"target": {"stan": "parameters { real x; } model { x ~ std_normal(); } generated quantities { matrix[10, 100] m = rep_matrix(x, 10, 100); real one = 1; real none = not_a_number(); int up = x > 0; real tiny = 1e-200 * x; real far = 1e12 + x / 1e3; }"},
             "sampler": {"method": "rwm"}, "estimators": ["plain"], "stop": {"iterations": 200}, "replicates": 4, "draws": 400, "seed": 1}""");
    browser.open(api.base() + "/#/jobs/" + job.get("id").asString());
    browser.see("1 to 20 of 1,006");
    browser.find("[type=search]").sendKeys("m[7,42], one, up, tiny, far");
    assertThat(browser.texts(".estimates td:first-child"))
        .containsExactly("m[7,42]", "one", "none", "up", "tiny", "far");
    browser.run("dispatchEvent(new Event('beforeprint'))");
    assertThat(browser.texts(".densities canvas")).hasSize(2);
  }

  @Test
  void figuresAreRoundedToTheirErrors() {
    browser.open(api.base());
    assertThat(
            browser.run(
                """
                const { withError } = await import("./assets/common/numbers.js");
                return [[1.096794, 0.000021], [1.096794, 0.004], [-0.0004, 0.05], [123456, 700], [0.99996, 0.0096],
                  [3.14159e-9, 5e-12], [2.5, 0], [null, null]].map(([mean, error]) => withError(mean, error)).join("; ");"""))
        .isEqualTo(
            "1.096794 ± 0.000021; 1.097 ± 0.004; 0.00 ± 0.05; 123500 ± 700; 1.000 ± 0.010; 3.142e−9 ± 5e−12; 2.5; –");
  }

  @Test
  void swaggerUiSubmitsItsExample() throws IOException {
    browser.open(api.base());
    browser.press("API");
    browser.find("button.authorize").click();
    browser.find(".auth-container input").sendKeys(KEY, Keys.ENTER);
    browser.press("Close");
    browser.find("#operations-jobs-submitJob .opblock-summary-control").click();
    browser.press("Try it out");
    browser.press("Execute");
    String reply = browser.find(".live-responses-table .microlight").getText();
    assertThat(api.end(Json.parse(reply).get("id").asString()).get("status").asString())
        .isEqualTo("succeeded");
    browser.run("document.querySelector('.execute-wrapper, .btn-group').scrollIntoView()");
    browser.photograph("swagger");
  }

  private static String shownJob() {
    return browser.address().replaceFirst(".*/", "");
  }
}
