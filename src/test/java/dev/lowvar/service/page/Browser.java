package dev.lowvar.service.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lowvar.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The installed Chromium, headless. Each look-up waits until the thing is there to be seen. */
final class Browser implements AutoCloseable {
  private static final Path PICTURES = Path.of("target", "screenshots");
  private static final int DESK = 1200;
  private static final int PHONE = 390;

  private final ChromeDriver driver;

  Browser(Path downloads) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Needs.program("chromium").toFile())
            // Chromium's sandbox refuses to run as root, as CI does.
            .addArguments("--headless=new", "--no-sandbox", "--disable-dev-shm-usage")
            .addArguments("--disable-gpu", "--hide-scrollbars", "--no-proxy-server")
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", downloads.toString()));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Needs.program("chromedriver").toFile())
                .withTimeout(Duration.ofMinutes(2))
                .build(),
            options);
    resize(DESK, 900);
  }

  /** Loads the address afresh, even if it differs from the last only in its fragment. */
  void open(Object address) {
    driver.get("about:blank");
    driver.get(address.toString());
  }

  String address() {
    return driver.getCurrentUrl();
  }

  WebElement find(String selector) {
    return shown(By.cssSelector(selector));
  }

  /** An element that need not be visible, such as a file input. */
  WebElement present(String selector) {
    return until(selector, () -> driver.findElement(By.cssSelector(selector)));
  }

  List<String> texts(String selector) {
    return driver.findElements(By.cssSelector(selector)).stream().map(WebElement::getText).toList();
  }

  void press(String text) {
    By control =
        By.xpath("//*[self::button or self::a or self::option][normalize-space()='" + text + "']");
    until(
        text,
        () -> {
          shown(control).click();
          return true;
        });
  }

  void see(String text) {
    until(text, () -> pageText().contains(text) ? true : null);
  }

  /** Runs the body of an async function in the page. */
  Object run(String body) {
    return driver.executeScript("return (async () => {" + body + "})()");
  }

  /** Script errors and breaches of the Content-Security-Policy since this was last asked. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches("(?s).*responded with a status of (401|422).*"))
        .toList();
  }

  /** Saves pictures, dark at a phone's width and light at a desk's. Neither may scroll sideways. */
  void photograph(String name) throws IOException {
    for (int width : List.of(PHONE, DESK)) {
      driver.executeCdpCommand(
          "Emulation.setEmulatedMedia",
          Map.of(
              "features",
              List.of(
                  Map.of(
                      "name",
                      "prefers-color-scheme",
                      "value",
                      width == PHONE ? "dark" : "light"))));
      resize(width, 1400);
      run("for (let i = 0; i < 3; i++) { await new Promise(requestAnimationFrame); }");
      Object picture = driver.executeCdpCommand("Page.captureScreenshot", Map.of()).get("data");
      Files.write(
          Files.createDirectories(PICTURES).resolve(name + "-" + width + ".png"),
          Base64.getDecoder().decode((String) picture));
      assertThat(run("return document.documentElement.scrollWidth"))
          .as(name)
          .isEqualTo((long) width);
    }
  }

  <T> T until(String what, Callable<T> found) {
    return await(what)
        .atMost(Duration.ofMinutes(2))
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(found, Objects::nonNull);
  }

  private String pageText() {
    return (String) run("return document.body.innerText");
  }

  private WebElement shown(By by) {
    return until(
        by.toString(),
        () ->
            driver.findElements(by).stream()
                .filter(WebElement::isDisplayed)
                .findFirst()
                .orElse(null));
  }

  private void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
