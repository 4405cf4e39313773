package dev.lowvar.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP reply, read whole. */
public record Reply(HttpResponse<byte[]> response) {
  public int status() {
    return response.statusCode();
  }

  /** Empty when the header is absent. */
  public String header(String name) {
    return response.headers().firstValue(name).orElse("");
  }

  public byte[] bytes() {
    return response.body();
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  /** Fails on anything but strict JSON. */
  public JsonNode json() {
    return JsonMapper.shared().readTree(bytes());
  }

  /** Fails, showing the body, unless the reply has this status. */
  public Reply expect(int status) {
    if (status() != status) {
      throw new AssertionError(
          "Expected "
              + status
              + " from "
              + response.uri()
              + " but got "
              + status()
              + ": "
              + text());
    }
    return this;
  }

  /** The detail of the problem document that this must be. */
  public String problem(int status) {
    assertThat(expect(status).header("Content-Type")).startsWith("application/problem+json");
    assertThat(json().path("status").asInt()).isEqualTo(status);
    return json().get("detail").asString();
  }
}
