package dev.lowvar.service.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.lowvar.data.Json;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Reply;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Service;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ReportTest {
  private static final Pattern INLINED =
      Pattern.compile("<(script|style)([^>]*)>(.*?)</\\1>", Pattern.DOTALL);

  private final Api api = Service.shared().api();

  @Test
  void itHoldsTheResultAndARequestThatReproducesIt() {
    JsonNode job = api.run(Requests.normal("\"draws\": 1600"));
    JsonNode data = data(report(job));
    assertThat(data.get("result")).isEqualTo(job.get("result"));
    assertThat(Api.fixedBySeed(api.run(data.at("/request/text").asString())))
        .isEqualTo(Api.fixedBySeed(job));

    JsonNode rows = api.get(path(job) + "/draws?format=json").json().get("rows");
    JsonNode packed = data.at("/marginals/0/draws");
    ShortBuffer levels =
        ByteBuffer.wrap(Base64.getDecoder().decode(packed.get("levels").asString()))
            .asShortBuffer();
    double low = packed.get("low").asDouble();
    double step = (packed.get("high").asDouble() - low) / PackedDraws.TOP;
    assertThat(levels.remaining()).isEqualTo(rows.size());
    for (JsonNode row : rows) {
      assertThat(low + step * Short.toUnsignedInt(levels.get()))
          .isCloseTo(row.get(2).asDouble(), within(step));
    }
  }

  @Test
  void usersTextStaysTextAndOnlyOurOwnCodeMayRun() throws Exception {
    String markup = "</script><!--<script><b>%s$1";
    Reply reply =
        report(
            api.run(
                Requests.stan(
                    "transformed data { print(\"%s\"); } parameters { real x; } model { x ~ std_normal(); }"
                        .formatted(markup))));
    assertThat(reply.text()).doesNotContain("<b>");
    assertThat(data(reply).at("/request/program").asString()).contains(markup);
    assertThat(data(reply).at("/result/log/0").asString()).contains(markup);

    String policy = reply.header("Content-Security-Policy");
    assertThat(policy).startsWith("default-src 'none'").doesNotContain("unsafe", "self", "http");
    List<MatchResult> code =
        INLINED.matcher(reply.text()).results().filter(m -> !m.group(2).contains("json")).toList();
    assertThat(code).hasSize(3);
    for (MatchResult element : code) {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(element.group(3).getBytes(UTF_8));
      String source = "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
      assertThat(policy).contains(source);
      assertThat(reply.text()).contains(source);
    }
  }

  @Test
  void aLargeJobGivesABoundedFileThatStillHasEveryVariable() {
    Reply reply =
        report(
            api.run(
                """
                {"target": {"stan": "parameters { real x; } model { x ~ std_normal(); } generated quantities { vector[2500] v = x * linspaced_vector(2500, 1, 2); real last = x; }",
                  "data": {"unused": [%s1]}},
                 "sampler": {"method": "rwm"}, "estimators": ["plain"], "stop": {"iterations": 100}, "replicates": 4, "draws": 400, "seed": 1}"""
                    .formatted("0.123456789,".repeat(100_000))));
    JsonNode data = data(reply);
    assertThat(data.get("quantityCount").asInt()).isEqualTo(2502);
    assertThat(data.at("/result/quantities").findValuesAsString("name"))
        .hasSize(Report.MOST_QUANTITIES)
        .contains("x", "v[1]", "last");
    assertThat(data.get("marginals")).hasSize(Report.MOST_QUANTITIES);
    assertThat(data.at("/request/whole").asBoolean()).isFalse();
    assertThat(reply.bytes().length).isLessThan(4_000_000);
  }

  @Test
  void aRunningJobHasAPartialReport() {
    String id = api.submit(Requests.ENDLESS);
    try {
      Reply reply =
          await()
              .atMost(Duration.ofMinutes(2))
              .until(() -> api.get("/v1/jobs/" + id + "/report"), got -> got.status() != 409);
      assertThat(data(reply.expect(200)).at("/result/partial").asBoolean()).isTrue();
      assertThat(data(reply).get("marginals")).isEmpty();
    } finally {
      api.delete("/v1/jobs/" + id).expect(204);
    }
    api.get("/v1/jobs/" + id + "/report").problem(404);
  }

  private Reply report(JsonNode job) {
    Reply reply = api.get(path(job) + "/report").expect(200);
    assertThat(reply.header("Content-Type")).isEqualTo("text/html;charset=UTF-8");
    return reply;
  }

  private static String path(JsonNode job) {
    return "/v1/jobs/" + job.get("id").asString();
  }

  private static JsonNode data(Reply reply) {
    return Json.parse(
        INLINED
            .matcher(reply.text())
            .results()
            .filter(element -> element.group(2).contains("json"))
            .findFirst()
            .orElseThrow()
            .group(3));
  }
}
