package dev.lowvar.service.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.service.Settings;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Service;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.mock.env.MockEnvironment;

class SecurityTest {
  /** The SHA-256 of "abc", from FIPS 180-2. */
  private static final String DIGEST =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @Test
  void aKeyMayBeGivenAsItsDigest() {
    ApiKeys keys = new ApiKeys(List.of("ann:sha256:" + DIGEST, " bob:with:colons"));
    assertThat(keys.owner("abc")).contains("ann");
    assertThat(keys.owner("with:colons")).contains("bob");
    assertThat(keys.owner(DIGEST)).isEmpty();
    assertThat(keys.owner("")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"secret", ":secret", "ann:", "ann:sha256:secret", "bob:secret"})
  void aBadEntryIsRefusedWithoutBeingQuoted(String entry) {
    assertThatThrownBy(() -> new ApiKeys(List.of("ann:secret", entry)))
        .hasMessageContaining("Entry 2")
        .hasMessageNotContaining("secret");
  }

  @Test
  void withoutKeysOnlyLoopbackIsServedUnlessAllowed() {
    for (String address : List.of("0.0.0.0", "::", "")) {
      assertThatThrownBy(() -> keysFor(address, "lowvar.api-keys", ""))
          .hasMessageContaining("loopback only");
    }
    assertThat(keysFor("127.0.0.1", "lowvar.api-keys", "").isEmpty()).isTrue();
    assertThat(keysFor("0.0.0.0", "lowvar.allow-anonymous", "true").isEmpty()).isTrue();
    assertThat(keysFor("0.0.0.0", "lowvar.role", "worker").isEmpty()).isTrue();
    assertThat(keysFor("0.0.0.0", "lowvar.api-keys", "ann:a,bob:b").owner("b")).contains("bob");
  }

  private static ApiKeys keysFor(String address, String setting, String value) {
    MockEnvironment environment =
        new MockEnvironment().withProperty("server.address", address).withProperty(setting, value);
    return new SecuritySetup()
        .apiKeys(environment, Binder.get(environment).bindOrCreate("lowvar", Settings.class));
  }

  @Test
  void withoutKeysAForeignOriginIsRefused() {
    Api api = Service.shared().api();
    for (String origin : List.of("https://other.example", "null", "http://127.0.0.1:1")) {
      api.with("Origin", origin).post("/v1/jobs", Requests.quick(1)).problem(403);
    }
    api.with("Origin", api.base().toString()).get("/v1/info").expect(200);
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8080,200",
    "[::1],200",
    "other.example,403",
    "127.0.0.1.other.example,403",
    "192.0.2.1,403"
  })
  void withoutKeysAForeignHostIsRefused(String host, int status) throws IOException {
    // Java's HTTP client will not send a Host of our choosing.
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), Service.shared().api().base().getPort())) {
      socket
          .getOutputStream()
          .write(
              ("GET /v1/info HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 " + status);
    }
  }

  @Test
  void theRateAllowsOneSecondsBurstAndRefillsForEachOwner() {
    RateLimit rate = new RateLimit(10);
    assertThat(IntStream.range(0, 30).filter(i -> rate.admits("ann", 0)).count()).isEqualTo(10);
    assertThat(rate.admits("bob", 0)).isTrue();
    assertThat(IntStream.range(0, 30).filter(i -> rate.admits("ann", 300_000_000)).count())
        .isEqualTo(3);
  }
}
